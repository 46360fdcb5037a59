/*
 * options_table.c
 *	  The table of options, and the rules that relate them.
 *
 * To add one, give it a field in Options, a row in the table here, and an
 * argument at the same place in the SQL functions.
 */
#include "postgres.h"

#include <math.h>

#include "utils/float.h"

#include "options_table.h"
#include "pg/base/side.h"

static const char *const goals[] = {[VA_GOAL_MINMAX] = "minmax",
									[VA_GOAL_REGRET] = "regret",
									[VA_GOAL_RELATIVE_REGRET] = "relative_regret",
									[VA_GOAL_BOTTLENECK] = "bottleneck",
									[VA_GOAL_SUM] = "sum",
									[VA_GOAL_ABSOLUTE] = "absolute",
									[VA_GOAL_LEXICOGRAPHIC] = "lexicographic",
									[VA_GOAL_LEXIMIN] = "leximin",
									NULL};

static const char *const methods[] = {
	[VA_METHOD_EXACT] = "exact", [VA_METHOD_PARAMETRIC] = "parametric", NULL};

const Option option_table[] = {
	{"worker_column", INPUT_OPTIONS, OPTION_TEXT, FIELD(key_column[WORKER]), NULL},
	{"job_column", INPUT_OPTIONS, OPTION_TEXT, FIELD(key_column[JOB]), NULL},
	{"cost_columns", INPUT_OPTIONS, OPTION_COLUMNS, FIELD(cost_columns), NULL},
	{"worker_capacity", INPUT_OPTIONS, OPTION_CAPACITY, FIELD(capacity[WORKER]), NULL},
	{"job_capacity", INPUT_OPTIONS, OPTION_CAPACITY, FIELD(capacity[JOB]), NULL},
	{"maximize", INPUT_OPTIONS, OPTION_FLAG, FIELD(maximize), NULL},
	{"allow_partial", INPUT_OPTIONS, OPTION_FLAG, FIELD(allow_partial), NULL},
	{"unassigned_cost", INPUT_OPTIONS, OPTION_VECTOR, FIELD(unassigned_cost), NULL},
	{"goal", SOLVE_OPTIONS, OPTION_CHOICE, FIELD(goal), goals},
	{"weights", SOLVE_OPTIONS, OPTION_VECTOR, FIELD(weights), NULL},
	{"offsets", SOLVE_OPTIONS, OPTION_VECTOR, FIELD(offsets), NULL},
	{"budgets", SOLVE_OPTIONS, OPTION_BUDGETS, FIELD(budgets), NULL},
	{"method", SOLVE_OPTIONS, OPTION_CHOICE, FIELD(method), methods},
	{"time_limit", TIME_OPTIONS, OPTION_DURATION, FIELD(time_limit), NULL},
	{"max_gap", SOLVE_OPTIONS, OPTION_FRACTION, FIELD(max_gap), NULL},
	{"limits", SOLVE_OPTIONS, OPTION_SOURCES, FIELD(limits), NULL},
	{"totals_by", SOLVE_OPTIONS, OPTION_GROUPING, FIELD(totals_by), NULL},
	{"good_enough", SOLVE_OPTIONS, OPTION_OBJECTIVE, FIELD(good_enough), NULL},
	{"params", PARAMS_OPTION, OPTION_PARAMS, FIELD(params), NULL},
	{"start", SOLVE_OPTIONS, OPTION_TEXT, FIELD(start), NULL},
	{"limits", FRONT_OPTIONS, OPTION_SOURCES, FIELD(limits), NULL},
	{"budgets", FRONT_OPTIONS, OPTION_BUDGETS, FIELD(budgets), NULL},
	{"quantities", QUANTITIES_OPTION, OPTION_FLAG, FIELD(has_quantities), NULL},
	{0}};

const Options default_options = {.table = option_table,
								 .capacity = {{.most = 1}, {.most = 1}},
								 .goal = VA_GOAL_MINMAX,
								 .method = VA_METHOD_EXACT,
								 .time_limit = 10};

static void
check_weights(const Options *options)
{
	const Vector *weights = &options->weights;
	bool any_counts = false;

	for (int k = 0; k < weights->length; k++)
	{
		if (weights->values[k] < 0)
			bad_option(
				errmsg("weights must be 0 or more"),
				errdetail("Element %d is %s.", k + 1,
						  float8out_internal(weights->values[k])),
				options->table == option_table
					? errhint("To treat one cost as a gain, negate it in the source.")
					: 0);
		any_counts |= weights->values[k] > 0;
	}
	if (weights->values && !any_counts)
		bad_option(errmsg("weights must have an element above 0"));
}

/* An infinity that every total satisfies is another way to set no limit. */
static void
normalize_budgets(Vector *budgets, bool maximize)
{
	for (int k = 0; k < budgets->length; k++)
	{
		if (!isinf(budgets->values[k]))
			continue;
		if ((budgets->values[k] < 0) != maximize)
			bad_option(errmsg("budgets must not contain %s",
							  maximize ? "Infinity under maximize" : "-Infinity"),
					   errhint("A NULL element sets no limit."));
		budgets->values[k] = NAN;
	}
}

