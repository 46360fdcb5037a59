/*
 * half.c
 *	  Going through the ways depth first.
 */
#include "half.h"

#include "core/base/order.h"

static bool
add_choice(Half *half, const Form *form, const Axes *axes, Choices *choices, int partner,
		   Pair pair)
{
	int place = choices->first[partner + 1];

	if (place == HALF_CHOICES)
		return false;
	choices->first[partner + 1]++;
	choices->partners |= (uint64_t) 1 << partner;
	choices->partner[place] = (uint8_t) partner;
	choices->pairs[place] = pair;
	for (int axis = 0; axis < MOST_AXES; axis++)
	{
		choices->values[place][axis] =
			axis < axes->count ? form_cost(form, pair.id, axes->costs[axis]) : 0;
		half->magnitudes[axis] = MAX(half->magnitudes[axis],
									 half->n_slots * fabs(choices->values[place][axis]));
	}
	return true;
}

bool
half_prepare(Half *half, const Form *form, const Axes *axes)
{
	const Table *table = form->table;
	bool is_whole = true;

	half->takes_pairs_once = form_is_unit(form);
	memset(half->magnitudes, 0, sizeof(half->magnitudes));
	sort_items(form->env, half->keys, half->n_slots, NULL, NULL);
	for (int slot = 0; slot < half->n_slots; slot++)
	{
		Choices *choices = &half->choices[slot];

		choices->partners = choices->first[0] = 0;
		for (int i = 0; i < half->n_partners; i++)
		{
			int32_t worker =
				half->side == WORKERS ? half->keys[slot] : half->partners[i].key;
			int32_t job =
				half->side == WORKERS ? half->partners[i].key : half->keys[slot];
			int32_t first = table->first[worker] + (table->job ? 0 : job);
			int32_t end = table->job ? table->first[worker + 1] : first + 1;

			choices->first[i + 1] = choices->first[i];
			for (int32_t pair = first; pair < end; pair++)
				if (table_job(table, worker, pair) == job)
					is_whole &=
						add_choice(half, form, axes, choices, i, (Pair){worker, pair});
			env_tick(form->env, (end - first) / 4 + 8);
		}
	}
	return is_whole;
}

typedef struct Walk
{
	const Half *half;
	Env *env;
	int64_t last_work;
	Visit visit;
	void *context;
	int32_t taken[HALF_CHOICES]; /* by partner */
	double totals[HALF_SLOTS + 1][MOST_AXES];
} Walk;

/* A bit for each partner that has room, and for each that is still below its least. */
typedef struct Open
{
	uint64_t free;
	uint64_t owed;
	int n_owed; /* slots */
} Open;

static bool
fill_slot(Walk *walk, int slot, uint64_t way, Open open)
{
	const Half *half = walk->half;
	const Choices *choices = &half->choices[slot];
	bool repeats = slot > 0 && half->keys[slot] == half->keys[slot - 1];
	int lowest = repeats ? way_choice(way, slot - 1) + half->takes_pairs_once : 0;
	uint64_t bits =
		choices->partners & (open.n_owed >= half->n_slots - slot ? open.owed : open.free);

	/* In a sparse table most walks end early, and so visit nothing. */
	env_tick(walk->env, 1);
	if (walk->env->work > walk->last_work || walk->env->expired)
		return false;
	for (; bits != 0; bits &= bits - 1)
	{
		int i = __builtin_ctzll(bits);
		const Partner *partner = &half->partners[i];
		int32_t taken = ++walk->taken[i];
		Open rest = {open.free ^ (uint64_t) (taken == partner->most) << i,
					 open.owed ^ (uint64_t) (taken == partner->least) << i,
					 open.n_owed - (taken <= partner->least)};

		for (int choice = MAX(choices->first[i], lowest); choice < choices->first[i + 1];
			 choice++)
		{
			uint64_t longer = way | (uint64_t) choice << 6 * slot;

			for (int axis = 0; axis < MOST_AXES; axis++)
				walk->totals[slot + 1][axis] =
					walk->totals[slot][axis] + choices->values[choice][axis];
			if (!(slot + 1 == half->n_slots
					  ? walk->visit(walk->context, longer, walk->totals[slot + 1])
					  : fill_slot(walk, slot + 1, longer, rest)))
				return false;
		}
		walk->taken[i]--;
	}
	return true;
}

bool
half_visit(const Half *half, Env *env, int64_t last_work, Visit visit, void *context)
{
	Walk walk = {.half = half,
				 .env = env,
				 .last_work = last_work,
				 .visit = visit,
				 .context = context};
	Open open = {0};

	for (int i = 0; i < half->n_partners; i++)
	{
		open.free |= (uint64_t) (half->partners[i].most > 0) << i;
		open.owed |= (uint64_t) (half->partners[i].least > 0) << i;
		open.n_owed += half->partners[i].least;
	}
	return half->n_slots == 0 ? visit(context, 0, walk.totals[0])
							  : fill_slot(&walk, 0, 0, open);
}
