/*
 * extras_write.c
 *	  Putting the extra variables into the form, as sparse columns of its rows.
 */
#include "rows.h"

void
begin_extra(Maker *maker, ExtraKind kind, Units most, bool is_whole)
{
	Form *form = maker->form;

	if (form->n_extras == VA_MAX_PAIRS)
		env_refuse(form->env);
	RESERVE(form->env, form->extras, form->n_extras + 1);
	form->extras[form->n_extras++] = (ExtraColumn){.kind = kind,
												   .is_whole = is_whole,
												   .most = most,
												   .first = maker->n_entries,
												   .origin = -1};
}

void
add_entry(Maker *maker, int32_t row, double value)
{
	Form *form = maker->form;
	ExtraColumn *extra = &form->extras[form->n_extras - 1];

	if (maker->n_entries == VA_MAX_PAIRS)
		env_refuse(form->env);
	RESERVE(form->env, form->extra_entries, maker->n_entries + 1);
	form->extra_entries[maker->n_entries++] = (RowEntry){row, value};
	form->extra_reach[row] += fabs(value) * extra->most;
	if (extra->count++ == 0 && extra->kind != EXTRA_LEVEL && form->extra_of_row[row] < 0)
		form->extra_of_row[row] = form->n_extras - 1;
	env_tick(form->env, 8);
}

/* -1 if the form has left it out. */
static int32_t
form_row(const Maker *maker, LimitRow row)
{
	const int32_t *rows = maker->rows_of_limit[row.limit][row.is_least];

	return rows ? rows[row.group] : -1;
}

static void
write_own_extra(Maker *maker, int32_t e, const ExtraTerm *terms, int32_t n_terms)
{
	const Extra *extra = &maker->instance->extras.items[e];

	begin_extra(maker, extra->kind, extra->most, extra->is_whole);
	maker->form->extras[maker->form->n_extras - 1].origin = e;
	add_entry(maker, form_row(maker, extra->row), -extra->step);
	for (const ExtraTerm *term = terms; term < terms + n_terms; term++)
		if (form_row(maker, term->row) >= 0)
			add_entry(maker, form_row(maker, term->row), term->value);
	for (int k = 0; k < maker->n_costs; k++)
	{
		const Piece *part = &maker->costs[k];
		double price = part->prices ? part->prices[(size_t) e * part->price_stride] : 0;

		if (price != 0)
			add_entry(maker, k, scale_in(&part->scale, price));
	}
	env_tick(maker->form->env, maker->n_costs);
}

void
write_extras(Maker *maker)
{
	Form *form = maker->form;
	const Extras *extras = &maker->instance->extras;
	Arena *arena = maker->draft->arena;

	if (extras->count == 0 && !maker->leveller)
		return;
	form->extra_reach = TAKE_ZEROED(arena, double, form->n_rows);
	form->workspace->excesses = TAKE(arena, double, form->n_rows);
	form->extra_of_row = TAKE(arena, int32_t, form->n_rows);
	memset(form->extra_of_row, -1, (size_t) form->n_rows * sizeof(int32_t));
	for (int32_t e = 0, start = 0, end = 0; e < extras->count; e++, start = end)
	{
		while (end < extras->n_terms && extras->terms[end].extra == e)
			end++;
		if (form_row(maker, extras->items[e].row) >= 0)
			write_own_extra(maker, e, end > start ? &extras->terms[start] : NULL,
							end - start);
	}
	if (maker->leveller)
		write_level_extras(maker);
	write_bends(maker);
	arena_adopt(arena, form->extras);
	arena_adopt(arena, form->extra_entries);
}
