/*
 * sides.c
 *	  From the rows of each side to the core's points, and back to the source's rows.
 *
 * A row's pairs mean what they would in the join.  A NULL in a condition leaves it with
 * none, and a NULL in the cost forbids them.  Whatever would be an error in the join is
 * left for that to raise.
 */
#include "postgres.h"

#include <math.h>

#include "executor/executor.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "utils/fmgrprotos.h"
#include "utils/geo_decls.h"
#include "utils/memutils.h"

#include "distance.h"
#include "sides.h"

#define ODD_VALUE "A point or a term of the cost is invalid, or beyond 1e100."

Sides *
sides_open(const Source *source, const Shape *shape, Host *host, List **relids)
{
	Sides *sides = palloc(sizeof(Sides));

	*sides = (Sides){.shape = shape, .host = host, .memory = CurrentMemoryContext};
	for (Side side = WORKER; side <= JOB; side++)
	{
		const SideShape *own = &shape->sides[side];
		SideRows *rows = &sides->rows[side];

		rows->slot = MakeSingleTupleTableSlot(ExecTypeFromExprList(own->columns),
											  &TTSOpsMinimalTuple);
		rows->source =
			source_plan_part(source, join_member_query(&shape->join, own->member,
													   own->columns, own->conditions));
		*relids = list_concat(*relids, rows->source->plan->relationOids);
	}
	return sides;
}

Datum
sides_value(const Sides *sides, Side side, int32 row, int place, bool *isnull)
{
	const SideRows *rows = &sides->rows[side];

	CHECK_FOR_INTERRUPTS();
	ExecStoreMinimalTuple(rows->tuples[row], rows->slot, false);
	return slot_getattr(rows->slot, place + 1, isnull);
}

typedef struct SideScan
{
	Sides *sides;
	Side side;
	List *tested; /* the places of what the conditions between the sides read */
} SideScan;

static void
keep_row(void *state, TupleTableSlot *slot)
{
	const SideScan *scan = state;
	Host *host = scan->sides->host;
	SideRows *rows = &scan->sides->rows[scan->side];
	const ListCell *cell;

	foreach (cell, scan->tested)
		if (slot->tts_isnull[lfirst_int(cell)])
			return;
	if (rows->count == VA_MAX_KEYS)
		host_refuse();
	if (rows->count == rows->room)
	{
		rows->room += rows->room / 2 + 64;
		rows->tuples = host_resize(host, rows->tuples, rows->count * sizeof(MinimalTuple),
								   rows->room * sizeof(MinimalTuple));
	}

	MemoryContext outer = MemoryContextSwitchTo(scan->sides->memory);

	rows->tuples[rows->count] = ExecCopySlotMinimalTuple(slot);
	MemoryContextSwitchTo(outer);
	host_charge(host, GetMemoryChunkSpace(rows->tuples[rows->count++]));
	host_look_at_rows(host, rows->count);
}

static void
scan_side(Sides *sides, Side side, const List *comparisons, bool has_ceilings)
{
	const SideShape *own = &sides->shape->sides[side];
	SideScan scan = {sides, side, has_ceilings ? list_make1_int(own->point) : NIL};
	const ListCell *cell;

	foreach (cell, comparisons)
		scan.tested =
			lappend_int(scan.tested, ((const Comparison *) lfirst(cell))->places[side]);
	foreach (cell, own->ceilings)
		scan.tested = lappend_int(scan.tested, ((const Figure *) lfirst(cell))->place);
	source_scan(sides->rows[side].source,
				&(Consumer){.take_row = keep_row, .state = &scan});
}

/* Both sides' values are numbered together, so that equal ones get one label. */
static void
read_labels(Sides *sides, Comparison *comparison, int32 *const labels[2], size_t stride)
{
	KeySet set;
	bool isnull;

	keyset_init(&set, &comparison->type, sides->host);
	for (Side side = WORKER; side <= JOB; side++)
		for (int32 row = 0; row < sides->rows[side].count; row++)
			labels[side][row * stride] = keyset_intern(
				&set, sides_value(sides, side, row, comparison->places[side], &isnull));

	const int32 *ranks = keyset_sort(&set).ranks;

	for (Side side = WORKER; ranks && side <= JOB; side++)
		for (int32 row = 0; row < sides->rows[side].count; row++)
			labels[side][row * stride] = ranks[labels[side][row * stride]];
}

/* The length of the first array, or 2 if there is none. */
static int
count_axes(const Sides *sides)
{
	for (Side side = WORKER; side <= JOB && !sides->shape->is_of_points; side++)
		for (int32 row = 0; row < sides->rows[side].count; row++)
		{
			bool isnull;
			Datum value =
				sides_value(sides, side, row, sides->shape->sides[side].point, &isnull);

			if (!isnull)
				return point_length(DatumGetArrayTypeP(value));
		}
	return 2;
}

/* Returns whether it is an ordinary point. */
static bool
read_point(const Shape *shape, Datum value, int n_axes, double *axes)
{
	bool is_ordinary = true;

	if (shape->is_of_points)
	{
		axes[0] = DatumGetPointP(value)->x;
		axes[1] = DatumGetPointP(value)->y;
	}
	else
	{
		ArrayType *array = DatumGetArrayTypeP(value);

		if (point_length(array) != n_axes || point_fault(array, shape->metric))
			return false;
		memcpy(axes, ARR_DATA_PTR(array), n_axes * sizeof(double));
		if (PointerGetDatum(array) != value)
			pfree(array);
	}
	for (int axis = 0; axis < n_axes; axis++)
		is_ordinary &= fabs(axes[axis]) <= VA_LARGEST_AXIS &&
					   (axes[axis] == 0 || fabs(axes[axis]) * VA_LARGEST_AXIS >= 1);
	return is_ordinary;
}

