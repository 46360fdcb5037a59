/*
 * walk.c
 *	  Setting a walk up, and keeping its rows true.
 */
#include "walk.h"

double
walk_follow_extras(Walk *walk, int32_t row, double before)
{
	const Form *form = walk->form;
	const RowState *state = &walk->rows[row];
	double after = state->excess;
	double cost = 0;

	for (int32_t e = state->extra; MAX(before, after) > 0 && e < form->n_extras &&
								   extra_entries(form, e)->row == row;
		 e++)
	{
		const RowEntry *entries = extra_entries(form, e);
		double change = extra_for(form, e, after) - extra_for(form, e, before);

		walk->value += change * walk->extra_costs[e];
		cost += change * walk->extra_costs[e];
		for (int32_t i = 1; change != 0 && i < form->extras[e].count; i++)
			cost += walk_change_row(walk, entries[i].row, change * entries[i].value);
		before += form->extras[e].most * entries->value;
		after += form->extras[e].most * entries->value;
		env_tick(walk->env, 4);
	}
	if (after > 0)
		walk_note_broken(walk, row);
	return cost + state->penalty * (MAX(after, 0) - MAX(before, 0));
}

static inline double
goal_weight(const Solver *solver, int32_t row)
{
	return solver->goal->terms[row].weight > 0 ? solver->oracle->weights[row] : 0;
}

/* Has the cost a penalty?  Not if it is all that the oracle weighs, since that is the
 * cost. */
static bool
cost_is_watched(const Solver *solver, int k)
{
	bool is_alone = goal_weight(solver, k) > 0;

	for (int other = 0; other < solver->form->n_costs; other++)
		is_alone &= other == k || solver->oracle->weights[other] == 0;
	return !is_alone && solver->collector->ceilings[k] < INFINITY;
}

/* Returns where the next move's effects start. */
static int32_t
list_effects(Walk *walk, const bool *is_watched, const Move *move, int32_t count)
{
	const Form *form = walk->form;

	RESERVE(form->env, walk->effects, (size_t) count + form->n_costs);
	for (int k = 0; k < form->n_costs; k++)
	{
		walk->effects[count] = (Effect){{k, k + 1}, move_change(form, move, k)};
		count += walk->effects[count].change != 0 && is_watched[k];
	}
	for (int f = 0; move->pair >= 0 && f < form->n_families; f++)
	{
		const Family *family = &form->families[f];

		FOR_EACH_RUN (run, &family->rows, family_class(family, form->table, move->pair))
		{
			if (count == VA_MAX_PAIRS)
				env_refuse(form->env);
			RESERVE(form->env, walk->effects, (size_t) count + 1);
			walk->effects[count] =
				(Effect){*run, move_sign(form, move) *
								   family_value(family, form->table, move->pair)};
			count += walk->effects[count].change != 0 &&
					 walk->solver->collector->ceilings[run->first] < INFINITY;
			env_tick(form->env, 1);
		}
	}
	return count;
}

static double
cost_of(const Solver *solver, const Move *move, bool with_prices)
{
	const Form *form = solver->form;
	const Oracle *oracle = solver->oracle;
	int32_t node =
		move->pair < 0 ? move_linked_node(form, move) : MAX(move->tail, move->head);
	int side = is_worker_node(form, node) ? WORKERS : JOBS;
	int32_t v = node - node_of(form, side, 0);
	double cost = 0;

	if (move->pair < 0 && with_prices)
		return link_reduced_cost(oracle, side, v) *
			   (move_raises_load(form, move) ? 1 : -1);
	for (int k = 0; k < form->n_costs; k++)
		cost += goal_weight(solver, k) != 0
					? goal_weight(solver, k) * move_change(form, move, k)
					: 0;
	for (int f = 0; move->pair >= 0 && oracle->weighs_sparse_rows && f < form->n_families;
		 f++)
	{
		const Family *family = &form->families[f];

		if (solver->goal->terms[family->first_row].weight > 0)
			cost +=
				move_sign(form, move) * family_value(family, form->table, move->pair) *
				oracle->class_weights[f][family_class(family, form->table, move->pair)];
	}
	if (move->pair >= 0 && with_prices)
		cost -= move_sign(form, move) *
				(oracle->price[JOBS][v] + oracle->price[WORKERS][move_pair(move).worker]);
	return cost;
}

