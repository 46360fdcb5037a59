/*
 * batch.c
 *	  Reading ordinary rows a column at a time.
 *
 * The numbers are converted first.  If any is unusual, nothing has happened yet, and the
 * rows take the way of single ones.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"

#include "reader.h"

/* Some rows of one column, and where their numbers go. */
typedef struct Run
{
	const Datum *values;
	int count;
	double *numbers;
	size_t stride;
} Run;

/* It is inlined for each common kind.  Returns whether all are ordinary. */
static pg_attribute_always_inline bool
convert_as(const NumberType *type, Run run)
{
	bool is_ordinary = true;

	for (int i = 0; i < run.count; i++)
	{
		bool out_of_range = false;
		double number = number_to_double(type, run.values[i], &out_of_range);

		run.numbers[i * run.stride] = number;
		is_ordinary &= fabs(number) < LARGE_NUMBER;
	}
	return is_ordinary;
}

static bool
convert(const NumberType *type, Run run)
{
	if (type->is_array)
		return false;
	if (type->kind == NUMBER_INT4)
		return convert_as(&(NumberType){.kind = NUMBER_INT4}, run);
	if (type->kind == NUMBER_FLOAT8)
		return convert_as(&(NumberType){.kind = NUMBER_FLOAT8}, run);
	return convert_as(type, run);
}

static bool
add_ordinary_rows(Reader *reader, const Batch *batch, int start, int count)
{
	const Layout *layout = reader->layout;
	size_t stride = reader_stride(reader);
	double *numbers = reader->costs + reader->n_waiting * stride;

	if (batch->has_nulls || reader->n_unknown_widths > 0 || layout->n_cost_columns == 0 ||
		reader->n_pairs > VA_MAX_PAIRS - count)
		return false;
	for (int k = 0; k < layout->n_cost_columns; k++)
		if (!convert(&layout->costs[k].type,
					 (Run){batch->values[layout->costs[k].place] + start, count,
						   numbers++, stride}))
			return false;
	for (int a = 0; a < layout->n_attributes; a++, numbers++)
	{
		const AttributeColumn *column = &layout->attributes[a];
		const Datum *values = batch->values[column->place] + start;

		if (!column->is_label &&
			!convert(&column->number_type, (Run){values, count, numbers, stride}))
			return false;
		for (int i = 0; column->is_label && i < count; i++)
			numbers[i * stride] = labels_intern(&reader->labels, a, values[i], false);
	}
	for (Side side = WORKER; side <= JOB; side++)
		keyset_intern_many(&reader->keys[side],
						   batch->values[layout->keys[side].place] + start, count,
						   reader->ids[side] + reader->n_waiting);
	reader->n_rows += count;
	reader->n_waiting += count;
	reader->n_pairs += count;
	return true;
}

static pg_noinline void
add_single_rows(Reader *reader, const Batch *batch, int start, int count)
{
	Datum *values = palloc(batch->n_columns * sizeof(Datum));
	bool *nulls = palloc(batch->n_columns * sizeof(bool));

	for (int row = start; row < start + count; row++)
	{
		for (int place = 0; place < batch->n_columns; place++)
		{
			nulls[place] = batch->has_nulls && batch->nulls[place][row];
			values[place] = nulls[place] ? (Datum) 0 : batch->values[place][row];
		}
		CHECK_FOR_INTERRUPTS();
		reader_add(reader, values, nulls);
	}
	pfree(values);
	pfree(nulls);
}

void
reader_add_batch(Reader *reader, const Batch *batch)
{
	for (int done = 0, count; done < batch->count; done += count)
	{
		if (reader->n_waiting == reader->room)
			reader_make_room(reader);
		count = Min(batch->count - done, reader->room - reader->n_waiting);
		if (!add_ordinary_rows(reader, batch, done, count))
			add_single_rows(reader, batch, done, count);
	}
}
