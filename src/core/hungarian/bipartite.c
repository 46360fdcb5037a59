/*
 * bipartite.c
 *	  Changing the set of arcs while the flow and the prices stay.
 *
 * Costs are not kept; the caller weighs the arcs again after a change.
 */
#include "bipartite.h"

static void
init_sides(Bipartite *net, Arena *arena, const Form *form, double *const price[2])
{
	const int32_t *n_keys = form->table->n_keys;

	for (int s = WORKERS; s <= JOBS; s++)
	{
		Side *side = &net->sides[s];
		bool *may_idle = TAKE(arena, bool, n_keys[s]);

		*side = (Side){.count = n_keys[s],
					   .price = price[s],
					   .keys = TAKE(arena, Key, n_keys[s]),
					   .may_idle = may_idle,
					   .first = TAKE_ZEROED(arena, int32_t, n_keys[s] + 1)};
		for (int32_t v = 0; v < side->count; v++)
		{
			int32_t capacity = (int32_t) form->sides[s].most[v];

			may_idle[v] = form->sides[s].least[v] == 0;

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
bipartite_free(Bipartite *net)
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
resize(Bipartite *net, int32_t n_arcs)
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
set_arc(Bipartite *net, const Table *table, int32_t arc, Pair pair)
{
	net->sides[WORKERS].end[arc] = pair.worker;
	net->sides[JOBS].end[arc] = table_job(table, pair.worker, pair.id);
	net->pair[arc] = pair.id;
	net->used[arc] = false;
	for (int k = 0; k < net->n_costs; k++)
		column_move(&net->columns[k], arc, form_column(net->form, k), pair.id);
	env_tick(net->env, 2 + net->n_costs);
}

static inline void
move_arc(Bipartite *net, int32_t to, int32_t from)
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
clear_loads(Bipartite *net)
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
bipartite_list_flow(Bipartite *net)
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
bipartite_shortage(const Bipartite *net, int s)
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
renumber(Bipartite *net)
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
	bipartite_list_flow(net);
	net->jobs_indexed = false;
}

/* The pairs are new, and rise.  Merges from the back, so in place. */
void
bipartite_add(Bipartite *net, const Pair *pairs, int32_t count)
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
			set_arc(net, net->form->table, old + count, pair);
		}
	}
	renumber(net);
}

static void
add_all(Bipartite *net, const Table *table)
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
bipartite_init(Bipartite *net, Arena *arena, const Form *form, double *const price[2],
			   bool has_all_pairs)
{
	const Table *table = form->table;

	*net = (Bipartite){.form = form,
					   .env = form->env,
					   .lead = table->n_keys[JOBS] > table->n_keys[WORKERS],
					   .n_costs = form->n_costs};
	init_sides(net, arena, form, price);
	if (has_all_pairs)
	{
		add_all(net, table);
		return;
	}
	net->columns = TAKE(arena, Column, form->n_costs);
	for (int k = 0; k < form->n_costs; k++)
		net->columns[k] = (Column){.type = form_column(form, k)->type};
	bipartite_add(net, form->seeds, form->n_seeds);
}

void
bipartite_weigh(Bipartite *net, const double *factors)
{
	for (int32_t start = 0; start < net->n_arcs; start += 2048)
	{
		int32_t count = MIN(2048, net->n_arcs - start);
		double *cost = net->cost + start;

		memset(cost, 0, (size_t) count * sizeof(double));
		for (int k = 0; k < net->n_costs; k++)
		{
			net->form->kernels->weigh(
				cost, cost, net->columns ? &net->columns[k] : form_column(net->form, k),
				start, count, factors[k]);
			env_tick(net->env, count / 2);
		}
	}
}

/* Removes all arcs but the used ones. */
void
bipartite_keep_flow(Bipartite *net)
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
bipartite_clear_flow(Bipartite *net)
{
	memset(net->used, 0, (size_t) net->n_arcs * sizeof(bool));
	clear_loads(net);
}

/* A square problem never searches from the jobs, so this waits until it is needed. */
void
bipartite_index_jobs(Bipartite *net)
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
