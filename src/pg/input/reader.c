/*
 * reader.c
 *	  Turning rows into the key ids and costs that the core takes.
 *
 * reader_add() runs once for each source row, and should cost no more than
 * fetching that row did.  It allocates nothing for ordinary values, and leaves
 * every unusual one to a function that is out of line.
 */
#include "postgres.h"

#include <math.h>

#include "access/tupmacs.h"
#include "utils/array.h"
#include "utils/float.h"

#include "matrix.h"
#include "reader.h"

#define BATCH_ROWS 512
#define FIRST_BATCH_COSTS 128 /* small groups of the aggregate should stay small */

/* For use inside ereport(). */
static int
errdetail_row(Reader *reader, const Datum *values)
{
	KeyColumn *keys = reader->layout->keys;

	const char *job = key_to_label(&keys[JOB].type, values[keys[JOB].place]);

	if (!keys[WORKER].name)
		return errdetail("The row has part \"%s\".", job);
	return errdetail("The row has %s \"%s\" and %s \"%s\".",
					 layout_side_name(reader->layout, WORKER),
					 key_to_label(&keys[WORKER].type, values[keys[WORKER].place]),
					 layout_side_name(reader->layout, JOB), job);
}

static int
errhint_forbid(const Reader *reader, const char *values)
{
	return reader->layout->has_parts ? errhint("To leave a row out, use NULL.")
									 : errhint("To forbid a pair, use %s.", values);
}

const char *
reader_cost_name(const Reader *reader, int k)
{
	const CostColumn *column = reader->layout->costs;
	int last = reader->layout->n_cost_columns - 1;

	if (last < 0)
		return "cost";
	for (int i = 0; i < last && k >= reader->widths[i]; i++, column++)
		k -= reader->widths[i];
	return column->type.is_array ? psprintf("%s[%d]", column->name, k + 1) : column->name;
}

static void
resize_batch(Reader *reader, int32 room, int n_costs)
{
	size_t old_room = reader->room;

	for (Side side = WORKER; side <= JOB; side++)
		reader->ids[side] = host_resize(reader->host, reader->ids[side],
										old_room * sizeof(int32), room * sizeof(int32));
	reader->costs = host_resize(
		reader->host, reader->costs, old_room * reader_stride(reader) * sizeof(double),
		(size_t) room * (n_costs + reader->layout->n_attributes) * sizeof(double));
	reader->room = room;
	reader->n_costs = n_costs;
}

/* Costs are only added before the first allowed row, while the batch is empty. */
static void
add_costs(Reader *reader, int count)
{
	if (count > VA_MAX_COSTS - reader->n_costs)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a problem can have at most %d %ss", VA_MAX_COSTS,
					   layout_cost_word(reader->layout)),
				errdetail("The rows of %s have %d.", reader->layout->label,
						  reader->n_costs + count));

	int n_costs = reader->n_costs + count;

	resize_batch(reader, Max(FIRST_BATCH_COSTS / Max(n_costs, 1), 1), n_costs);
	if (reader->n_unknown_widths == 0)
		options_check_costs(reader->options, n_costs);
}

void
reader_init(Reader *reader, Host *host, Layout *layout, const Options *options)
{
	*reader = (Reader){.host = host, .layout = layout, .options = options};
	for (Side side = WORKER; side <= JOB; side++)
		keyset_init(&reader->keys[side], &layout->keys[side].type, host);
	labels_init(&reader->labels, host, layout);
	reader->widths = host_alloc(host, layout->n_cost_columns, sizeof(int));
	for (int i = 0; i < layout->n_cost_columns; i++)
	{
		reader->widths[i] = layout->costs[i].type.is_array ? 0 : 1;
		reader->n_unknown_widths += layout->costs[i].type.is_array;
	}
	add_costs(reader, Max(layout->n_cost_columns, 1) - reader->n_unknown_widths);
}

static inline int
array_width(ArrayType *array)
{
	if (ARR_NDIM(array) == 1)
		return ARR_DIMS(array)[0];
	return ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
}

static inline bool
element_is_null(const bits8 *present, int i)
{
	return present && !(present[i / 8] & 1 << i % 8);
}

static inline void
release_array(ArrayType *array, Datum value)
{
	if (PointerGetDatum(array) != value)
		pfree(array);
}

static pg_noinline void
learn_widths(Reader *reader, const Datum *values, const bool *nulls)
{
	for (int i = 0; i < reader->layout->n_cost_columns; i++)
	{
		const CostColumn *column = &reader->layout->costs[i];

		if (reader->widths[i] > 0 || nulls[column->place])
			continue;

		ArrayType *array = DatumGetArrayTypeP(values[column->place]);

		reader->widths[i] = array_width(array);
		release_array(array, values[column->place]);
		if (reader->widths[i] == 0)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("%s array \"%s\" is empty", layout_cost_word(reader->layout),
						   column->name),
					errdetail_row(reader, values), errhint_forbid(reader, "NULL"));
		reader->n_unknown_widths--;
		add_costs(reader, reader->widths[i]);
	}
}

