/*
 * eliminate.c
 *	  Gaussian elimination of a basis.
 *
 * Logicals and singletons go first, and need no arithmetic.  In the kernel that is left,
 * each pivot is the one of least fill (Markowitz) among the large entries of a few short
 * columns (Zlatev).
 */
#include "factor.h"

#define OPEN (-1)           /* as a slot */
#define LEAST_PIVOT 1e-11   /* a column with no larger entry depends on the others */
#define PIVOT_THRESHOLD 0.1 /* of the column's largest entry */
#define COLUMNS_SEARCHED 3

/* A row or a column of the kernel, in a pool where it moves to the end to grow. */
typedef struct Line
{
	int32_t start;
	int32_t length; /* a row's includes columns that are gone */
	int32_t capacity;
	int32_t count;    /* of its open entries */
	int32_t links[2]; /* to the columns before and after it with that count */
} Line;

/* An entry of U that has arisen in the kernel. */
typedef struct Fill
{
	int32_t slot; /* of its row */
	int32_t next; /* of the same column, or -1 */
	double value;
} Fill;

typedef struct Elimination
{
	Factor *factor;
	Env *env;
	const Sparse *matrix;
	int32_t *basis;
	int32_t n_slots;

	Line *rows;
	Line *columns;    /* by position */
	int32_t *buckets; /* the first column of each count */
	int32_t *stack;
	int32_t *marks;
	int32_t n_pooled;
	int32_t *pooled_index;
	double *pooled_value;

	int32_t n_fills;
	Fill *fills;
	int32_t *first_fill; /* by position */
} Elimination;

static inline bool
row_is_open(const Elimination *state, int32_t row)
{
	return state->factor->slot_of_row[row] == OPEN;
}

static inline bool
column_is_open(const Elimination *state, int32_t position)
{
	return state->factor->slot_of_position[position] == OPEN;
}

/* Its column of L is started too. */
static inline void
take_pivot(Elimination *state, int32_t row, int32_t position, double value)
{
	Factor *factor = state->factor;
	int32_t slot = state->n_slots++;

	factor->slot_of_row[row] = factor->slot_of_position[position] = slot;
	factor->row_of_slot[slot] = row;
	factor->position_of_slot[slot] = position;
	factor->reciprocal[slot] = 1 / value;
	factor->lower[0].first[slot + 1] = factor->lower[0].first[slot];
	factor->lower[0].count = slot + 1;
}

static void
make_room(Elimination *state, Line *line, int32_t capacity)
{
	RESERVE(state->env, state->pooled_index, (size_t) state->n_pooled + capacity);
	RESERVE(state->env, state->pooled_value, (size_t) state->n_pooled + capacity);
	memcpy(state->pooled_index + state->n_pooled, state->pooled_index + line->start,
		   (size_t) line->length * sizeof(int32_t));
	memcpy(state->pooled_value + state->n_pooled, state->pooled_value + line->start,
		   (size_t) line->length * sizeof(double));
	line->start = state->n_pooled;
	line->capacity = capacity;
	state->n_pooled += capacity;
}

static inline void
append(Elimination *state, Line *line, int32_t index, double value)
{
	if (line->length == line->capacity)
		make_room(state, line, 2 * line->length + 4);
	state->pooled_index[line->start + line->length] = index;
	state->pooled_value[line->start + line->length++] = value;
	line->count++;
}

/* Copies what is open of the basis into rows, and for the kernel into columns too. */
static void
load_lines(Elimination *state, bool is_kernel)
{
	const Sparse *matrix = state->matrix;
	int32_t size = state->factor->size;
	int32_t total = 0;

	for (int32_t i = 0; i < 2 * size; i++)
	{
		bool is_open = i < size ? row_is_open(state, i)
								: is_kernel && column_is_open(state, i - size);
		Line *line = &state->rows[i];

		if (is_open)
			*line = (Line){.start = total, .capacity = line->count + 4 * is_kernel};
		total += is_open ? line->capacity : 0;
	}
	state->n_pooled = total;
	RESERVE(state->env, state->pooled_index, total + 1);
	RESERVE(state->env, state->pooled_value, total + 1);
	for (int32_t position = 0; position < size; position++)
	{
		int32_t j = state->basis[position];

		if (!column_is_open(state, position))
			continue;
		for (int32_t e = matrix->first[j]; e < matrix->first[j + 1]; e++)
			if (row_is_open(state, matrix->index[e]))
			{
				append(state, &state->rows[matrix->index[e]], position, matrix->value[e]);
				if (is_kernel)
					append(state, &state->columns[position], matrix->index[e],
						   matrix->value[e]);
			}
		env_tick(state->env, 2 * (matrix->first[j + 1] - matrix->first[j]) + 2);
	}
}

