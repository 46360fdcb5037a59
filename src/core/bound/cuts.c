/*
 * cuts.c
 *	  Solving one mixture of the costs, and drawing a safe bound from it.
 */
#include "cuts.h"

static inline const Term *
row_term(const Cuts *cuts, int row)
{
	return &cuts->solver->goal->terms[cuts->costs[row]];
}

static inline double
in_range(double value)
{
	return MAX(MIN(value, DBL_MAX), DBL_MIN);
}

/* A cost that only has a budget is gauged to look like those in the goal. */
static void
choose_rows(Cuts *cuts)
{
	const Goal *goal = cuts->solver->goal;
	const Scale *scales = goal->form->scales;
	double typical = 0;

	for (int k = 0; k < goal->form->n_costs; k++)
	{
		const Term *term = &goal->terms[k];

		if (term_matters(term))
			cuts->costs[cuts->n_rows++] = k;
		cuts->has_budgets |= term->budget < INFINITY;
		typical = MAX(typical, term->weight / term->divisor * scales[k].typical);
	}
	for (int row = 0; row < cuts->n_rows; row++)
	{
		const Term *term = row_term(cuts, row);

		cuts->gauges[row] =
			in_range(term->weight > 0 ? term->weight / term->divisor
									  : typical / scales[cuts->costs[row]].typical);
		cuts->exchange = MAX(cuts->exchange, cuts->gauges[row]);
	}
	for (int row = 0; row < cuts->n_rows; row++)
		cuts->gauges[row] = in_range(cuts->gauges[row] / cuts->exchange);
}

Cuts
cuts_create(Solver *solver, bool keeps_plans)
{
	int n_costs = solver->form->n_costs;
	Cuts cuts = {.solver = solver,
				 .costs = TAKE(solver->arena, int, n_costs),
				 .gauges = TAKE(solver->arena, double, n_costs),
				 .best = TAKE(solver->arena, double, n_costs),
				 .scratch = TAKE(solver->arena, double, solver->form->n_rows)};

	choose_rows(&cuts);
	if (keeps_plans && cuts.n_rows > 1)
		cuts.n_kept = MIN(2 * cuts.n_rows, CROSSOVER_PLANS);
	return cuts;
}

void
cuts_free(Cuts *cuts)
{
	env_free(cuts->solver->env, cuts->totals);
}

static double
ceiling_at(const Term *term, double objective)
{
	double ceiling = term->weight > 0 ? term_total(term, objective) : INFINITY;

	return MAX(MIN(MIN(ceiling, term->budget), BEYOND_TOTALS), -BEYOND_TOTALS);
}

double
cuts_target(const Cuts *cuts, int row)
{
	return ceiling_at(row_term(cuts, row), cuts->best_bound);
}

double
cuts_payoff(const Cuts *cuts, int32_t cut, int row)
{
	return cuts->gauges[row] * (cuts->totals[cut * cuts->n_rows + row] -
								ceiling_at(row_term(cuts, row), cuts->level));
}

double
cuts_mixed_payoff(const Cuts *cuts, int32_t cut, const double *mixture)
{
	double sum = 0;

	for (int row = 0; row < cuts->n_rows; row++)
		sum += mixture[row] * cuts_payoff(cuts, cut, row);
	return sum;
}

bool
cuts_last_repeats(const Cuts *cuts)
{
	size_t n_rows = (size_t) cuts->n_rows;
	const double *last = cuts->totals + (size_t) (cuts->count - 1) * n_rows;

	for (const double *cut = cuts->totals; cut < last; cut += n_rows)
		if (memcmp(cut, last, n_rows * sizeof(double)) == 0)
			return true;
	return false;
}

/*
 * The least objective whose ceilings, mixed, reach the oracle's optimum.  As it
 * rises, ceilings stop at their budgets; each round takes in those that have.
 */
static double
nominal_bound(const Cuts *cuts, const double *mixture)
{
	const double *totals = cuts->solver->oracle->plan->totals;
	double bound = -INFINITY;

	for (int round = 0; round <= cuts->n_rows; round++)
	{
		double share = 0;
		double sum = 0;

		for (int row = 0; row < cuts->n_rows; row++)
		{
			const Term *term = row_term(cuts, row);
			double total = totals[cuts->costs[row]];

			if (mixture[row] == 0)
				continue;
			if (term->weight > 0 && term_value(term, term->budget) >= bound)
			{
				share += mixture[row];
				sum += mixture[row] * term_value(term, total);
			}
			else
				sum += mixture[row] * cuts->gauges[row] * (total - term->budget) *
					   cuts->exchange;
		}
		if (share == 0)
			return sum > 0 ? INFINITY : bound;
		if (!(sum / share > bound))
			break;
		bound = sum / share;
	}
	return bound;
}

void
certify_bound(Solver *solver, double bound, double exchange, double *ceilings)
{
	const Oracle *oracle = solver->oracle;
	double retreat = oracle->slack * exchange + DBL_EPSILON * fabs(bound) + DBL_MIN;

	/* A crumb of rounding above the goal's least says no more than that does. */
	if (bound > solver->least && bound - retreat <= solver->least)
		bound = solver->least;
	for (int tries = 0; tries < 64 && isfinite(bound); tries++, retreat *= 4)
	{
		/* The oracle's plan may hold huge costs that cancel, and the answer none. */
		goal_ceilings(solver->goal, bound, NULL, ceilings);
		if (oracle_room(oracle, ceilings) < 0)
		{
			solver_raise_bound(solver, bound);
			return;
		}

		/* The nominal bound may lie a rounding error above an attainable value. */
		double below = goal_value(solver->goal, ceilings);

		bound =
			tries == 0 && below < bound ? MAX(below, bound - retreat) : bound - retreat;
	}
}

void
cuts_solve(Cuts *cuts, const double *mixture)
{
	Solver *solver = cuts->solver;

	memset(cuts->scratch, 0, (size_t) solver->form->n_costs * sizeof(double));
	for (int row = 0; row < cuts->n_rows; row++)
		cuts->scratch[cuts->costs[row]] = mixture[row] * cuts->gauges[row];
	oracle_solve(solver->oracle, cuts->scratch);
	solver_offer(solver, solver->oracle->plan);
	if (oracle_room(solver->oracle, solver->collector->ceilings) < 0)
		solver_rule_out(solver, solver->collector->ceilings);
}

void
cuts_add(Cuts *cuts, const double *mixture)
{
	Solver *solver = cuts->solver;
	int32_t cut = cuts->count++;

	cuts_solve(cuts, mixture);
	solver->iterations++;
	RESERVE(solver->env, cuts->totals, (size_t) cuts->count * (size_t) cuts->n_rows);
	for (int row = 0; row < cuts->n_rows; row++)
		cuts->totals[cut * cuts->n_rows + row] =
			solver->oracle->plan->totals[cuts->costs[row]];

	if (cuts->n_kept > 0)
	{
		Plan **kept = &cuts->kept[cut % cuts->n_kept];

		*kept = *kept ? *kept : plan_create(solver->arena, solver->form);
		plan_copy(solver->form, *kept, solver->oracle->plan);
	}

	double bound = nominal_bound(cuts, mixture);

	if (cut == 0 || bound >= cuts->best_bound)
	{
		memcpy(cuts->best, mixture, (size_t) cuts->n_rows * sizeof(double));
		cuts->best_cut = cut;
		cuts->best_bound = bound;
		certify_bound(solver, bound, cuts->exchange, cuts->scratch);
	}
}
