/*
 * shipping.c
 *	  The network simplex method on few candidate pairs.
 *
 * It starts from the seeds.  A pass over the table adds pairs of negative reduced cost,
 * and the two repeat until there is none.  The tree carries over to the next weighting.
 * On a large network cost scaling goes first, and leaves it little to do but check.
 */
#include "shipping.h"

#include "core/graph/cost_scaling.h"
#include "core/graph/min_cost.h"

/*
 * Arc v is the link of node v.  If that is cut into stretches, it carries just its least,
 * and they follow the links.  The pairs' arcs come last.
 */
struct Shipper
{
	Oracle *oracle;
	const Form *form;
	Circulation circulation;
	MinCost solver;
	int32_t *pair;        /* of each arc */
	int32_t *next_arc;    /* of the same worker, or -1 */
	int32_t *workers_arc; /* the first of those */
	int32_t first_pair;   /* of the arcs */
	bool has_solved;
	int32_t n_levels; /* the most links that a unit passes */
	int32_t crowd;    /* with more arcs than this, the dearest go */
};

static void
add_link(Shipper *shipper, int side, int32_t v, Units load)
{
	const Form *form = shipper->form;
	const Nodes *nodes = &form->sides[side];
	int32_t node = node_of(form, side, v);
	int32_t up = node_of(form, side, parent_of(nodes, v));
	Units most = node_is_bent(form, node) ? nodes->least[v] : nodes->most[v];

	circulation_add(&shipper->circulation, (Arc){.tail = side == WORKERS ? up : node,
												 .head = side == WORKERS ? node : up,
												 .least = nodes->least[v],
												 .most = most,
												 .flow = MIN(load, most)});
}

/* Takes what they carry off the loads. */
static void
add_stretches(Shipper *shipper, Units *loads)
{
	const Bends *bends = &shipper->form->bends;

	for (int32_t i = 0; i < bends->count; i++)
	{
		int32_t node = bends->stretches[i].node;
		Arc arc = shipper->circulation.arcs[node];

		arc.most = bends->stretches[i].length;
		arc.flow = MIN(loads[node] - arc.least, arc.most);
		arc.least = 0;
		loads[node] -= arc.flow;
		circulation_add(&shipper->circulation, arc);
	}
}

static void
add_pair(Shipper *shipper, Pick pick)
{
	const Form *form = shipper->form;
	int32_t arc = shipper->circulation.n_arcs;

	RESERVE(form->env, shipper->pair, arc + 1);
	RESERVE(form->env, shipper->next_arc, arc + 1);
	shipper->pair[arc] = pick.id;
	shipper->next_arc[arc] = shipper->workers_arc[pick.worker];
	shipper->workers_arc[pick.worker] = arc;
	circulation_add(
		&shipper->circulation,
		(Arc){.tail = pick.worker,
			  .head = node_of(form, JOBS, table_job(form->table, pick.worker, pick.id)),
			  .cost = oracle_pair_cost(shipper->oracle, pick.id),
			  .most = form_pair_most(form, pick.id),
			  .flow = pick.units});
}

static int32_t
count_levels(const Nodes *nodes)
{
	int32_t most = 1;

	for (int32_t v = 0; nodes->parent && v < nodes->count; v++)
	{
		int32_t depth = 0;

		for (int32_t up = v; up != HUB; up = nodes->parent[up])
			depth++;
		most = MAX(most, depth);
	}
	return most;
}

/* The pairs that a pass may add for a worker: more, if it serves many jobs. */
static int32_t
quota_of(const Shipper *shipper, int32_t worker)
{
	const Form *form = shipper->form;
	double share = (double) form->n_seeds / form->sides[WORKERS].count;

	return SHIPPING_CANDIDATES + (int32_t) MIN(share, form->sides[WORKERS].most[worker]);
}

/* It starts from the oracle's last plan, if there is one. */
Shipper *
shipper_create(Oracle *oracle)
{
	const Form *form = oracle->form;
	Shipper *shipper = TAKE(&oracle->arena, Shipper, 1);
	Arena scratch = {.env = form->env};
	Plan *seeds = oracle->plan;

	*shipper = (Shipper){.oracle = oracle,
						 .form = form,
						 .circulation = {.env = form->env, .n_nodes = hub_node(form) + 1},
						 .first_pair = hub_node(form) + form->bends.count,
						 .workers_arc =
							 TAKE(&oracle->arena, int32_t, form->sides[WORKERS].count),
						 .n_levels = count_levels(&form->sides[WORKERS]) +
									 count_levels(&form->sides[JOBS])};
	shipper->solver = min_cost_create(&oracle->arena, &shipper->circulation);
	for (int32_t i = 0; oracle->n_solves == 0 && i < form->n_seeds; i++)
		plan_add(form, seeds,
				 (Pick){form->seeds[i].worker, form->seeds[i].id,
						form->seed_units ? form->seed_units[i] : 1});

	Units *loads = plan_loads(&scratch, form, seeds);

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
			add_link(shipper, side, v, loads[node_of(form, side, v)]);
	add_stretches(shipper, loads);
	memset(shipper->workers_arc, -1,
		   (size_t) form->sides[WORKERS].count * sizeof(int32_t));
	for (int32_t i = 0; i < seeds->count; i++)
		add_pair(shipper, seeds->picks[i]);
	arena_free(&scratch);
	return shipper;
}

