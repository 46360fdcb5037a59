/*
 * sift.c
 *	  From all pairs of two clouds to those of one best assignment.
 */
#include "clouds.h"
#include "core/input/instance.h"

typedef struct Sifter
{
	VaClouds *clouds;
	const VaSifting *sifting;
	Arena arena;
	VaInstance capacities; /* has only those */
	Cloud sides[2];
	Demands demands;
	VaSifted result;
} Sifter;

static inline int32_t
rank_of(const Sifter *sifter, int side, int32_t point)
{
	const VaInput *input = sifter->sifting->input;
	const int32_t *ranks = side == WORKERS ? input->workers.rank : input->jobs.rank;
	int32_t id = sifter->sifting->ids[side][point];

	return id < 0 || !ranks ? id : ranks[id];
}

/* The points go by their keys, so that the order of the rows cannot matter. */
static void
gather_side(Sifter *sifter, int side, int32_t n_keys)
{
	Env *env = sifter->arena.env;
	Arena scratch = {.env = env};
	Point *points = TAKE(&scratch, Point, n_keys);
	int32_t n_others = sifter->clouds->given.sides[!side].count;
	int32_t count = 0;

	for (int32_t i = 0; i < sifter->clouds->given.sides[side].count; i++)
	{
		if (rank_of(sifter, side, i) >= 0)
			points[rank_of(sifter, side, i)] = sifter->clouds->points[side][i];
		env_tick(env, 8);
	}
	for (int32_t rank = 0; rank < n_keys; rank++)
	{
		Point point = points[rank];

		point.least = instance_least(&sifter->capacities, side, rank);
		point.most = MIN(instance_most(&sifter->capacities, side, rank),
						 point.term == INFINITY           ? 0
						 : sifter->demands.has_quantities ? VA_MAX_UNITS
														  : n_others);
		if (point.least > point.most)
			sifter->result = (VaSifted){VA_SIFTED_NONE, .side = side, .key = rank};
		points[count] = point;
		count += point.most > 0;
		env_tick(env, 8);
	}
	sifter->sides[side] =
		cloud_create(&sifter->arena, &sifter->clouds->space, points, count);
	arena_free(&scratch);
}

/* Returns 1 if every cost is a whole number, and otherwise 0. */
static double
find_grid(const Sifter *sifter)
{
	const Space *space = &sifter->clouds->space;
	bool is_whole =
		(space->metric.kind == VA_SQUARED || space->metric.kind == VA_MANHATTAN) &&
		space->factor == rint(space->factor) &&
		sifter->demands.idle_cost == rint(sifter->demands.idle_cost);

	for (const Cloud *cloud = sifter->sides; cloud < sifter->sides + 2; cloud++)
		for (const Point *point = cloud->points;
			 is_whole && point < cloud->points + cloud->count; point++)
		{
			is_whole = point->term == rint(point->term);
			for (int axis = 0; axis < space->metric.n_axes; axis++)
				is_whole &= point->axes[axis] == rint(point->axes[axis]);
			env_tick(space->env, 2 * (int64_t) space->metric.n_axes + 2);
		}
	return is_whole;
}

/* Is all that a better flow could save within the reference's precision? */
static bool
is_precise(const Sifter *sifter, const Layer *layer)
{
	const Circulation *circulation = &layer->circulation;
	double margin =
		4 * layer->margin + 8 * DBL_EPSILON * sifter->clouds->given.largest_term;
	double magnitude = fabs(sifter->demands.idle_cost) * sifter->capacities.worker_units;
	double worst = 0;
	double doubt = 0;
	Units units = 0;

	for (int32_t i = 0; i < circulation->n_arcs; i++)
	{
		const Arc *arc = &circulation->arcs[i];
		double saving = arc_saving(arc, arc_reduced(arc, layer->solver.potential));

		worst = MAX(worst, saving);
		env_tick(layer->env, 4);
		if (i < layer_first_pair(layer))
		{
			doubt += MAX(saving, 0) * (arc->most - arc->least);
			continue;
		}
		doubt += MAX(saving, 0) * MIN(circulation->arcs[arc->tail].most,
									  circulation->arcs[arc->head].most);
		magnitude += (fabs(arc->cost) - fabs(sifter->demands.idle_cost)) * arc->flow;
		units += arc->flow;
	}
	return worst + margin < sifter->demands.grid / 2 ||
		   doubt + units * margin <= 4 * TOLERANCE * magnitude ||
		   (magnitude == 0 && sifter->clouds->given.largest_term == 0);
}

