/*
 * order.c
 *	  Merge sort and quickselect, without recursion.
 */
#include "order.h"

#define RUN 8 /* items sorted by insertion before merging starts */

static inline bool
in_front(Precedes precedes, const void *context, int32_t a, int32_t b)
{
	return precedes ? precedes(context, a, b) : a < b;
}

void
sort_items(Env *env, int32_t *items, int32_t count, Precedes precedes,
		   const void *context)
{
	for (int32_t i = 1; i < count; i++)
	{
		int32_t item = items[i];
		int32_t hole = i;

		for (; hole % RUN > 0 && in_front(precedes, context, item, items[hole - 1]);
			 hole--)
			items[hole] = items[hole - 1];
		items[hole] = item;
		env_tick_at(env, i);
	}

	int32_t *left = NULL;

	for (int64_t width = RUN; width < count; width *= 2)
		for (int64_t middle = width; middle < count; middle += 2 * width)
		{
			int64_t end = MIN(middle + width, count);
			int64_t out = middle - width;
			int64_t right = middle;

			env_tick(env, 4);
			if (!in_front(precedes, context, items[middle], items[middle - 1]))
				continue;
			RESERVE(env, left, width);
			env_copy(env, left, items + out, (size_t) width * sizeof(int32_t));
			for (int64_t i = 0; i < width; out++)
			{
				if (right < end && in_front(precedes, context, items[right], left[i]))
					items[out] = items[right++];
				else
					items[out] = left[i++];
				env_tick_at(env, out);
			}
		}
	env_free(env, left);
}

void
reorder_records(Env *env, void *records, size_t size, const int32_t *order, int32_t count)
{
	char *old = env_resize(env, NULL, size * (size_t) count);

	env_copy(env, old, records, size * (size_t) count);
	for (int32_t i = 0; i < count; i++)
	{
		memcpy((char *) records + (size_t) i * size, old + (size_t) order[i] * size,
			   size);
		env_tick(env, 4);
	}
	env_free(env, old);
}

void
sort_records(Env *env, void *records, size_t size, int32_t count, Precedes precedes)
{
	int32_t *order = NULL;

	RESERVE(env, order, count);
	for (int32_t i = 0; i < count; i++)
		order[i] = i;
	sort_items(env, order, count, precedes, records);
	reorder_records(env, records, size, order, count);
	env_free(env, order);
}

/* Moves the values below the pivot, or not above it, to the front, without branches. */
static int32_t
partition(Env *env, double *values, int32_t count, double pivot, bool inclusive)
{
	int32_t front = 0;

	for (int32_t i = 0; i < count; i++)
	{
		double value = values[i];

		values[i] = values[front];
		values[front] = value;
		front += inclusive ? value <= pivot : value < pivot;
		env_tick_at(env, i);
	}
	env_tick(env, count & 1023);
	return front;
}

double
select_value(Env *env, double *values, int32_t count, int32_t place)
{
	va_assert(place >= 0 && place < count);
	while (count > 1)
	{
		double pivot = values[scramble_below((uint64_t) count, count)];
		int32_t front = partition(env, values, count, pivot, false);

		if (front == 0)
		{
			front = partition(env, values, count, pivot, true);
			if (place < front || front == 0)
				return pivot;
		}
		if (place < front)
			count = front;
		else
		{
			values += front;
			place -= front;
			count -= front;
		}
	}
	return values[0];
}

void
open_groups(Env *env, int32_t *first, int32_t count)
{
	int32_t start = 0;

	for (int32_t group = 1; group <= count; group++)
	{
		int32_t size = first[group];

		first[group] = start;
		start += size;
		env_tick_at(env, group);
	}
}

bool
higher_precedes(const void *context, int32_t a, int32_t b)
{
	return ((const double *) context)[a] > ((const double *) context)[b];
}
