/*
 * lagrangian.c
 *	  Setting a node's relaxation up: which constraints have prices, and which are
 *	  knapsacks.
 */
#include "lagrangian.h"

static const Family *
family_of(const Form *form, const Constraint *constraint)
{
	return constraint->row >= form->n_costs
			   ? &form->families[form->family_of[constraint->row]]
			   : NULL;
}

/* The family with the most entries, if any sums something; counts are met by prices. */
static const Family *
choose_family(const Program *program)
{
	const Form *form = program->solver->form;
	const Family *chosen = NULL;
	const Family *last = NULL;
	int32_t count = 0;
	int32_t most = 0;

	for (const Constraint *constraint = program->constraints;
		 constraint < program->constraints + program->first_cut; constraint++)
	{
		const Family *family = family_of(form, constraint);

		count = (family == last ? count : 0) + constraint->count;
		last = family;
		if (family && family->scale.column != VA_COUNT && count > most)
		{
			chosen = family;
			most = count;
		}
	}
	return chosen;
}

/* Raising the price of the only row of the goal would just scale all others. */
static int32_t
find_lone_goal(const Program *program, const double *ceilings, double *gives)
{
	int32_t goal = -1;
	int32_t count = 0;

	program_find_gives(program, ceilings, gives);
	for (int32_t c = 0; c < program->first_cut; c++)
		if (gives[c] > 0)
		{
			goal = c;
			count++;
		}
	return count == 1 && program->constraints[goal].multiplier > 0 ? goal : -1;
}

Lagrangian
lagrangian_create(Domain *domain, const double *ceilings)
{
	Program *program = domain->program;
	Arena *arena = &program->arena;
	int32_t n_variables = program->n_variables;
	double *prices = TAKE(arena, double, program->first_cut);
	int32_t goal = find_lone_goal(program, ceilings, prices);

	for (int32_t c = 0; c < program->first_cut; c++)
		prices[c] = program->constraints[c].multiplier;
	return (Lagrangian){
		.program = program,
		.domain = domain,
		.env = arena->env,
		.prices = prices,
		.family = choose_family(program),
		.goal = goal,
		.place_of = TAKE(arena, int32_t, program->first_cut),
		.knapsack_of = TAKE(arena, int32_t, n_variables),
		.priced = TAKE(arena, Priced, program->first_cut),
		.knapsacks = TAKE(arena, Knapsack, program->first_cut + 1),
		.free = TAKE(arena, Free, n_variables),
		.first_use = TAKE(arena, int32_t, n_variables + 1),
		.uses = TAKE(arena, Use, program->first_use[n_variables]),
		.reduced = TAKE(arena, double, n_variables),
		.values = TAKE(arena, Units, n_variables),
		.rises = TAKE(arena, double, n_variables),
		.means = TAKE(arena, double, n_variables),
		.cover = {.env = arena->env, .kernels = program->solver->form->kernels}};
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
	int32_t n_ones;      /* of those */
	bool meets_knapsack; /* one of them is in one already */
} Survey;

static Survey
survey_constraint(const Lagrangian *lagrangian, const Constraint *constraint)
{
	const Domain *domain = lagrangian->domain;
	Survey survey = {0};

	for (const Entry *entry = entries_begin(domain->program, constraint);
		 entry < entries_end(domain->program, constraint); entry++)
	{
		double lower = (double) domain->bounds[entry->index][LOWER];
		double value = (double) entry->value;
		Units range = (Units) domain_range(domain, entry->index);

		survey.at_lower += value * lower;
		survey.magnitude += fabs(value * lower);
		if (range == 0)
			continue;
		survey.falls += MAX(-value, 0) * range;
		survey.rises += MAX(value, 0) * range;
		survey.squares += value * value * range;
		survey.widest = MAX(survey.widest, range);
		survey.count++;
		survey.n_ones += value == 1;
		survey.meets_knapsack |= lagrangian->knapsack_of[entry->index] >= 0;
	}
	env_tick(domain->env, constraint->count + 4);
	return survey;
}

static void
add_knapsack(Lagrangian *lagrangian, const Priced *priced)
{
	const Program *program = lagrangian->program;
	const Constraint *constraint = &program->constraints[priced->constraint];
	bool is_exact = priced->mass < EXACT_LIMIT / 4;

	lagrangian->knapsacks[lagrangian->n_knapsacks] =
		(Knapsack){lagrangian->n_free,
				   priced->most,
				   is_exact ? 0 : (constraint->count + 8) * DBL_EPSILON * priced->mass,
				   is_exact,
				   MAX(lagrangian->prices[priced->constraint], 0),
				   priced->constraint};
	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
		if (domain_range(lagrangian->domain, entry->index) > 0)
		{
			lagrangian->knapsack_of[entry->index] = lagrangian->n_knapsacks;
			lagrangian->free[lagrangian->n_free++] =
				(Free){entry->index,          lagrangian->n_knapsacks,        1, 0,
					   (double) entry->value, 1 / fabs((double) entry->value)};
		}
	lagrangian->n_knapsacks++;
}

