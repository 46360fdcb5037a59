/*
 * separator.c
 *	  Making inequalities whole, and choosing among the cuts.
 */
#include "separator.h"

#include <float.h>

#define LEAST_EFFICACY 1e-4
#define SLIGHT_SHARE 1e-7       /* of the largest value: a smaller one is taken out */
#define LARGEST_DENOMINATOR 1e4 /* with which values are tried as fractions */
#define MOST_ALIKE 0.9          /* the cosine between two cuts of one round */

Separator
separator_begin(Tree *tree, const double *point)
{
	Program *program = tree->program;
	int32_t n_variables = program->n_variables;
	Separator separator = {.tree = tree,
						   .program = program,
						   .env = tree->env,
						   .arena = {.env = tree->env},
						   .point = point,
						   .first_new = program->n_constraints};
	Arena *arena = &separator.arena;

	va_assert(tree->domain.level == 0);
	separator.activities = TAKE_ZEROED(arena, double, program->n_constraints);
	separator.sum = (Inequality){.terms = {0, TAKE(arena, int32_t, n_variables + 1),
										   TAKE_ZEROED(arena, double, n_variables)},
								 .magnitudes = TAKE_ZEROED(arena, double, n_variables)};
	separator.distances = TAKE(arena, Distance, n_variables + program->n_constraints);
	separator.coefficients = TAKE(arena, Coefficient, n_variables);
	for (int32_t c = 0; c < program->n_constraints; c++)
	{
		const Constraint *constraint = &program->constraints[c];

		for (const Entry *entry = entries_begin(program, constraint);
			 entry < entries_end(program, constraint); entry++)
			separator.activities[c] += (double) entry->value * point[entry->index];
		env_tick(tree->env, constraint->count / 2 + 2);
	}
	return separator;
}

void
inequality_add_term(Inequality *sum, int32_t variable, double value)
{
	vector_add(&sum->terms, variable, value);
	sum->magnitudes[variable] += fabs(value);
}

void
inequality_add(Separator *separator, const Constraint *constraint, int end, double factor)
{
	const Program *program = separator->program;

	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
		inequality_add_term(&separator->sum, entry->index,
							factor * (double) entry->value);
	sum_add(&separator->sum.most, factor * (double) constraint->ends[end]);
	separator->sum.n_added++;
	env_tick(separator->env, constraint->count + 4);
}

void
inequality_add_distance(Separator *separator, const Distance *distance, double factor)
{
	factor *= distance->end == LOWER ? 1 : -1;
	if (distance->index < 0)
	{
		inequality_add(separator, &separator->program->constraints[~distance->index],
					   distance->end, factor);
		return;
	}
	inequality_add_term(&separator->sum, distance->index, factor);
	sum_add(&separator->sum.most,
			factor *
				(double) separator->tree->domain.bounds[distance->index][distance->end]);
}

void
inequality_clear(Inequality *sum)
{
	for (int32_t i = 0; i < sum->terms.count; i++)
		sum->magnitudes[sum->terms.index[i]] = 0;
	vector_clear(&sum->terms);
	sum->n_added = 0;
	sum->most = (Sum){0};
}

/*
 * Lists the terms by rising variable.  The slight ones, and all rounding, go into most.
 */
static int32_t
list_terms(Separator *separator, double *most)
{
	Inequality *sum = &separator->sum;
	double largest = 0;
	double error = 0;
	int32_t count = 0;

	for (int32_t i = 0; i < sum->terms.count; i++)
		largest = MAX(largest, fabs(sum->terms.value[sum->terms.index[i]]));
	if (sum->terms.count < separator->program->n_variables / 16)
		sort_items(separator->env, sum->terms.index, sum->terms.count, NULL, NULL);
	else
		for (int32_t j = 0, i = 0; i < sum->terms.count; j++)
		{
			sum->terms.index[i] = j;
			i += sum->terms.value[j] != 0;
		}
	for (int32_t i = 0; i < sum->terms.count; i++)
	{
		int32_t j = sum->terms.index[i];
		const Whole *bounds = separator->tree->domain.bounds[j];
		double value = sum->terms.value[j];

		error += ((sum->n_added + 4) * DBL_EPSILON * sum->magnitudes[j] +
				  NEGLIGIBLE * NEGLIGIBLE) *
				 reach_of(bounds);
		if (fabs(value) > SLIGHT_SHARE * largest && bounds[LOWER] < bounds[UPPER])
			separator->coefficients[count++] = (Coefficient){j, value};
		else
			sum_add(&sum->most, -value * (double) bounds[value < 0]);
	}
	env_tick(separator->env, 6 * (int64_t) sum->terms.count + 16);
	*most = sum_value(&sum->most) + error + 4 * DBL_EPSILON * sum->most.magnitude;
	return count;
}

/* The denominator of the nearest simple fraction, by its continued fraction. */
static double
denominator_of(double value)
{
	double before = 0;
	double denominator = 1;

	for (double rest = value - floor(value);
		 denominator <= LARGEST_DENOMINATOR &&
		 fabs(value * denominator - rint(value * denominator)) > 1e-9 * denominator;)
	{
		double next = floor(1 / rest) * denominator + before;

		rest = 1 / rest - floor(1 / rest);
		before = denominator;
		denominator = next;
	}
	return denominator;
}

