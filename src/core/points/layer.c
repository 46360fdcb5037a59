/*
 * layer.c
 *	  Pricing the pairs through the trees, in turns with the flow solvers.
 */
#include "layer.h"

#include "core/graph/augment.h"

static Units
total_most(const Cloud *cloud)
{
	Units total = 0;

	for (int32_t place = 0; place < cloud->count; place++)
	{
		total += cloud->points[place].most;
		env_tick_at(cloud->space->env, place);
	}
	return total;
}

static void
add_link(Layer *layer, Nest nest, Units most_units)
{
	int32_t node = layer->circulation.n_arcs;
	int32_t up = nest.parent != TOP ? layer->source - layer->demands.n_nests + nest.parent
				 : nest.side == WORKERS ? layer->source
										: layer->source + 1;

	circulation_add(&layer->circulation,
					(Arc){.tail = nest.side == WORKERS ? up : node,
						  .head = nest.side == WORKERS ? node : up,
						  .least = nest.least,
						  .most = MAX(MIN(nest.most, most_units), nest.least)});
}

static void
add_links(Layer *layer, const Units totals[2])
{
	const Demands *demands = &layer->demands;
	Units most_units = MIN(MIN(totals[WORKERS], totals[JOBS]), VA_MAX_UNITS);

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t place = 0; place < layer->clouds[side].count; place++)
		{
			const Point *point = &layer->clouds[side].points[place];

			add_link(
				layer,
				(Nest){side,
					   demands->n_nests > 0 ? demands->parents[side][point->origin] : TOP,
					   point->least, point->most},
				most_units);
		}
	for (int32_t i = 0; i < demands->n_nests; i++)
		add_link(layer, demands->nests[i], most_units);
	circulation_add(
		&layer->circulation,
		(Arc){.tail = layer->source + 1, .head = layer->source, .most = most_units});
}

/* The side of smaller capacities leads, since few arcs serve each of its points. */
void
layer_init(Layer *layer, Arena *arena, Cloud clouds[2], Demands demands)
{
	Units totals[2] = {total_most(&clouds[WORKERS]), total_most(&clouds[JOBS])};
	double means[2] = {totals[WORKERS] / clouds[WORKERS].count,
					   totals[JOBS] / clouds[JOBS].count};
	int lead = means[JOBS] < means[WORKERS] / 2 ||
			   (means[JOBS] <= 2 * means[WORKERS] && totals[JOBS] < totals[WORKERS]);
	int32_t source = clouds[WORKERS].count + clouds[JOBS].count + demands.n_nests;

	*layer = (Layer){
		.env = arena->env,
		.arena = arena,
		.space = clouds->space,
		.clouds = clouds,
		.demands = demands,
		.lead = lead,
		.circulation = {.env = arena->env, .n_nodes = source + 2},
		.source = source,
		.reward = demands.idle_cost,
		.first_arc = TAKE(arena, int32_t, clouds[lead].count),
		.floors = TAKE(arena, double, clouds[lead].count),
		.last_levels = TAKE_ZEROED(arena, double, clouds[!lead].count),
		.stamps = TAKE_ZEROED(arena, int32_t, clouds[!lead].count),
		.found = TAKE(arena, QueueEntry, MOST_PARTNERS + 1),
		.searchers = TAKE(arena, int32_t, clouds[lead].count),
		.gauges = clouds->slopes
					  ? NULL
					  : TAKE(arena, double, (size_t) GAUGE_BATCH *clouds[!lead].count)};
	layer->solver = min_cost_create(arena, &layer->circulation);
	for (int32_t place = 0; place < clouds[lead].count; place++)
	{
		layer->first_arc[place] = -1;
		layer->floors[place] = -INFINITY;
		env_tick_at(arena->env, place);
	}
	add_links(layer, totals);
}

void
layer_free(Layer *layer)
{
	ENV_FREE_ALL(layer->env, layer->circulation.arcs, layer->next_arc);
}

Arc *
layer_add_pair(Layer *layer, const int32_t places[2])
{
	const Point *worker = &layer->clouds[WORKERS].points[places[WORKERS]];
	const Point *job = &layer->clouds[JOBS].points[places[JOBS]];
	double cost = space_cost(layer->space, worker, job);
	int32_t arc = layer->circulation.n_arcs;
	bool is_boundless =
		layer->demands.has_quantities || MIN(worker->most, job->most) <= 1;

	if (cost == INFINITY)
		return NULL;
	if (arc == VA_MAX_PAIRS)
		env_refuse(layer->env);
	RESERVE(layer->env, layer->next_arc, arc + 1);
	layer->next_arc[arc] = layer->first_arc[places[layer->lead]];
	layer->first_arc[places[layer->lead]] = arc;
	circulation_add(&layer->circulation,
					(Arc){.tail = places[WORKERS],
						  .head = layer_node(layer, JOBS, places[JOBS]),
						  .cost = cost,
						  .most = is_boundless ? VA_MAX_UNITS : 1});
	return &layer->circulation.arcs[arc];
}

