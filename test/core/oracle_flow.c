/*
 * oracle_flow.c
 *	  Lists the best outcome for each cost alone, by textbook min-cost flow.
 *
 * One row is added at a time along a shortest path from the source through
 * workers and jobs to the sink, found by Dijkstra's method over all the rows.
 * Path lengths never fall, so each set on the way is the cheapest of its size.
 */
#include <math.h>

#include "oracle.h"

typedef struct Arc
{
	int head;
	int next; /* out of the same node, or -1 */
	int64_t room;
	long double cost;
} Arc;

/* Arc 2 * i is row i, and arc a ^ 1 is the reverse of arc a. */
typedef struct Network
{
	int n_nodes; /* workers, jobs, the source, the sink */
	int n_arcs;
	Arc *arcs;
	int *first_arc;
	int *arc_into;
	bool *settled;
	long double *distance;
	long double *potential;
} Network;

static void
add_arc(Network *net, int tail, int head, int64_t room, long double cost)
{
	net->arcs[net->n_arcs] = (Arc){head, net->first_arc[tail], room, cost};
	net->first_arc[tail] = net->n_arcs++;
	net->arcs[net->n_arcs] = (Arc){tail, net->first_arc[head], 0, -cost};
	net->first_arc[head] = net->n_arcs++;
}

/* A row of infinite cost is left out. */
static Network
build_network(const Problem *problem, const long double *costs)
{
	int n_workers = problem->n_workers;
	int n_nodes = n_workers + problem->n_jobs + 2;
	long double lowest = 0;
	Network net = {
		.n_nodes = n_nodes,
		.arcs = NEW(Arc, 2 * ((size_t) problem->n_rows + n_nodes)),
		.first_arc = NEW(int, n_nodes),
		.arc_into = NEW(int, n_nodes),
		.settled = NEW(bool, n_nodes),
		.distance = NEW(long double, n_nodes),
		.potential = NEW(long double, n_nodes),
	};

	for (int node = 0; node < n_nodes; node++)
		net.first_arc[node] = -1;
	for (int i = 0; i < problem->n_rows; i++)
	{
		add_arc(&net, problem->rows[i].worker, n_workers + problem->rows[i].job,
				costs[i] < INFINITY, costs[i]);
		lowest = fminl(lowest, costs[i]);
	}
	for (int i = 0; i < n_workers; i++)
		add_arc(&net, n_nodes - 2, i, capacity_of(problem->worker_capacity, i), 0);
	for (int j = 0; j < problem->n_jobs; j++)
	{
		add_arc(&net, n_workers + j, n_nodes - 1, capacity_of(problem->job_capacity, j),
				0);
		net.potential[n_workers + j] = lowest;
	}
	net.potential[n_nodes - 1] = lowest;
	return net;
}

static void
settle(Network *net, int node)
{
	net->settled[node] = true;
	for (int a = net->first_arc[node]; a >= 0; a = net->arcs[a].next)
	{
		const Arc *arc = &net->arcs[a];
		long double distance;

		if (arc->room == 0 || net->settled[arc->head])
			continue;
		distance = net->distance[node] +
				   (arc->cost + net->potential[node] - net->potential[arc->head]);
		if (distance < net->distance[arc->head])
		{
			net->distance[arc->head] = distance;
			net->arc_into[arc->head] = a;
		}
	}
}

/* Adds one row, if there is a way to that costs less than the limit. */
static bool
augment(Network *net, long double limit)
{
	int source = net->n_nodes - 2;
	int sink = net->n_nodes - 1;

	for (int node = 0; node < net->n_nodes; node++)
	{
		net->distance[node] = node == source ? 0 : INFINITY;
		net->settled[node] = false;
	}
	for (int nearest = source; nearest != sink;)
	{
		settle(net, nearest);
		nearest = sink;
		for (int node = 0; node < source; node++)
			if (!net->settled[node] && net->distance[node] < net->distance[nearest])
				nearest = node;
	}
	if (net->distance[sink] + net->potential[sink] - net->potential[source] >= limit)
		return false;
	for (int node = 0; node < net->n_nodes; node++)
		net->potential[node] += net->distance[net->settled[node] ? node : sink];
	for (int node = sink; node != source; node = net->arcs[net->arc_into[node] ^ 1].head)
	{
		net->arcs[net->arc_into[node]].room--;
		net->arcs[net->arc_into[node] ^ 1].room++;
	}
	return true;
}

/* Puts the chosen rows in rows[], and returns their number. */
static int
cheapest_rows(const Problem *problem, const long double *costs, long double limit,
			  int *rows)
{
	Network net = build_network(problem, costs);
	int count = 0;

	while (augment(&net, limit))
		continue;
	for (int i = 0; i < problem->n_rows; i++)
		if (net.arcs[2 * i + 1].room > 0)
			rows[count++] = i;
	return count;
}

static long double
blend(const Problem *problem, const Wide *costs, const double *multipliers)
{
	long double sum = 0;

	for (int k = 0; k < problem->n_costs; k++)
		sum += (long double) costs[k] * multipliers[k];
	return sum;
}

void
list_best_blend(Oracle *oracle, const double *multipliers)
{
	const Problem *problem = oracle->problem;
	long double *costs = NEW(long double, problem->n_rows);
	int *rows = NEW(int, problem->n_rows);
	long double limit = INFINITY;
	int count;

	for (int i = 0; i < problem->n_rows; i++)
		costs[i] = blend(problem, row_costs(oracle, i), multipliers);
	if (problem->unassigned_cost != NULL)
		limit = blend(problem, oracle->unassigned, multipliers);
	count = cheapest_rows(problem, costs, limit, rows);
	oracle_add(oracle, outcome_of(oracle, rows, count));
}

int
most_rows(const Oracle *oracle, const bool *allowed)
{
	const Problem *problem = oracle->problem;
	long double *costs = NEW(long double, problem->n_rows);

	for (int i = 0; allowed != NULL && i < problem->n_rows; i++)
		costs[i] = allowed[i] ? 0 : INFINITY;
	return cheapest_rows(problem, costs, INFINITY, NEW(int, problem->n_rows));
}

void
list_by_flow(Oracle *oracle)
{
	const Problem *problem = oracle->problem;

	oracle_set_size(oracle, most_rows(oracle, NULL));
	oracle->complete = problem->n_costs == 1 && problem->goal != VA_GOAL_BOTTLENECK;
	for (int k = 0; k < problem->n_costs && !oracle->blocked; k++)
	{
		double *multipliers = NEW(double, problem->n_costs);

		multipliers[k] = 1;
		list_best_blend(oracle, multipliers);
	}
}
