/*
 * first_flow.c
 *	  Some flow within all the bounds, or the cut that shows that there is none.
 *
 * Each link starts at its least, and a maximum flow balances the nodes.  It runs on few
 * pairs, and more are added while any crosses the cut at which it ends.  If none does,
 * the leasts that enter the cut exceed the mosts that leave it (Hoffman's condition).
 */
#include "core/graph/circulation.h"
#include "draft.h"

/* The hub is two nodes here.  Arc v is the link of node v, and the next joins the two. */
typedef struct Balancer
{
	Draft *draft;
	const Form *form;
	Circulation circulation;
	int32_t source;
	int32_t sink;
	Units *excess;
	bool *marks;
	uint8_t *is_arc; /* a bit for each pair */
	Pair *pairs;     /* of the arcs after those */
	int32_t n_pairs;
} Balancer;

static void
add_links(Balancer *balancer)
{
	const Form *form = balancer->form;

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
		{
			const Nodes *nodes = &form->sides[side];
			int32_t node = node_of(form, side, v);
			int32_t up = parent_of(nodes, v) != HUB
							 ? node_of(form, side, parent_of(nodes, v))
						 : side == WORKERS ? balancer->source
										   : balancer->sink;
			Arc arc = {.tail = side == WORKERS ? up : node,
					   .head = side == WORKERS ? node : up,
					   .least = nodes->least[v],
					   .most = nodes->most[v],
					   .flow = nodes->least[v]};

			balancer->excess[arc.tail] -= arc.flow;
			balancer->excess[arc.head] += arc.flow;
			circulation_add(&balancer->circulation, arc);
		}
	circulation_add(
		&balancer->circulation,
		(Arc){.tail = balancer->sink, .head = balancer->source, .most = INFINITY});
}

static inline bool
is_arc(const Balancer *balancer, int32_t pair)
{
	return balancer->is_arc[pair / 8] >> (pair % 8) & 1;
}

static void
add_pair(Balancer *balancer, int32_t worker, int32_t job_node, int32_t pair)
{
	balancer->is_arc[pair / 8] |= (uint8_t) (1 << (pair % 8));
	RESERVE(balancer->form->env, balancer->pairs, balancer->n_pairs + 1);
	balancer->pairs[balancer->n_pairs++] = (Pair){worker, pair};
	circulation_add(&balancer->circulation,
					(Arc){.tail = worker,
						  .head = job_node,
						  .most = form_pair_most(balancer->form, pair)});
}

/* Adds pairs from marked workers to unmarked jobs.  Returns whether there were any. */
static bool
add_crossings(Balancer *balancer, int32_t quota)
{
	const Table *table = balancer->form->table;
	const bool *job_marks = balancer->marks + table->n_keys[WORKERS];
	int32_t n_old = balancer->n_pairs;

	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		int32_t degree = balancer->marks[worker] ? table_degree(table, worker) : 0;
		int32_t place =
			scramble_below((uint64_t) worker << 32 | (uint32_t) quota, degree);
		int32_t tried = 0;

		for (int32_t left = quota; tried < degree && left > 0; tried++)
		{
			int32_t pair = table->first[worker] + place;
			int32_t job = table_job(table, worker, pair);

			place = place + 1 < degree ? place + 1 : 0;
			if (job_marks[job] || is_arc(balancer, pair))
				continue;
			add_pair(balancer, worker, node_of(balancer->form, JOBS, job), pair);
			left--;
		}
		env_tick(balancer->form->env, tried + 4);
	}
	return balancer->n_pairs > n_old;
}

static bool
balance(Balancer *balancer)
{
	for (int32_t quota = FIRST_CROSSINGS;
		 !circulation_balance(&balancer->circulation, balancer->excess);
		 quota += MIN(quota, VA_MAX_PAIRS - quota))
	{
		for (int32_t v = 0; v <= balancer->sink; v++)
			balancer->marks[v] = balancer->excess[v] > 0;
		circulation_spread(&balancer->circulation, balancer->marks, ALONG);
		if (!add_crossings(balancer, quota))
			return false;
	}
	return true;
}

/* Marks all that the node can send to, or get from, over any pair of the table. */
static void
mark_closure(Balancer *balancer, int32_t start, int direction)
{
	const Form *form = balancer->form;
	const Table *table = form->table;
	bool *marks = balancer->marks;

	memset(marks, 0, ((size_t) balancer->sink + 1) * sizeof(bool));
	marks[start] = true;
	for (bool has_grown = true; has_grown;)
	{
		has_grown = false;
		circulation_spread(&balancer->circulation, marks, direction);
		for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
			for (int32_t pair = table->first[worker]; pair < table->first[worker + 1];
				 pair++)
			{
				int32_t job = node_of(form, JOBS, table_job(table, worker, pair));

				env_tick_at(form->env, pair);
				if (is_arc(balancer, pair) || marks[worker] == marks[job] ||
					marks[worker] != (direction == ALONG))
					continue;
				add_pair(balancer, worker, job, pair);
				has_grown = true;
			}
	}
}