/* A factor that makes all the values nearly whole and leaves them small; or 0. */
static double
simple_scale(const Coefficient *terms, int32_t count)
{
	double largest = 0;
	double denominator = 1;

	for (int32_t i = 0; i < count; i++)
		largest = MAX(largest, fabs(terms[i].value));
	for (int32_t i = 0; i < count && denominator <= LARGEST_DENOMINATOR; i++)
		denominator *= denominator_of(terms[i].value / largest * denominator);
	return denominator <= LARGEST_DENOMINATOR ? denominator / largest : 0;
}

/* Returns the cut's efficacy.  Its entries are in the program's reserve. */
static double
make_whole(Separator *separator, Constraint *cut, double most)
{
	Program *program = separator->program;
	double scale = simple_scale(separator->coefficients, cut->count);
	bool is_simple = scale > 0;
	double mass = fabs(most);
	double sum = 0;
	double squares = 0;

	if (!is_simple)
		scale = program_finest_scale(program, separator->coefficients, cut->count);
	for (const Coefficient *term = separator->coefficients;
		 term < separator->coefficients + cut->count; term++)
		mass += fabs(term->value) * reach_of(program->variables[term->variable].ends);
	if (!(mass * scale < 2 * LARGEST_MASS))
		return 0;

	double rise =
		program_round(program, separator->coefficients, &cut->count, scale, !is_simple);

	cut->ends[UPPER] =
		(Whole) floor(most * scale + rise + 4 * DBL_EPSILON * (mass * scale + rise));
	for (const Entry *entry = program->entries + program->n_entries;
		 entry < program->entries + program->n_entries + cut->count; entry++)
	{
		sum += (double) entry->value * separator->point[entry->index];
		squares += (double) entry->value * (double) entry->value;
	}
	return (sum - (double) cut->ends[UPPER]) / sqrt(MAX(squares, 1));
}

bool
separator_add_cut(Separator *separator)
{
	Program *program = separator->program;
	double most;
	Constraint cut = {.count = list_terms(separator, &most),
					  .ends = {-UNBOUNDED},
					  .row = NO_ROW,
					  .node = -1,
					  .ceiling = {.scale = 1, .divisor = 1}};
	int32_t number = program->n_constraints - separator->first_new;
	double efficacy = cut.count <= CUT_LENGTH + CUT_DENSITY * program->n_variables
						  ? make_whole(separator, &cut, most)
						  : 0;

	inequality_clear(&separator->sum);
	if (!(efficacy > LEAST_EFFICACY))
		return false;
	RESERVE(separator->env, separator->efficacies, number + 1);
	separator->efficacies[number] = efficacy;

	program_add(program, cut);
	va_assert(!tree_has_witness(separator->tree) ||
			  program_holds(program, &program->constraints[program->n_constraints - 1],
							separator->tree->witness));
	PART_COUNT(separator->env, n_steps, 1);
	return true;
}

static double
norm_of(const Program *program, const Constraint *cut)
{
	double squares = 0;

	for (const Entry *entry = entries_begin(program, cut);
		 entry < entries_end(program, cut); entry++)
		squares += (double) entry->value * (double) entry->value;
	return sqrt(squares);
}

/* Takes the later cuts in the order that are much like this one out of it. */
static int32_t
drop_alike(Separator *separator, const Constraint *cuts, const double *norms,
		   int32_t *order, int32_t place, int32_t count)
{
	const Program *program = separator->program;
	const Constraint *cut = &cuts[order[place]];
	double *values = separator->sum.terms.value;
	int32_t n_kept = place + 1;

	for (const Entry *entry = entries_begin(program, cut);
		 entry < entries_end(program, cut); entry++)
		values[entry->index] = (double) entry->value / norms[order[place]];
	for (int32_t i = place + 1; i < count; i++)
	{
		const Constraint *other = &cuts[order[i]];
		double product = 0;

		for (const Entry *entry = entries_begin(program, other);
			 entry < entries_end(program, other); entry++)
			product += (double) entry->value * values[entry->index];
		if (product <= MOST_ALIKE * norms[order[i]])
			order[n_kept++] = order[i];
		env_tick(separator->env, other->count / 2 + 2);
	}
	for (const Entry *entry = entries_begin(program, cut);
		 entry < entries_end(program, cut); entry++)
		values[entry->index] = 0;
	return n_kept;
}

/* A long cut slows every pivot, so it has to cut deeper to be chosen. */
void
separator_end(Separator *separator, int32_t most)
{
	Program *program = separator->program;
	const Constraint *cuts = program->constraints + separator->first_new;
	int32_t count = program->n_constraints - separator->first_new;
	int32_t *order = TAKE(&separator->arena, int32_t, count);
	double *norms = TAKE(&separator->arena, double, count);
	bool *is_kept = TAKE_ZEROED(&separator->arena, bool, count);

	for (int32_t i = 0; i < count; i++)
	{
		order[i] = i;
		norms[i] = norm_of(program, &cuts[i]);
		separator->efficacies[i] /= sqrt(sqrt(cuts[i].count + 1));
	}
	sort_items(separator->env, order, count, higher_precedes, separator->efficacies);
	count = MIN(count, 3 * most);

	for (int32_t place = 0; place < MIN(count, most); place++)
	{
		is_kept[order[place]] = true;
		count = drop_alike(separator, cuts, norms, order, place, count);
	}
	program_keep_cuts(program, separator->first_new, is_kept);
	env_free(separator->env, separator->efficacies);
	arena_free(&separator->arena);
}
