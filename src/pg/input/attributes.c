/*
 * attributes.c
 *	  Each column is read once as a label and once as a number, however many limits use
 *	  it.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "attributes.h"

static int
find_or_add(Layout *layout, AttributeColumn column)
{
	for (int a = 0; a < layout->n_attributes; a++)
		if (layout->attributes[a].place == column.place &&
			layout->attributes[a].is_label == column.is_label)
			return a;
	if (layout->n_attributes == VA_MAX_ATTRIBUTES)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("limits and totals_by can use at most %d columns besides the keys",
					   VA_MAX_ATTRIBUTES));
	if (!layout->attributes)
		layout->attributes = palloc(VA_MAX_ATTRIBUTES * sizeof(AttributeColumn));
	layout->attributes[layout->n_attributes] = column;
	return layout->n_attributes++;
}

int
attribute_of_label(Layout *layout, const Source *source, int place, const char *option)
{
	const SourceColumn *column = &source->columns[place];

	for (Side side = WORKER; side <= JOB; side++)
		if (layout->keys[side].place == place)
			return side == WORKER ? VA_WORKER : VA_JOB;

	int a = find_or_add(
		layout,
		(AttributeColumn){.name = column->name, .place = place, .is_label = true});

	if (!key_type_init(&layout->attributes[a].label_type, column->type,
					   column->collation))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("%s cannot group by column \"%s\": type %s has no order", option,
					   column->name, format_type_be(column->type)),
				errhint("Cast it in the source."));
	return a;
}

int
attribute_of_sum(Layout *layout, const Source *source, int place, const char *option)
{
	const SourceColumn *column = &source->columns[place];
	AttributeColumn sum = {.name = column->name, .place = place};

	if (!number_type_lookup(column->type, &sum.number_type) || sum.number_type.is_array)
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("%s cannot sum column \"%s\" of type %s", option, column->name,
				   format_type_be(column->type)),
			errhint(
				"Give the source a column that is a number, money or an interval.  To count values, use distinct_X_at_least or distinct_X_at_most."));
	return find_or_add(layout, sum);
}
