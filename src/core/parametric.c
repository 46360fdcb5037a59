/*
 * parametric.c
 *	  Sakakibara and Nakamori's parametric search, for any number of costs.
 *
 * Each mixture of the costs gives a single-cost problem, whose optimum is a
 * bound and whose answer is a cut: a plane above all those optima.  The next
 * mixture is the highest point under the cuts, until it is attained.
 *
 * This departs from the paper in three ways.  It starts at the centre and walks
 * outwards, since near mixtures reuse the prices and the ends are seldom needed.
 * With three costs or more it goes only part of the way to the highest point,
 * which keeps the cuts near the optimum.  And a payoff is the excess of a total
 * over its ceiling at the bound, so that budgets need no other treatment.
 */
#include "blend.h"
#include "game.h"
#include "improve.h"

#define LEAST_STRIDE 0.1
#define MOST_KEPT 16                 /* answers, for blending */
#define LEAST_TO_BLEND TUNED(250, 2) /* pairs in an assignment */
#define LONG_CLIMB TUNED(80, 2)      /* cuts */

typedef struct Parametric
{
	Solver *solver;
	int n_rows; /* the costs that are in the goal or have a budget */
	int *costs;
	double *gauges;  /* a row's weight in the oracle is its share times this */
	double exchange; /* the objective's worth of a unit of payoff */
	bool has_budgets;

	Game game;
	double level; /* the objective whose ceilings the payoffs are measured from */
	int32_t n_cuts;
	double *cuts; /* the rows' totals */
	int n_kept;
	Plan *kept[MOST_KEPT]; /* the last cuts' assignments, in a ring */

	double *best; /* the mixture of the highest bound */
	int32_t best_cut;
	double best_bound;
	double *scratch; /* for each cost */
} Parametric;

static inline const Term *
row_term(const Parametric *search, int row)
{
	return &search->solver->model->terms[search->costs[row]];
}

static inline double
in_range(double value)
{
	return MAX(MIN(value, DBL_MAX), DBL_MIN);
}

/* A cost that only has a budget is gauged to look like those in the goal. */
static void
choose_rows(Parametric *search)
{
	const Model *model = search->solver->model;
	double typical = 0;

	for (int k = 0; k < model->n_costs; k++)
	{
		const Term *term = &model->terms[k];

		if (term->weight > 0 || term->budget < INFINITY)
			search->costs[search->n_rows++] = k;
		search->has_budgets |= term->budget < INFINITY;
		typical = MAX(typical, term->weight / term->divisor * model->scales[k].typical);
	}
	for (int row = 0; row < search->n_rows; row++)
	{
		const Term *term = row_term(search, row);

		search->gauges[row] = in_range(
			term->weight > 0 ? term->weight / term->divisor
							 : typical / model->scales[search->costs[row]].typical);
		search->exchange = MAX(search->exchange, search->gauges[row]);
	}
	for (int row = 0; row < search->n_rows; row++)
		search->gauges[row] = in_range(search->gauges[row] / search->exchange);
}

static double
ceiling_at(const Term *term, double objective)
{
	double ceiling = term->weight > 0 ? term_total(term, objective) : INFINITY;

	return MAX(MIN(MIN(ceiling, term->budget), BEYOND_TOTALS), -BEYOND_TOTALS);
}

static double
payoff(const Parametric *search, int32_t cut, int row)
{
	return search->gauges[row] * (search->cuts[cut * search->n_rows + row] -
								  ceiling_at(row_term(search, row), search->level));
}

static double
mixed_payoff(const Parametric *search, int32_t cut, const double *mixture)
{
	double sum = 0;

	for (int row = 0; row < search->n_rows; row++)
		sum += mixture[row] * payoff(search, cut, row);
	return sum;
}

static void
add_to_game(Parametric *search, int32_t cut)
{
	for (int row = 0; row < search->n_rows; row++)
		search->scratch[row] = payoff(search, cut, row);
	game_add(&search->game, search->scratch);
}

/* The game's value is at most any one cut's largest payoff. */
static void
rebuild_game(Parametric *search)
{
	double unit = INFINITY;

	search->level = MAX(MIN(search->best_bound, DBL_MAX), -DBL_MAX);
	for (int32_t cut = 0; cut < search->n_cuts; cut++)
	{
		double largest = DBL_MIN;

		for (int row = 0; row < search->n_rows; row++)
			largest = MAX(largest, payoff(search, cut, row));
		unit = MIN(unit, largest);
		env_tick(search->solver->env, 4 * (int64_t) search->n_rows);
	}
	game_reset(&search->game, unit);
	for (int32_t cut = 0; cut < search->n_cuts; cut++)
		add_to_game(search, cut);
}

/*
 * The least objective whose ceilings, mixed, reach the oracle's optimum.  As it
 * rises, ceilings stop at their budgets; each round takes in those that have.
 */