/* NaN if one is not ordinary. */
static double
add_terms(const Sides *sides, Side side, int32 row, VaPoints *points)
{
	const ListCell *cell;
	double sum = 0;

	foreach (cell, sides->shape->sides[side].terms)
	{
		const Figure *figure = lfirst(cell);
		bool isnull;
		Datum value = sides_value(sides, side, row, figure->place, &isnull);
		double term = isnull ? INFINITY : figure->factor * DatumGetFloat8(value);

		sum += fabs(term) <= VA_LARGEST_AXIS || isnull ||
					   (term > 0 && isinf(DatumGetFloat8(value)))
				   ? term
				   : NAN;
		points->largest_term = Max(isfinite(term) ? fabs(term) : 0, points->largest_term);
	}
	return sum;
}

/* To PostgreSQL, NaN is above all numbers. */
static double
lowest_ceiling(const Sides *sides, Side side, int32 row)
{
	const ListCell *cell;
	double lowest = INFINITY;

	foreach (cell, sides->shape->sides[side].ceilings)
	{
		const Figure *figure = lfirst(cell);
		bool isnull;
		double ceiling =
			DatumGetFloat8(sides_value(sides, side, row, figure->place, &isnull));

		lowest =
			fmin(lowest, figure->is_strict ? nextafter(ceiling, -INFINITY) : ceiling);
	}
	return lowest;
}

static bool
read_cloud(const Sides *sides, Side side, VaPoints *points)
{
	int32 count = sides->rows[side].count;
	double *axes = host_alloc_zeroed(sides->host, count, points->n_axes * sizeof(double));
	double *terms = host_alloc(sides->host, count, sizeof(double));
	double *ceilings = host_alloc(sides->host, count, sizeof(double));

	points->sides[side] =
		(VaCloud){count, axes, terms, ceilings, points->sides[side].labels};
	for (int32 row = 0; row < count; row++, axes += points->n_axes)
	{
		bool isnull;
		Datum value =
			sides_value(sides, side, row, sides->shape->sides[side].point, &isnull);

		axes[0] = 1;
		if (!isnull && !read_point(sides->shape, value, points->n_axes, axes))
			return false;
		terms[row] = add_terms(sides, side, row, points) + (isnull ? INFINITY : 0);
		ceilings[row] = lowest_ceiling(sides, side, row);
		if (isnan(terms[row]))
			return false;
	}
	return true;
}

static double
judge_as_points(const double *a, const double *b)
{
	return DatumGetFloat8(DirectFunctionCall2(point_distance,
											  PointerGetDatum(&((Point){a[0], a[1]})),
											  PointerGetDatum(&((Point){b[0], b[1]}))));
}

const char *
sides_read(Sides *sides, VaPoints *points)
{
	const Shape *shape = sides->shape;
	List *comparisons = list_concat_copy(shape->equal, shape->unequal);
	int n_labels = list_length(comparisons);
	int32 *labels[2];

	*points = (VaPoints){.metric = shape->metric,
						 .factor = shape->factor,
						 .n_equal = list_length(shape->equal),
						 .n_unequal = list_length(shape->unequal),
						 .has_ceilings =
							 shape->sides[WORKER].ceilings || shape->sides[JOB].ceilings,
						 .judge = shape->is_of_points ? judge_as_points : NULL};
	for (Side side = WORKER; side <= JOB; side++)
	{
		scan_side(sides, side, comparisons, points->has_ceilings);
		points->sides[side].labels = labels[side] =
			host_alloc(sides->host, sides->rows[side].count, n_labels * sizeof(int32));
	}
	for (int k = 0; k < n_labels; k++)
		read_labels(sides, list_nth(comparisons, k),
					(int32 *[]){labels[WORKER] + k, labels[JOB] + k}, n_labels);
	points->n_axes = count_axes(sides);
	if (points->n_axes == 0 || (shape->metric == VA_GREAT_CIRCLE && points->n_axes != 2))
		return ODD_VALUE;
	return read_cloud(sides, WORKER, points) && read_cloud(sides, JOB, points)
			   ? NULL
			   : ODD_VALUE;
}

void
sides_make_rows(const Sides *sides, const int32 (*pairs)[2], int32 count,
				const Consumer *consumer)
{
	List *columns = sides->shape->columns;
	TupleTableSlot *slot =
		MakeSingleTupleTableSlot(ExecTypeFromExprList(columns), &TTSOpsVirtual);
	ExprContext *context = CreateStandaloneExprContext();
	List *states = ExecInitExprList(columns, NULL);
	ListCell *cell;

	context->ecxt_outertuple = sides->rows[WORKER].slot;
	context->ecxt_innertuple = sides->rows[JOB].slot;
	for (int32 i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		ExecClearTuple(slot);
		ResetExprContext(context);
		for (Side side = WORKER; side <= JOB; side++)
			ExecStoreMinimalTuple(sides->rows[side].tuples[pairs[i][side]],
								  sides->rows[side].slot, false);
		foreach (cell, states)
			slot->tts_values[foreach_current_index(cell)] = ExecEvalExprSwitchContext(
				lfirst(cell), context, &slot->tts_isnull[foreach_current_index(cell)]);
		consumer->take_row(consumer->state, ExecStoreVirtualTuple(slot));
	}
	FreeExprContext(context, true);
}
