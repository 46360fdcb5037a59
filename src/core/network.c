/*
 * network.c
 *	  Changing the set of arcs while the flow and the prices stay.
 *
 * Costs are not kept; the caller weighs the arcs again after a change.
 */
#include "network.h"

void
network_init(Network *net, Arena *arena, const VaInstance *instance)
{
	const int32_t *n_keys = instance->table->n_keys;

	*net = (Network){.env = instance->env, .lead = n_keys[JOBS] > n_keys[WORKERS]};
	for (int s = WORKERS; s <= JOBS; s++)
	{
		Side *side = &net->sides[s];
		int32_t n_listed = 0;

		*side = (Side){.count = n_keys[s],
					   .keys = TAKE(arena, Key, n_keys[s]),
					   .may_idle = instance->may_idle[s],
					   .first = TAKE_ZEROED(arena, int32_t, n_keys[s] + 1)};
		for (int32_t v = 0; v < side->count; v++)
		{
			int32_t capacity = instance->capacity[s][v];

			side->keys[v] =
				(Key){.distance = INFINITY, .capacity = capacity, .held = n_listed};
			n_listed += capacity > 1 ? capacity : 0;
			env_tick_at(net->env, v);
		}
		side->lists = TAKE(arena, int32_t, n_listed);
		net->touched[s] = TAKE(arena, int32_t, n_keys[s]);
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
}

static inline void
set_arc(Network *net, int32_t arc, Pair pair, int32_t job, bool used)
{
	net->sides[WORKERS].end[arc] = pair.worker;
	net->sides[JOBS].end[arc] = job;
	net->pair[arc] = pair.id;
	net->used[arc] = used;
	env_tick_at(net->env, arc);
}

static inline void
move_arc(Network *net, int32_t to, int32_t from)
{
	set_arc(net, to, (Pair){net->sides[WORKERS].end[from], net->pair[from]},
			net->sides[JOBS].end[from], net->used[from]);
}

static void
clear_loads(Network *net)
{
	for (Side *side = net->sides; side < net->sides + 2; side++)
		for (int32_t v = 0; v < side->count; v++)
			side->keys[v].load = 0;
}

/* Rebuilds everything that refers to arcs by number. */
static void
renumber(Network *net)
{
	Side *workers = &net->sides[WORKERS];
	int32_t arc = 0;

	clear_loads(net);
	for (int32_t worker = 0; worker < workers->count; worker++)
	{
		for (; arc < net->n_arcs && workers->end[arc] == worker; arc++)
			if (net->used[arc])
				use_arc(net, arc);
		workers->first[worker + 1] = arc;
		env_tick(net->env, arc - workers->first[worker] + 2);
	}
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
			set_arc(net, old + count, pair, table_job(table, pair.worker, pair.id),
					false);
		}
	}
	renumber(net);
}

void
network_add_all(Network *net, const Table *table)
{
	resize(net, table->n_pairs);
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
			set_arc(net, pair, (Pair){worker, pair}, table_job(table, worker, pair),
					false);
	renumber(net);
}

/* Removes all arcs but the used ones and these pairs, which rise. */
void
network_keep(Network *net, const Pair *pairs, int32_t count)
{
	int32_t n_kept = 0;
	int32_t next = 0;

	for (int32_t arc = 0; arc < net->n_arcs; arc++)
	{
		bool listed = next < count && pairs[next].id == net->pair[arc];

		next += listed;
		if (listed || net->used[arc])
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