/* The bounds of the arcs that cross the closure of a node that is out of balance. */
static VaConflict
read_cut(Balancer *balancer, int32_t start, int direction)
{
	const Form *form = balancer->form;
	VaConflict conflict = {
		.bounds = TAKE(&balancer->draft->instance->arena, VaBound, hub_node(form))};

	mark_closure(balancer, start, direction);
	for (int32_t i = 0; i < balancer->circulation.n_arcs; i++)
	{
		const Arc *arc = &balancer->circulation.arcs[i];
		bool is_full = balancer->marks[arc->tail] == (direction == ALONG);
		int side = is_worker_node(form, i) ? WORKERS : JOBS;

		env_tick_at(form->env, i);
		if (balancer->marks[arc->tail] == balancer->marks[arc->head] ||
			(!is_full && arc->least == 0))
			continue;
		if (i >= hub_node(form))
			conflict.by_rows += arc->most;
		else
		{
			const Causes *causes =
				&balancer->draft->causes[side][i - node_of(form, side, 0)];

			conflict.bounds[conflict.n_bounds++] = is_full ? causes->most : causes->least;
		}
	}
	conflict.nearest = conflict.by_rows;
	return conflict;
}

/* Of the cuts round the first excess and the first deficit, the shorter story. */
static VaConflict
explain(Balancer *balancer)
{
	VaConflict best = {.n_bounds = INT32_MAX};

	for (int direction = ALONG; direction <= AGAINST; direction++)
		for (int32_t v = 0; v <= balancer->sink; v++)
			if (direction == ALONG ? balancer->excess[v] > 0 : balancer->excess[v] < 0)
			{
				VaConflict conflict = read_cut(balancer, v, direction);

				if (conflict.n_bounds < best.n_bounds)
					best = conflict;
				break;
			}
	return best;
}

/* With the arc back held still, all that more can go from the source to the sink does. */
static void
maximise(Balancer *balancer)
{
	Arc *back = &balancer->circulation.arcs[hub_node(balancer->form)];

	back->least = back->most = back->flow;
	balancer->excess[balancer->source] = VA_MAX_UNITS;
	balancer->excess[balancer->sink] = -VA_MAX_UNITS;
	balance(balancer);
}

static Units
keep_seeds(Balancer *balancer)
{
	Form *form = balancer->draft->form;
	const Arc *arcs = balancer->circulation.arcs + hub_node(form) + 1;
	Pick *picks = TAKE(&balancer->draft->scratch, Pick, balancer->n_pairs);
	int32_t count = 0;
	Units size = 0;

	for (int32_t i = 0; i < balancer->n_pairs; i++)
	{
		picks[count] =
			(Pick){balancer->pairs[i].worker, balancer->pairs[i].id, arcs[i].flow};
		count += arcs[i].flow > 0;
		env_tick_at(form->env, i);
	}
	sort_picks(form->env, picks, count);
	form->n_seeds = count;
	form->seeds = TAKE(balancer->draft->arena, Pair, count);
	form->seed_units = TAKE(balancer->draft->arena, Units, count);
	for (int32_t i = 0; i < count; i++)
	{
		form->seeds[i] = (Pair){picks[i].worker, picks[i].id};
		size += form->seed_units[i] = picks[i].units;
		env_tick_at(form->env, i);
	}
	return size;
}

bool
find_first_flow(Draft *draft, Units *size)
{
	const Form *form = draft->form;
	int32_t n_nodes = hub_node(form) + 2;
	Balancer balancer = {
		.draft = draft,
		.form = form,
		.circulation = {.env = form->env, .n_nodes = n_nodes},
		.source = n_nodes - 2,
		.sink = n_nodes - 1,
		.excess = TAKE_ZEROED(&draft->scratch, Units, n_nodes),
		.marks = TAKE(&draft->scratch, bool, n_nodes),
		.is_arc = TAKE_ZEROED(&draft->scratch, uint8_t, form->table->n_pairs / 8 + 1)};

	add_links(&balancer);

	bool is_balanced = balance(&balancer);

	if (is_balanced && draft->request->takes_most_rows)
		maximise(&balancer);
	if (is_balanced)
		*size = keep_seeds(&balancer);
	else if (draft->request->conflict)
		*draft->request->conflict = explain(&balancer);
	env_free(form->env, balancer.circulation.arcs);
	env_free(form->env, balancer.pairs);
	return is_balanced;
}
