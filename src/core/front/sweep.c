/*
 * sweep.c
 *	  The collector of the points in some zones.
 *
 * Whatever dominates an assignment is in the same zone, and fits the same room.  So once
 * a pass is complete, the assignments in its zones that it has not seen beaten are points
 * of the front (Przybylski, Gandibleux and Ehrgott).
 */
#include "sweep.h"

typedef struct Sweeper
{
	Collector collector;
	const Form *form;
	Zones *zones;
	double origin[VA_MAX_COSTS]; /* the zone that it is for */

	/* The zones of the present pass: that one's parts, and those that the room covers. */
	int32_t n_chosen;
	double *chosen;

	Harvest found;
	double *beaten; /* for each of those, half a step below its totals */
} Sweeper;

void
harvest_add(Harvest *harvest, const Form *form, const Plan *plan)
{
	Plan *copy = plan_place(env_resize(form->env, NULL, plan_size(form, plan->count)),
							form, plan->count);

	plan_copy(form, copy, plan);
	harvest->points = env_reserve(form->env, harvest->points,
								  ((size_t) harvest->count + 1) * sizeof(Plan *));
	harvest->points[harvest->count++] = copy;
}

void
harvest_free(Harvest *harvest, Env *env)
{
	for (int32_t i = 0; i < harvest->count; i++)
		env_free(env, harvest->points[i]);
	env_free(env, harvest->points);
	*harvest = (Harvest){0};
}

/* These two are inlined for three costs. */
static inline __attribute__((always_inline)) bool
is_in_pass(const Sweeper *sweeper, const double *totals, int n_costs)
{
	const double *end = sweeper->chosen + (size_t) sweeper->n_chosen * (size_t) n_costs;
	const double *zone = sweeper->chosen;

	while (zone < end && !is_under(totals, zone, n_costs))
		zone += n_costs;
	env_tick(sweeper->form->env, (zone - sweeper->chosen) / 4 + 4);
	return zone < end;
}

static inline __attribute__((always_inline)) bool
is_new(const Sweeper *sweeper, const double *totals, int n_costs)
{
	if (!is_in_pass(sweeper, totals, n_costs))
		return false;
	env_tick(sweeper->form->env, sweeper->found.count);
	for (int32_t i = sweeper->found.count - 1; i >= 0; i--)
		if (is_under(sweeper->beaten + (size_t) i * (size_t) n_costs, totals, n_costs))
			return false;
	return true;
}

static bool
wants(const Collector *collector, const double *totals)
{
	const Sweeper *sweeper = (const Sweeper *) collector;
	int n_costs = sweeper->form->n_costs;

	return n_costs == 3 ? is_new(sweeper, totals, 3) : is_new(sweeper, totals, n_costs);
}

static bool
take(Collector *collector, const Plan *plan)
{
	Sweeper *sweeper = (Sweeper *) collector;
	const Form *form = sweeper->form;
	Harvest *found = &sweeper->found;
	size_t n_costs = (size_t) form->n_costs;

	if (!wants(collector, plan->totals))
		return false;
	for (int32_t i = found->count - 1; i >= 0; i--)
		if (is_under(plan->totals, found->points[i]->totals, form->n_costs))
		{
			env_free(form->env, found->points[i]);
			found->points[i] = found->points[--found->count];
			memmove(sweeper->beaten + i * n_costs,
					sweeper->beaten + found->count * n_costs, n_costs * sizeof(double));
		}
	RESERVE(form->env, sweeper->beaten, ((size_t) found->count + 1) * n_costs);
	for (int k = 0; k < form->n_costs; k++)
		sweeper->beaten[found->count * n_costs + k] =
			plan->totals[k] - plan_step(form, plan, k) / 2;
	harvest_add(found, form, plan);
	return true;
}

/* Spares most zones the careful sum, by a plain one that errs low. */
static inline bool
is_covered(const Oracle *oracle, const double *zone, double room)
{
	double rough = 0;

	for (int k = 0; k < oracle->form->n_costs; k++)
		rough +=
			oracle->weights[k] * (MIN(zone[k], BEYOND_TOTALS) - oracle->plan->totals[k]);
	env_tick(oracle->env, oracle->form->n_costs / 2);
	return rough <= room && room_for_moves(oracle, zone) <= room;
}

/* The most room that a part of the origin needs; -1 if none is left. */
static double
room_for_origin(const Sweeper *sweeper, const Oracle *oracle, int32_t first)
{
	const Zones *zones = sweeper->zones;
	double most = -1;

	for (int32_t zone = first; zone < zones->count; zone++)
	{
		if (zone_is_open(zones, zone) &&
			is_under(zone_at(zones, zone), sweeper->origin, sweeper->form->n_costs))
			most = MAX(most, MAX(room_for_moves(oracle, zone_at(zones, zone)), 0));
		env_tick(oracle->env, sweeper->form->n_costs);
	}
	return most;
}

