/*
 * relaxation.c
 *	  Setting a node's relaxation up: which constraints have prices, and which are
 *	  knapsacks.
 */
#include "relaxation.h"

/* The family with the most entries, if any sums something; counts are met by prices. */
static const Family *
choose_family(const Program *program)
{
	const Form *form = program->form;
	const Family *chosen = NULL;
	int32_t most = 0;

	for (const Family *family = form->families;
		 family < form->families + form->n_families; family++)
	{
		int32_t count = program->first_entry[family->first_row + family->n_rows] -
						program->first_entry[family->first_row];

		if (family->scale.column != VA_COUNT && count > most &&
			program->constraints[family->first_row].most < INFINITY)
		{
			chosen = family;
			most = count;
		}
	}
	return chosen;
}

Relaxation
relaxation_create(Program *program, double *prices)
{
	Arena *arena = &program->arena;
	int32_t n_variables = program->n_variables;
	const Family *family = choose_family(program);

	return (Relaxation){.program = program,
						.env = arena->env,
						.prices = prices,
						.family = family,
						.place_of = TAKE(arena, int32_t, program->n_constraints),
						.knapsack_of = TAKE(arena, int32_t, n_variables),
						.priced = TAKE(arena, Priced, program->n_constraints),
						.knapsacks =
							TAKE(arena, Knapsack, (family ? family->n_rows : 0) + 1),
						.free = TAKE(arena, Free, n_variables),
						.first_use = TAKE(arena, int32_t, n_variables + 1),
						.uses = TAKE(arena, Entry, program->first_use[n_variables]),
						.reduced = TAKE(arena, double, n_variables),
						.values = TAKE(arena, Units, n_variables),
						.rises = TAKE(arena, double, n_variables),
						.means = TAKE(arena, double, n_variables),
						.cover = {.env = arena->env, .kernels = program->form->kernels}};
}

const double *
prices_of_root(Solver *solver)
{
	const Form *form = solver->form;

	if (solver->row_prices)
		return solver->row_prices;
	solver->row_prices = TAKE_ZEROED(solver->arena, double, count_constraints(form));
	memcpy(solver->row_prices, solver->oracle->weights,
		   (size_t) form->n_rows * sizeof(double));
	solver->row_prices[count_constraint(form)] = -solver->oracle->idle_cost;
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
			solver->row_prices[node_constraint(form, node_of(form, side, v))] =
				-link_reduced_cost(solver->oracle, side, v);
	return solver->row_prices;
}

/* What a constraint is at the node. */
typedef struct Survey
{
	double at_lower;
	double magnitude; /* of that */
	double falls;     /* by how much the free variables can lower it */
	double rises;
	double squares; /* of their values */
	double widest;  /* of their ranges */
	int32_t count;
} Survey;

static Survey
survey_constraint(const Program *program, int32_t constraint)
{
	Survey survey = {0};

	for (int32_t i = program->first_entry[constraint];
		 i < program->first_entry[constraint + 1]; i++)
	{
		const Variable *variable = &program->variables[program->entries[i].index];
		double value = program->entries[i].value;
		Units range = variable->upper - variable->lower;

		survey.at_lower += value * variable->lower;
		survey.magnitude += fabs(value * variable->lower);
		if (range == 0)
			continue;
		survey.falls += MAX(-value, 0) * range;
		survey.rises += MAX(value, 0) * range;
		survey.squares += value * value * range;
		survey.widest = MAX(survey.widest, range);
		survey.count++;
	}
	env_tick(program->form->env,
			 program->first_entry[constraint + 1] - program->first_entry[constraint] + 4);
	return survey;
}

static void
add_knapsack(Relaxation *relaxation, int32_t constraint, const Survey *survey,
			 double mass)
{
	const Program *program = relaxation->program;
	double grid = program->constraints[constraint].grid;
	bool is_exact = grid > 0 && mass < MIN(grid, 1) * EXACT_LIMIT / 4;
	int32_t n_entries =
		program->first_entry[constraint + 1] - program->first_entry[constraint];

	relaxation->knapsacks[relaxation->n_knapsacks] =
		(Knapsack){relaxation->n_free,
				   program->constraints[constraint].most - survey->at_lower,
				   is_exact ? 0 : (n_entries + 8) * DBL_EPSILON * mass,
				   is_exact ? grid : 0,
				   relaxation->prices[constraint],
				   constraint};
	for (const Entry *entry = program->entries + program->first_entry[constraint];
		 entry < program->entries + program->first_entry[constraint + 1]; entry++)
		if (program->variables[entry->index].lower <
			program->variables[entry->index].upper)
		{
			relaxation->knapsack_of[entry->index] = relaxation->n_knapsacks;
			relaxation->free[relaxation->n_free++] =
				(Free){entry->index, relaxation->n_knapsacks, 1, 0,
					   entry->value, 1 / fabs(entry->value)};
		}
	relaxation->n_knapsacks++;
}

