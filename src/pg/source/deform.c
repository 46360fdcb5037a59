/*
 * deform.c
 *	  What heap_deform_tuple() does, for a page of tuples and only as far as needed.
 *
 * Up to the first attribute of variable length, tuples without NULLs have each at the
 * same offset, and so are read a column at a time.  The others are walked through.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/tupmacs.h"

#include "deform.h"

typedef struct Field
{
	int16 length;
	bool by_value;
	int alignment; /* in bytes */
	int offset;    /* if it is one of the fixed */
	Datum *values; /* NULL if no column needs it */
	bool *nulls;
} Field;

struct Deformer
{
	int n_fields;
	Field *fields;
	int n_fixed;
	int fixed_size;
	Batch batch;
};

Deformer *
deformer_create(TupleDesc relation, const int *attributes, int n_columns)
{
	Deformer *deformer = palloc0(sizeof(Deformer));

	for (int i = 0; i < n_columns; i++)
		deformer->n_fields = Max(deformer->n_fields, attributes[i] + 1);
	deformer->fields = palloc0(deformer->n_fields * sizeof(Field));
	for (int i = 0; i < deformer->n_fields; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(relation, i);
		Field *field = &deformer->fields[i];

		field->length = attribute->attlen;
		field->by_value = attribute->attbyval;
		field->alignment = (int) att_align_nominal(1, attribute->attalign);
		if (deformer->n_fixed < i || field->length < 0)
			continue;
		field->offset = (int) TYPEALIGN(field->alignment, deformer->fixed_size);
		deformer->fixed_size = field->offset + field->length;
		deformer->n_fixed++;
	}
	deformer->batch = (Batch){.n_columns = n_columns,
							  .values = palloc(n_columns * sizeof(Datum *)),
							  .nulls = palloc(n_columns * sizeof(bool *))};
	for (int i = 0; i < n_columns; i++)
	{
		Field *field = &deformer->fields[attributes[i]];

		if (!field->values)
		{
			field->values = palloc(MaxHeapTuplesPerPage * sizeof(Datum));
			field->nulls = palloc(MaxHeapTuplesPerPage * sizeof(bool));
		}
		deformer->batch.values[i] = field->values;
		deformer->batch.nulls[i] = field->nulls;
	}
	return deformer;
}

int
deformer_n_attributes(const Deformer *deformer)
{
	return deformer->n_fields;
}

/* It is inlined for each common length. */
static pg_attribute_always_inline void
fetch_column(Datum *restrict values, const HeapTupleHeader *tuples, int count, int offset,
			 bool by_value, int length)
{
	for (int row = 0; row < count; row++)
		values[row] = fetch_att((const char *) tuples[row] + offset, by_value, length);
}

static void
fetch_fixed(const Deformer *deformer, const HeapTupleHeader *tuples, int count)
{
	for (const Field *field = deformer->fields;
		 field < deformer->fields + deformer->n_fixed; field++)
	{
		int offset = tuples[0]->t_hoff + field->offset;

		if (!field->values)
			continue;
		if (field->by_value && field->length == sizeof(int32))
			fetch_column(field->values, tuples, count, offset, true, sizeof(int32));
		else if (field->by_value && field->length == sizeof(Datum))
			fetch_column(field->values, tuples, count, offset, true, sizeof(Datum));
		else
			fetch_column(field->values, tuples, count, offset, field->by_value,
						 field->length);
	}
}

/* Starts at this field and offset.  Without "present" there are no NULLs. */
static pg_attribute_always_inline void
walk(Deformer *deformer, HeapTupleHeader tuple, int row, int first, size_t offset,
	 const bits8 *present)
{
	const char *data = (const char *) tuple + tuple->t_hoff;

	for (int i = first; i < deformer->n_fields; i++)
	{
		const Field *field = &deformer->fields[i];

		if (present && att_isnull(i, present))
		{
			if (field->values)
				deformer->batch.has_nulls = field->nulls[row] = true;
			continue;
		}

		/* A varlena with a short header is not aligned, and never starts with a 0. */
		if (field->length != -1 || data[offset] == 0)
			offset = TYPEALIGN(field->alignment, offset);
		if (field->values)
			field->values[row] = fetch_att(data + offset, field->by_value, field->length);
		offset = att_addlength_pointer(offset, field->length, data + offset);
	}
}

const Batch *
deformer_run(Deformer *deformer, const HeapTupleHeader *tuples, int count)
{
	Batch *batch = &deformer->batch;
	int oddities = 0;

	batch->count = count;
	batch->has_nulls = false;
	for (int row = 0; row < count; row++)
		oddities |= (tuples[row]->t_infomask & HEAP_HASNULL) |
					(tuples[row]->t_hoff ^ tuples[0]->t_hoff);
	if (oddities == 0)
	{
		fetch_fixed(deformer, tuples, count);
		for (int row = 0; deformer->n_fixed < deformer->n_fields && row < count; row++)
			walk(deformer, tuples[row], row, deformer->n_fixed, deformer->fixed_size,
				 NULL);
		return batch;
	}
	for (int i = 0; i < batch->n_columns; i++)
		memset(batch->nulls[i], false, count * sizeof(bool));
	for (int row = 0; row < count; row++)
		walk(deformer, tuples[row], row, 0, 0,
			 tuples[row]->t_infomask & HEAP_HASNULL ? tuples[row]->t_bits : NULL);
	return batch;
}