void
shipper_free(Shipper *shipper)
{
	env_free(shipper->form->env, shipper->circulation.arcs);
	env_free(shipper->form->env, shipper->pair);
	env_free(shipper->form->env, shipper->next_arc);
}

static void
weigh_arcs(Shipper *shipper)
{
	int32_t hub = hub_node(shipper->form);
	Arc *arcs = shipper->circulation.arcs;

	for (int32_t arc = 0; arc < shipper->circulation.n_arcs; arc++)
		arcs[arc].cost = arc >= shipper->first_pair
							 ? oracle_pair_cost(shipper->oracle, shipper->pair[arc])
						 : arcs[arc].tail == hub ? -shipper->oracle->idle_cost
												 : 0;
	if (shipper->form->bends.count > 0)
		oracle_weigh_stretches(shipper->oracle, arcs + hub);
}

static void
read_prices(Shipper *shipper)
{
	const Form *form = shipper->form;
	const double *potential = shipper->solver.potential;

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
		{
			double price = potential[node_of(form, side, v)] - potential[hub_node(form)];

			shipper->oracle->price[side][v] = side == WORKERS ? -price : price;
			env_tick_at(form->env, v);
		}
	oracle_measure_noise(shipper->oracle);
}

/* Adds each worker's best pairs, or else those below the margin.  Returns how many. */
static int32_t
add_candidates(Shipper *shipper, bool takes_best, double tolerance)
{
	Oracle *oracle = shipper->oracle;
	const Table *table = shipper->form->table;
	double margin = tolerance + 2 * oracle->noise;
	int32_t n_old = shipper->circulation.n_arcs;

	pricing_begin(oracle);
	oracle->n_passes++;
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		int32_t quota = quota_of(shipper, worker);

		pricing_weigh(oracle, worker);
		for (int32_t arc = shipper->workers_arc[worker]; arc >= 0;
			 arc = shipper->next_arc[arc])
			oracle->values[shipper->pair[arc] - table->first[worker]] = INFINITY;

		int32_t n_found =
			takes_best
				? pricing_find_least(oracle, worker, INFINITY, 2 * quota)
				: pricing_find_violators(
					  oracle, worker,
					  nextafter(oracle->price[WORKERS][worker] - margin, -INFINITY),
					  quota);

		for (int32_t i = 0; i < n_found; i++)
			if (oracle->values[oracle->found[i]] < INFINITY)
				add_pair(shipper,
						 (Pick){worker, table->first[worker] + oracle->found[i], 0});
	}
	return shipper->circulation.n_arcs - n_old;
}

/* Of the idle pairs off the tree, the dearer half goes. */
static void
thin_out(Shipper *shipper)
{
	Circulation *circulation = &shipper->circulation;
	TreeNode *nodes = shipper->solver.nodes;
	int32_t n_kept = shipper->first_pair;
	double sample[SPREAD_SAMPLES];

	for (int i = 0; i < SPREAD_SAMPLES; i++)
		sample[i] = arc_reduced(
			&circulation->arcs[n_kept + scramble_below((uint64_t) i,
													   circulation->n_arcs - n_kept)],
			shipper->solver.potential);

	double limit =
		select_value(circulation->env, sample, SPREAD_SAMPLES, SPREAD_SAMPLES / 2);

	memset(shipper->workers_arc, -1,
		   (size_t) shipper->form->sides[WORKERS].count * sizeof(int32_t));
	for (int32_t old = n_kept; old < circulation->n_arcs; old++)
	{
		Arc arc = circulation->arcs[old];
		TreeNode *hung = nodes[arc.tail].link == old   ? &nodes[arc.tail]
						 : nodes[arc.head].link == old ? &nodes[arc.head]
													   : NULL;

		env_tick(circulation->env, 4);
		if (!hung && arc.flow == 0 &&
			arc_reduced(&arc, shipper->solver.potential) > MAX(limit, 0))
			continue;
		if (hung)
			hung->link = n_kept;
		circulation->arcs[n_kept] = arc;
		shipper->pair[n_kept] = shipper->pair[old];
		shipper->next_arc[n_kept] = shipper->workers_arc[arc.tail];
		shipper->workers_arc[arc.tail] = n_kept++;
	}
	circulation->n_arcs = n_kept;

	/* The crowd only grows, so no arc can come and go for ever. */
	shipper->crowd =
		(int32_t) MIN(MAX(1.02 * shipper->crowd + 1, 1.5 * n_kept), INT32_MAX);
}