/* The price that makes a row the objective. */
static double
goal_price(const Program *program, int32_t constraint)
{
	if (program->solver->collector->steps)
		return constraint == steps_constraint(program->form);
	return constraint < program->form->n_costs &&
				   program->solver->goal->terms[constraint].weight > 0
			   ? program->solver->oracle->weights[constraint]
			   : 0;
}

static void
load_constraint(Relaxation *relaxation, int32_t index)
{
	const Program *program = relaxation->program;
	const Constraint *constraint = &program->constraints[index];
	const Family *family = relaxation->family;
	Survey survey = survey_constraint(program, index);
	Priced priced = {.constraint = index,
					 .least = constraint->least - survey.at_lower,
					 .most = constraint->most - survey.at_lower,
					 .least_price = goal_price(program, index),
					 .mass = survey.magnitude + survey.falls + survey.rises +
							 fabs(constraint->most),
					 .pace = 1 / survey.squares};
	bool binds_above = survey.rises > priced.most;
	bool binds_below = -survey.falls < priced.least;

	if (survey.count == 0 || !(binds_above || binds_below || priced.least_price > 0) ||
		!(priced.mass < BEYOND_TOTALS))
		return;
	if (family && index >= family->first_row &&
		index < family->first_row + family->n_rows && survey.widest == 1)
	{
		add_knapsack(relaxation, index, &survey, priced.mass);
		return;
	}
	if (binds_below)
	{
		priced.least_price = -INFINITY;
		priced.mass += fabs(constraint->least);
	}
	priced.price = MAX(relaxation->prices[index], priced.least_price);
	relaxation->place_of[index] = relaxation->n_priced;
	relaxation->priced[relaxation->n_priced++] = priced;
}

/* Raising the price of the only row of the goal would just scale all others. */
static void
hold_lone_goal(Relaxation *relaxation)
{
	Priced *lone = NULL;
	int count = 0;

	for (Priced *priced = relaxation->priced;
		 priced < relaxation->priced + relaxation->n_priced; priced++)
		if (priced->least_price > 0)
		{
			lone = priced;
			count++;
		}
	if (count == 1)
	{
		lone->pace = 0;
		lone->price = lone->least_price;
	}
}

static void
load_uses(Relaxation *relaxation)
{
	const Program *program = relaxation->program;
	int32_t count = 0;

	for (int32_t i = 0; i < relaxation->n_free; i++)
	{
		Free *free = &relaxation->free[i];

		relaxation->first_use[i] = count;
		relaxation->means[i] = NAN;
		for (const Entry *use = program->uses + program->first_use[free->variable];
			 use < program->uses + program->first_use[free->variable + 1]; use++)
		{
			int32_t place = relaxation->place_of[use->index];

			if (place >= 0 && relaxation->priced[place].pace == 0)
				free->cost += relaxation->priced[place].price * use->value;
			else if (place >= 0)
				relaxation->uses[count++] = (Entry){place, use->value};
		}
		env_tick(relaxation->env, 8);
	}
	relaxation->first_use[relaxation->n_free] = count;
}

void
relaxation_load(Relaxation *relaxation)
{
	const Program *program = relaxation->program;

	relaxation->n_priced = relaxation->n_knapsacks = relaxation->n_free = 0;
	memset(relaxation->knapsack_of, -1, (size_t) program->n_variables * sizeof(int32_t));
	for (int32_t index = 0; index < program->n_constraints; index++)
	{
		relaxation->place_of[index] = -1;
		if (program->constraints[index].most < INFINITY &&
			program->first_entry[index] < program->first_entry[index + 1])
			load_constraint(relaxation, index);
	}
	relaxation->knapsacks[relaxation->n_knapsacks].first = relaxation->n_free;
	for (int32_t i = 0; i < program->n_variables; i++)
	{
		Units range = program->variables[i].upper - program->variables[i].lower;

		if (range > 0 && relaxation->knapsack_of[i] < 0)
			relaxation->free[relaxation->n_free++] =
				(Free){.variable = i, .knapsack = -1, .range = range};
	}
	hold_lone_goal(relaxation);
	load_uses(relaxation);
}

void
relaxation_read(const Relaxation *relaxation, Units *values)
{
	const Program *program = relaxation->program;

	for (int32_t i = 0; i < program->n_variables; i++)
		values[i] = program->variables[i].lower;
	for (int32_t i = 0; i < relaxation->n_free; i++)
		values[relaxation->free[i].variable] += relaxation->values[i];
}