static double
nominal_bound(const Parametric *search, const double *mixture)
{
	const double *totals = search->solver->oracle->plan->totals;
	double bound = -INFINITY;

	for (int round = 0; round <= search->n_rows; round++)
	{
		double share = 0;
		double sum = 0;

		for (int row = 0; row < search->n_rows; row++)
		{
			const Term *term = row_term(search, row);
			double total = totals[search->costs[row]];

			if (mixture[row] == 0)
				continue;
			if (term->weight > 0 && term_value(term, term->budget) >= bound)
			{
				share += mixture[row];
				sum += mixture[row] * term_value(term, total);
			}
			else
				sum += mixture[row] * search->gauges[row] * (total - term->budget) *
					   search->exchange;
		}
		if (share == 0)
			return sum > 0 ? INFINITY : bound;
		if (!(sum / share > bound))
			break;
		bound = sum / share;
	}
	return bound;
}

/* Reports the nominal bound if the certificate bears it out, or else a little less. */
static void
certify_bound(Parametric *search, double bound)
{
	Solver *solver = search->solver;
	const Oracle *oracle = solver->oracle;
	double retreat =
		oracle->slack * search->exchange + DBL_EPSILON * fabs(bound) + DBL_MIN;

	for (int tries = 0; tries < 64 && isfinite(bound); tries++, retreat *= 4)
	{
		model_ceilings(solver->model, bound, oracle->plan, search->scratch);
		if (oracle_room(oracle, search->scratch) < 0)
		{
			solver_raise_bound(solver, bound);
			return;
		}

		/* The nominal bound may lie a rounding error above an attainable value. */
		double below = model_value(solver->model, search->scratch);

		bound =
			tries == 0 && below < bound ? MAX(below, bound - retreat) : bound - retreat;
	}
}

static void
solve_mixture(Parametric *search, const double *mixture)
{
	Solver *solver = search->solver;

	memset(search->scratch, 0, (size_t) solver->model->n_costs * sizeof(double));
	for (int row = 0; row < search->n_rows; row++)
		search->scratch[search->costs[row]] = mixture[row] * search->gauges[row];
	oracle_solve(solver->oracle, search->scratch);
	solver_offer(solver, solver->oracle->plan);
	if (oracle_room(solver->oracle, solver->ceilings) < 0)
		solver_rule_out(solver, solver->ceilings);
}

static void
add_cut(Parametric *search, const double *mixture)
{
	Solver *solver = search->solver;
	int32_t cut = search->n_cuts++;

	solve_mixture(search, mixture);
	solver->iterations++;
	RESERVE(solver->env, search->cuts, (size_t) search->n_cuts * (size_t) search->n_rows);
	for (int row = 0; row < search->n_rows; row++)
		search->cuts[cut * search->n_rows + row] =
			solver->oracle->plan->totals[search->costs[row]];

	if (search->n_kept > 0)
	{
		Plan **kept = &search->kept[cut % search->n_kept];

		*kept = *kept ? *kept : plan_create(solver->arena, solver->instance);
		plan_copy(solver->instance, *kept, solver->oracle->plan);
	}

	double bound = nominal_bound(search, mixture);

	if (cut == 0 || bound >= search->best_bound)
	{
		memcpy(search->best, mixture, (size_t) search->n_rows * sizeof(double));
		search->best_cut = cut;
		search->best_bound = bound;
		certify_bound(search, bound);
	}
}

/* Payoffs near the optimum must be small enough for the game to tell them apart. */
static void
update_game(Parametric *search)
{
	int32_t cut = search->n_cuts - 1;
	double largest = 0;

	for (int row = 0; cut > 0 && row < search->n_rows; row++)
		largest = MAX(largest, payoff(search, cut, row));
	if (cut == 0 || largest < search->game.unit / 1000 ||
		(search->best_cut == cut &&
		 (search->has_budgets || search->n_rows == 2 ||
		  mixed_payoff(search, cut, search->best) > search->game.unit * 0.99)))
		rebuild_game(search);
	else
		add_to_game(search, cut);
}

/* Differences of payoff below this are rounding. */
static double
precision(const Parametric *search, int32_t cut, const double *mixture)
{
	double sum = search->n_rows > 2 ? 1e-10 * search->game.unit : 0;

	for (int row = 0; row < search->n_rows; row++)
		sum += 1e-14 * mixture[row] * search->gauges[row] *
			   fabs(search->cuts[cut * search->n_rows + row]);
	return sum;
}

static bool
repeats_a_cut(const Parametric *search)
{
	size_t n_rows = (size_t) search->n_rows;
	const double *last = search->cuts + (size_t) (search->n_cuts - 1) * n_rows;

	for (const double *cut = search->cuts; cut < last; cut += n_rows)
		if (memcmp(cut, last, n_rows * sizeof(double)) == 0)
			return true;
	return false;
}

