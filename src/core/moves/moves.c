/*
 * moves.c
 *	  Listing the moves of low penalty, and making them.
 */
#include "moves.h"

typedef struct Lister
{
	Moves *moves;
	Oracle *oracle;
	const Form *form;
	Selection selection;
} Lister;

/* The move has its reduced cost for a penalty.  The caller has reserved the space. */
static inline void
add_move(const Lister *lister, Move move)
{
	double room = lister->selection.room;

	move.penalty = MAX(move.penalty - lister->oracle->doubt, 0);
	if (move.penalty * move.capacity > room)
		move.capacity = floor(room / move.penalty);
	lister->moves->items[lister->moves->count] = move;
	lister->moves->count += move.capacity > 0;
}

static void
hide_misfits(const Lister *lister, int32_t worker, const Pick *held, int32_t n_held)
{
	const Form *form = lister->form;
	const Table *table = form->table;

	for (const Family *family = form->families;
		 family < form->families + form->n_families; family++)
		for (int32_t pair = table->first[worker], j = 0;
			 pair < table->first[worker + 1] &&
			 form->beside[family->first_row] > -INFINITY;
			 pair++)
		{
			bool is_held = j < n_held && held[j].id == pair;

			j += is_held;
			FOR_EACH_GROUP (row, &family->rows,
							is_held ? -1 : family_class(family, table, pair))
				if (family_value(family, table, pair) + form->beside[row] >
					lister->selection.ceilings[row])
					lister->oracle->values[pair - table->first[worker]] = INFINITY;
			env_tick(form->env, 2);
		}
}

/* Merges the pairs that the worker holds with those that the scan finds. */
static void
list_worker(const Lister *lister, int32_t worker, const Pick *held, int32_t n_held)
{
	Oracle *oracle = lister->oracle;
	const Form *form = lister->form;
	Units most = form->sides[WORKERS].most[worker];
	double price = oracle->price[WORKERS][worker];
	double limit = price + (lister->selection.room + oracle->doubt);
	double width = lister->selection.width + (form_is_unit(form) ? most : n_held);
	int32_t start = form->table->first[worker];

	pricing_weigh(oracle, worker);
	hide_misfits(lister, worker, held, n_held);

	int32_t n_found = pricing_find_least(oracle, worker,
										 MIN(limit + DBL_EPSILON * fabs(limit), DBL_MAX),
										 (int32_t) MIN(width, VA_MAX_PAIRS));

	RESERVE(form->env, lister->moves->items,
			(size_t) lister->moves->count + n_found + 2 * (size_t) n_held);
	for (int32_t i = 0, j = 0; i < n_found || j < n_held;)
	{
		bool holds =
			j < n_held && (i == n_found || held[j].id <= start + oracle->found[i]);
		Pick pick = holds ? held[j++] : (Pick){worker, start + oracle->found[i], 0};
		int32_t job = table_job(form->table, worker, pick.id);
		Units room =
			MIN(MIN(most, form->sides[JOBS].most[job]), form_pair_most(form, pick.id));
		double reduced = oracle->values[pick.id - start] - price;

		i += i < n_found && start + oracle->found[i] == pick.id;
		job = node_of(form, JOBS, job);
		add_move(lister, (Move){worker, job, reduced, room - pick.units, pick.id});
		if (holds)
			add_move(lister, (Move){job, worker, -reduced, pick.units, pick.id});
		env_tick(form->env, 4);
	}
}

static void
list_links(const Lister *lister, int side, const Units *loads)
{
	const Form *form = lister->form;
	const Nodes *nodes = &form->sides[side];

	for (int32_t v = 0; v < nodes->count; v++)
	{
		if (nodes->least[v] == nodes->most[v])
			continue;

		int32_t node = node_of(form, side, v);
		int32_t up = node_of(form, side, parent_of(nodes, v));
		int32_t from = side == WORKERS ? node : up;
		int32_t to = side == WORKERS ? up : node;
		double reduced =
			node_is_bent(form, node) ? 0 : link_reduced_cost(lister->oracle, side, v);

		RESERVE(form->env, lister->moves->items, (size_t) lister->moves->count + 2);
		add_move(lister, (Move){from, to, -reduced, loads[node] - nodes->least[v], -1});
		add_move(lister, (Move){to, from, reduced, nodes->most[v] - loads[node], -1});
		env_tick(form->env, 4);
	}
}

