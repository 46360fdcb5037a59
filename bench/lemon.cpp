/*
 * lemon.cpp
 *	  LEMON's network simplex as an assignment solver, for suite/peers/lap.py.
 */
#include <chrono>
#include <cstdint>

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

using Graph = lemon::SmartDigraph;
using Simplex = lemon::NetworkSimplex<Graph, int, int64_t>;

/*
 * Returns the least total of n workers and n jobs, or -1 if there is no assignment.
 * The time that it reports leaves out the building of the graph.
 */
extern "C" int64_t
lemon_assign(int n, int n_pairs, const int32_t *workers, const int32_t *jobs,
			 const int32_t *costs, double *seconds)
{
	Graph graph;
	Graph::NodeMap<int> supply(graph);
	Graph::ArcMap<int64_t> cost(graph);

	for (int key = 0; key < 2 * n; key++)
		supply.set(graph.addNode(), key < n ? 1 : -1);
	for (int pair = 0; pair < n_pairs; pair++)
	{
		Graph::Node worker = Graph::nodeFromId(workers[pair]);
		Graph::Node job = Graph::nodeFromId(n + jobs[pair]);

		cost.set(graph.addArc(worker, job), costs[pair]);
	}

	Simplex simplex(graph);

	simplex.supplyMap(supply).costMap(cost);

	auto start = std::chrono::steady_clock::now();
	bool solved = simplex.run() == Simplex::OPTIMAL;
	std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

	*seconds = elapsed.count();
	return solved ? simplex.totalCost() : -1;
}
