/*
 * tolls.c
 *	  Raising the weights of the rows that are over their ceilings, and lowering the
 *	  others.
 *
 * The parametric search keeps a matrix as wide as its rows, and these may be thousands.
 * So each weight here goes by the sign of its own excess alone, in steps that grow while
 * that stays and shrink when it turns (Riedmiller and Braun).  That needs no scale.  It
 * ends near the best weights and not at them, which is enough, since the knapsacks take
 * over from there.
 */
#include "tolls.h"

static inline bool
is_in_goal(const Term *term)
{
	return term->weight > 0;
}

/* The objective's worth of a unit of the row. */
static inline double
gauge_of(const Term *term)
{
	return term->weight / term->divisor;
}

/*
 * A cost that sums a family keeps a part of its weight, which gives the knapsacks a
 * direction.
 */
static void
spread_over_family(Tolls *tolls, int k)
{
	const Family *family = tolls->solver->goal->terms[k].mean_of;

	for (int32_t i = 0; i < family->n_rows; i++)
		tolls->weights[family->first_row + i] = tolls->weights[k] * (1 - MEAN_SHARE);
	tolls->weights[k] *= MEAN_SHARE;
}

Tolls
tolls_begin(Solver *solver)
{
	const Form *form = solver->form;
	const Oracle *oracle = solver->oracle;
	Tolls tolls = {.solver = solver,
				   .last_work = solver->env->work + TOLL_WORK,
				   .weights = TAKE(solver->arena, double, form->n_rows),
				   .best = TAKE(solver->arena, double, form->n_rows),
				   .best_bound =
					   solver->bound > solver->goal->least ? solver->bound : -INFINITY,
				   .first_weights = TAKE(solver->arena, double, form->n_rows),
				   .tolls = TAKE(solver->arena, Toll, form->n_rows),
				   .of_budgets = {FIRST_TOLL_STEP, 0},
				   .scratch = TAKE(solver->arena, double, form->n_rows)};

	memcpy(tolls.weights, oracle->weights, (size_t) form->n_rows * sizeof(double));
	memcpy(tolls.best, oracle->weights, (size_t) form->n_rows * sizeof(double));
	for (int32_t row = 0; row < form->n_rows; row++)
	{
		tolls.first_weights[row] =
			MIN(FIRST_TOLL * oracle->typical / row_scale(form, row)->typical, 1);
		tolls.tolls[row] = (Toll){FIRST_TOLL_STEP, 0};
		tolls.n_goal_rows += is_in_goal(&solver->goal->terms[row]);
		env_tick_at(solver->env, row);
	}
	for (int k = 0; k < form->n_costs; k++)
		if (solver->goal->terms[k].mean_of && is_in_goal(&solver->goal->terms[k]))
			spread_over_family(&tolls, k);
	return tolls;
}

/* The objective whose ceilings, weighted, are the oracle's optimum. */
static double
nominal_bound(const Solver *solver, const double *weights, double *exchange)
{
	const double *totals = solver->oracle->plan->totals;
	double share = 0;
	double sum = 0;

	for (int32_t row = 0; row < solver->form->n_rows; row++)
	{
		const Term *term = &solver->goal->terms[row];
		double weight = weights[row];

		if (weight > 0 && is_in_goal(term))
		{
			share += weight / gauge_of(term);
			sum += weight / gauge_of(term) * term_value(term, totals[row]);
		}
		else if (weight > 0)
			sum += weight * (totals[row] - term->budget);
		env_tick(solver->env, 4);
	}
	*exchange = 1 / share;
	return sum / share;
}

/* Returns the factor by which to change a weight. */
static inline double
turn(Toll *toll, double excess)
{
	double trend = (excess > 0) - (excess < 0);

	toll->step = MIN(toll->step * (trend * toll->trend > 0   ? TOLL_RISE
								   : trend * toll->trend < 0 ? TOLL_FALL
															 : 1),
					 1);
	toll->trend = trend;
	return trend > 0 ? 1 + toll->step : trend < 0 ? 1 / (1 + toll->step) : 1;
}