/* Lists the covered ones, which the pass will close. */
static int32_t
choose_zones(Sweeper *sweeper, const Oracle *oracle, double room, int32_t **covered)
{
	const Zones *zones = sweeper->zones;
	int n_costs = sweeper->form->n_costs;
	double *ceilings = sweeper->collector.ceilings;
	int32_t n_covered = 0;

	sweeper->n_chosen = 0;
	for (int k = 0; k < n_costs; k++)
		ceilings[k] = -INFINITY;
	for (int32_t i = zones->oldest; i < zones->count; i++)
	{
		const double *zone = zone_at(zones, i);

		if (!zone_is_open(zones, i))
			continue;
		if (is_covered(oracle, zone, room))
		{
			RESERVE(oracle->env, *covered, n_covered + 1);
			(*covered)[n_covered++] = i;
			if (oracle_room(oracle, zone) < 0)
				continue;
		}
		else if (!is_under(zone, sweeper->origin, n_costs))
			continue;
		RESERVE(oracle->env, sweeper->chosen,
				((size_t) sweeper->n_chosen + 1) * (size_t) n_costs);
		memcpy(sweeper->chosen + (size_t) sweeper->n_chosen++ * (size_t) n_costs, zone,
			   (size_t) n_costs * sizeof(double));
		for (int k = 0; k < n_costs; k++)
			ceilings[k] = MAX(ceilings[k], zone[k]);
	}
	return n_covered;
}

/* Returns whether it was complete. */
static bool
make_pass(Sweeper *sweeper, Solver *solver, Core *core, double room, Harvest *harvest)
{
	Zones *zones = sweeper->zones;
	int32_t *covered = NULL;
	int32_t n_covered = choose_zones(sweeper, solver->oracle, room, &covered);
	int32_t n_old = zones->count;

	take(&sweeper->collector, solver->oracle->plan);

	bool is_complete = core_combine(core, solver, sweeper->collector.ceilings, room, room,
									ZONE_PASS_WORK);

	for (int32_t i = 0; is_complete && i < n_covered; i++)
		zone_close(zones, covered[i]);
	for (int32_t i = 0; is_complete && i < sweeper->found.count; i++)
		harvest_add(harvest, sweeper->form, sweeper->found.points[i]);
	is_complete =
		is_complete && zones_split(zones, sweeper->found.points, sweeper->found.count);

	for (int32_t i = n_old; is_complete && i < zones->count; i++)
		if (zone_is_open(zones, i) &&
			is_covered(solver->oracle, zone_at(zones, i), room) &&
			is_in_pass(sweeper, zone_at(zones, i), sweeper->form->n_costs))
			zone_close(zones, i);
	harvest_free(&sweeper->found, solver->env);
	env_free(solver->env, covered);
	return is_complete;
}

void
sweep_zone(Engine *engine, Zones *zones, int32_t zone, double *room, Harvest *harvest)
{
	Oracle *oracle = engine->oracle;
	const Form *form = oracle->form;
	Arena arena = {.env = form->env};
	Sweeper sweeper = {
		.collector = collector_open(&arena, &form->goal), .form = form, .zones = zones};
	Solver solver = solver_create(&arena, oracle, &sweeper.collector);
	int32_t n_old = zones->count;
	double next = *room > 0 ? *room * oracle->typical : likely_room(oracle);
	double needed = MAX(room_for_moves(oracle, zone_at(zones, zone)), 0);

	sweeper.collector.wants = wants;
	sweeper.collector.take = take;
	memcpy(sweeper.origin, zone_at(zones, zone), (size_t) form->n_costs * sizeof(double));
	for (bool is_first = true;
		 needed >= 0 && core_may_combine(&engine->core, oracle, next); is_first = false)
	{
		int64_t start = form->env->work;
		bool is_complete = make_pass(&sweeper, &solver, &engine->core, next, harvest);
		int64_t work = form->env->work - start;

		/* The first pass should be worth the search for its weights. */
		if (is_first)
			*room = next / oracle->typical *
					(!is_complete             ? 0.5
					 : work < ZONE_SWEEP_WORK ? 1.02
											  : 0.98);
		if (!is_complete)
			break;
		needed =
			zone_is_open(zones, zone) ? needed : room_for_origin(&sweeper, oracle, n_old);
		next = MIN(next * sweep_growth(work) * 1.1, needed);
	}
	env_free(form->env, sweeper.chosen);
	env_free(form->env, sweeper.beaten);
	arena_free(&arena);
}