bool
moves_list(Moves *moves, Oracle *oracle, Selection selection)
{
	const Form *form = oracle->form;
	const Plan *base = selection.base;
	Arena arena = {.env = form->env};
	Lister lister = {moves, oracle, form, selection};
	const Units *loads = plan_loads(&arena, form, base);
	int32_t next = 0;

	moves->count = 0;
	oracle->cut_short = false;
	pricing_begin(oracle);
	for (int32_t worker = 0; worker < form->sides[WORKERS].count; worker++)
	{
		int32_t first = next;

		while (next < base->count && base->picks[next].worker == worker)
			next++;
		if (form->sides[WORKERS].most[worker] > 0)
			list_worker(&lister, worker, base->picks + first, next - first);
	}
	list_links(&lister, WORKERS, loads);
	list_links(&lister, JOBS, loads);
	arena_free(&arena);
	return !oracle->cut_short;
}

/* The median over some workers of the least that it costs them to change. */
static double
typical_penalty(Oracle *oracle)
{
	const Table *table = oracle->form->table;
	int32_t n_samples = MIN(PENALTY_SAMPLES, table->n_keys[WORKERS]);
	double negligible =
		MAX(oracle->doubt, form_is_unit(oracle->form) ? oracle->slack : 0);
	double penalties[PENALTY_SAMPLES];
	int32_t count = 0;

	pricing_begin(oracle);
	for (int32_t i = 0; i < n_samples; i++)
	{
		int32_t worker = (int32_t) ((int64_t) i * table->n_keys[WORKERS] / n_samples);
		double least = INFINITY;

		pricing_weigh(oracle, worker);
		for (int32_t place = 0; place < table_degree(table, worker); place++)
		{
			double reduced = fabs(oracle->values[place] - oracle->price[WORKERS][worker]);

			least = MIN(least, reduced > negligible ? reduced : INFINITY);
		}
		penalties[count] = least;
		count += least < INFINITY;
	}
	return count > 0 ? select_value(oracle->env, penalties, count, count / 2) : INFINITY;
}

/* Among more keys there are more cheap cycles, so less room will do. */
double
likely_room(Oracle *oracle)
{
	return MAX(typical_penalty(oracle) * FIRST_ROOM / sqrt(oracle->plan->count + 40.0),
			   DBL_MIN);
}

void
moves_apply(const Moves *moves, const Units *made, const Form *form, const Plan *base,
			Plan *plan)
{
	int32_t next = 0;

	plan->count = 0;
	for (int32_t i = 0; i < moves->count && moves->items[i].pair >= 0; i++)
	{
		const Move *move = &moves->items[i];

		if (made[i] == 0)
			continue;
		while (next < base->count && base->picks[next].id <= move->pair)
			plan_add(form, plan, base->picks[next++]);

		Pick pick = {move_pair(move).worker, move->pair, move_sign(form, move) * made[i]};

		if (plan->count > 0 && plan->picks[plan->count - 1].id == pick.id)
			pick.units += plan->picks[--plan->count].units;
		if (pick.units != 0)
			plan_add(form, plan, pick);
	}
	while (next < base->count)
		plan_add(form, plan, base->picks[next++]);
	plan_evaluate(form, plan);
}

bool
moves_trace(const Moves *moves, const Form *form, const Plan *base, const Plan *plan,
			Units *made)
{
	Arena arena = {.env = form->env};
	Units *old_loads = plan_loads(&arena, form, base);
	const Units *loads = plan_loads(&arena, form, plan);
	Plan *reached = plan_create(&arena, form);
	bool leads = true;

	for (int32_t i = 0; i < moves->count; i++)
	{
		const Move *move = &moves->items[i];
		Span span = move_span(moves, i);

		if (move_reverses_last(moves, i))
			made[i] = 0;
		else if (move->pair >= 0)
			made[i] = move_sign(form, move) *
					  (plan_units_of(plan, move->pair) - plan_units_of(base, move->pair));
		else
		{
			int32_t node = move_linked_node(form, move);

			made[i] =
				(loads[node] - old_loads[node]) * (move_raises_load(form, move) ? 1 : -1);
			old_loads[node] = loads[node];
		}
		leads &= made[i] >= span.lower && made[i] <= span.upper;
	}
	for (int32_t node = 0; node < hub_node(form); node++)
		leads &= old_loads[node] == loads[node];
	if (leads)
		moves_apply(moves, made, form, base, reached);
	leads = leads && plans_agree(reached, plan);
	arena_free(&arena);
	return leads;
}

Graph
moves_graph(Arena *arena, const Form *form, const Moves *moves, int n_directions)
{
	return graph_create(
		arena, (EdgeList){moves->items, sizeof(Move), moves->count, hub_node(form) + 1},
		n_directions);
}