void
layer_search(Layer *layer, int32_t place, Quest *quest)
{
	/* A stamp that comes round again must not find old ones. */
	if (++layer->stamp == INT32_MAX)
	{
		memset(layer->stamps, 0,
			   (size_t) layer->clouds[!layer->lead].count * sizeof(int32_t));
		layer->stamp = 1;
	}
	for (int32_t arc = layer->first_arc[place]; arc >= 0; arc = layer->next_arc[arc])
	{
		layer->stamps[layer_place(layer, &layer->circulation.arcs[arc], !layer->lead)] =
			layer->stamp;
		env_tick(layer->env, 2);
	}
	quest->from = &layer->clouds[layer->lead].points[place];
	quest->stamps = layer->stamps;
	quest->stamp = layer->stamp;
	quest->found = layer->found;
	cloud_search(&layer->clouds[!layer->lead], quest);
}

/* Gives the other side its levels.  Returns the most by which one has fallen. */
static double
update_levels(Layer *layer)
{
	Cloud *cloud = &layer->clouds[!layer->lead];
	double fall = -INFINITY;

	for (int32_t place = 0; place < cloud->count; place++)
	{
		cloud->levels[place] = layer_level(layer, !layer->lead, place);
		fall = MAX(fall, layer->last_levels[place] - cloud->levels[place]);
		layer->last_levels[place] = cloud->levels[place];
		env_tick(layer->env, 2);
	}
	cloud_weigh(cloud);
	return fall;
}

/* A point that needs several partners gets so many more.  So does one that no tree
 * serves. */
static int32_t
quota_of(const Layer *layer, int32_t place, int32_t usual)
{
	double share = ceil((double) layer->clouds[!layer->lead].count /
						layer->clouds[layer->lead].count);
	double more = MIN(layer->clouds[layer->lead].points[place].most,
					  layer->demands.has_quantities ? share : INFINITY) -
				  1;

	if (layer->clouds[!layer->lead].count < layer->clouds[layer->lead].count / 16)
		usual = MAX(usual / 3, 1);
	return (int32_t) MIN(usual * (layer->clouds->slopes ? 1 : 3) + more, MOST_PARTNERS);
}

/* The gauges from one of the searchers to all others; or NULL, if a tree serves. */
static const double *
gauges_of(Layer *layer, int32_t i)
{
	const Cloud *others = &layer->clouds[!layer->lead];
	const Point *batch[GAUGE_BATCH];
	int count = MIN(GAUGE_BATCH, layer->n_searchers - i);

	if (!layer->gauges)
		return NULL;
	for (int k = 0; i % GAUGE_BATCH == 0 && k < count; k++)
		batch[k] = &layer->clouds[layer->lead].points[layer->searchers[i + k]];
	if (i % GAUGE_BATCH == 0)
		cloud_measure(others, batch, count, layer->gauges);
	return layer->gauges + (size_t) (i % GAUGE_BATCH) * others->count;
}

/*
 * For one of the searchers: looks below the limit, and adds what is below the bar.
 * Returns the least value found.  One more than the quota is looked for, to be the floor.
 */
static double
add_partners(Layer *layer, int32_t searcher, int32_t usual, double bar, double limit)
{
	int32_t place = layer->searchers[searcher];
	Quest quest = {.limit = limit,
				   .most = quota_of(layer, place, usual) + 1,
				   .gauges = gauges_of(layer, searcher)};
	int32_t places[2] = {place, place};
	double least = INFINITY;

	layer_search(layer, place, &quest);
	layer->floors[place] = quest.limit;
	for (int32_t i = quest.count == quest.most; i < quest.count; i++)
	{
		double value = -quest.found[i].key;

		least = MIN(least, value);
		places[!layer->lead] = quest.found[i].item;
		if (value < bar)
			layer_add_pair(layer, places);
		else
			layer->floors[place] = MIN(layer->floors[place], value);
	}
	return least;
}