static void
weigh_moves(Walk *walk, bool with_prices)
{
	const Form *form = walk->form;
	const Moves *moves = &walk->residual.moves;
	bool *is_watched = TAKE(&walk->arena, bool, form->n_costs);

	for (int k = 0; k < form->n_costs; k++)
		is_watched[k] = cost_is_watched(walk->solver, k);
	for (int32_t i = 0; i < moves->count; i++)
	{
		walk->first_effect[i + 1] =
			list_effects(walk, is_watched, &moves->items[i], walk->first_effect[i]);
		walk->costs[i] = cost_of(walk->solver, &moves->items[i], with_prices);
		env_tick(form->env, 4 * ((int64_t) form->n_costs + form->n_families));
	}
	arena_adopt(&walk->arena, walk->effects);
	for (int32_t e = 0; e < form->n_extras; e++)
		for (int32_t i = 1; i < form->extras[e].count; i++)
		{
			const RowEntry *entry = &extra_entries(form, e)[i];

			walk->extra_costs[e] += goal_weight(walk->solver, entry->row) * entry->value;
			env_tick(form->env, 2);
		}
}

static void
find_links(Walk *walk)
{
	const Residual *residual = &walk->residual;

	memset(walk->up, -1, (size_t) residual->n_nodes * sizeof(int32_t));
	for (int32_t i = 0; i < residual->moves.count; i++)
	{
		const Move *move = &residual->moves.items[i];

		if (move->pair < 0)
			walk->up[residual->number[move_linked_node(walk->form, move)]] =
				2 * i + (move_linked_node(walk->form, move) != move->tail);
		env_tick_at(walk->env, i);
	}
	for (int32_t v = 0; v < residual->n_nodes; v++)
		for (int32_t at = v; walk->up[at] >= 0; at = residual_end(residual, walk->up[at]))
			walk->depth[v]++;
}

/* Of a long run only some rows know the step, so that memory stays with the moves. */
static int64_t
list_reliefs(Walk *walk)
{
	int32_t *first = walk->first_relief;
	int64_t count = 0;

	for (int32_t i = 0; i < walk->residual.moves.count; i++)
		for (int32_t e = walk->first_effect[i]; e < walk->first_effect[i + 1]; e++)
		{
			VaRun rows = walk->effects[e].rows;
			int32_t stride = (rows.end - rows.first - 1) / LONG_RUN + 1;

			for (int32_t row = rows.first + i % stride; row < rows.end;
				 row += stride, count++)
				if (walk->reliefs)
					walk->reliefs[first[row + 1]++] =
						2 * i + (walk->effects[e].change > 0);
				else
					first[row + 1]++;
			env_tick(walk->env, (rows.end - rows.first) / stride + 1);
		}
	return count;
}

/* Can any move change the row, and does that matter? */
static inline bool
is_watched(const Walk *walk, int32_t row)
{
	const Form *form = walk->form;

	if (walk->first_relief[row] < walk->first_relief[row + 1])
		return true;
	if (row < form->n_costs)
		return extra_reach(form, row) > 0 && cost_is_watched(walk->solver, row);
	return extra_reach(form, row) > 0 ||
		   !form->families[form->family_of[row]].rows.is_plain;
}

