/*
 * bipartite.c
 *	  Changing the set of arcs while the flow and the prices stay.
 *
 * Costs are not kept; the caller weighs the arcs again after a change.
 */
#include "bipartite.h"

static void
init_sides(Network *net, Arena *arena, const VaInstance *instance)
{
	const int32_t *n_keys = instance->table->n_keys;

	for (int s = WORKERS; s <= JOBS; s++)
	{
		Side *side = &net->sides[s];

		*side = (Side){.count = n_keys[s],
					   .price = TAKE_ZEROED(arena, double, n_keys[s]),
					   .keys = TAKE(arena, Key, n_keys[s]),
					   .may_idle = instance->may_idle[s],
					   .first = TAKE_ZEROED(arena, int32_t, n_keys[s] + 1)};
		for (int32_t v = 0; v < side->count; v++)
		{
			int32_t capacity = instance->capacity[s][v];

			side->keys[v] =
				(Key){.distance = INFINITY, .capacity = capacity, .held = side->n_listed};
			side->n_listed += capacity > 1 ? capacity : 0;
			env_tick_at(net->env, v);
		}
		side->lists = TAKE(arena, int32_t, side->n_listed);
		net->touched[s] = TAKE(arena, int32_t, n_keys[s] + 1);
	}
}

void
network_free(Network *net)
{
	env_free(net->env, net->sides[WORKERS].end);
	env_free(net->env, net->sides[JOBS].end);
	env_free(net->env, net->sides[JOBS].arcs);
	env_free(net->env, net->pair);
	env_free(net->env, net->cost);
	env_free(net->env, net->used);
	env_free(net->env, net->queue.entries);
	for (int k = 0; net->columns && k < net->n_costs; k++)
		column_free(net->env, &net->columns[k]);
}

static void
resize(Network *net, int32_t n_arcs)
{
	net->n_arcs = n_arcs;
	RESERVE(net->env, net->sides[WORKERS].end, n_arcs);
	RESERVE(net->env, net->sides[JOBS].end, n_arcs);
	RESERVE(net->env, net->pair, n_arcs);
	RESERVE(net->env, net->cost, n_arcs);
	RESERVE(net->env, net->used, n_arcs);
	for (int k = 0; net->columns && k < net->n_costs; k++)
		column_reserve(net->env, &net->columns[k], n_arcs);
}

static inline void
set_arc(Network *net, const Table *table, int32_t arc, Pair pair)
{
	net->sides[WORKERS].end[arc] = pair.worker;
	net->sides[JOBS].end[arc] = table_job(table, pair.worker, pair.id);
	net->pair[arc] = pair.id;
	net->used[arc] = false;
	for (int k = 0; k < net->n_costs; k++)
		column_move(&net->columns[k], arc, &table->costs[k], pair.id);
	env_tick(net->env, 2 + net->n_costs);
}

static inline void
move_arc(Network *net, int32_t to, int32_t from)
{
	net->sides[WORKERS].end[to] = net->sides[WORKERS].end[from];
	net->sides[JOBS].end[to] = net->sides[JOBS].end[from];
	net->pair[to] = net->pair[from];
	net->used[to] = net->used[from];
	for (int k = 0; k < net->n_costs; k++)
		column_move(&net->columns[k], to, &net->columns[k], from);
	env_tick(net->env, 1 + net->n_costs);
}

static void
clear_loads(Network *net)
{
	for (Side *side = net->sides; side < net->sides + 2; side++)
		for (int32_t v = 0; v < side->count; v++)
		{
			side->keys[v].load = 0;
			env_tick_at(net->env, v);
		}
}

/* Rebuilds the loads and the held lists from the arcs' flags. */
void
network_list_flow(Network *net)
{
	clear_loads(net);
	for (int32_t arc = 0; arc < net->n_arcs; arc++)
	{
		const bool *next = memchr(net->used + arc, true, (size_t) (net->n_arcs - arc));

		if (!next)
			break;
		arc = (int32_t) (next - net->used);
		use_arc(net, arc);
		env_tick(net->env, 4);
	}
}

