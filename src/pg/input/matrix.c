/*
 * matrix.c
 *	  Noticing a source that has a row for each worker and a column for each job.
 *
 * Detection takes such a table's first cell for the job and the others for costs,
 * which gives an answer to a problem that nobody posed.  What gives it away is
 * that a real problem offers choices, so its keys come up again and again.
 */
#include "postgres.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"

#include "matrix.h"

#define TALLEST 100 /* rows for each cell, while a job takes one worker */

static bool
could_be_cell(const Source *source, const KeyColumn *key)
{
	const SourceColumn *column = &source->columns[key->place];
	NumberType type;

	return key->origin == KEY_BY_POSITION && !column->is_reference &&
		   number_type_lookup(column->type, &type) && !type.is_array;
}

static char *
unpivot_query(const Source *source, int label, const Bitmapset *cells)
{
	StringInfoData query;

	initStringInfo(&query);
	appendStringInfo(
		&query,
		"SELECT m.%s AS worker, cell.key AS job, cell.value::numeric AS cost "
		"FROM %s AS m, jsonb_each_text(to_jsonb(m)",
		quote_identifier(source->columns[label].name),
		source->relation ? source->relation : "(...)");
	for (int place = 0; place < source->n_columns; place++)
		if (!bms_is_member(place, cells))
			appendStringInfo(&query, " - %s",
							 quote_literal_cstr(source->columns[place].name));
	appendStringInfoString(&query, ") AS cell");
	return query.data;
}

MatrixShape
matrix_shape(const Source *source, const Layout *layout, bool jobs_have_room)
{
	const KeyColumn *worker = &layout->keys[WORKER];
	MatrixShape shape = {.jobs_have_room = jobs_have_room};

	if (!could_be_cell(source, &layout->keys[JOB]))
		return shape;

	Bitmapset *cells = bms_make_singleton(layout->keys[JOB].place);

	for (int i = 0; i < layout->n_cost_columns; i++)
	{
		if (layout->costs[i].type.is_array)
			return shape;
		cells = bms_add_member(cells, layout->costs[i].place);
	}
	shape.worker_is_cell =
		source->columns[0].is_surrogate && could_be_cell(source, worker);
	if (shape.worker_is_cell)
		cells = bms_add_member(cells, worker->place);

	int label = shape.worker_is_cell ? 0 : worker->place;

	shape.n_cells = bms_num_members(cells);
	shape.label_is_string =
		TypeCategory(source->columns[label].type) == TYPCATEGORY_STRING;
	shape.unpivot = unpivot_query(source, label, cells);
	return shape;
}

/*
 * Of n costs among R whole numbers, about n^2 / 2R pairs would be equal.  If many
 * should be and none is, they are keys.
 */
static bool
are_serial_numbers(const KeySet *keys, int64 n_rows)
{
	double lowest = INFINITY;
	double highest = -INFINITY;
	bool out_of_range = false;
	NumberType type;

	if (keys->count < n_rows || !number_type_lookup(keys->type->oid, &type))
		return false;
	for (int32 id = 0; id < keys->count; id++)
	{
		double value = number_to_double(&type, keys->keys[id], &out_of_range);

		CHECK_FOR_INTERRUPTS();
		if (value != floor(value))
			return false;
		lowest = Min(lowest, value);
		highest = Max(highest, value);
	}
	return (double) n_rows * (double) n_rows > 20 * (highest - lowest + 1);
}

bool
matrix_is_likely(const MatrixShape *shape, int64 n_rows, const KeySet keys[2])
{
	int64 n_workers = keys[WORKER].count;
	int64 n_jobs = keys[JOB].count;

	if (!shape->unpivot ||
		(!shape->jobs_have_room && n_rows > TALLEST * (int64) shape->n_cells &&
		 n_jobs > n_rows / 4) ||
		are_serial_numbers(&keys[JOB], n_rows))
		return false;
	if (n_rows == n_workers)
		return true;
	if (!shape->worker_is_cell || n_rows == n_workers * n_jobs)
		return false;

	/*
	 * Both keys are cells, which repeat by chance.  Look for rows that have names,
	 * make a square, or are too few even to connect the keys.
	 */
	return shape->label_is_string || (n_rows == shape->n_cells && n_rows >= 4) ||
		   n_rows < n_workers + n_jobs - 1;
}

int
matrix_errhint(const MatrixShape *shape)
{
	return errhint(
		"If it has a row for each worker and a column for each job, unpivot it: %s",
		shape->unpivot);
}