/* A knapsack keeps only the most, so a least beside it gets a price all the same. */
static void
load_constraint(Lagrangian *lagrangian, int32_t c)
{
	const Constraint *constraint = &lagrangian->program->constraints[c];
	Survey survey = survey_constraint(lagrangian, constraint);
	Priced priced = {.constraint = c,
					 .least = (double) constraint->ends[LOWER] - survey.at_lower,
					 .most = MIN((double) constraint->ends[UPPER] - survey.at_lower,
								 2 * survey.rises + 1),
					 .pace = c == lagrangian->goal ? 0 : 1 / survey.squares,
					 .is_count = survey.n_ones == survey.count};
	bool binds_above = survey.rises > priced.most;
	bool binds_below = -survey.falls < priced.least;

	if (survey.count == 0 || !(binds_above || binds_below || c == lagrangian->goal))
		return;
	priced.mass = 2 * survey.magnitude + survey.falls + survey.rises + fabs(priced.most) +
				  (binds_below ? fabs(priced.least) : 0);
	if (binds_above && lagrangian->family && survey.widest == 1 &&
		!survey.meets_knapsack &&
		family_of(lagrangian->program->solver->form, constraint) == lagrangian->family)
	{
		add_knapsack(lagrangian, &priced);
		if (!binds_below)
			return;
	}
	priced.least_price = binds_below ? -INFINITY : 0;
	priced.price = MAX(lagrangian->prices[c], priced.least_price);
	lagrangian->place_of[c] = lagrangian->n_priced;
	lagrangian->priced[lagrangian->n_priced++] = priced;
}

static void
load_uses(Lagrangian *lagrangian)
{
	const Program *program = lagrangian->program;
	int32_t count = 0;

	for (int32_t i = 0; i < lagrangian->n_free; i++)
	{
		Free *free = &lagrangian->free[i];

		lagrangian->first_use[i] = count;
		lagrangian->means[i] = NAN;
		for (const Entry *use = program->uses + program->first_use[free->variable];
			 use < program->uses + program->first_use[free->variable + 1]; use++)
		{
			int32_t place = lagrangian->place_of[use->index];

			if (place >= 0 && lagrangian->priced[place].pace == 0)
				free->cost += lagrangian->priced[place].price * (double) use->value;
			else if (place >= 0)
				lagrangian->uses[count++] = (Use){place, (double) use->value};
		}
		env_tick(lagrangian->env, 8);
	}
	lagrangian->first_use[lagrangian->n_free] = count;
}

static inline bool
is_count_of_items(const Program *program, const Constraint *constraint)
{
	return constraint->defines_count &&
		   program->variables[entries_end(program, constraint)[-1].index].pair.id ==
			   COUNT_OF_ITEMS;
}

void
lagrangian_load(Lagrangian *lagrangian)
{
	const Program *program = lagrangian->program;

	lagrangian->n_priced = lagrangian->n_knapsacks = lagrangian->n_free = 0;
	memset(lagrangian->knapsack_of, -1, (size_t) program->n_variables * sizeof(int32_t));
	for (int32_t c = 0; c < program->first_cut; c++)
	{
		const Activity *activity = &lagrangian->domain->activities[c];

		lagrangian->place_of[c] = -1;
		if (activity->swing > 0 && !is_count_of_items(program, &program->constraints[c]))
			load_constraint(lagrangian, c);
	}
	lagrangian->knapsacks[lagrangian->n_knapsacks].first = lagrangian->n_free;
	for (int32_t i = 0; i < program->n_variables; i++)
	{
		Units range = (Units) domain_range(lagrangian->domain, i);

		if (range > 0 && lagrangian->knapsack_of[i] < 0 &&
			program->variables[i].pair.id != COUNT_OF_ITEMS)
			lagrangian->free[lagrangian->n_free++] =
				(Free){.variable = i, .knapsack = -1, .range = range};
	}
	load_uses(lagrangian);
}

void
lagrangian_read(const Lagrangian *lagrangian, Whole *values)
{
	for (int32_t i = 0; i < lagrangian->program->n_variables; i++)
		values[i] = lagrangian->domain->bounds[i][LOWER];
	for (int32_t i = 0; i < lagrangian->n_free; i++)
		values[lagrangian->free[i].variable] += (Whole) lagrangian->values[i];
}
