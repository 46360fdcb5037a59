/*
 * region.c
 *	  The front of any number of costs, a zone at a time.
 *
 * The parametric search finds the weights that suit a zone.  They may show that it is
 * empty, or give a point inside.  If not, a sweep settles it along with its neighbours,
 * and where that is too much, the exact search does.  The oldest zones are the largest,
 * and go first, so an incomplete front is spread over the whole trade-off.
 */
#include "core/bound/parametric.h"
#include "points.h"
#include "support.h"
#include "sweep.h"

typedef struct Region
{
	Points *points;
	Engine *engine;
	const Form *form;
	Zones zones;
	Support support;
	double *ranges; /* of the totals, between the ends */
	double room;    /* that suits a sweep, over the oracle's typical cost; or 0 */
} Region;

/*
 * The optimum of each cost alone, whatever the time.  Returns false if that has run out.
 */
static bool
add_ends(Region *region, Arena *arena)
{
	const Form *form = region->form;
	double *ideal = TAKE(arena, double, form->n_costs);
	Harvest ends = {0};

	for (int k = 0; k < form->n_costs; k++)
	{
		Arena scratch = {.env = form->env};
		bool is_new = true;
		bool is_proven;
		const Plan *end =
			strategy_best_of_cost(&scratch, region->engine, k, true, &is_proven);

		ideal[k] = end->totals[k];
		for (int32_t i = 0; i < ends.count; i++)
			is_new &= !is_under(ends.points[i]->totals, end->totals, form->n_costs);
		if (is_new)
		{
			harvest_add(&ends, form, end);
			points_add(region->points, form, end, true);
		}
		arena_free(&scratch);
	}
	for (int k = 0; k < form->n_costs; k++)
	{
		region->ranges[k] = form->scales[k].typical;
		for (int32_t i = 0; i < ends.count; i++)
			region->ranges[k] =
				MAX(region->ranges[k], ends.points[i]->totals[k] - ideal[k]);
		region->ranges[k] =
			MIN(region->ranges[k],
				STAND_IN_COST * (fabs(ideal[k]) + form->scales[k].typical));
	}
	region->zones.ideal = ideal;
	zones_begin(&region->zones);

	bool in_time =
		ends.count == 1 || zones_split(&region->zones, ends.points, ends.count);

	if (ends.count == 1)
		zone_close(&region->zones, 0);
	harvest_free(&ends, form->env);
	return in_time;
}

/* To be as far under the zone's ceilings as possible. */
static Goal
goal_of_zone(Arena *arena, const Region *region, const double *zone)
{
	Goal goal = goal_of_cost(arena, region->form, 0);

	for (int k = 0; k < region->form->n_costs; k++)
		goal.terms[k] = (Term){.weight = zone[k] < INFINITY,
							   .origin = zone[k] < INFINITY ? zone[k] : 0,
							   .divisor = region->ranges[k],
							   .budget = zone[k]};
	return goal;
}

static void
find_weights(Region *region, Solver *solver)
{
	Parametric search = parametric_begin(solver, false);

	do
		support_note(&region->support, solver->oracle->plan->totals);
	while (!(solver->proven && !solver->collector->incumbent) &&
		   parametric_step(&search));
	parametric_end(&search);
}

/* Nothing can beat the optimum of positive weights by a step. */
static bool
oracle_has_point(const Oracle *oracle, const double *zone)
{
	double room = oracle_room(oracle, oracle->plan->totals);
	bool has = is_under(oracle->plan->totals, zone, oracle->form->n_costs);

	for (int k = 0; k < oracle->form->n_costs; k++)
		has &= room < oracle->weights[k] * plan_step(oracle->form, oracle->plan, k);
	return has;
}

static void
search_zone(Region *region, int32_t zone, Solver *solver, Best *best, Harvest *harvest)
{
	strategy_close_gap(region->engine, solver, solver->oracle->plan);
	if (!solver->proven || strategy_break_ties(region->engine, solver, best,
											   VA_METHOD_EXACT) != VA_STOP_NONE)
		return;
	if (!best->collector.incumbent)
	{
		zone_close(&region->zones, zone);
		return;
	}
	harvest_add(harvest, region->form, best->plan);
	zones_split(&region->zones, &best->plan, 1);
}

static void
settle_zone(Region *region, int32_t zone)
{
	Zones *zones = &region->zones;
	Oracle *oracle = region->engine->oracle;
	Arena arena = {.env = oracle->env};
	Goal goal = goal_of_zone(&arena, region, zone_at(zones, zone));
	Best *best = best_create(&arena, &goal);
	Solver solver = solver_create(&arena, oracle, &best->collector);
	Harvest harvest = {0};

	find_weights(region, &solver);
	if (solver.proven && !best->collector.incumbent)
		zone_close(zones, zone);
	else if (oracle_has_point(oracle, zone_at(zones, zone)))
	{
		points_add(region->points, region->form, oracle->plan, true);
		zones_split(zones, &oracle->plan, 1);
	}
	else
		sweep_zone(region->engine, zones, zone, &region->room, &harvest);
	if (zone_is_open(zones, zone) && harvest.count == 0)
		search_zone(region, zone, &solver, best, &harvest);
	for (int32_t i = 0; i < harvest.count && !oracle->env->expired; i++)
		points_add(region->points, region->form, harvest.points[i],
				   support_decide(&region->support, harvest.points[i]));
	harvest_free(&harvest, oracle->env);
	arena_free(&arena);
}

static const double *
reply_by_oracle(void *context, const double *weights)
{
	Oracle *oracle = context;

	oracle_solve(oracle, weights);
	return oracle->plan->totals;
}

bool
region_search(Points *points, Engine *engine)
{
	const Form *form = engine->oracle->form;
	Arena arena = {.env = form->env};
	Region region = {.points = points,
					 .engine = engine,
					 .form = form,
					 .zones = {.form = form},
					 .support =
						 support_create(&arena, form, reply_by_oracle, engine->oracle),
					 .ranges = TAKE(&arena, double, form->n_costs)};
	bool in_time = add_ends(&region, &arena);

	for (int32_t zone; in_time && points->front.status == VA_OPTIMAL &&
					   (zone = zones_next(&region.zones)) >= 0;)
	{
		settle_zone(&region, zone);
		in_time = !form->env->expired;
	}
	support_free(&region.support);
	zones_free(&region.zones);
	arena_free(&arena);
	return in_time;
}
