/*
 * rows_write.c
 *	  Putting the chosen rows into the form, with their columns and constants.
 */
#include "rows.h"
#include "twins.h"

static inline double
part_value(const Piece *part, const Table *table, int32_t pair)
{
	if (part->group == NO_PAIR)
		return 0;
	if (part->group != EVERY_PAIR)
	{
		int32_t group = column_get_int(&table->columns[part->group_column], pair);

		if (part->group == ANY_GROUP ? group < 0 : group != part->group)
			return 0;
	}
	return scale_read(&part->scale, table, pair);
}

static int
spell_out_part(Maker *maker, const Piece *part)
{
	const Form *form = maker->form;
	Column column = {0};
	double values[COLUMN_BATCH];

	column_reserve(form->env, &column, form->table->n_pairs);
	for (int32_t start = 0; start < form->table->n_pairs; start += COLUMN_BATCH)
	{
		int count = MIN(COLUMN_BATCH, form->table->n_pairs - start);

		for (int i = 0; i < count; i++)
			values[i] = part_value(part, form->table, start + i);
		column_append(form->env, &column, start, values, count, 1);
		env_tick(form->env, 2 * (int64_t) count);
	}
	return draft_add_column(maker->draft, column);
}

static void
write_costs(Maker *maker)
{
	Form *form = maker->form;
	Arena *arena = maker->draft->arena;

	form->scales = TAKE(arena, Scale, form->n_costs);
	form->idle_cost = TAKE(arena, double, form->n_costs);
	form->idle_error = TAKE(arena, double, form->n_costs);
	form->user_cost = TAKE(arena, int, form->n_costs);
	for (int k = 0; k < form->n_costs; k++)
	{
		const Piece *part = &maker->costs[k];

		form->scales[k] = part->scale;
		if (part->group != EVERY_PAIR)
			form->scales[k].column = spell_out_part(maker, part);
		form->idle_cost[k] = scale_in(&part->scale, part->idle_cost);
		form->idle_error[k] = scale_error(&part->scale, part->idle_cost);
		form->user_cost[k] = part->user_cost;
		form->goal.terms[k] = part->term;
		form->family_of[k] = -1;
		if (part->rows)
			*part->rows = k;
	}
}

/* Gives the family the runs of the groups that have rows, by the rows before each. */
static void
write_runs(Maker *maker, Family *family, const Grouping *groups, const int32_t *before)
{
	Arena *arena = maker->draft->arena;
	int32_t n_classes = groups->column < 0 ? 0 : groups->n_classes;
	int32_t *first = TAKE_ZEROED(arena, int32_t, n_classes + 2) + 1;
	VaRun *runs = TAKE(arena, VaRun, groups->first[n_classes] + 1);
	int32_t count = 0;

	for (int32_t class = 0; class < n_classes; class ++)
	{
		FOR_EACH_RUN (run, groups, class)
		{
			runs[count] = (VaRun){before[run->first], before[run->end]};
			count += runs[count].first < runs[count].end;
			maker->form->pair_entries +=
				(double) MIN(before[run->end] - before[run->first], LONG_RUN) / n_classes;
			env_tick(arena->env, 2);
		}
		first[class + 1] = count;
	}
	family->rows = (Grouping){groups->column, maker->form->n_rows, n_classes, first,
							  runs,           groups->is_plain};
}

static void
write_family(Maker *maker, Family *family, const Sums *sums, int32_t row)
{
	Form *form = maker->form;
	int32_t *before = TAKE(&maker->draft->scratch, int32_t, sums->grouping.n_groups + 1);

	*family =
		(Family){.scale = sums->part.scale, .first_row = row, .n_rows = sums->n_rows};
	for (int32_t group = 0; group < sums->grouping.n_groups; group++)
	{
		env_tick(form->env, 16);
		before[group] = row;
		if (sums->part.rows)
			sums->part.rows[group] = has_row(sums, group) ? row : -1;
		if (!has_row(sums, group))
			continue;
		form->family_of[row] = (int32_t) (family - form->families);
		form->beside[row] = sums->best ? sums->best[group].beside : -INFINITY;
		form->goal.terms[row++] = term_of_group(sums, group);
	}
	before[sums->grouping.n_groups] = row;
	write_runs(maker, family, &sums->grouping, before);
}

