/*
 * lemon.cpp
 *	  LEMON's network simplex on any network, for suite/peers/flow.py.
 */
#include <chrono>
#include <cstdint>

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

using Graph = lemon::SmartDigraph;
using Simplex = lemon::NetworkSimplex<Graph, int64_t, int64_t>;

/*
 * Returns the least total, or -1 if there is no flow.  The time that it reports leaves
 * out the building of the graph.
 */
extern "C" int64_t
lemon_solve(int n_nodes, int n_arcs, const int32_t *supplies, const int32_t *tails,
			const int32_t *heads, const int32_t *capacities, const int32_t *costs,
			double *seconds)
{
	Graph graph;
	Graph::NodeMap<int64_t> supply(graph);
	Graph::ArcMap<int64_t> capacity(graph);
	Graph::ArcMap<int64_t> cost(graph);

	for (int node = 0; node < n_nodes; node++)
		supply.set(graph.addNode(), supplies[node]);
	for (int i = 0; i < n_arcs; i++)
	{
		Graph::Arc arc =
			graph.addArc(Graph::nodeFromId(tails[i]), Graph::nodeFromId(heads[i]));

		capacity.set(arc, capacities[i]);
		cost.set(arc, costs[i]);
	}

	Simplex simplex(graph);

	simplex.supplyMap(supply).upperMap(capacity).costMap(cost);

	auto start = std::chrono::steady_clock::now();
	bool solved = simplex.run() == Simplex::OPTIMAL;
	std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

	*seconds = elapsed.count();
	return solved ? simplex.totalCost() : -1;
}
