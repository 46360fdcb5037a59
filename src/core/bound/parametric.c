/*
 * parametric.c
 *	  Sakakibara and Nakamori's parametric search, for any number of costs.
 *
 * Each mixture of the costs gives a single-cost problem, whose optimum is a
 * bound and whose answer is a cut: a plane above all those optima.  The next
 * mixture is the highest point under the cuts, until it is attained.
 *
 * This departs from the paper in two ways.  It starts at the centre and walks
 * outwards, since near mixtures reuse the prices and the ends are seldom needed.
 * With three costs or more it goes only part of the way to the highest point,
 * which keeps the cuts near the optimum.
 */
#include "parametric.h"

static void
add_to_game(Cuts *cuts, Game *game, int32_t cut)
{
	for (int row = 0; row < cuts->n_rows; row++)
		cuts->scratch[row] = cuts_payoff(cuts, cut, row);
	game_add(game, cuts->scratch);
}

/* The game's value is at most any one cut's largest payoff. */
static void
rebuild_game(Cuts *cuts, Game *game)
{
	double unit = INFINITY;

	cuts->level = MAX(MIN(cuts->best_bound, DBL_MAX), -DBL_MAX);
	for (int32_t cut = 0; cut < cuts->count; cut++)
	{
		double largest = DBL_MIN;

		for (int row = 0; row < cuts->n_rows; row++)
			largest = MAX(largest, cuts_payoff(cuts, cut, row));
		unit = MIN(unit, largest);
		env_tick(cuts->solver->env, 4 * (int64_t) cuts->n_rows);
	}
	game_reset(game, unit);
	for (int32_t cut = 0; cut < cuts->count; cut++)
		add_to_game(cuts, game, cut);
}

/* Payoffs near the optimum must be small enough for the game to tell them apart. */
static void
update_game(Cuts *cuts, Game *game)
{
	int32_t cut = cuts->count - 1;
	double largest = 0;

	for (int row = 0; cut > 0 && row < cuts->n_rows; row++)
		largest = MAX(largest, cuts_payoff(cuts, cut, row));
	if (cut == 0 || largest < game->unit / 1000 ||
		(cuts->best_cut == cut &&
		 (cuts->has_budgets || cuts->n_rows == 2 ||
		  cuts_mixed_payoff(cuts, cut, cuts->best) > game->unit * 0.99)))
		rebuild_game(cuts, game);
	else
		add_to_game(cuts, game, cut);
}

/* Differences of payoff below this are rounding. */
static double
precision(const Cuts *cuts, const Game *game, int32_t cut, const double *mixture)
{
	double sum = cuts->n_rows > 2 ? 1e-10 * game->unit : 0;

	for (int row = 0; row < cuts->n_rows; row++)
		sum += 1e-14 * mixture[row] * cuts->gauges[row] *
			   fabs(cuts->totals[cut * cuts->n_rows + row]);
	return sum;
}

/* The more even the first answer's totals are, the nearer the peak is. */
static double
first_stride(const Cuts *cuts)
{
	const Plan *plan = cuts->solver->oracle->plan;
	double highest = -INFINITY;
	double lowest = INFINITY;
	double magnitude = DBL_MIN;

	for (int row = 0; row < cuts->n_rows; row++)
	{
		highest = MAX(highest, cuts_payoff(cuts, 0, row));
		lowest = MIN(lowest, cuts_payoff(cuts, 0, row));
		magnitude += cuts->gauges[row] * plan->magnitudes[cuts->costs[row]];
	}
	return MAX(MIN(2 * (highest - lowest) / magnitude, FIRST_STRIDE_MOST),
			   FIRST_STRIDE_LEAST);
}

Parametric
parametric_begin(Solver *solver, bool keeps_plans)
{
	Cuts cuts = cuts_create(solver, keeps_plans);
	Parametric search = {.cuts = cuts,
						 .game = game_create(solver->arena, cuts.n_rows),
						 .mixture = TAKE(solver->arena, double, cuts.n_rows),
						 .peak = TAKE(solver->arena, double, cuts.n_rows)};

	for (int row = 0; row < cuts.n_rows; row++)
		search.mixture[row] = 1.0 / cuts.n_rows;
	cuts_add(&search.cuts, search.mixture);
	return search;
}

/* Goes further while the new cut still rises towards the peak. */
static void
adapt_stride(Parametric *search, bool rises)
{
	if (rises)
		search->stride = MIN(search->stride * (search->cuts.n_rows == 2 ? 3 : 2), 1);
	else
		search->stride = MAX(search->stride * STRIDE_FALL, LEAST_STRIDE);
}

bool
parametric_step(Parametric *search)
{
	Cuts *cuts = &search->cuts;
	Game *game = &search->game;
	double *peak = search->peak;

	if (cuts->n_rows == 1 || cuts->count >= MOST_CUTS * (cuts->n_rows + 1) ||
		cuts->best_bound == INFINITY || solver_must_stop(cuts->solver) != VA_STOP_NONE)
		return false;
	update_game(cuts, game);

	double height = game_solve(game, peak);
	double old_bound = cuts->best_bound;

	if (height <= cuts_mixed_payoff(cuts, cuts->best_cut, cuts->best) +
					  precision(cuts, game, cuts->best_cut, cuts->best))
		return false;
	search->is_bracketed |= cuts->n_rows == 2 && peak[0] > 0 && peak[1] > 0;
	if (search->is_bracketed || search->stride == 0)
		search->stride = search->is_bracketed ? 1 : first_stride(cuts);
	for (int row = 0; row < cuts->n_rows; row++)
		search->mixture[row] =
			(1 - search->stride) * cuts->best[row] + search->stride * peak[row];
	cuts_add(cuts, search->mixture);

	/* With budgets, a higher bound changes the game, and so its peak. */
	bool same_game = !cuts->has_budgets || cuts->best_bound == old_bound;
	double at_peak = cuts_mixed_payoff(cuts, cuts->count - 1, peak);
	bool is_old = cuts_last_repeats(cuts) ||
				  at_peak >= height - precision(cuts, game, cuts->count - 1, peak);

	if (search->stride == 1 && same_game && is_old)
		return false;
	adapt_stride(search, is_old || at_peak >= cuts_mixed_payoff(cuts, cuts->count - 1,
																search->mixture));
	return true;
}

void
parametric_end(Parametric *search)
{
	Cuts *cuts = &search->cuts;
	Solver *solver = cuts->solver;

	if (cuts->best_cut != cuts->count - 1 && solver_must_stop(solver) == VA_STOP_NONE)
		cuts_solve(cuts, cuts->best);
	for (int row = 0; row < cuts->n_rows; row++)
		solver->multipliers[cuts->costs[row]] = cuts->best[row];
	game_free(&search->game);
	cuts_free(cuts);
}
