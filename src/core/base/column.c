/*
 * column.c
 *	  Growing and widening columns.
 */
#include "column.h"

Column
column_create(Env *env, ColumnType type, int32_t length)
{
	return (Column){type, env_resize(env, NULL, (size_t) length * column_width(type))};
}

void
column_reserve(Env *env, Column *column, int32_t length)
{
	column->values =
		env_reserve(env, column->values, (size_t) length * column_width(column->type));
}

void
column_free(Env *env, Column *column)
{
	env_free(env, column->values);
	column->values = NULL;
}

/* Makes room for count more values of this type, widening the old ones in place. */
static void
make_room(Env *env, Column *column, int32_t length, int count, ColumnType type)
{
	ColumnType old_type = column->type;

	column->type = MAX(type, old_type);
	column_reserve(env, column, length + count);
	if (column->type == old_type)
		return;

	Column old = {old_type, column->values};

	for (int32_t i = length - 1; i >= 0; i--)
	{
		double value = column_get(&old, i);
		int32_t whole = (int32_t) value;

		/* Through memcpy, since the two types overlap. */
		if (type == COLUMN_INT32)
			memcpy((int32_t *) column->values + i, &whole, sizeof(whole));
		else
			memcpy((double *) column->values + i, &value, sizeof(value));
		env_tick_at(env, i);
	}
}

void
column_append_ints(Env *env, Column *column, int32_t length, const int32_t *values,
				   int count)
{
	uint32_t spread = 0;

	for (int i = 0; i < count; i++)
		spread |= (uint32_t) values[i] - (uint32_t) INT16_MIN;
	make_room(env, column, length, count,
			  spread > UINT16_MAX ? COLUMN_INT32 : COLUMN_INT16);
	if (column->type == COLUMN_INT16)
		for (int i = 0; i < count; i++)
			((int16_t *) column->values)[length + i] = (int16_t) values[i];
	else
		memcpy((int32_t *) column->values + length, values,
			   (size_t) count * sizeof(int32_t));
}

/*
 * Adding 1.5 * 2^52 to a small whole number leaves it in the low bits of the
 * sum.  Unlike a cast, that is defined for any value, and it vectorises.
 */
static bool
narrow(const double *values, int count, int stride, int32_t *wholes)
{
	uint64_t differences = 0;

	for (int i = 0; i < count; i++)
	{
		double value = values[(size_t) i * (size_t) stride];
		double shifted = value + 0x1.8p52;
		uint64_t bits;

		memcpy(&bits, &shifted, sizeof(bits));
		wholes[i] = (int32_t) (uint32_t) bits;
		value -= wholes[i];
		memcpy(&bits, &value, sizeof(bits));
		differences |= bits << 1;
	}
	return differences == 0;
}

void
column_append(Env *env, Column *column, int32_t length, const double *values, int count,
			  int stride)
{
	int32_t wholes[COLUMN_BATCH];

	va_assert(count <= COLUMN_BATCH);
	if (column->type != COLUMN_DOUBLE && narrow(values, count, stride, wholes))
	{
		column_append_ints(env, column, length, wholes, count);
		return;
	}
	make_room(env, column, length, count, COLUMN_DOUBLE);

	/* Adding zero turns -0 into 0, as the narrow types do. */
	for (int i = 0; i < count; i++)
		((double *) column->values)[length + i] =
			values[(size_t) i * (size_t) stride] + 0.0;
}

Column
column_gather(Env *env, const Column *column, const int32_t *places, int32_t count)
{
	Column gathered = column_create(env, column->type, count);

	for (int32_t i = 0; i < count; i++)
	{
		column_move(&gathered, i, column, places[i]);
		env_tick_at(env, i);
	}
	return gathered;
}