/* The units that the short keys of a side lack. */
int64_t
network_shortage(const Network *net, int s)
{
	const Side *side = &net->sides[s];
	int64_t shortage = 0;

	for (int32_t v = 0; v < side->count; v++)
	{
		shortage += is_short(side, v) ? side->keys[v].capacity - side->keys[v].load : 0;
		env_tick_at(net->env, v);
	}
	return shortage;
}

/* Rebuilds everything that refers to arcs by number. */
static void
renumber(Network *net)
{
	Side *workers = &net->sides[WORKERS];
	int32_t arc = 0;

	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		while (arc < net->n_arcs && workers->end[arc] == worker)
			arc++;
		workers->first[worker + 1] = arc;
		env_tick(net->env, arc - workers->first[worker] + 2);
	}
	network_list_flow(net);
	net->jobs_indexed = false;
}

/* The pairs are new, and rise.  Merges from the back, so in place. */
void
network_add(Network *net, const Table *table, const Pair *pairs, int32_t count)
{
	int32_t old = net->n_arcs;

	resize(net, old + count);
	while (count > 0)
	{
		Pair pair = pairs[count - 1];

		if (old > 0 && net->pair[old - 1] > pair.id)
		{
			old--;
			move_arc(net, old + count, old);
		}
		else
		{
			count--;
			set_arc(net, table, old + count, pair);
		}
	}
	renumber(net);
}

static void
add_all(Network *net, const Table *table)
{
	Side *workers = &net->sides[WORKERS];

	resize(net, table->n_pairs);
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		int32_t last = table->first[worker + 1];

		for (int32_t pair = table->first[worker]; pair < last; pair++)
		{
			workers->end[pair] = worker;
			net->sides[JOBS].end[pair] = table_job(table, worker, pair);
			net->pair[pair] = pair;
			net->used[pair] = false;
			env_tick_at(net->env, pair);
		}
		workers->first[worker + 1] = last;
		env_tick_at(net->env, worker);
	}
}

/* Starts with all pairs, or else with the seeds. */
void
network_init(Network *net, Arena *arena, const VaInstance *instance, bool has_all_pairs)
{
	const Table *table = instance->table;

	*net = (Network){.env = instance->env,
					 .lead = table->n_keys[JOBS] > table->n_keys[WORKERS],
					 .n_costs = table->n_costs};
	init_sides(net, arena, instance);
	if (has_all_pairs)
	{
		add_all(net, table);
		return;
	}
	net->columns = TAKE(arena, Column, table->n_costs);
	for (int k = 0; k < table->n_costs; k++)
		net->columns[k] = (Column){.type = table->costs[k].type};
	network_add(net, table, instance->seeds, instance->n_seeds);
}

/* Removes all arcs but the used ones. */
void
network_keep_flow(Network *net)
{
	int32_t n_kept = 0;

	for (int32_t arc = 0; arc < net->n_arcs; arc++)
	{
		if (net->used[arc])
			move_arc(net, n_kept++, arc);
		env_tick_at(net->env, arc);
	}
	net->n_arcs = n_kept;
	renumber(net);
}

void
network_clear_flow(Network *net)
{
	memset(net->used, 0, (size_t) net->n_arcs * sizeof(bool));
	clear_loads(net);
}

/* A square problem never searches from the jobs, so this waits until it is needed. */
void
network_index_jobs(Network *net)
{
	Side *jobs = &net->sides[JOBS];

	if (net->jobs_indexed)
		return;
	RESERVE(net->env, jobs->arcs, net->n_arcs);
	memset(jobs->first, 0, ((size_t) jobs->count + 1) * sizeof(int32_t));
	for (int32_t arc = 0; arc < net->n_arcs; arc++)
	{
		jobs->first[jobs->end[arc] + 1]++;
		env_tick_at(net->env, arc);
	}
	open_groups(net->env, jobs->first, jobs->count);
	for (int32_t arc = 0; arc < net->n_arcs; arc++)
	{
		jobs->arcs[jobs->first[jobs->end[arc] + 1]++] = arc;
		env_tick_at(net->env, arc);
	}
	net->jobs_indexed = true;
}