static bool
has_no_value(const CostColumn *column, Datum value)
{
	if (!column->type.is_array)
		return false;

	ArrayType *array = DatumGetArrayTypeP(value);
	int width = array_width(array);
	int n_null = 0;

	while (n_null < width && element_is_null(ARR_NULLBITMAP(array), n_null))
		n_null++;
	release_array(array, value);
	return n_null == width;
}

/* A row with a NULL key is an error, unless it is blank, as a spreadsheet's can be. */
static pg_noinline void
skip_blank_row(Reader *reader, const Datum *values, const bool *nulls)
{
	Layout *layout = reader->layout;
	Side side =
		nulls[layout->keys[WORKER].place] && layout->keys[WORKER].name ? WORKER : JOB;
	KeyColumn *other = &layout->keys[other_side(side)];
	bool blank = nulls[other->place];

	for (int i = 0; blank && i < layout->n_cost_columns; i++)
		blank = nulls[layout->costs[i].place] ||
				has_no_value(&layout->costs[i], values[layout->costs[i].place]);
	reader->n_blank++;
	if (blank)
		return;

	long long row = reader->n_rows + reader->n_blank;
	bool empty_cell = (side == JOB || layout->matrix.worker_is_cell) &&
					  matrix_is_likely(&layout->matrix, reader->n_rows, reader->keys);

	ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
			errmsg("%s key \"%s\" is NULL", layout_side_name(layout, side),
				   layout->keys[side].name),
			nulls[other->place]
				? errdetail("It is in row %lld of %s.", row, layout->label)
				: errdetail("It is in row %lld of %s, which has %s \"%s\".", row,
							layout->label, layout_side_name(layout, other_side(side)),
							key_to_label(&other->type, values[other->place])),
			empty_cell ? matrix_errhint(&layout->matrix)
					   : errhint("Leave such rows out with a WHERE clause."));
}

/* Returns only if cost k, which is not finite, is the one that forbids a pair. */
static pg_noinline void
check_odd_cost(Reader *reader, const Datum *values, int k, double cost, bool out_of_range)
{
	const char *forbidding =
		reader->options->maximize ? "NULL or -Infinity" : "NULL or Infinity";
	const char *word = layout_cost_word(reader->layout);

	if (out_of_range)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("%s \"%s\" is out of range for double precision", word,
					   reader_cost_name(reader, k)),
				errdetail_row(reader, values),
				errhint("Rescale or round the %ss.", word));
	if (isnan(cost) || (cost < 0) != reader->options->maximize ||
		reader->layout->has_parts)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s \"%s\" is %s", word, reader_cost_name(reader, k),
					   float8out_internal(cost)),
				errdetail_row(reader, values), errhint_forbid(reader, forbidding));
}

static pg_noinline void
note_large_cost(Reader *reader, const NumberType *type, Datum value, int k, double cost)
{
	/*
	 * Doubles were rounded before they came, and no cost is known while a width is not.
	 */
	if (type->kind == NUMBER_FLOAT8 || reader->n_unknown_widths > 0)
		return;
	if (!reader->large)
		reader->large =
			host_alloc_zeroed(reader->host, reader->n_costs, sizeof(LargeCosts));

	double *least = &reader->large[k].least_rounded[cost < 0];

	reader->large[k].occur[cost < 0] = true;
	if ((*least == 0 || fabs(cost) < *least) && number_is_rounded(type, value))
		*least = fabs(cost);
}

/* Stores cost k of the row, and returns whether it allows the pair. */
static inline bool
read_cost(Reader *reader, const Datum *values, const NumberType *type, Datum value,
		  double *costs, int k)
{
	bool out_of_range = false;

	costs[k] = number_to_double(type, value, &out_of_range);
	if (likely(fabs(costs[k]) < LARGE_NUMBER))
		return true;
	if (isfinite(costs[k]))
		note_large_cost(reader, type, value, k, costs[k]);
	else
		check_odd_cost(reader, values, k, costs[k], out_of_range);
	return isfinite(costs[k]);
}

/* The same for the array in cost column i, which starts at cost k. */
static pg_noinline bool
read_array(Reader *reader, const Datum *values, int i, double *costs, int k)
{
	const CostColumn *column = &reader->layout->costs[i];
	const NumberType *type = &column->type;
	ArrayType *array = DatumGetArrayTypeP(values[column->place]);
	const bits8 *present = ARR_NULLBITMAP(array);
	const char *element = ARR_DATA_PTR(array);
	int width = array_width(array);
	bool allowed = true;

	if (width != reader->widths[i])
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s array \"%s\" has length %d, but %d in an earlier row",
					   layout_cost_word(reader->layout), column->name, width,
					   reader->widths[i]),
				errdetail_row(reader, values));
	for (int e = 0; e < width; e++)
	{
		if (element_is_null(present, e))
		{
			allowed = false;
			continue;
		}
		allowed &=
			read_cost(reader, values, type,
					  fetch_att(element, type->by_value, type->length), costs, k + e);
		element = att_addlength_pointer(element, type->length, element);
		element = (const char *) att_align_nominal(element, type->alignment);
	}
	release_array(array, values[column->place]);
	return allowed;
}