/* The median of a sample of the moves' costs, or failing that of the extras'. */
static double
typical_cost(const Walk *walk)
{
	const double *costs[2] = {walk->costs, walk->extra_costs};
	int32_t counts[2] = {walk->residual.moves.count, walk->form->n_extras};
	double sample[SPREAD_SAMPLES];
	int32_t count = 0;

	for (int kind = 0; kind < 2 && count == 0; kind++)
		for (int i = 0; i < SPREAD_SAMPLES && counts[kind] > 0; i++)
		{
			sample[count] = fabs(costs[kind][scramble_below((uint64_t) i, counts[kind])]);
			count += sample[count] > walk->solver->oracle->doubt;
		}
	return count > 0 ? select_value(walk->env, sample, count, count / 2)
					 : walk->solver->oracle->typical;
}

double
walk_reset_penalties(Walk *walk)
{
	const Solver *solver = walk->solver;
	double cost = typical_cost(walk);

	for (int32_t row = 0; row < walk->form->n_rows; row++)
	{
		walk->rows[row].penalty = solver->oracle->weights[row] -
								  goal_weight(solver, row) +
								  cost / row_scale(walk->form, row)->typical / 4;
		env_tick_at(walk->env, row);
	}
	return cost;
}

void
walk_make_plan(Walk *walk)
{
	moves_apply(&walk->residual.moves, walk->residual.made, walk->form, walk->base,
				walk->plan);
	env_tick(walk->env, walk->residual.moves.count / 2);
}

bool
walk_offer(Walk *walk)
{
	double objective = walk->solver->collector->objective;

	walk_make_plan(walk);
	return solver_offer(walk->solver, walk->plan) &&
		   walk->solver->collector->objective < objective;
}

static inline bool
is_broken(const Walk *walk, int32_t row)
{
	const Form *form = walk->form;
	double excess = walk->rows[row].excess;

	for (int32_t e = walk->rows[row].extra;
		 excess > 0 && e >= 0 && e < form->n_extras && extra_entries(form, e)->row == row;
		 e++)
		excess += form->extras[e].most * extra_entries(form, e)->value;
	return excess > 0;
}

void
walk_list_broken(Walk *walk)
{
	int32_t count = 0;

	for (int32_t i = 0; i < walk->n_broken; i++)
	{
		int32_t row = walk->broken[count] = walk->broken[i];

		count += walk->rows[row].is_listed = is_broken(walk, row);
		env_tick_at(walk->env, i);
	}
	env_tick(walk->env, walk->n_broken % 1024 / 2);
	walk->n_broken = count;
}

void
walk_raise_penalties(Walk *walk, double factor)
{
	for (int32_t i = 0; i < walk->n_broken; i++)
	{
		RowState *state = &walk->rows[walk->broken[i]];

		state->penalty = MIN(state->penalty * factor, 1e150);
		env_tick_at(walk->env, i);
	}
}

void
walk_aim(Walk *walk, double target)
{
	const Form *form = walk->form;

	solver_aim(walk->solver, target, walk->aim);
	for (int32_t row = 0; row < form->n_rows; row++)
	{
		double excess =
			is_watched(walk, row) ? walk->plan->totals[row] - walk->aim[row] : -INFINITY;

		walk->rows[row].excess = MAX(excess, -BEYOND_TOTALS);
		if (excess > 0)
			walk_note_broken(walk, row);
		env_tick(walk->env, 2);
	}
	for (int32_t e = 0; e < form->n_extras; e++)
	{
		if (form->extras[e].kind != EXTRA_LEVEL)
			walk->rows[extra_entries(form, e)->row].excess -=
				walk->plan->extras[e] * extra_entries(form, e)->value;
		env_tick_at(walk->env, e);
	}
	walk_list_broken(walk);
	walk->version = walk->solver->collector->version;
}