static void
write_families(Maker *maker)
{
	Family *family = maker->form->families;
	int32_t row = maker->form->n_costs;

	for (const Sums *sums = maker->sums; sums < maker->sums + maker->n_sums; sums++)
		if (!sums->is_dense)
		{
			write_family(maker, family++, sums, row);
			row += sums->n_rows;
		}
}

static void
add_forced(Maker *maker, const Table *table, Pick pick)
{
	Form *form = maker->form;

	for (int k = 0; k < form->n_costs; k++)
		scale_add(&form->scales[k], &form->constants[k],
				  part_value(&maker->costs[k], table, pick.id), pick.units);
	for (int f = 0; f < form->n_families; f++)
		family_add_pick(form->env, &form->families[f], table, pick, form->constants);
	env_tick(form->env, 4 * (int64_t) form->n_costs);
}

/* What the stages have taken out of the table. */
static void
write_constants(Maker *maker)
{
	Form *form = maker->form;

	for (const Stage *stage = form->stages; stage < form->stages + form->n_stages;
		 stage++)
	{
		for (int32_t i = 0; i < stage->n_forced; i++)
			add_forced(maker, stage[-1].table, stage->forced[i]);
		for (int k = 0; stage->twins && k < form->n_costs; k++)
			if (maker->costs[k].group == EVERY_PAIR)
				scale_add(&form->scales[k], &form->constants[k],
						  sum_value(&stage->twins->shifts[form->scales[k].column]), 1);
	}
}

static bool
are_opposite(const Form *form, int k, int l)
{
	if (fabs(form->scales[k].unit) != fabs(form->scales[l].unit) ||
		form->idle_cost[k] != -form->idle_cost[l] ||
		extra_reach(form, k) + extra_reach(form, l) > 0 ||
		sum_value(&form->constants[k]) != -sum_value(&form->constants[l]))
		return false;
	if (form->scales[k].column == form->scales[l].column)
		return form->scales[k].unit != form->scales[l].unit;
	for (int32_t pair = 0; pair < form->table->n_pairs; pair++)
	{
		if (form_cost(form, pair, k) != -form_cost(form, pair, l))
			return false;
		env_tick_at(form->env, pair);
	}
	return true;
}

/* An error that is given as e and -e is no better or worse off than under "absolute". */
static void
pair_opposites(Form *form, Arena *arena)
{
	Goal *goal = &form->goal;
	int n_paired = 0;

	form->opposite = TAKE(arena, int, form->n_costs);
	for (int k = 0; k < form->n_costs; k++)
	{
		const Term *term = &goal->terms[k];
		int l = 0;

		while (l < k && (form->opposite[l] >= 0 || !are_opposite(form, k, l)))
			l++;
		form->opposite[k] = l < k ? l : -1;
		if (l == k)
			continue;
		form->opposite[l] = k;
		n_paired += k < goal->n_tied ? 2 : 0;
		if (term->weight > 0 && term->weight == goal->terms[l].weight &&
			term->divisor == goal->terms[l].divisor &&
			term->offset == -goal->terms[l].offset)
			goal->least = MAX(goal->least, 0);
	}
	if (n_paired == goal->n_tied)
		goal->n_tied = 0;
}

void
write_rows(Maker *maker)
{
	Form *form = maker->form;
	Arena *arena = maker->draft->arena;

	va_assert(form->n_costs <= MOST_COSTS);
	form->goal.terms = TAKE(arena, Term, form->n_rows);
	form->family_of = TAKE(arena, int32_t, form->n_rows);
	form->beside = TAKE(arena, double, form->n_rows);
	form->constants = TAKE_ZEROED(arena, Sum, form->n_rows);
	form->workspace->sums = TAKE(arena, Sum, form->n_rows);
	write_costs(maker);
	write_families(maker);
	write_constants(maker);
	write_extras(maker);
	pair_opposites(form, arena);
}
