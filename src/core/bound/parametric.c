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
#include "cuts.h"
#include "game.h"
#include "core/improve/schedule.h"

#define LEAST_STRIDE 0.1
#define LONG_CLIMB TUNED(80, 2) /* cuts */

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
	return MAX(MIN(2 * (highest - lowest) / magnitude, 0.6), 0.004);
}

static void
climb(Cuts *cuts, Game *game, double *mixture)
{
	Solver *solver = cuts->solver;
	double *peak = TAKE(solver->arena, double, cuts->n_rows);
	double stride = 0;
	bool bracketed = false;
	Improver improver = improver_create(solver);

	while (cuts->count < 60 + 60 * cuts->n_rows && cuts->best_bound < INFINITY &&
		   solver_must_stop(solver) == VA_STOP_NONE)
	{
		update_game(cuts, game);

		double height = game_solve(game, peak);

		if (height <= cuts_mixed_payoff(cuts, cuts->best_cut, cuts->best) +
						  precision(cuts, game, cuts->best_cut, cuts->best))
			break;
		bracketed |= cuts->n_rows == 2 && peak[0] > 0 && peak[1] > 0;
		stride = bracketed ? 1 : stride > 0 ? stride : first_stride(cuts);
		for (int row = 0; row < cuts->n_rows; row++)
			mixture[row] = (1 - stride) * cuts->best[row] + stride * peak[row];

		double old_bound = cuts->best_bound;

		cuts_add(cuts, mixture);

		/* With budgets, a higher bound changes the game, and so its peak. */
		bool same_game = !cuts->has_budgets || cuts->best_bound == old_bound;
		double at_peak = cuts_mixed_payoff(cuts, cuts->count - 1, peak);
		bool is_old = cuts_last_repeats(cuts) ||
					  at_peak >= height - precision(cuts, game, cuts->count - 1, peak);

		if (stride == 1 && same_game && is_old)
			break;

		/* Go further while the new cut still rises towards the peak. */
		if (is_old || at_peak >= cuts_mixed_payoff(cuts, cuts->count - 1, mixture))
			stride = MIN(stride * (cuts->n_rows == 2 ? 3 : 2), 1);
		else
			stride = MAX(stride * 0.7, LEAST_STRIDE);

		/* With very many costs the time may end here, and a good answer matters more. */
		if (solver->may_improve && cuts->count > LONG_CLIMB)
			improver_take_turn(&improver, true);
	}
	improver_free(&improver);
}

void
parametric_search(Solver *solver)
{
	Cuts cuts = cuts_create(solver);
	double *mixture = TAKE(solver->arena, double, cuts.n_rows);

	for (int row = 0; row < cuts.n_rows; row++)
		mixture[row] = 1.0 / cuts.n_rows;
	cuts_add(&cuts, mixture);
	if (cuts.n_rows > 1)
	{
		Game game = game_create(solver->arena, cuts.n_rows);

		climb(&cuts, &game, mixture);
		game_free(&game);
	}
	if (cuts.best_cut != cuts.count - 1 && solver_must_stop(solver) == VA_STOP_NONE)
		cuts_solve(&cuts, cuts.best);
	if (cuts.n_kept > 0 && !solver->proven)
		cuts_blend(&cuts);
	for (int row = 0; row < cuts.n_rows; row++)
		solver->multipliers[cuts.costs[row]] = cuts.best[row];
	cuts_free(&cuts);
}
