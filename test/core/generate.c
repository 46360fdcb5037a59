/*
 * generate.c
 *	  Random problems, with options that are drawn so that they matter.
 */
#include <math.h>
#include <stdlib.h>

#include "generate.h"
#include "oracle.h"

/* More than all the rows in a band can differ by. */
#define OUT_OF_BAND 1e10

/*
 * Each element is the cost of some row, so it has the size and the steps of its column.
 */
static const double *
draw_like_costs(Random *random, const Problem *problem)
{
	double *values = NEW(double, problem->n_costs);

	for (int k = 0; k < problem->n_costs; k++)
		if (problem->n_rows == 0 || one_in(random, 4))
			values[k] = draw_int(random, -6, 40) / (one_in(random, 4) ? 10.0 : 1.0);
		else
			values[k] = problem->rows[draw_int(random, 0, problem->n_rows - 1)].costs[k];
	return values;
}

static const double *
draw_weights(Random *random, int n_costs)
{
	static const double usual[] = {1, 1, 0, 0, 2, 3, 10, 0.5, 0.1, 0.3, 1.25, 0.07};
	static const double odd[] = {1.0 / 3, 1e-9, 1e6, 3.141592653589793};
	double *weights = NEW(double, n_costs);
	int surely_counted = draw_int(random, 0, n_costs - 1);

	for (int k = 0; k < n_costs; k++)
		weights[k] = one_in(random, 12) ? PICK(random, odd) : PICK(random, usual);
	if (weights[surely_counted] == 0)
		weights[surely_counted] = 1;
	return weights;
}

/* Budgets lie on an outcome's totals, a step off them, or between two outcomes. */
static const double *
draw_budgets(Random *random, const Problem *problem)
{
	const Oracle *oracle = oracle_for(problem);
	double *budgets = NEW(double, problem->n_costs);
	const Outcome *model;

	if (oracle->n_outcomes == 0)
		return budgets;
	model = &oracle->outcomes[draw_int(random, 0, oracle->n_outcomes - 1)];
	for (int k = 0; k < problem->n_costs; k++)
	{
		Wide total = model->totals[k];

		if (one_in(random, 3))
			total = (total + oracle->best[k].totals[k]) / 2;
		else if (one_in(random, 3))
			total += draw_int(random, -1, 1);
		budgets[k] = user_total(oracle, total);
		if (isinf(budgets[k]) || one_in(random, 2))
			budgets[k] = NAN;
	}
	return budgets;
}

static void
add_model_options(Random *random, Problem *problem)
{
	bool allows_bottleneck =
		problem->unassigned_cost == NULL && problem->reference != BY_BAND;

	if (one_in(random, 2))
		problem->goal = (VaGoal) draw_int(random, VA_GOAL_REGRET,
										  allows_bottleneck ? VA_GOAL_BOTTLENECK
															: VA_GOAL_RELATIVE_REGRET);
	if (one_in(random, 2))
		problem->weights = draw_weights(random, problem->n_costs);
	if (problem->goal == VA_GOAL_MINMAX && one_in(random, 2))
		problem->offsets = draw_like_costs(random, problem);
	if (problem->goal != VA_GOAL_BOTTLENECK && one_in(random, 2))
		problem->budgets = draw_budgets(random, problem);
}

static void
raise_costs_out_of_band(Problem *problem)
{
	for (Row *row = problem->rows; row < problem->rows + problem->n_rows; row++)
		for (int k = 0; abs(row->worker - row->job) > problem->band && k < 2; k++)
			row->costs[k] += problem->maximize ? -OUT_OF_BAND : OUT_OF_BAND;
}

Problem *
generate(Random *random, const Recipe *recipe)
{
	Problem *problem = NEW(Problem, 1);

	set_activity("generating");
	problem->seed = (uint64_t) draw(random, 0, 65535);
	problem->n_costs = draw_int(random, recipe->min_costs, recipe->max_costs);
	if (recipe->max_costs == VA_MAX_COSTS && one_in(random, 4))
		problem->n_costs = VA_MAX_COSTS;
	problem->maximize = recipe->input_options && one_in(random, 3);
	generate_rows(random, problem, recipe->shape);
	generate_costs(random, problem, recipe->values);

	if (problem->reference == BY_BAND)
		raise_costs_out_of_band(problem);
	else if (recipe->input_options)
	{
		problem->allow_partial = one_in(random, 2);
		if (one_in(random, 4))
			problem->unassigned_cost = draw_like_costs(random, problem);
	}
	if (recipe->model_options)
		add_model_options(random, problem);
	return problem;
}
