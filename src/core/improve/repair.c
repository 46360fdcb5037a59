/*
 * repair.c
 *	  Adaptive penalties, after Yagiura, Ibaraki and Glover.
 *
 * It lowers the oracle's weighted cost plus a penalty on each row above its ceiling. When
 * chains stop gaining, the broken rows' penalties rise; if none is broken, all fall.  So
 * the search swings about the edge of what is allowed, where the good assignments are.
 */
#include "repair.h"

#include "chains.h"

struct Repair
{
	Solver *solver;
	Arena arena;
	Chains chains;
	Plan *base;
	Plan *plan;
	int64_t version; /* the collector's, when the strains were last set */

	/*
	 * It aims this share of the gap below the incumbent, so as not to creep down by
	 * crumbs.
	 */
	double ambition;
	double *aim;        /* by row */
	int32_t n_failures; /* to reach it, since the last success */
	int32_t n_rises;    /* of the penalties, since it last took aim */

	/* The steps that lower each row, if they are open. */
	int32_t *first_relief;
	int32_t *reliefs;

	int32_t n_broken;
	int32_t *broken;
	int32_t n_idle; /* starts since the penalties changed, or a chain gained */
	int64_t start;  /* work */
	int64_t last_success;
};

/* Of a long run only some rows know the step, so that memory stays with the moves. */
static void
index_reliefs(Repair *repair)
{
	const Chains *chains = &repair->chains;
	int32_t n_rows = repair->solver->form->n_rows;
	int32_t *first = repair->first_relief =
		TAKE_ZEROED(&repair->arena, int32_t, n_rows + 1);
	int64_t count = 0;

	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t i = 0; i < chains->residual.moves.count; i++)
			for (int32_t e = chains->first_effect[i]; e < chains->first_effect[i + 1];
				 e++)
			{
				VaRun rows = chains->effects[e].rows;
				int32_t stride = (rows.end - rows.first - 1) / LONG_RUN + 1;

				for (int32_t row = rows.first + i % stride; row < rows.end;
					 row += stride, count++)
					if (pass == 0)
						first[row + 1]++;
					else
						repair->reliefs[first[row + 1]++] =
							2 * i + (chains->effects[e].change > 0);
				env_tick(chains->env, (rows.end - rows.first) / stride + 1);
			}
		if (pass == 1)
			break;
		if (count > VA_MAX_PAIRS)
			env_refuse(chains->env);
		repair->reliefs = TAKE(&repair->arena, int32_t, count);
		open_groups(chains->env, first, n_rows);
	}
}

/* Can any move change the row, and does that matter? */
static inline bool
is_watched(const Repair *repair, int32_t row)
{
	const Solver *solver = repair->solver;

	if (repair->first_relief[row] < repair->first_relief[row + 1])
		return true;
	if (row < solver->form->n_costs)
		return extra_reach(solver->form, row) > 0 && chains_watch(solver, row);
	return extra_reach(solver->form, row) > 0 ||
		   !solver->form->families[solver->form->family_of[row]].rows.is_plain;
}

/* At first a typical step's change of a row costs as much as a typical step does. */
static void
set_penalties(Repair *repair)
{
	const Form *form = repair->solver->form;
	Chains *chains = &repair->chains;
	double sample[SPREAD_SAMPLES];
	int32_t count = 0;

	for (int i = 0; i < SPREAD_SAMPLES && chains->residual.moves.count > 0; i++)
	{
		sample[count] = fabs(
			chains->costs[scramble_below((uint64_t) i, chains->residual.moves.count)]);
		count += sample[count] > repair->solver->oracle->doubt;
	}

	double cost = count > 0 ? select_value(form->env, sample, count, count / 2)
							: repair->solver->oracle->typical;

	for (int32_t row = 0; row < form->n_rows; row++)
	{
		Strain *strain = &chains->strains[row];

		strain->toll = repair->solver->goal->terms[row].weight > 0
						   ? 0
						   : repair->solver->oracle->weights[row];
		strain->penalty = is_watched(repair, row)
							  ? strain->toll + cost / row_scale(form, row)->typical / 4
							  : 0;
		strain->extra = extra_of_row(form, row);
	}
}

/* Makes the present assignment, and measures the strains from its true totals. */
static void
take_stock(Repair *repair, bool offers)
{
	Solver *solver = repair->solver;
	const Residual *residual = &repair->chains.residual;

	moves_apply(&residual->moves, residual->made, solver->form, repair->base,
				repair->plan);

	/* A better tie does not show that the pool can give more. */
	double objective = solver->collector->objective;

	if (offers && solver_offer(solver, repair->plan) &&
		solver->collector->objective < objective)
	{
		repair->last_success = solver->env->work;
		repair->n_failures = 0;
	}
	repair->n_rises = 0;
	solver_aim(solver,
			   solver->collector->objective -
				   repair->ambition * (solver->collector->objective - solver->bound),
			   repair->aim);
	for (int32_t row = 0; row < solver->form->n_rows; row++)
		repair->chains.strains[row].excess =
			is_watched(repair, row)
				? MAX(repair->plan->totals[row] - repair->aim[row], -BEYOND_TOTALS)
				: -BEYOND_TOTALS;
	for (int32_t e = 0; e < solver->form->n_extras; e++)
		if (solver->form->extras[e].kind != EXTRA_LEVEL)
			repair->chains.strains[extra_entries(solver->form, e)->row].excess -=
				repair->plan->extras[e] * extra_entries(solver->form, e)->value;
	repair->version = solver->collector->version;
	env_tick(solver->env, residual->moves.count / 2);
}