/*
 * Sums of one whole cost are exact, and so is a reduced cost that is within a step of 0.
 */
static bool
prices_are_exact(const Oracle *oracle)
{
	int n_weighted = 0;
	int exponent;

	for (int k = 0; k < oracle->form->n_costs; k++)
		n_weighted += oracle->weights[k] == 0                       ? 0
					  : frexp(oracle->weights[k], &exponent) == 0.5 ? 1
																	: 2;
	return n_weighted == 1 && !oracle->weighs_sparse_rows &&
		   4 * oracle->doubt < oracle_grid(oracle);
}

/* No arc is wrong by more than the doubt, and two flows differ by few units on all. */
static void
conclude(Shipper *shipper)
{
	Oracle *oracle = shipper->oracle;
	const Form *form = shipper->form;
	Plan *plan = oracle->plan;

	plan->count = 0;
	for (int32_t i = shipper->first_pair; i < shipper->circulation.n_arcs; i++)
	{
		const Arc *arc = &shipper->circulation.arcs[i];

		if (arc->flow > 0)
			plan_add(form, plan, (Pick){arc->tail, shipper->pair[i], arc->flow});
		env_tick_at(form->env, i);
	}
	sort_picks(form->env, plan->picks, plan->count);
	plan_evaluate(form, plan);
	oracle->doubt = 2 * shipper->solver.tolerance + 4 * oracle->noise;
	oracle->slack = prices_are_exact(oracle)
						? 0
						: 2 * form->most_units * (shipper->n_levels + 1) * oracle->doubt;
}

/* Returns whether a pass over the table found pairs that are wrong by more than this. */
static bool
price_table(Shipper *shipper, double tolerance)
{
	read_prices(shipper);
	if (shipper->circulation.n_arcs > shipper->crowd)
		thin_out(shipper);
	return add_candidates(shipper, false, tolerance) > 0;
}

/* Candidates that coarse prices would not choose are no use to finer ones. */
static void
scale_costs(Shipper *shipper, double grid)
{
	min_cost_clear_tree(&shipper->solver);

	CostScaling scaling =
		cost_scaling_begin(&shipper->circulation, shipper->solver.potential, grid);

	while (cost_scaling_step(&scaling))
		price_table(shipper, scaling.step);
	cost_scaling_end(&scaling);
}

/* The tree of the last weighting is the better start, unless its pivots are very dear. */
static bool
scaling_suits(const Shipper *shipper)
{
	const Oracle *oracle = shipper->oracle;
	int32_t n_nodes = shipper->circulation.n_nodes;

	if (shipper->has_solved)
		return n_nodes >= RESCALED_NODES && !oracle->weighs_sparse_rows;
	if (shipper->form->pair_most > 1)
		return n_nodes >= SCALED_QUANTITY_NODES;
	return n_nodes >= SCALED_NODES;
}

static void
solve_table(Shipper *shipper)
{
	Oracle *oracle = shipper->oracle;
	double grid = oracle->weighs_sparse_rows ? 0 : oracle_grid(oracle);

	if (scaling_suits(shipper))
		scale_costs(shipper, grid);
	do
		min_cost_solve(&shipper->solver, ORDINARY_COST * oracle->typical, grid);
	while (price_table(shipper, shipper->solver.tolerance) &&
		   !flow_must_stop(&shipper->circulation));
	conclude(shipper);
	oracle->was_stopped = flow_must_stop(&shipper->circulation);
	if (oracle->was_stopped)
		oracle_doubt_all(oracle);
}

void
shipper_solve(Shipper *shipper)
{
	shipper->circulation.sure_work = shipper->form->env->work + FLOW_GRACE;
	weigh_arcs(shipper);
	if (!shipper->has_solved)
	{
		add_candidates(shipper, true, 0);
		shipper->crowd =
			(int32_t) MIN(SHIPPING_CROWD * shipper->circulation.n_arcs, INT32_MAX);
	}
	solve_table(shipper);

	/* A stand-in that carries nothing may still be in the tree, but will not return. */
	if (!shipper->oracle->was_stopped && oracle_is_bloated(shipper->oracle))
	{
		min_cost_restart(&shipper->solver);
		solve_table(shipper);
	}
	shipper->has_solved = true;
}