/* The more even the first answer's totals are, the nearer the peak is. */
static double
first_stride(const Parametric *search)
{
	const Plan *plan = search->solver->oracle->plan;
	double highest = -INFINITY;
	double lowest = INFINITY;
	double magnitude = DBL_MIN;

	for (int row = 0; row < search->n_rows; row++)
	{
		highest = MAX(highest, payoff(search, 0, row));
		lowest = MIN(lowest, payoff(search, 0, row));
		magnitude += search->gauges[row] * plan->magnitudes[search->costs[row]];
	}
	return MAX(MIN(2 * (highest - lowest) / magnitude, 0.6), 0.004);
}

static void
climb(Parametric *search, double *mixture, double *peak)
{
	Solver *solver = search->solver;
	double stride = 0;
	bool bracketed = false;
	Improver improver = improver_create(solver);

	while (search->n_cuts < 60 + 60 * search->n_rows && search->best_bound < INFINITY &&
		   solver_must_stop(solver) == VA_STOP_NONE)
	{
		update_game(search);

		double height = game_solve(&search->game, peak);

		if (height <= mixed_payoff(search, search->best_cut, search->best) +
						  precision(search, search->best_cut, search->best))
			break;
		bracketed |= search->n_rows == 2 && peak[0] > 0 && peak[1] > 0;
		stride = bracketed ? 1 : stride > 0 ? stride : first_stride(search);
		for (int row = 0; row < search->n_rows; row++)
			mixture[row] = (1 - stride) * search->best[row] + stride * peak[row];

		double old_bound = search->best_bound;

		add_cut(search, mixture);

		/* With budgets, a higher bound changes the game, and so its peak. */
		bool same_game = !search->has_budgets || search->best_bound == old_bound;
		double at_peak = mixed_payoff(search, search->n_cuts - 1, peak);
		bool is_old = repeats_a_cut(search) ||
					  at_peak >= height - precision(search, search->n_cuts - 1, peak);

		if (stride == 1 && same_game && is_old)
			break;

		/* Go further while the new cut still rises towards the peak. */
		if (is_old || at_peak >= mixed_payoff(search, search->n_cuts - 1, mixture))
			stride = MIN(stride * (search->n_rows == 2 ? 3 : 2), 1);
		else
			stride = MAX(stride * 0.7, LEAST_STRIDE);

		/* With very many costs the time may end here, and a good answer matters more. */
		if (solver->may_improve && search->n_cuts > LONG_CLIMB)
			improver_take_turn(&improver, true);
	}
	improver_free(&improver);
}

/* The blend ties with the oracle's plan, so it is the better place to search from. */
static void
blend_cuts(const Parametric *search)
{
	Solver *solver = search->solver;
	double *targets = TAKE_ZEROED(solver->arena, double, solver->model->n_costs);
	double *gauges = TAKE_ZEROED(solver->arena, double, solver->model->n_costs);
	Blend blend = {solver->oracle, plan_create(solver->arena, solver->instance), targets,
				   gauges};

	for (int row = 0; row < search->n_rows; row++)
	{
		targets[search->costs[row]] =
			ceiling_at(row_term(search, row), search->best_bound);
		gauges[search->costs[row]] = search->gauges[row];
	}
	plan_copy(solver->instance, blend.plan, solver->oracle->plan);
	for (int pass = 0; pass < search->n_rows - 1 && pass < 4; pass++)
		for (int i = 0; i < MIN(search->n_kept, search->n_cuts); i++)
			blend_in(&blend, search->kept[i]);
	solver_offer(solver, blend.plan);
	if (oracle_room(solver->oracle, solver->ceilings) < 0)
		solver_rule_out(solver, solver->ceilings);
	solver->start = blend.plan;
}

void
parametric_search(Solver *solver)
{
	Arena *arena = solver->arena;
	int n_costs = solver->model->n_costs;
	double *mixture = TAKE(arena, double, n_costs);
	Parametric search = {.solver = solver,
						 .costs = TAKE(arena, int, n_costs),
						 .gauges = TAKE(arena, double, n_costs),
						 .best = TAKE(arena, double, n_costs),
						 .scratch = TAKE(arena, double, n_costs)};

	choose_rows(&search);
	if (solver->may_improve && search.n_rows > 1 &&
		solver->instance->n_seeds >= LEAST_TO_BLEND)
		search.n_kept = MIN(2 * search.n_rows, MOST_KEPT);
	for (int row = 0; row < search.n_rows; row++)
		mixture[row] = 1.0 / search.n_rows;
	add_cut(&search, mixture);
	if (search.n_rows > 1)
	{
		search.game = game_create(arena, search.n_rows);
		climb(&search, mixture, TAKE(arena, double, n_costs));
		game_free(&search.game);
	}
	if (search.best_cut != search.n_cuts - 1 && solver_must_stop(solver) == VA_STOP_NONE)
		solve_mixture(&search, search.best);
	if (search.n_kept > 0 && !solver->proven)
		blend_cuts(&search);
	for (int row = 0; row < search.n_rows; row++)
		solver->multipliers[search.costs[row]] = search.best[row];
	env_free(solver->env, search.cuts);
}