/*
 * Returns the mean step of the weights in play.  Where budgets compete for the same rows,
 * only a rise of all their weights by one amount gains, so they also move together.
 */
static double
move_weights(Tolls *tolls, double level)
{
	const Solver *solver = tolls->solver;
	const double *totals = solver->oracle->plan->totals;
	double excess_of_budgets = 0;
	double height = 0; /* the mean weight of a budget, over its first one */
	int32_t n_budgets = 0;
	double steps = 0;
	int32_t count = 0;

	for (int32_t row = 0; row < solver->form->n_rows; row++)
		if (tolls->weights[row] > 0 && !is_in_goal(&solver->goal->terms[row]))
		{
			excess_of_budgets += tolls->first_weights[row] *
								 (totals[row] - solver->goal->terms[row].budget);
			height +=
				(tolls->weights[row] / tolls->first_weights[row] - height) / ++n_budgets;
		}

	double shift = height * (turn(&tolls->of_budgets, excess_of_budgets) - 1);

	for (int32_t row = 0; row < solver->form->n_rows; row++)
	{
		const Term *term = &solver->goal->terms[row];
		double *weight = &tolls->weights[row];
		double excess = is_in_goal(term) ? term_value(term, totals[row]) - level
										 : totals[row] - term->budget;

		env_tick(solver->env, 8);
		if (!term_matters(term) || term->mean_of ||
			(is_in_goal(term) && tolls->n_goal_rows == 1) ||
			(*weight == 0 && excess <= 0))
			continue;
		*weight = *weight == 0
					  ? tolls->first_weights[row]
					  : *weight * turn(&tolls->tolls[row], excess) +
							(is_in_goal(term) ? 0 : shift * tolls->first_weights[row]);
		*weight = *weight < tolls->first_weights[row] / 16 && !is_in_goal(term)
					  ? 0
					  : MIN(*weight, 1e9);
		steps += tolls->tolls[row].step;
		count++;
	}
	return count > 0 ? MAX(steps / count, n_budgets > 0 ? tolls->of_budgets.step : 0) : 0;
}

/*
 * Returns about the bound that the weights give, and proves it if it is above the best.
 */
static double
solve_weighted(Solver *solver, const double *weights, double best, double *scratch)
{
	double exchange;

	oracle_solve_rows(solver->oracle, weights);
	solver->iterations++;
	solver_offer(solver, solver->oracle->plan);
	if (oracle_room(solver->oracle, solver->collector->ceilings) < 0)
		solver_rule_out(solver, solver->collector->ceilings);

	double bound = nominal_bound(solver, solver->oracle->weights, &exchange);

	if (bound > best && bound > solver->bound)
		certify_bound(solver, bound, exchange, scratch);
	return bound;
}

double
weigh_rows(Solver *solver, const double *weights)
{
	Arena arena = {.env = solver->env};
	double bound = solve_weighted(solver, weights, -INFINITY,
								  TAKE(&arena, double, solver->form->n_rows));

	arena_free(&arena);
	return bound;
}

bool
tolls_step(Tolls *tolls)
{
	Solver *solver = tolls->solver;

	if (solver->proven || solver_must_stop(solver) != VA_STOP_NONE ||
		tolls->n_steps++ == TOLL_STEPS || solver->env->work > tolls->last_work)
		return false;

	double bound =
		solve_weighted(solver, tolls->weights, tolls->best_bound, tolls->scratch);

	if (bound > tolls->best_bound)
	{
		tolls->best_bound = bound;
		memcpy(tolls->best, tolls->weights,
			   (size_t) solver->form->n_rows * sizeof(double));
	}
	return move_weights(tolls, bound) > LAST_TOLL_STEP;
}

void
tolls_end(Tolls *tolls)
{
	if (!tolls->solver->proven && solver_must_stop(tolls->solver) == VA_STOP_NONE)
		oracle_solve_rows(tolls->solver->oracle, tolls->best);
}
