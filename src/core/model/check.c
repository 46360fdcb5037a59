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

/* The rows of the limits, and the extras, for one answer. */
typedef struct Checker
{
	const VaInstance *instance;
	const Answer *answer;
	Arena arena;
	Tally *(*rows)[2]; /* by limit, is_least and group */
	Tally *extras;
} Checker;

static void
add_up_limit(Checker *checker, int number)
{
	const Table *source = checker->instance->source;
	const Limit *limit = &checker->instance->limits[number];
	const Answer *answer = checker->answer;
	int32_t n_groups = limit->grouping.n_groups;
	Tally *mosts = TAKE_ZEROED(&checker->arena, Tally, 2 * (size_t) n_groups);

	for (int32_t i = 0; limit->sums_pairs && i < answer->count; i++)
	{
		Pick pick = answer->picks[i];
		double term = pick.units *
					  scale_in(&limit->scale, scale_read(&limit->scale, source, pick.id));

		FOR_EACH_GROUP (group, &limit->grouping,
						grouping_class(&limit->grouping, source, pick.id))
		{
			tally_add(&mosts[group], term);
			tally_add(&mosts[n_groups + group], -term);
			env_tick(checker->arena.env, 2);
		}
		env_tick(checker->arena.env, 2);
	}
	checker->rows[number][false] = mosts;
	checker->rows[number][true] = mosts + n_groups;
}

static inline Tally *
tally_of(const Checker *checker, LimitRow row)
{
	return &checker->rows[row.limit][row.is_least][row.group];
}

/* The magnitude of a miss is that of its row, from which it has its rounding. */
static void
add_extras(Checker *checker)
{
	const Extras *extras = &checker->instance->extras;

	for (int32_t e = 0, next = 0; e < extras->count; e++)
	{
		const Extra *extra = &extras->items[e];
		const Limit *limit = &checker->instance->limits[extra->row.limit];
		const GroupBounds *bounds = &limit->bounds[extra->row.group];
		Tally *own = tally_of(checker, extra->row);
		double excess =
			own->total -
			scale_in(&limit->scale, extra->row.is_least ? -bounds->least : bounds->most);
		double value = extra->kind == EXTRA_USE
						   ? excess > 0
						   : MIN(MAX(excess, 0) / extra->step, extra->most);

		checker->extras[e] = (Tally){
			value, extra->is_whole ? value : value + own->magnitude / extra->step};
		tally_add(own, -value * extra->step);
		for (; next < extras->n_terms && extras->terms[next].extra == e; next++)
			tally_add(tally_of(checker, extras->terms[next].row),
					  value * extras->terms[next].value);
		env_tick(checker->arena.env, 16);
	}
}

static bool
limit_holds(const Checker *checker, int number)
{
	const Limit *limit = &checker->instance->limits[number];
	const Scale *scale = &limit->scale;
	bool holds = true;

	for (int32_t group = 0; !limit->is_soft && group < limit->grouping.n_groups; group++)
	{
		const Tally *up = &checker->rows[number][false][group];
		const Tally *down = &checker->rows[number][true][group];

		holds &= scale_out(scale, rounding_of(down, scale, checker->answer) -
									  down->total) >= limit->bounds[group].least &&
				 scale_out(scale, up->total - rounding_of(up, scale, checker->answer)) <=
					 limit->bounds[group].most;
		env_tick(checker->arena.env, 8);
	}
	return holds;
}

/* Adds what is paid in the price at this place.  Returns the further rounding. */
static double
add_prices(const Checker *checker, const Scale *scale, int place, Tally *tally)
{
	const Extras *extras = &checker->instance->extras;

	for (int32_t e = 0; e < extras->count; e++)
	{
		double price =
			scale_in(scale, extras->prices[(size_t) e * extras->n_prices + place]);

		tally->total += price * checker->extras[e].total;
		tally->magnitude += price * checker->extras[e].magnitude;
		env_tick(checker->arena.env, 4);
	}
	return scale_is_exact(scale, tally->magnitude)
			   ? 0
			   : extras->count * DBL_EPSILON * tally->magnitude;
}

static bool
paid_is_right(const Checker *checker)
{
	const Scale *scale = &checker->instance->paid_scale;
	Tally tally = {0};
	double rounding = add_prices(checker, scale, 0, &tally);

	return fabs(tally.total - checker->answer->paid) <=
		   rounding + rounding_of(&tally, scale, checker->answer);
}

static bool
total_is_right(const Checker *checker, Units units, int k)
{
	const VaInstance *instance = checker->instance;
	const Answer *answer = checker->answer;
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

	double rounding = instance->extras.has_prices && !instance->pays_first
						  ? add_prices(checker, scale, k, &tally)
						  : 0;

	return fabs(tally.total - answer->totals[k]) <=
		   rounding + rounding_of(&tally, scale, answer);
}

bool
check_answer(const VaInstance *instance, const Answer *answer)
{
	Units units = answer_units(answer);
	bool right = picks_exist(instance, answer) && units >= answer->least_count &&
				 loads_fit(instance, answer, WORKERS) &&
				 loads_fit(instance, answer, JOBS);
	Checker checker = {instance, answer, .arena = {.env = instance->env}};

	checker.extras = TAKE(&checker.arena, Tally, instance->extras.count);
	if (right && instance->n_limits > 0)
	{
		checker.rows =
			arena_take(&checker.arena, instance->n_limits * sizeof(*checker.rows));
		for (int i = 0; i < instance->n_limits; i++)
			add_up_limit(&checker, i);
		add_extras(&checker);
		for (int i = 0; i < instance->n_limits; i++)
			right &= limit_holds(&checker, i);
		right &= !instance->pays_first || paid_is_right(&checker);
	}
	for (int k = 0; right && k < instance->n_costs; k++)
		right = total_is_right(&checker, units, k);
	arena_free(&checker.arena);
	return right;
}
