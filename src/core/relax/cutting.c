/*
 * cutting.c
 *	  Rounds of cuts at the root, for as long as they raise the excess.
 */
#include "linear.h"

#define LEAST_FRACTION 0.01 /* of a variable whose row of the tableau is tried */

/* Rows with a short inverse give the sparser and deeper cuts. */
static void
separate_gomory(Separator *separator, Linear *linear)
{
	Lp *lp = &linear->lp;
	int32_t *order = TAKE(&separator->arena, int32_t, lp->n_rows);
	double *scores = TAKE(&separator->arena, double, lp->n_rows);
	Multiple *multiples = TAKE(&separator->arena, Multiple, lp->n_rows);
	int64_t last_work =
		lp->env->work + SEPARATION_EFFORT * (int64_t) linear->program->n_entries;
	int32_t count = 0;

	for (int32_t position = 0; position < lp->n_rows; position++)
	{
		double fraction =
			fabs(lp->basic_value[position] - rint(lp->basic_value[position]));

		scores[position] = fraction * (1 - fraction) / lp->weight[position];
		order[count] = position;
		count += lp->basis[position] < linear->program->n_variables &&
				 fraction > LEAST_FRACTION;
	}
	sort_items(lp->env, order, count, higher_precedes, scores);
	for (int32_t i = 0; i < MIN(count, ROUND_CUTS) && lp->env->work < last_work; i++)
	{
		const Vector *inverse = lp_inverse_row(lp, order[i]);
		int32_t n_multiples = 0;

		for (int32_t e = 0; e < inverse->count; e++)
		{
			int32_t row = inverse->index[e];

			multiples[n_multiples] =
				(Multiple){linear->constraint_of[row], inverse->value[row]};
			n_multiples += fabs(inverse->value[row]) > 1e-11 * lp->row_scale[row];
		}
		separate_by_rounding(separator, multiples, n_multiples, true);
	}
}

static void
drop_slack_cuts(Linear *linear)
{
	Program *program = linear->program;
	Lp *lp = &linear->lp;
	Arena arena = {.env = lp->env};
	bool *is_dropped = TAKE(&arena, bool, lp->n_rows);
	bool *is_kept = TAKE(&arena, bool, program->n_constraints - program->first_cut);
	int32_t n_kept = 0;
	int32_t next_cut = program->first_cut;

	memset(is_kept, true, (size_t) (program->n_constraints - program->first_cut));
	for (int32_t row = 0; row < lp->n_rows; row++)
	{
		int32_t c = linear->constraint_of[row];

		is_dropped[row] =
			c >= program->first_cut && lp->position[lp->n_columns + row] != NONBASIC;
		if (is_dropped[row])
			is_kept[c - program->first_cut] = false;
		else
			linear->constraint_of[n_kept++] = c < program->first_cut ? c : next_cut++;
	}
	if (n_kept < lp->n_rows)
	{
		lp_drop_rows(lp, is_dropped);
		program_keep_cuts(program, program->first_cut, is_kept);
	}
	arena_free(&arena);
}

/* The last rounds must have closed a fair share of what is left, or of all they have. */
static bool
cutting_pays(Linear *linear)
{
	double excess = linear_excess(linear);
	double *before = linear->excesses;

	if (linear->n_rounds == 0)
		linear->first_excess = excess;

	double gain = excess - before[1];
	bool pays =
		linear->n_rounds < 2 ||
		gain > CUTTING_GAIN * MAX(MIN(-excess, 4 * (excess - linear->first_excess)),
								  linear->resolution);

	before[1] = before[0];
	before[0] = excess;
	return pays;
}

static void
separate(Separator *separator, Linear *linear)
{
	static const Part parts[] = {PART_ROW_CUTS, PART_CLIQUE_CUTS, PART_ZERO_HALF_CUTS,
								 PART_GOMORY_CUTS};

	for (size_t i = 0; i < sizeof(parts) / sizeof(*parts); i++)
	{
		if (!part_is_on(separator->env, parts[i]) || separator->env->expired)
			continue;

		Part outer = part_enter(separator->env, parts[i]);

		if (parts[i] == PART_ROW_CUTS)
			separate_rows(separator);
		else if (parts[i] == PART_CLIQUE_CUTS)
			separate_cliques(separator);
		else if (parts[i] == PART_ZERO_HALF_CUTS)
			separate_zero_half(separator);
		else
			separate_gomory(separator, linear);
		part_leave(separator->env, outer);
	}
}

bool
linear_cut(Linear *linear)
{
	Tree *tree = linear->tree;
	Program *program = linear->program;

	tree->wants_cuts = false;
	if (linear->n_rounds < 0)
		return false;

	int32_t n_old = program->n_constraints;

	tree->wants_cuts = tree->env->work >= tree->last_cutting;
	if (!tree->wants_cuts && cutting_pays(linear))
	{
		linear_note(tree);

		Separator separator = separator_begin(tree, linear->lp.value);

		separate(&separator, linear);
		separator_end(&separator,
					  MAX(ROUND_CUTS, (int32_t) (ROUND_CUT_ROWS * linear->lp.n_rows)));
	}

	int32_t n_new = program->n_constraints - n_old;
	int32_t n_rows = linear->lp.n_rows;

	drop_slack_cuts(linear);

	bool has_changed = n_new > 0 || linear->lp.n_rows < n_rows;

	for (int32_t c = program->n_constraints - n_new; c < program->n_constraints; c++)
		linear_add_row(linear, c);
	if (!tree->wants_cuts)
		linear->n_rounds = n_new > 0 ? linear->n_rounds + 1 : -1;
	return has_changed;
}
