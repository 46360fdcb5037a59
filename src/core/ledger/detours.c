/*
 * detours.c
 *	  One search that corrects labels: in turn without potentials, and with them as
 *	  Dijkstra's does.
 */
#include "detours.h"

typedef struct Walk
{
	Detours *detours;
	int32_t root; /* -1 while the potentials are found */
	int direction;
	double n_pushed;
} Walk;

Detours
detours_create(Arena *arena, const Form *form)
{
	bool is_split = form->instance->wants_most_rows;
	int32_t count = hub_node(form) + 1 + is_split;
	Detours detours = {
		.form = form,
		.n_nodes = count,
		.costs = TAKE(arena, double, form->table->n_pairs),
		.units = TAKE(arena, Units, form->table->n_pairs),
		.pair_most = form->instance->has_quantities ? INFINITY : 1,
		.steps = arena_take_zeroed(arena, (size_t) count * sizeof(*detours.steps)),
		.pairs = {table_by_key(arena, form->table, WORKERS),
				  table_by_key(arena, form->table, JOBS)},
		.parents = TAKE(arena, int32_t, count),
		.first_child = TAKE(arena, int32_t, count),
		.next_sibling = TAKE(arena, int32_t, count),
		.potentials = TAKE(arena, double, count),
		.lengths = TAKE(arena, double, count),
		.reached = TAKE(arena, int32_t, count),
		.is_waiting = TAKE_ZEROED(arena, bool, count)};

	memset(detours.first_child, -1, (size_t) count * sizeof(int32_t));
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
		{
			int32_t node = node_of(form, side, v);
			int32_t up = parent_of(&form->sides[side], v);
			int32_t parent =
				node_of(form, side, up) + (up == HUB && side == JOBS && is_split);

			detours.parents[node] = parent;
			detours.next_sibling[node] = detours.first_child[parent];
			detours.first_child[parent] = node;
			env_tick(form->env, 4);
		}
	return detours;
}

void
detours_free(Detours *detours)
{
	env_free(detours->form->env, detours->queue.entries);
}

static inline void
offer(Walk *walk, int32_t node, double length)
{
	Detours *detours = walk->detours;

	if (!(length < detours->lengths[node] - detours->tolerance))
		return;
	if (detours->lengths[node] == INFINITY)
		detours->reached[detours->n_reached++] = node;
	detours->lengths[node] = length;
	if (walk->root >= 0 || !detours->is_waiting[node])
		queue_push(detours->form->env, &detours->queue,
				   walk->root < 0 ? walk->n_pushed++
								  : length - detours_bound(detours, walk->root, node,
														   walk->direction),
				   node);
	detours->is_waiting[node] = true;
}

/* Does going down the node's link, or on over its pairs, add to the flow? */
static inline bool
adds_downwards(const Walk *walk, int32_t node)
{
	return is_worker_node(walk->detours->form, node) == (walk->direction == ALONG);
}

static void
scan_pairs(Walk *walk, int32_t node)
{
	const Detours *detours = walk->detours;
	const Form *form = detours->form;
	int side = is_worker_node(form, node) ? WORKERS : JOBS;
	int32_t key = node - node_of(form, side, 0);
	bool adds = adds_downwards(walk, node);
	double length = detours->lengths[node];

	for (int32_t i = 0; i < key_degree(&detours->pairs[side], key); i++)
	{
		Pair pair = key_pair(&detours->pairs[side], key, i);
		Units units = detours->units[pair.id];

		if (adds ? units < detours->pair_most : units > 0)
			offer(walk, node_of(form, !side, table_key(form->table, pair, !side)),
				  length + (adds ? 1 : -1) * detours->costs[pair.id]);
		env_tick(form->env, 2);
	}
}

static void
scan(Walk *walk, int32_t node)
{
	const Detours *detours = walk->detours;
	double length = detours->lengths[node];

	for (int32_t child = detours->first_child[node]; child >= 0;
		 child = detours->next_sibling[child])
	{
		LinkStep down = detours->steps[child][adds_downwards(walk, child)];

		if (down.n_barring == 0)
			offer(walk, child, length + down.cost);
		env_tick(detours->form->env, 4);
	}
	if (node >= hub_node(detours->form))
		return;

	LinkStep up = detours->steps[node][!adds_downwards(walk, node)];

	if (up.n_barring == 0)
		offer(walk, detours->parents[node], length + up.cost);
	scan_pairs(walk, node);
}

/* An optimum within the precision may have cycles that gain a crumb.  They get ignored.
 */
static void
spread(Walk *walk, double reach)
{
	Detours *detours = walk->detours;

	for (int64_t n_scans = 1; detours->queue.size > 0; n_scans++)
	{
		QueueEntry top = queue_pop(&detours->queue);

		if (detours->is_waiting[top.item] && top.key <= reach)
			scan(walk, top.item);
		detours->is_waiting[top.item] = false;
		if (n_scans % ((int64_t) detours->n_nodes * detours->n_nodes) == 0)
			detours->tolerance *= 2;
		env_tick(detours->form->env, 16);
	}
}

void
detours_find_potentials(Detours *detours)
{
	Walk walk = {detours, -1, ALONG, 0};

	for (int32_t node = 0; node < detours->n_nodes; node++)
	{
		detours->lengths[node] = INFINITY;
		offer(&walk, node, 0);
		env_tick(detours->form->env, 8);
	}
	spread(&walk, INFINITY);
	env_copy(detours->form->env, detours->potentials, detours->lengths,
			 (size_t) detours->n_nodes * sizeof(double));
}

void
detours_search(Detours *detours, int32_t root, int direction, double reach)
{
	Walk walk = {detours, root, direction, 0};

	while (detours->n_reached > 0)
	{
		detours->lengths[detours->reached[--detours->n_reached]] = INFINITY;
		env_tick_at(detours->form->env, detours->n_reached);
	}
	offer(&walk, root, 0);
	spread(&walk, reach);
}