static void
list_pairs(Sifter *sifter, const Layer *layer)
{
	const Circulation *circulation = &layer->circulation;
	VaSifted *result = &sifter->result;

	for (int32_t i = layer_first_pair(layer); i < circulation->n_arcs; i++)
	{
		const Arc *arc = &circulation->arcs[i];

		env_tick(layer->env, 4);
		if (arc->flow == 0)
			continue;
		RESERVE(layer->env, result->pairs, result->count + 1);
		for (int side = WORKERS; side <= JOBS; side++)
			result->pairs[result->count][side] =
				layer->clouds[side].points[layer_place(layer, arc, side)].origin;
		result->count++;
	}
}

static void
solve_layer(Sifter *sifter)
{
	Layer layer;

	layer_init(&layer, &sifter->arena, sifter->sides, sifter->demands);

	int32_t culprit = layer_solve(&layer);
	int side = culprit >= sifter->sides[WORKERS].count;
	int32_t place = culprit - layer_node(&layer, side, 0);

	/* Potentials from the coarser layers may be far larger than these costs need. */
	if (culprit < 0 && !is_precise(sifter, &layer))
	{
		min_cost_restart(&layer.solver);
		layer_optimise(&layer);
		sifter->result.outcome =
			is_precise(sifter, &layer) ? VA_SIFTED : VA_SIFTED_IN_DOUBT;
	}
	if (culprit >= 0)
		sifter->result = (VaSifted){
			VA_SIFTED_NONE, .side = side,
			.key = place < sifter->sides[side].count
					   ? rank_of(sifter, side, sifter->sides[side].points[place].origin)
					   : -1};
	if (sifter->result.outcome == VA_SIFTED)
		list_pairs(sifter, &layer);
	layer_free(&layer);
}

VaSifted
va_clouds_sift(VaClouds *clouds, const VaSifting *sifting)
{
	const VaInput *input = sifting->input;
	Env *env = clouds->arena.env;
	Sifter sifter = {clouds,
					 sifting,
					 {.env = env},
					 .capacities = {.env = env, .arena = {.env = env}, .n_costs = 1}};

	instance_keep_capacities(&sifter.capacities, input);
	sifter.demands =
		(Demands){input->has_quantities, sifter.capacities.wants_most_rows,
				  .idle_cost = input->unassigned_cost ? *input->unassigned_cost : 0};
	if (input->workers.count > 0 && input->jobs.count > 0 &&
		!nests_find(&sifter.arena, clouds, sifting, &sifter.demands))
		sifter.result.outcome = VA_SIFTED_NO_FLOW;
	else
	{
		gather_side(&sifter, WORKERS, input->workers.count);
		gather_side(&sifter, JOBS, input->jobs.count);
		sifter.demands.grid = find_grid(&sifter);
	}
	for (int32_t i = 0; i < sifter.demands.n_nests && sifter.result.outcome == VA_SIFTED;
		 i++)
		if (sifter.demands.nests[i].least > sifter.demands.nests[i].most)
			sifter.result = (VaSifted){VA_SIFTED_NONE, .key = -1};
	if (sifter.result.outcome == VA_SIFTED)
		solve_layer(&sifter);
	arena_free(&sifter.capacities.arena);
	arena_free(&sifter.arena);
	return sifter.result;
}
