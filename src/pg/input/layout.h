/*
 * layout.h
 *	  Where a row has its keys and its costs.
 */
#ifndef VASSIGN_LAYOUT_H
#define VASSIGN_LAYOUT_H

#include "pg/base/keys.h"
#include "pg/base/number.h"
#include "pg/base/side.h"

/* How a key column was chosen. */
typedef enum KeyOrigin
{
	KEY_BY_OPTION,
	KEY_BY_NAME,
	KEY_BY_POSITION
} KeyOrigin;

typedef struct KeyColumn
{
	const char *name;
	int place; /* in a row, from 0 */
	KeyOrigin origin;
	KeyType type;
} KeyColumn;

typedef struct CostColumn
{
	const char *name;
	int place;
	NumberType type;
} CostColumn;

/* A column that limits or totals_by use: a label to group by, or a number to sum. */
typedef struct AttributeColumn
{
	const char *name;
	int place;
	bool is_label;
	KeyType label_type;
	NumberType number_type;
} AttributeColumn;

/* What they use a column for, as bits. */
typedef enum ColumnUse
{
	USE_SUM = 1 << 0,
	USE_GROUP = 1 << 1
} ColumnUse;

/* Set if the columns could as well be a matrix: a label, then a cell for each job. */
typedef struct MatrixShape
{
	const char *unpivot; /* a query that would put it right; NULL if it is no matrix */
	int n_cells;
	bool worker_is_cell; /* the label was passed over as a surrogate key */
	bool label_is_string;
	bool jobs_have_room; /* a job can take many workers, so a matrix could be tall */
} MatrixShape;

/* Messages that an aggregate sends for one of its groups at most. */
typedef enum Remark
{
	REMARK_SIMILAR_WORKERS = 1 << 0,
	REMARK_SIMILAR_JOBS = 1 << 1,
	REMARK_UNEQUAL_SIDES = 1 << 2,
	REMARK_NOTHING_CHOSEN = 1 << 3,
	REMARK_REWARD = 1 << 4,
	REMARK_ONE_POOL = 1 << 5
} Remark;

typedef struct Layout
{
	const char *label; /* of the source, for messages */
	bool has_parts;    /* its keys are bins and parts, and its costs are values */
	KeyColumn keys[2];
	int n_cost_columns; /* with 0 there is one cost, which is 0 */
	CostColumn *costs;
	int n_attributes;
	AttributeColumn *attributes;
	MatrixShape matrix;
	int remarks_made;
} Layout;

static inline const char *
layout_side_name(const Layout *layout, Side side)
{
	return !layout->has_parts ? side_name(side) : side == BIN ? "bin" : "part";
}

static inline const char *
layout_cost_word(const Layout *layout)
{
	return layout->has_parts ? "value" : "cost";
}

#endif /* VASSIGN_LAYOUT_H */