static void
check_totals_by(const Options *options)
{
	if (options->goal != VA_GOAL_MINMAX && options->goal != VA_GOAL_SUM &&
		options->goal != VA_GOAL_ABSOLUTE && options->goal != VA_GOAL_LEXIMIN)
		bad_option(
			errmsg("totals_by cannot be used with goal \"%s\"", goals[options->goal]),
			errhint(
				"It goes with the goals \"minmax\", \"leximin\", \"sum\" and \"absolute\"."));
	if (options->unassigned_cost.values)
		bad_option(
			errmsg("totals_by cannot be used with unassigned_cost"),
			errhint(
				"Add a job that stands for staying out, with a row for each worker."));
}

void
options_finish(Options *options)
{
	check_weights(options);
	normalize_budgets(&options->budgets, options->maximize);
	if (options->totals_by != NIL)
		check_totals_by(options);
	if (options->maximize && options->goal == VA_GOAL_ABSOLUTE)
		bad_option(
			errmsg("maximize cannot be used with goal \"absolute\""),
			errhint("That goal brings the totals near 0.  Leave maximize out, and aim "
					"at a target with offsets."));
	if (options->offsets.values && options->goal != VA_GOAL_MINMAX &&
		options->goal != VA_GOAL_ABSOLUTE && options->goal != VA_GOAL_LEXIMIN)
		bad_option(
			errmsg("offsets cannot be used with goal \"%s\"", goals[options->goal]),
			errhint(
				"Only the goals \"minmax\", \"leximin\" and \"absolute\" take offsets."));
	if (options->goal == VA_GOAL_BOTTLENECK &&
		(options->budgets.values || options->unassigned_cost.values))
		bad_option(errmsg("%s cannot be used with goal \"bottleneck\"",
						  options->budgets.values ? "budgets" : "unassigned_cost"),
				   errhint("Every other goal takes it."));
}

void
options_read_arguments(Options *options, FunctionCallInfo fcinfo, int first, int groups)
{
	int argument = first;

	/* Under an earlier version's declaration, the later options keep their defaults. */
	for (const Option *option = options->table; option->name; option++)
		if ((option->group & groups) && argument < PG_NARGS())
		{
			option_set(options, option, PG_GETARG_DATUM(argument),
					   PG_ARGISNULL(argument));
			argument++;
		}
}

Options
options_from_arguments(FunctionCallInfo fcinfo, int first, int groups)
{
	Options options = default_options;
	int end = first;

	for (const Option *option = options.table; option->name; option++)
		end += (option->group & groups) != 0;

	/* That option comes last, but the capacities depend on it. */
	options.has_quantities = (groups & WITH_QUANTITIES) ||
							 ((groups & QUANTITIES_OPTION) && PG_NARGS() == end &&
							  !PG_ARGISNULL(end - 1) && PG_GETARG_BOOL(end - 1));
	options_read_arguments(&options, fcinfo, first, groups);
	options_finish(&options);
	return options;
}

/* 0 for an option that is no vector, or was not given. */
static int
vector_length(const Options *options, const Option *option)
{
	if (option->kind != OPTION_VECTOR && option->kind != OPTION_BUDGETS)
		return 0;
	return ((const Vector *) ((const char *) options + option->offset))->length;
}

int
options_implied_costs(const Options *options)
{
	int n_costs = options->two_costs_for ? 2 : 0;

	for (const Option *option = options->table; option->name && n_costs == 0; option++)
		n_costs = vector_length(options, option);
	return n_costs;
}

void
options_check_costs(const Options *options, int n_costs)
{
	if (options->two_costs_for && n_costs != 2)
		bad_option(errmsg("%s takes exactly two costs, but the source has %d",
						  options->two_costs_for, n_costs),
				   n_costs > 2 ? errhint("Choose two with cost_columns.") : 0);
	for (const Option *option = options->table; option->name; option++)
	{
		int length = vector_length(options, option);
		const char *word = option->group == KIT_OPTIONS ? "value" : "cost";

		if (length != 0 && length != n_costs)
			bad_option(errmsg("%s must have one element for each %s", option->name, word),
					   errdetail("Its length is %d, and the number of %ss is %d.", length,
								 word, n_costs));
	}
}

const char *
options_goal_name(const Options *options)
{
	return goals[options->goal];
}

bool
options_pay_first(const Options *options)
{
	return options->totals_by != NIL || options->goal == VA_GOAL_ABSOLUTE ||
		   options->goal == VA_GOAL_BOTTLENECK;
}

VaOptions
options_for_core(const Options *options)
{
	return (VaOptions){.goal = (VaGoal) options->goal,
					   .weights = options->weights.values,
					   .offsets = options->offsets.values,
					   .budgets = options->budgets.values,
					   .method = (VaMethod) options->method,
					   .time_limit = options->time_limit,
					   .max_gap = options->max_gap,
					   .good_enough = options->good_enough.values};
}