static inline bool
is_broken(const Repair *repair, int32_t row)
{
	const Form *form = repair->solver->form;
	const Strain *strain = &repair->chains.strains[row];
	double excess = strain->excess;

	for (int32_t e = strain->extra;
		 excess > 0 && e >= 0 && e < form->n_extras && extra_entries(form, e)->row == row;
		 e++)
		excess += form->extras[e].most * extra_entries(form, e)->value;
	return excess > 0;
}

static void
list_broken(Repair *repair)
{
	int32_t n_rows = repair->solver->form->n_rows;

	repair->n_broken = 0;
	for (int32_t row = 0; row < n_rows; row++)
	{
		repair->broken[repair->n_broken] = row;
		repair->n_broken += is_broken(repair, row);
	}
	env_tick(repair->solver->env, n_rows / 2);
}

static void
adapt_penalties(Repair *repair)
{
	Strain *strains = repair->chains.strains;

	list_broken(repair);
	if (repair->n_broken > 0 && repair->n_rises++ > REPAIR_RISES &&
		repair->solver->collector->incumbent)
	{
		repair->ambition /= 2;
		repair->n_failures++;
		take_stock(repair, true);
		list_broken(repair);
	}
	else if (repair->n_broken == 0)
	{
		repair->ambition = MIN(2 * repair->ambition + DBL_EPSILON, 0.5);
		take_stock(repair, true);
		list_broken(repair);
		for (int32_t row = 0; row < repair->solver->form->n_rows; row++)
			strains[row].penalty = MAX(strains[row].penalty * PENALTY_FALL, DBL_MIN);
	}
	for (int32_t i = 0; i < repair->n_broken; i++)
		strains[repair->broken[i]].penalty =
			MIN(strains[repair->broken[i]].penalty * (repair->solver->collector->incumbent
														  ? PENALTY_RISE
														  : FIRST_PENALTY_RISE),
				1e150);
}

/* Mostly a step that relieves a broken row; -1 if the draw finds none that is open. */
static int32_t
draw_start(Repair *repair, Units *units)
{
	Chains *chains = &repair->chains;
	const Residual *residual = &chains->residual;
	uint64_t seed = scramble(chains->n_draws++);
	Units wanted = INFINITY;
	int32_t step = -1;
	int32_t row = repair->n_broken > 0 && seed % 4 != 0
					  ? repair->broken[scramble_below(seed, repair->n_broken)]
					  : -1;
	int32_t count =
		row < 0 ? 0 : repair->first_relief[row + 1] - repair->first_relief[row];

	if (count > 0)
	{
		const int32_t *reliefs = repair->reliefs + repair->first_relief[row];

		for (int32_t i = 0; i < 4 * CHAIN_STEPS && step < 0; i++)
		{
			step = reliefs[scramble_below(chains->n_draws++, count)];
			step = residual_is_open(residual, step) ? step : -1;
			env_tick(chains->env, 1);
		}
		for (int32_t e = step < 0 ? 0 : chains->first_effect[step / 2];
			 step >= 0 && e < chains->first_effect[step / 2 + 1]; e++)
			if (chains->effects[e].rows.first <= row && row < chains->effects[e].rows.end)
				wanted = MAX(
					ceil(chains->strains[row].excess / fabs(chains->effects[e].change)),
					1);
	}
	else
	{
		/* A node with few open steps is one that holds something. */
		int32_t node = scramble_below(seed, residual->n_nodes);

		if (residual->n_open[node] > 0 && node != chains->hub)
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

bool
repair_run(Repair *repair, int64_t work)
{
	Solver *solver = repair->solver;
	Env *env = solver->env;

	if (repair->chains.residual.n_nodes == 0)
		return false;
	if (repair->version != solver->collector->version)
		take_stock(repair, false);
	for (int64_t start = env->work; env->work - start < work &&
									solver_must_stop(solver) == VA_STOP_NONE &&
									!solver->proven;)
	{
		Units units = 1;
		int32_t step = draw_start(repair, &units);
		bool gains = step >= 0 && chains_improve(&repair->chains, step, units);

		env_tick(env, 8);
		repair->n_idle = gains ? 0 : repair->n_idle + 1;
		if (gains && repair->n_broken > 0)
			list_broken(repair);
		if (repair->n_idle >= REPAIR_IDLE)
		{
			adapt_penalties(repair);
			repair->n_idle = 0;
		}
	}

	int64_t patience =
		MIN(REPAIR_PATIENCE * (int64_t) repair->chains.residual.moves.count,
			MOST_REPAIR_PATIENCE);

	return (solver->collector->incumbent && repair->n_failures < REPAIR_FAILURES) ||
		   env->work - repair->last_success <
			   patience + (repair->last_success - repair->start);
}

Repair *
repair_create(Solver *solver, const Plan *base, const Moves *moves)
{
	const Form *form = solver->form;
	Arena arena = {.env = solver->env};
	Repair *repair = TAKE(&arena, Repair, 1);

	*repair = (Repair){.solver = solver,
					   .chains = chains_create(&arena, solver, moves),
					   .base = plan_create(&arena, form),
					   .plan = plan_create(&arena, form),
					   .ambition = 0.5,
					   .aim = TAKE(&arena, double, form->n_rows),
					   .broken = TAKE(&arena, int32_t, form->n_rows + 1),
					   .start = solver->env->work,
					   .last_success = solver->env->work};
	repair->arena = arena;
	plan_copy(form, repair->base, base);
	index_reliefs(repair);
	set_penalties(repair);
	take_stock(repair, false);
	list_broken(repair);
	return repair;
}

void
repair_free(Repair *repair)
{
	arena_free(&repair->arena);
}