/* Returns the number of the other entries. */
static int32_t
take_logicals(Elimination *state)
{
	const Sparse *matrix = state->matrix;
	int32_t n_entries = 0;

	for (int32_t position = 0; position < state->factor->size; position++)
		if (state->basis[position] >= matrix->count)
			take_pivot(state, state->basis[position] - matrix->count, position, 1);
	state->factor->n_logicals = state->n_slots;
	for (int32_t position = 0; position < state->factor->size; position++)
	{
		int32_t j = state->basis[position];

		if (j >= matrix->count)
			continue;
		for (int32_t e = matrix->first[j]; e < matrix->first[j + 1]; e++)
		{
			state->rows[matrix->index[e]].count++;
			state->columns[position].count += row_is_open(state, matrix->index[e]);
		}
		n_entries += matrix->first[j + 1] - matrix->first[j];
		env_tick(state->env, matrix->first[j + 1] - matrix->first[j]);
	}
	return n_entries;
}

static void
take_column_singletons(Elimination *state)
{
	const Sparse *matrix = state->matrix;
	int32_t depth = 0;

	for (int32_t position = 0; position < state->factor->size; position++)
		if (state->columns[position].count == 1)
			state->stack[depth++] = position;
	while (depth > 0)
	{
		int32_t position = state->stack[--depth];
		int32_t e = matrix->first[state->basis[position]];

		if (state->columns[position].count != 1)
			continue;
		while (!row_is_open(state, matrix->index[e]))
			e++;
		if (fabs(matrix->value[e]) < LEAST_PIVOT)
			continue;

		const Line *row = &state->rows[matrix->index[e]];

		take_pivot(state, matrix->index[e], position, matrix->value[e]);
		for (int32_t i = row->start; i < row->start + row->length; i++)
			if (--state->columns[state->pooled_index[i]].count == 1)
				state->stack[depth++] = state->pooled_index[i];
		env_tick(state->env, row->length + 8);
	}
}

static void
take_row_singletons(Elimination *state)
{
	const Sparse *matrix = state->matrix;
	int32_t depth = 0;

	for (int32_t row = 0; row < state->factor->size; row++)
		if (row_is_open(state, row) && state->rows[row].count == 1)
			state->stack[depth++] = row;
	while (depth > 0)
	{
		int32_t row = state->stack[--depth];
		int32_t i = state->rows[row].start;

		if (state->rows[row].count != 1)
			continue;
		while (!column_is_open(state, state->pooled_index[i]))
			i++;

		double pivot = state->pooled_value[i];
		int32_t j = state->basis[state->pooled_index[i]];

		if (fabs(pivot) < LEAST_PIVOT)
			continue;
		take_pivot(state, row, state->pooled_index[i], pivot);
		for (int32_t e = matrix->first[j]; e < matrix->first[j + 1]; e++)
			if (row_is_open(state, matrix->index[e]))
			{
				sparse_push(&state->factor->lower[0], matrix->index[e],
							matrix->value[e] / pivot);
				if (--state->rows[matrix->index[e]].count == 1)
					state->stack[depth++] = matrix->index[e];
			}
		env_tick(state->env, matrix->first[j + 1] - matrix->first[j] + 8);
	}
}

static inline void
enter_bucket(Elimination *state, int32_t position)
{
	Line *column = &state->columns[position];

	column->links[0] = -1;
	column->links[1] = state->buckets[column->count];
	if (column->links[1] >= 0)
		state->columns[column->links[1]].links[0] = position;
	state->buckets[column->count] = position;
}

static inline void
leave_bucket(Elimination *state, const Line *column)
{
	*(column->links[0] < 0 ? &state->buckets[column->count]
						   : &state->columns[column->links[0]].links[1]) =
		column->links[1];
	if (column->links[1] >= 0)
		state->columns[column->links[1]].links[0] = column->links[0];
}

/* Returns its place in the pool, or -1 if all columns that are left depend on others. */
static int32_t
choose_pivot(const Elimination *state, int32_t *chosen)
{
	int64_t least_fill = INT64_MAX;
	int32_t best = -1;
	int n_searched = 0;

	for (int32_t count = 1; count <= state->factor->size - state->n_slots; count++)
		for (int32_t position = state->buckets[count]; position >= 0;
			 position = state->columns[position].links[1])
		{
			int32_t start = state->columns[position].start;
			double largest = 0;

			for (int32_t i = start; i < start + count; i++)
				largest = MAX(largest, fabs(state->pooled_value[i]));
			for (int32_t i = start; i < start + count && largest >= LEAST_PIVOT; i++)
			{
				int64_t fill = (int64_t) (state->rows[state->pooled_index[i]].count - 1) *
							   (count - 1);

				if (fill < least_fill &&
					fabs(state->pooled_value[i]) >= PIVOT_THRESHOLD * largest)
				{
					least_fill = fill;
					best = i;
					*chosen = position;
				}
			}
			env_tick(state->env, 2 * count + 4);
			if (best >= 0 && (++n_searched >= COLUMNS_SEARCHED || least_fill < count))
				return best;
		}
	return best;
}