/* Also gives the units that would mend the row. */
static int32_t
draw_relief(Walk *walk, int32_t row, Units *wanted)
{
	int32_t count = walk->first_relief[row + 1] - walk->first_relief[row];
	const int32_t *reliefs = walk->reliefs + walk->first_relief[row];
	int32_t step = -1;

	for (int32_t i = 0; i < 4 * CHAIN_STEPS && step < 0; i++)
	{
		step = reliefs[scramble_below(walk->n_draws++, count)];
		step = residual_is_open(&walk->residual, step) ? step : -1;
		env_tick(walk->env, 1);
	}
	for (int32_t e = step < 0 ? 0 : walk->first_effect[step / 2];
		 step >= 0 && e < walk->first_effect[step / 2 + 1]; e++)
		if (walk->effects[e].rows.first <= row && row < walk->effects[e].rows.end)
			*wanted =
				MAX(ceil(walk->rows[row].excess / fabs(walk->effects[e].change)), 1);
	return step;
}

int32_t
walk_draw_step(Walk *walk, int relieving_quarters, Units *units)
{
	const Residual *residual = &walk->residual;
	uint64_t seed = scramble(walk->n_draws++);
	int32_t row = walk->n_broken > 0 && (int) (seed % 4) < relieving_quarters
					  ? walk->broken[scramble_below(seed, walk->n_broken)]
					  : -1;
	Units wanted = INFINITY;
	int32_t step = -1;

	if (row >= 0 && walk->first_relief[row] < walk->first_relief[row + 1])
		step = draw_relief(walk, row, &wanted);
	else
	{
		/* A node with few open steps is one that holds something. */
		int32_t node = scramble_below(seed, residual->n_nodes);

		if (residual->n_open[node] > 0 && node != walk->hub)
			step = residual
					   ->exits[residual->first[node] +
							   scramble_below(~seed, residual->n_open[node])]
					   .step;
	}
	if (step >= 0)
	{
		Units room = MIN(residual_room(residual, step), wanted);

		/* Each halving is half as likely. */
		*units = room == 1 ? 1
						   : ceil(ldexp(room, -__builtin_ctzll(scramble(seed + 1) |
															   (uint64_t) 1 << 50)));
	}
	return step;
}

Walk *
walk_create(Solver *solver, const Plan *base, const Moves *moves, bool with_prices)
{
	const Form *form = solver->form;
	Arena first = {.env = solver->env};
	Walk *walk = TAKE(&first, Walk, 1);
	Arena *arena = &walk->arena;

	*walk = (Walk){solver, form, solver->env, first,
				   .n_draws = scramble((uint64_t) solver->collector->version)};
	walk->residual = residual_create(arena, form, moves);
	walk->base = plan_create(arena, form);
	walk->plan = plan_create(arena, form);
	walk->aim = TAKE(arena, double, form->n_rows);
	walk->costs = TAKE(arena, double, walk->residual.moves.count);
	walk->extra_costs = TAKE_ZEROED(arena, double, form->n_extras);
	walk->first_effect = TAKE_ZEROED(arena, int32_t, walk->residual.moves.count + 1);
	walk->rows = TAKE(arena, RowState, form->n_rows);
	walk->first_relief = TAKE_ZEROED(arena, int32_t, form->n_rows + 1);
	walk->broken = TAKE(arena, int32_t, form->n_rows + 1);
	walk->up = TAKE(arena, int32_t, walk->residual.n_nodes);
	walk->depth = TAKE_ZEROED(arena, int32_t, walk->residual.n_nodes);
	walk->hub = walk->residual.number[hub_node(form)];
	for (int32_t row = 0; row < form->n_rows; row++)
		walk->rows[row] = (RowState){.extra = extra_of_row(form, row)};
	plan_copy(form, walk->base, base);
	weigh_moves(walk, with_prices);
	find_links(walk);

	int64_t n_reliefs = list_reliefs(walk);

	if (n_reliefs > VA_MAX_PAIRS)
		env_refuse(form->env);
	walk->reliefs = TAKE(arena, int32_t, n_reliefs + 1);
	open_groups(form->env, walk->first_relief, form->n_rows);
	list_reliefs(walk);
	walk_make_plan(walk);
	return walk;
}

void
walk_free(Walk *walk)
{
	arena_free(&walk->arena);
}
