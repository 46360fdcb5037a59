/*
 * check.c
 *	  The independent check of an answer.
 *
 * It goes back to the source and the given bounds, and shares neither the
 * reductions nor the summation with the search.
 */
#include "answer.h"

/* A plain sum, with what its rounding depends on. */
typedef struct Tally
{
	double total;
	double magnitude;
} Tally;

static inline void
tally_add(Tally *tally, double term)
{
	tally->total += term;
	tally->magnitude += fabs(term);
}

static double
rounding_of(const Tally *tally, const Scale *scale, const Answer *answer)
{
	return scale_is_exact(scale, tally->magnitude)
			   ? 0
			   : (answer->count + 4.0) * DBL_EPSILON * tally->magnitude;
}

static bool
picks_exist(const VaInstance *instance, const Answer *answer)
{
	const Table *source = instance->source;
	bool exist = true;

	for (int32_t i = 0; exist && i < answer->count; i++)
	{
		Pick pick = answer->picks[i];

		exist = pick.worker >= 0 && pick.worker < source->n_keys[WORKERS] &&
				pick.id >= source->first[pick.worker] &&
				pick.id < source->first[pick.worker + 1] &&
				(i == 0 || pick.id > answer->picks[i - 1].id) && pick.units >= 1 &&
				pick.units == (instance->has_quantities ? floor(pick.units) : 1);
		env_tick_at(instance->env, i);
	}
	return exist;
}

static bool
loads_fit(const VaInstance *instance, const Answer *answer, int side)
{
	const Table *source = instance->source;
	Arena arena = {.env = instance->env};
	Units *load = TAKE_ZEROED(&arena, Units, source->n_keys[side]);
	bool fit = true;

	for (const Pick *pick = answer->picks; pick < answer->picks + answer->count; pick++)
	{
		load[table_key(source, (Pair){pick->worker, pick->id}, side)] += pick->units;
		env_tick(instance->env, 2);
	}
	for (int32_t key = 0; key < source->n_keys[side]; key++)
	{
		fit &= load[key] >= instance_least(instance, side, key) &&
			   load[key] <= instance_most(instance, side, key);
		env_tick_at(instance->env, key);
	}
	arena_free(&arena);
	return fit;
}

static bool
limit_holds(const VaInstance *instance, const Answer *answer, const Limit *limit)
{
	const Scale *scale = &limit->scale;
	Arena arena = {.env = instance->env};
	Tally *tallies = TAKE_ZEROED(&arena, Tally, limit->n_groups + 1) + 1;
	bool holds = true;

	for (const Pick *pick = answer->picks; pick < answer->picks + answer->count; pick++)
	{
		tally_add(&tallies[column_get_int(&instance->source->columns[limit->group_column],
										  pick->id)],
				  pick->units *
					  scale_in(scale, scale_read(scale, instance->source, pick->id)));
		env_tick(instance->env, 4);
	}
	for (int32_t group = 0; group < limit->n_groups; group++)
	{
		double total = tallies[group].total;
		double rounding = rounding_of(&tallies[group], scale, answer);

		holds &= scale_out(scale, total + rounding) >= limit->bounds[group].least &&
				 scale_out(scale, total - rounding) <= limit->bounds[group].most;
		env_tick(instance->env, 8);
	}
	arena_free(&arena);
	return holds;
}

static bool
total_is_right(const VaInstance *instance, const Answer *answer, Units units, int k)
{
	const Scale *scale = &instance->scales[k];
	Tally tally = {0};

	if (instance->unassigned_cost)
		tally_add(&tally, (instance->worker_units - units) *
							  scale_in(scale, instance->unassigned_cost[k]));
	for (int32_t i = 0; i < answer->count; i++)
	{
		tally_add(&tally, answer->picks[i].units *
							  scale_in(scale, scale_read(scale, instance->source,
														 answer->picks[i].id)));
		env_tick_at(instance->env, i);
	}
	return fabs(tally.total - answer->totals[k]) <= rounding_of(&tally, scale, answer);
}

bool
check_answer(const VaInstance *instance, const Answer *answer)
{
	Units units = answer_units(answer);
	bool right = picks_exist(instance, answer) && units >= answer->least_count &&
				 loads_fit(instance, answer, WORKERS) &&
				 loads_fit(instance, answer, JOBS);

	for (int i = 0; right && i < instance->n_limits; i++)
		right = limit_holds(instance, answer, &instance->limits[i]);
	for (int k = 0; right && k < instance->n_costs; k++)
		right = total_is_right(instance, answer, units, k);
	return right;
}