/*
 * Moves the column's entry in the pivot's row to U, and subtracts the last column of L.
 */
static void
update_column(Elimination *state, int32_t position, int32_t pivot_row)
{
	const Sparse *lower = &state->factor->lower[0];
	const double *multipliers = state->factor->work;
	Line *column = &state->columns[position];
	int32_t *index = state->pooled_index + column->start;
	double *value = state->pooled_value + column->start;
	int32_t place = 0;

	leave_bucket(state, column);
	while (index[place] != pivot_row)
		place++;

	double factor = value[place];

	column->count = --column->length;
	index[place] = index[column->length];
	value[place] = value[column->length];
	if (fabs(factor) > NEGLIGIBLE)
	{
		state->fills[state->n_fills] =
			(Fill){state->n_slots - 1, state->first_fill[position], factor};
		state->first_fill[position] = state->n_fills++;
		for (int32_t i = 0; i < column->length; i++)
		{
			value[i] -= factor * multipliers[index[i]];
			state->marks[index[i]] = state->n_fills;
		}
		for (int32_t e = lower->first[lower->count - 1]; e < lower->first[lower->count];
			 e++)
			if (state->marks[lower->index[e]] != state->n_fills)
			{
				append(state, column, lower->index[e], -factor * lower->value[e]);
				append(state, &state->rows[lower->index[e]], position, 0);
			}
	}
	enter_bucket(state, position);
	env_tick(state->env, 2 * column->length + 8);
}

static void
eliminate(Elimination *state, int32_t position, int32_t place)
{
	Factor *factor = state->factor;
	Sparse *lower = &factor->lower[0];
	const Line *column = &state->columns[position];
	int32_t pivot_row = state->pooled_index[place];
	const Line *row = &state->rows[pivot_row];
	double pivot = state->pooled_value[place];
	int32_t first = sparse_size(lower);

	RESERVE(state->env, lower->index, (size_t) first + column->length);
	RESERVE(state->env, lower->value, (size_t) first + column->length);
	RESERVE(state->env, state->fills, (size_t) state->n_fills + row->length);
	leave_bucket(state, column);
	take_pivot(state, pivot_row, position, pivot);
	for (int32_t i = column->start; i < column->start + column->length; i++)
	{
		int32_t other = state->pooled_index[i];

		state->rows[other].count--;
		if (other != pivot_row && fabs(state->pooled_value[i]) > NEGLIGIBLE)
			sparse_push(lower, other,
						factor->work[other] = state->pooled_value[i] / pivot);
	}
	for (int32_t i = 0; i < row->length; i++)
		if (column_is_open(state, state->pooled_index[row->start + i]))
			update_column(state, state->pooled_index[row->start + i], pivot_row);
	for (int32_t e = first; e < sparse_size(lower); e++)
		factor->work[lower->index[e]] = 0;
}

static void
eliminate_kernel(Elimination *state)
{
	int32_t size = state->factor->size;
	int32_t position = -1;

	load_lines(state, true);
	memset(state->buckets, -1, ((size_t) size + 1) * sizeof(int32_t));
	memset(state->marks, 0, (size_t) size * sizeof(int32_t));
	for (int32_t open = 0; open < size; open++)
		if (column_is_open(state, open))
			enter_bucket(state, open);
	for (int32_t place;
		 state->n_slots < size && (place = choose_pivot(state, &position)) >= 0;)
		eliminate(state, position, place);
}

/* A unit vector of an open row is not changed by L, and has nothing above its pivot. */
static void
complete_with_logicals(Elimination *state)
{
	for (int32_t position = 0, row = 0; position < state->factor->size; position++)
	{
		if (!column_is_open(state, position))
			continue;
		while (!row_is_open(state, row))
			row++;
		state->basis[position] = state->matrix->count + row;
		take_pivot(state, row, position, 1);
	}
}