static double
read_summed(Reader *reader, const Datum *values, const AttributeColumn *column)
{
	bool out_of_range = false;
	double value =
		number_to_double(&column->number_type, values[column->place], &out_of_range);

	if (!isfinite(value))
		ereport(ERROR,
				errcode(out_of_range ? ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE
									 : ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("column \"%s\", which a limit sums, is %s", column->name,
					   out_of_range ? "out of range for double precision"
									: float8out_internal(value)),
				errdetail_row(reader, values),
				errhint("To forbid a pair, make a cost NULL."));
	return value;
}

/* A forbidden row adds to no sum, but its labels occur. */
static pg_noinline void
read_attributes(Reader *reader, const Datum *values, const bool *nulls, bool allowed)
{
	size_t row = reader->n_waiting;
	double *numbers = reader->costs + row * reader_stride(reader) + reader->n_costs;

	for (int a = 0; a < reader->layout->n_attributes; a++)
	{
		const AttributeColumn *column = &reader->layout->attributes[a];

		if (column->is_label)
			numbers[a] = labels_intern(&reader->labels, a, values[column->place],
									   nulls[column->place]);
		else
			numbers[a] = allowed && !nulls[column->place]
							 ? read_summed(reader, values, column)
							 : 0;
	}
	if (!allowed && reader->labels.n_by > 1)
		labels_note_forbidden(&reader->labels,
							  (int32[]){reader->ids[WORKER][row], reader->ids[JOB][row]},
							  numbers);
}

/* Gives the waiting rows to pairs, which is made if it is NULL. */
static VaPairs *
hand_over(const Reader *reader, VaPairs *pairs, int n_costs)
{
	if (!pairs)
		pairs =
			va_pairs_create(&reader->host->hooks, n_costs + reader->layout->n_attributes,
							reader->number_rows);
	va_pairs_add(pairs, reader->n_waiting, reader->ids[WORKER], reader->ids[JOB],
				 reader->costs);
	return pairs;
}

pg_noinline void
reader_make_room(Reader *reader)
{
	if (reader->room < BATCH_ROWS)
		resize_batch(reader, Min(2 * reader->room, BATCH_ROWS), reader->n_costs);
	else if (reader->repeatable)
		resize_batch(reader, reader->room + reader->room / 2, reader->n_costs);
	else
	{
		reader->pairs = hand_over(reader, reader->pairs, reader->n_costs);
		reader->n_waiting = 0;
	}
}

bool
reader_add(Reader *reader, const Datum *values, const bool *nulls)
{
	const Layout *layout = reader->layout;
	int worker = layout->keys[WORKER].place;
	int job = layout->keys[JOB].place;

	if (unlikely(nulls[worker] || nulls[job]))
	{
		skip_blank_row(reader, values, nulls);
		return false;
	}
	if (unlikely(reader->n_unknown_widths > 0))
		learn_widths(reader, values, nulls);
	if (unlikely(reader->n_waiting == reader->room))
		reader_make_room(reader);

	size_t row = reader->n_waiting;
	bool allowed = true;

	reader->n_rows++;
	reader->ids[WORKER][row] = keyset_intern(&reader->keys[WORKER], values[worker]);
	reader->ids[JOB][row] = keyset_intern(&reader->keys[JOB], values[job]);
	if (unlikely(layout->n_cost_columns == 0))
		reader->costs[row * reader_stride(reader)] = 0;
	for (int i = 0, k = 0; i < layout->n_cost_columns; k += reader->widths[i++])
	{
		const CostColumn *column = &layout->costs[i];
		double *costs = reader->costs + row * reader_stride(reader);

		if (unlikely(nulls[column->place]))
			allowed = false;
		else if (column->type.is_array)
			allowed &= read_array(reader, values, i, costs, k);
		else
			allowed &=
				read_cost(reader, values, &column->type, values[column->place], costs, k);
	}
	if (unlikely(layout->n_attributes > 0 || !allowed))
		read_attributes(reader, values, nulls, allowed);
	reader->n_waiting += allowed;
	reader->n_pairs += allowed;
	if (unlikely(reader->n_pairs > VA_MAX_PAIRS))
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("a problem can have at most %d allowed rows", VA_MAX_PAIRS));
	return allowed;
}

int
reader_count_costs(const Reader *reader)
{
	if (reader->n_unknown_widths == 0)
		return reader->n_costs;

	/* Some array column was never seen, so there are no pairs and any width will do. */
	int n_costs = Max(Min(reader->n_costs + reader->n_unknown_widths, VA_MAX_COSTS),
					  options_implied_costs(reader->options));

	options_check_costs(reader->options, n_costs);
	return n_costs;
}

VaPairs *
reader_pairs(Reader *reader)
{
	return hand_over(reader, reader->pairs, reader_count_costs(reader));
}
