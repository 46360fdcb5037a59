/*
 * anneal.c
 *	  One cooling.
 *
 * No scale of the costs is known, so the schedule is one of the share of draws that go
 * uphill, and the temperature follows that share.  The penalty of a row rises whenever
 * it is found broken, so in the end none is.
 *
 * A use is paid for by its first pair, and saved only with its last.  So some draws
 * empty or fill a whole group, and are taken back unless that pays.
 */
#include "anneal.h"

#include "shifts.h"

struct Anneal
{
	Walk *walk;
	Shifter shifter;
	double uphill_share;
	double feedback;
	int64_t period_draws;
	int64_t n_draws;
	int32_t n_periods;
	double offered_value; /* of the best walk that was offered */
	int64_t next_offer;   /* the work from which another can be afforded */
	int32_t n_uses;
	int32_t *uses;
	int64_t flip_work;
	Circuit *journal;
};

static void
take_back(Walk *walk, const Circuit *cycle)
{
	for (int32_t i = cycle->length; i-- > 0;)
	{
		walk_apply(walk, cycle->steps[i] ^ 1, cycle->units);
		residual_take(&walk->residual, cycle->steps[i] ^ 1, cycle->units);
	}
	env_tick(walk->env, 8 * (int64_t) cycle->length);
}

/* Would flipping it lower a broken row? */
static bool
flip_mends(const Walk *walk, int32_t e)
{
	const RowEntry *entries = extra_entries(walk->form, e);
	bool is_used = walk->rows[entries->row].excess > 0;

	for (int32_t i = 1; i < walk->form->extras[e].count; i++)
		if (walk->rows[entries[i].row].excess > 0 && (entries[i].value > 0) == is_used)
			return true;
	return false;
}

/* Returns a use's row.  Half the draws prefer one that mends a row, or is in use. */
static int32_t
draw_use(const Anneal *anneal)
{
	Walk *walk = anneal->walk;
	int32_t chosen = -1;

	for (int n_draws = scramble(walk->n_draws++) % 2 ? USE_DRAWS : 1; n_draws > 0;
		 n_draws--)
	{
		int32_t e = anneal->uses[scramble_below(walk->n_draws++, anneal->n_uses)];
		int32_t row = extra_entries(walk->form, e)->row;

		env_tick(walk->env, 4);
		chosen = chosen < 0 || walk->rows[row].excess > 0 ? row : chosen;
		if (flip_mends(walk, e))
			return row;
	}
	return chosen;
}

/* The first shift is made at any cost, and when emptying all the others too. */
static void
flip_use(Anneal *anneal)
{
	Walk *walk = anneal->walk;
	int32_t row = draw_use(anneal);
	const int32_t *reliefs = walk->reliefs + walk->first_relief[row];
	int32_t count = walk->first_relief[row + 1] - walk->first_relief[row];
	int32_t place = scramble_below(walk->n_draws++, count);
	bool fills = walk->rows[row].excess <= 0;
	int32_t n_made = 0;
	double cost = 0;

	anneal->shifter.shut_row = fills ? -1 : row;
	for (int32_t i = 0; i < count && n_made < FLIP_SHIFTS;
		 i++, place = place + 1 < count ? place + 1 : 0)
	{
		int32_t step = reliefs[place] ^ fills;
		Circuit *cycle = &anneal->journal[n_made];

		env_tick(walk->env, 2);
		cycle->units = residual_room(&walk->residual, step);
		if (cycle->units == 0)
			continue;
		cost += shift_through(&anneal->shifter, step, fills && n_made > 0 ? 0 : INFINITY,
							  cycle);
		n_made += cycle->length > 0;
	}
	anneal->shifter.shut_row = -1;
	if (cost >= anneal->shifter.temperature * draw_exponential(walk))
		while (n_made > 0)
			take_back(walk, &anneal->journal[--n_made]);
}

static void
draw_cycle(Anneal *anneal)
{
	Walk *walk = anneal->walk;
	double *temperature = &anneal->shifter.temperature;
	Circuit cycle = {.units = 1};
	int32_t step = walk_draw_step(walk, COOLING_DRAWS, &cycle.units);

	env_tick(walk->env, 60);
	if (step < 0)
		return;

	double cost = shift_through(&anneal->shifter, step,
								-*temperature * draw_exponential(walk) + DBL_MIN, &cycle);

	*temperature *= cost > 1e-6 * *temperature
						? 1 - anneal->feedback
						: 1 + anneal->feedback * anneal->uphill_share;
	*temperature = MIN(*temperature, 1e150);
}