/* Above the kernel's rows, the columns of U are those of the basis. */
static void
write_factors(Elimination *state, int32_t first_kernel, int32_t n_entries)
{
	Factor *factor = state->factor;
	const Sparse *matrix = state->matrix;
	Sparse *upper = &factor->upper[0];

	sparse_reset(state->env, upper, factor->size, n_entries + state->n_fills);
	for (int32_t slot = 0; slot < factor->size; slot++)
	{
		int32_t position = factor->position_of_slot[slot];
		int32_t j = state->basis[position];

		upper->count = slot + 1;
		upper->first[slot + 1] = upper->first[slot];
		if (j >= matrix->count)
			continue;
		for (int32_t e = matrix->first[j]; e < matrix->first[j + 1]; e++)
			if (factor->slot_of_row[matrix->index[e]] < MIN(slot, first_kernel))
				sparse_push(upper, factor->slot_of_row[matrix->index[e]],
							matrix->value[e]);
		for (int32_t i = state->first_fill[position]; i >= 0; i = state->fills[i].next)
			sparse_push(upper, state->fills[i].slot, state->fills[i].value);
		env_tick(state->env, upper->first[slot + 1] - upper->first[slot] + 4);
	}
	for (int32_t e = 0; e < sparse_size(&factor->lower[0]); e++)
		factor->lower[0].index[e] = factor->slot_of_row[factor->lower[0].index[e]];
	sparse_transpose(state->env, upper, &factor->upper[1], factor->size);
	sparse_transpose(state->env, &factor->lower[0], &factor->lower[1], factor->size);
}

static Elimination *
begin(Factor *factor, int32_t size)
{
	Env *env = factor->env;
	size_t n_slots = (size_t) size + MOST_UPDATES;

	if (!factor->elimination)
		*RESERVE(env, factor->elimination, 1) = (Elimination){.env = env};

	Elimination *state = factor->elimination;

	state->factor = factor;
	state->n_slots = state->n_fills = 0;
	memset(RESERVE(env, state->rows, 2 * n_slots), 0, 2 * (size_t) size * sizeof(Line));
	state->columns = state->rows + size;
	RESERVE(env, state->buckets, n_slots);
	RESERVE(env, state->stack, n_slots);
	RESERVE(env, state->marks, n_slots);
	memset(RESERVE(env, state->first_fill, n_slots), -1, (size_t) size * sizeof(int32_t));

	factor->size = size;
	factor->etas.count = 0;
	memset(RESERVE(env, factor->slot_of_row, n_slots), OPEN,
		   (size_t) size * sizeof(int32_t));
	memset(RESERVE(env, factor->slot_of_position, n_slots), OPEN,
		   (size_t) size * sizeof(int32_t));
	RESERVE(env, factor->row_of_slot, n_slots);
	RESERVE(env, factor->position_of_slot, n_slots);
	RESERVE(env, factor->reciprocal, n_slots);
	memset(RESERVE(env, factor->work, n_slots), 0, n_slots * sizeof(double));
	vector_reset(env, &factor->spike, (int32_t) n_slots);
	vector_reset(env, &factor->eliminated, (int32_t) n_slots);
	sparse_reset(env, &factor->lower[0], size, 0);
	env_tick(env, 16 * (int64_t) size + 256);
	return state;
}

bool
factor_build(Factor *factor, const Sparse *columns, int32_t *basis, int32_t size)
{
	int64_t start = factor->env->work;
	Elimination *state = begin(factor, size);

	state->matrix = columns;
	state->basis = basis;

	int32_t n_entries = take_logicals(state);

	RESERVE(factor->env, factor->lower[0].index, n_entries + 1);
	RESERVE(factor->env, factor->lower[0].value, n_entries + 1);
	load_lines(state, false);
	take_column_singletons(state);
	factor->first_lower = state->n_slots;
	take_row_singletons(state);

	int32_t first_kernel = state->n_slots;

	if (first_kernel < size)
		eliminate_kernel(state);

	bool is_regular = state->n_slots == size;

	complete_with_logicals(state);
	write_factors(state, first_kernel, n_entries);
	factor->n_builds++;
	factor->build_work = factor->env->work - start;
	factor->update_work = 0;
	return is_regular;
}

void
factor_free(Factor *factor)
{
	Elimination *state = factor->elimination;

	if (!state)
		return;
	ENV_FREE_ALL(factor->env, state->rows, state->buckets, state->stack, state->marks,
				 state->pooled_index, state->pooled_value, state->fills,
				 state->first_fill, state, factor->slot_of_row, factor->row_of_slot,
				 factor->slot_of_position, factor->position_of_slot, factor->reciprocal,
				 factor->work);
	for (int i = 0; i < 2; i++)
	{
		sparse_free(factor->env, &factor->lower[i]);
		sparse_free(factor->env, &factor->upper[i]);
	}
	sparse_free(factor->env, &factor->etas);
	vector_free(factor->env, &factor->spike);
	vector_free(factor->env, &factor->eliminated);
}
