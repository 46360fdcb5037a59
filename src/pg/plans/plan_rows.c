/*
 * plan_rows.c
 *	  Which of the source's rows a given plan means.
 *
 * Among several rows of one pair, a row of the plan takes the one that agrees in the most
 * shared columns, and then the cheapest.  Those that agree in all choose first.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "plan_source.h"

typedef struct Picker
{
	PlanSource *plan;
	const VaInstance *instance;
	const VaOptions *options;
	int64 most; /* units of a row */
	VaRun places;
	int64 *units; /* by place, from the first of those */
	int32 room;
} Picker;

static int
count_agreeing(const Picker *picker, const Wish *wish, int32 place)
{
	const PlanSource *plan = picker->plan;
	size_t width = plan->source_marks ? plan->n_shared : 0;
	size_t row = width > 0 ? va_instance_row(picker->instance, place) : 0;
	int count = 0;

	for (size_t i = 0; i < width; i++)
		count +=
			plan->marks[wish->number * width + i] == plan->source_marks[row * width + i];
	return count;
}

/* -1 if no row with room agrees in so many. */
static int32
best_place(const Picker *picker, const Wish *wish, int agreeing)
{
	int32 best = -1;

	for (int32 place = picker->places.first; place < picker->places.end; place++)
	{
		int count = count_agreeing(picker, wish, place);

		CHECK_FOR_INTERRUPTS();
		if (picker->units[place - picker->places.first] == picker->most ||
			count < agreeing)
			continue;
		if (best < 0 || count > agreeing ||
			va_instance_cost(picker->instance, picker->options, place) <
				va_instance_cost(picker->instance, picker->options, best))
			best = place;
		agreeing = count;
	}
	return best;
}

static void
grant(Picker *picker, Wish *wish, int agreeing)
{
	for (int32 place;
		 wish->units > 0 && (place = best_place(picker, wish, agreeing)) >= 0;)
	{
		int64 units = Min(wish->units, picker->most);

		picker->units[place - picker->places.first] += units;
		wish->units -= units;
	}
}

/* Returns the units that the rows have taken. */
static int64
match_pair(Picker *picker, Wish *wishes, const Wish *end)
{
	PlanSource *plan = picker->plan;
	int32 n_places = picker->places.end - picker->places.first;
	int64 taken = 0;

	if (n_places > picker->room)
	{
		picker->units =
			host_resize(plan->host, picker->units, picker->room * sizeof(int64),
						n_places * sizeof(int64));
		picker->room = n_places;
	}
	for (int32 i = 0; i < n_places; i++)
		picker->units[i] = 0;
	for (int pass = 0; pass < 2; pass++)
		for (Wish *wish = wishes; wish < end; wish++)
			grant(picker, wish, pass == 0 ? plan->n_shared : 0);
	for (int32 i = 0; i < n_places; i++)
	{
		taken += picker->units[i];
		if (picker->units[i] > 0)
			plan->rows.choices[plan->rows.count++] =
				(VaChoice){wishes->keys[WORKER], wishes->keys[JOB], -1,
						   picker->places.first + i, picker->units[i]};
	}
	return taken;
}

static int
compare_pairs(const Wish *a, const Wish *b)
{
	Side side = a->keys[WORKER] != b->keys[WORKER] ? WORKER : JOB;

	CHECK_FOR_INTERRUPTS();
	return a->keys[side] - b->keys[side];
}

static int
compare_wishes(const void *a, const void *b)
{
	int order = compare_pairs(a, b);

	return order != 0 ? order : ((const Wish *) a)->number - ((const Wish *) b)->number;
}

void
plan_source_match(PlanSource *plan, const KeyOrder keys[2], const VaInstance *instance,
				  const VaOptions *options, bool has_quantities)
{
	Picker picker = {.plan = plan,
					 .instance = instance,
					 .options = options,
					 .most = has_quantities ? PG_INT64_MAX : 1};
	size_t room = 0;

	picker.units = host_alloc(plan->host, picker.room = 1, sizeof(int64));
	if (plan->n_wishes > 1)
		qsort(plan->wishes, plan->n_wishes, sizeof(Wish), compare_wishes);
	for (int32 first = 0, end = 0; first < plan->n_wishes; first = end)
	{
		Wish *wish = &plan->wishes[first];
		Surplus surplus = {.given = 0};
		size_t old_room = room;

		for (; end < plan->n_wishes && compare_pairs(wish, &plan->wishes[end]) == 0;
			 end++)
			surplus.given += plan->wishes[end].units;
		picker.places = va_instance_places(instance, wish->keys[WORKER], wish->keys[JOB]);

		size_t needed =
			(size_t) plan->rows.count + (picker.places.end - picker.places.first);

		if (needed > room)
		{
			room = 2 * needed;
			plan->rows.choices =
				host_resize(plan->host, plan->rows.choices, old_room * sizeof(VaChoice),
							room * sizeof(VaChoice));
		}
		surplus.allowed = match_pair(&picker, wish, plan->wishes + end);
		for (Side side = WORKER; side <= JOB; side++)
		{
			surplus.keys[side] = keys[side].keys[wish->keys[side]];
			surplus.types[side] = keys[side].type->oid;
		}
		if (surplus.allowed < surplus.given)
			plan_source_add_surplus(plan, surplus);
	}
}