/* A point that need not pair does not ask less than the top does. */
static void
tighten_best_arc(Layer *layer, int32_t place)
{
	double sign = layer->lead == WORKERS ? 1 : -1;
	double *potential = layer->solver.potential;
	double *own = &potential[layer_node(layer, layer->lead, place)];
	double top = potential[layer->source + layer->lead];
	double reduced = INFINITY;

	for (int32_t arc = layer->first_arc[place]; arc >= 0; arc = layer->next_arc[arc])
	{
		reduced = MIN(reduced, arc_reduced(&layer->circulation.arcs[arc], potential));
		env_tick(layer->env, 3);
	}
	*own = reduced == INFINITY ? top : *own - sign * reduced;
	if (layer->clouds[layer->lead].points[place].least == 0 && sign * (*own - top) < 0)
		*own = top;
}

void
layer_add_nearest(Layer *layer)
{
	update_levels(layer);
	for (layer->n_searchers = 0; layer->n_searchers < layer->clouds[layer->lead].count;
		 layer->n_searchers++)
	{
		layer->searchers[layer->n_searchers] = layer->n_searchers;
		env_tick_at(layer->env, layer->n_searchers);
	}
	for (int32_t place = 0; place < layer->n_searchers; place++)
	{
		double least = add_partners(layer, place, FIRST_PARTNERS, INFINITY, INFINITY);

		if (layer->floors[place] < INFINITY)
			layer->spacing += (layer->floors[place] - least) / layer->n_searchers;
		tighten_best_arc(layer, place);
	}
}

static double
measure_margin(const Layer *layer)
{
	double largest = 0;

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t place = 0; place < layer->clouds[side].count; place++)
		{
			largest = MAX(largest, fabs(layer_level(layer, side, place)) +
									   fabs(layer->clouds[side].points[place].term));
			env_tick(layer->env, 2);
		}
	return 8 * DBL_EPSILON * largest;
}

/* Returns whether there were pairs that are wrong by more than the margin. */
static bool
price_pairs(Layer *layer)
{
	int32_t n_old = layer->circulation.n_arcs;

	layer->margin = measure_margin(layer);
	layer->n_searchers = 0;

	double fall = update_levels(layer) + layer->margin;

	for (int32_t place = 0; place < layer->clouds[layer->lead].count; place++)
	{
		layer->floors[place] -= fall;
		layer->searchers[layer->n_searchers] = place;
		layer->n_searchers += layer->floors[place] <
							  -layer_level(layer, layer->lead, place) - layer->margin;
		env_tick(layer->env, 4);
	}
	for (int32_t i = 0; i < layer->n_searchers; i++)
	{
		double bar =
			-layer_level(layer, layer->lead, layer->searchers[i]) - layer->margin;

		add_partners(layer, i, LATER_PARTNERS, bar,
					 layer->gauges ? INFINITY : bar + layer->spacing);
	}
	return layer->circulation.n_arcs > n_old;
}

/*
 * The cheapest flow at a reward is also the cheapest of its size.  Returns whether that
 * is too small, and the reward has been raised.  One no higher than need be keeps the
 * digits.
 */
static bool
raise_reward(Layer *layer)
{
	Circulation *circulation = &layer->circulation;
	double dearest = 0;
	Units units = 0;

	for (int32_t i = layer_first_pair(layer);
		 layer->least_units > 0 && i < circulation->n_arcs; i++)
	{
		dearest = MAX(dearest, fabs(circulation->arcs[i].cost));
		units += circulation->arcs[i].flow;
		env_tick_at(layer->env, i);
	}
	if (units >= layer->least_units)
		return false;
	layer->reward =
		REWARD_RISE * MAX(MAX(layer->reward, dearest), MAX(layer->demands.grid, DBL_MIN));
	for (Arc *link = circulation->arcs; link < circulation->arcs + layer->source; link++)
	{
		link->cost = link->tail == layer->source + 1 ? -layer->reward : 0;
		env_tick(layer->env, 2);
	}
	return true;
}

/* A path may carry a single unit, so large quantities are left to the simplex method. */
void
layer_optimise(Layer *layer)
{
	Circulation *circulation = &layer->circulation;
	const Cloud *leaders = &layer->clouds[layer->lead];
	double *potential = layer->solver.potential;
	bool takes_paths = total_most(leaders) <= PATH_UNITS * (double) leaders->count;

	for (int32_t v = 0; v < circulation->n_nodes; v++)
	{
		potential[v] = round_price(potential[v], layer->demands.grid);
		env_tick_at(layer->env, v);
	}
	do
	{
		if (takes_paths)
			augment_optimise(circulation, potential,
							 layer->lead == WORKERS ? ALONG : AGAINST);
		else
			min_cost_solve(&layer->solver, INFINITY, layer->demands.grid);
	} while (raise_reward(layer) || price_pairs(layer));
}