static void
offer(Anneal *anneal)
{
	Walk *walk = anneal->walk;
	int64_t start = walk->env->work;

	walk_offer(walk);
	walk_aim(walk, INFINITY);
	anneal->offered_value = walk->n_broken > 0 ? INFINITY : walk->value;
	anneal->next_offer = walk->env->work + 8 * (walk->env->work - start);
}

/* Where mending one row only breaks another, the penalties of the whole family are too
 * low. */
static void
raise_families(Walk *walk)
{
	const Form *form = walk->form;

	for (const Family *family = form->families;
		 family < form->families + form->n_families; family++)
	{
		RowState *rows = walk->rows + family->first_row;
		bool has_broken = false;

		for (int32_t i = 0; i < family->n_rows; i++)
			has_broken |= rows[i].is_listed;
		for (int32_t i = 0; has_broken && i < family->n_rows; i++)
			rows[i].penalty = MIN(rows[i].penalty * FAMILY_RISE, 1e150);
		env_tick(walk->env, family->n_rows / 2 + 1);
	}
}

/* Returns false if it was the last. */
static bool
end_period(Anneal *anneal)
{
	Walk *walk = anneal->walk;

	walk_list_broken(walk);
	walk_raise_penalties(walk, PERIOD_RISE);
	if (anneal->n_periods >= N_PERIODS && anneal->n_periods % FAMILY_PERIODS == 0)
		raise_families(walk);
	anneal->uphill_share *= COOLING;
	if (++anneal->n_periods == N_PERIODS - COLD_PERIODS)
		anneal->shifter.temperature = 0;
	if (anneal->n_periods < N_PERIODS ||
		(walk->n_broken > 0 && anneal->n_periods < N_PERIODS + MENDING_PERIODS))
		return true;
	walk_offer(walk);
	return false;
}

bool
anneal_run(Anneal *anneal, int64_t work)
{
	Walk *walk = anneal->walk;
	Env *env = walk->env;
	int64_t start = env->work;

	if (walk->residual.n_nodes == 0)
		return false;
	while (env->work - start < work && solver_must_stop(walk->solver) == VA_STOP_NONE &&
		   !walk->solver->proven)
	{
		int64_t before = env->work;

		if (anneal->n_uses > 0 && anneal->flip_work <= 0)
		{
			flip_use(anneal);
			anneal->flip_work +=
				(int64_t) (FLIP_SHARE * (double) (env->work - before + 16));
		}
		else
		{
			draw_cycle(anneal);
			anneal->flip_work -= env->work - before;
		}
		if (walk->n_broken < 64 || anneal->n_draws % 64 == 0)
			walk_list_broken(walk);
		if (walk->n_broken == 0 && walk->value < anneal->offered_value &&
			env->work >= anneal->next_offer)
			offer(anneal);
		if (++anneal->n_draws % anneal->period_draws == 0 && !end_period(anneal))
			return false;
	}
	return true;
}

Anneal *
anneal_create(Solver *solver, const Plan *base, const Moves *moves, double n_draws)
{
	Walk *walk = walk_create(solver, base, moves, false);
	Anneal *anneal = TAKE(&walk->arena, Anneal, 1);

	*anneal = (Anneal){.walk = walk,
					   .shifter = shifter_create(walk),
					   .uphill_share = FIRST_UPHILL,
					   .feedback = MAX(MIN(FEEDBACK / n_draws, 0.25), 0.005),
					   .period_draws = (int64_t) (n_draws / N_PERIODS) + 1,
					   .offered_value = INFINITY,
					   .uses = TAKE(&walk->arena, int32_t, walk->form->n_extras),
					   .journal = TAKE(&walk->arena, Circuit, FLIP_SHIFTS)};
	for (int32_t e = 0; e < walk->form->n_extras; e++)
	{
		int32_t row = extra_entries(walk->form, e)->row;

		anneal->uses[anneal->n_uses] = e;
		anneal->n_uses += walk->form->extras[e].kind == EXTRA_USE &&
						  walk->first_relief[row] < walk->first_relief[row + 1];
		env_tick_at(walk->env, e);
	}
	walk->n_draws += (uint64_t) n_draws << 32;
	anneal->shifter.temperature = walk_reset_penalties(walk) / 4;
	walk_aim(walk, INFINITY);
	return anneal;
}

void
anneal_free(Anneal *anneal)
{
	walk_free(anneal->walk);
}
