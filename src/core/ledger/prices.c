/*
 * prices.c
 *	  What each entry would gain from one more unit of room, where the problem is a flow.
 *
 * The cost of a link is convex in its load, and a looser entry shifts a part of it by
 * one.  So the new optimum has the same load or the next, and differs from the old by at
 * most one cycle: a step on the link, and a shortest path back.  A dual value would only
 * bound that.  The links under one node share their two searches.
 */
#include "core/model/build.h"
#include "ledger.h"
#include "detours.h"

typedef struct Pricer
{
	VaInstance *instance;
	const VaOptions *options;
	VaLedger *ledger;
	Arena arena;
	double unit;      /* in which all the costs are whole, if each is in its own */
	double idle_cost; /* of a unit */
	Detours detours;
	int32_t *first; /* by node: an entry to price on a link under it, or -1 */
	int32_t *next;  /* by entry: another */
	int32_t *nodes; /* by entry; -1 if it cannot bind */
} Pricer;

static bool
has_one_term(const VaInstance *instance, const VaOptions *options)
{
	int n_terms = 0;

	for (int k = 0; k < instance->n_costs; k++)
		n_terms += option_weight(options, k) > 0;
	return instance->totals_column < 0 &&
		   (options->goal == VA_GOAL_SUM ||
			(n_terms == 1 &&
			 (options->goal == VA_GOAL_MINMAX || options->goal == VA_GOAL_LEXIMIN ||
			  options->goal == VA_GOAL_LEXICOGRAPHIC)));
}

/* One cost's share of the term, which is to be made least. */
static double
weigh(const Pricer *pricer, int k, double cost)
{
	const Scale *scale = &pricer->instance->scales[k];

	return option_weight(pricer->options, k) * (pricer->unit / fabs(scale->unit)) *
		   scale_in(scale, cost);
}

/* What the entry asks for a load if its bounds are so much looser; infinite if it bars
 * it. */
static double
toll(const Pricer *pricer, const VaEntry *entry, Units load, Units looser)
{
	double sum = 0;

	for (int is_least = 0; is_least < 2; is_least++)
	{
		double excess = (is_least ? entry->least - load : load - entry->most) - looser;
		const double *price = entry_price(pricer->instance, entry, is_least);

		if (excess > 0 && !price)
			return INFINITY;
		for (int k = 0; excess > 0 && k < pricer->instance->n_costs; k++)
			sum += excess * fabs(weigh(pricer, k, price[k]));
	}
	env_tick(pricer->instance->env, 16 + 4 * (int64_t) pricer->instance->n_costs);
	return sum;
}

/* The same, less what it asks now. */
static double
change(const Pricer *pricer, const VaEntry *entry, Units step, Units looser)
{
	return toll(pricer, entry, entry->value + step, looser) -
		   toll(pricer, entry, entry->value, 0);
}

/* Marks the groups that need a node.  Returns false if some rule is no part of a flow. */
static bool
mark_groups(Pricer *pricer, const VaEntry *entries, int number, bool *needs_node)
{
	const VaInstance *instance = pricer->instance;
	const VaLimit *limit = &instance->input.limits[number];
	const Given *given = &instance->givens[number];
	Units *rooms = TAKE_ZEROED(&pricer->arena, Units, given->grouping.n_groups);
	bool counts = limit->sum == VA_COUNT;

	for (int32_t pair = 0; pair < instance->source->n_pairs; pair++)
	{
		FOR_EACH_GROUP (group, &given->grouping,
						grouping_class(&given->grouping, instance->source, pair))
		{
			rooms[group] += instance->has_quantities ? INFINITY : 1;
			env_tick(instance->env, 1);
		}
		env_tick(instance->env, 2);
	}
	for (const VaEntry *entry = entries; entry < entries + given->count; entry++)
	{
		Units room = rooms[entry->group];

		env_tick(instance->env, 4);
		if (room == 0 || (counts ? entry->least <= 0 && entry->most >= room
								 : isinf(entry->least) && isinf(entry->most)))
			continue;
		if (!counts || !given->grouping.is_plain ||
			(entry_allows_none(instance, entry) && (entry->least > 0 || entry->most < 0)))
			return false;
		needs_node[entry->group] = true;
	}
	return true;
}

/* Returns NULL if the problem is no flow. */
static Form *
find_nodes(Pricer *pricer)
{
	VaInstance *instance = pricer->instance;
	const VaEntry *entries = pricer->ledger->entries;
	int n_limits = instance->input.n_limits;
	bool **needs_node = TAKE(&pricer->arena, bool *, n_limits);
	NodeName **names = TAKE(&pricer->arena, NodeName *, n_limits);
	int32_t start = instance->source->n_keys[WORKERS] + instance->source->n_keys[JOBS];

	for (int i = 0; i < n_limits; start += instance->givens[i++].count)
	{
		int32_t n_groups = instance->givens[i].grouping.n_groups;

		needs_node[i] = TAKE_ZEROED(&pricer->arena, bool, n_groups);
		names[i] = TAKE(&pricer->arena, NodeName, n_groups);
		if (!mark_groups(pricer, entries + start, i, needs_node[i]))
			return NULL;
	}

	bool has_budgets = start < pricer->ledger->count;
	Form *form = has_budgets ? NULL : form_outline(instance, needs_node, names);

	pricer->nodes = TAKE(&pricer->arena, int32_t, start);
	for (int32_t e = 0; form && e < start; e++)
	{
		NodeName name = entry_is_key(&entries[e])
							? (NodeName){entry_side(&entries[e]), entries[e].index}
							: names[entries[e].limit][entries[e].group];

		pricer->nodes[e] = name.v < 0 ? -1 : node_of(form, name.side, name.v);
		env_tick(instance->env, 4);
	}
	return form;
}

/* Returns the magnitude of the plan's cost. */
static double
load_pairs(Pricer *pricer, const VaAssignment *plan)
{
	const VaInstance *instance = pricer->instance;
	Detours *detours = &pricer->detours;
	const Form *form = detours->form;
	Units *given = TAKE_ZEROED(&pricer->arena, Units, form->table->n_pairs);
	double magnitude = fabs(pricer->idle_cost);

	for (int32_t i = 0; i < plan->count; i++)
	{
		given[plan->choices[i].place] = (Units) plan->choices[i].quantity;
		env_tick_at(form->env, i);
	}
	for (int32_t pair = 0; pair < form->table->n_pairs; pair++)
	{
		double cost = -pricer->idle_cost;

		for (int k = 0; k < instance->n_costs; k++)
			cost += weigh(pricer, k, scale_read(&instance->scales[k], form->table, pair));
		detours->costs[pair] = cost;
		detours->units[pair] =
			given[form->n_stages > 1 ? table_origin(form->table, pair) : pair];
		magnitude += detours->units[pair] > 0 ? fabs(cost) : 0;
		env_tick(form->env, 4 * (int64_t) instance->n_costs);
	}
	return magnitude;
}

/* Also gives each entry the gain that needs no other flow, and lists those to search for.
 */
static void
load_links(Pricer *pricer)
{
	Detours *detours = &pricer->detours;

	pricer->first = TAKE(&pricer->arena, int32_t, detours->n_nodes);
	pricer->next = TAKE(&pricer->arena, int32_t, pricer->ledger->count);
	memset(pricer->first, -1, (size_t) detours->n_nodes * sizeof(int32_t));
	for (int32_t e = 0; e < pricer->ledger->count; e++)
	{
		VaEntry *entry = &pricer->ledger->entries[e];
		int32_t node = pricer->nodes[e];

		for (int adds = 0; node >= 0 && adds < 2; adds++)
		{
			double cost = change(pricer, entry, adds ? 1 : -1, 0);

			detours->steps[node][adds].n_barring += isinf(cost);
			detours->steps[node][adds].cost += isinf(cost) ? 0 : cost;
		}
		if (entry_is_key(entry) && pricer->instance->must_fill[entry_side(entry)])
			continue;
		entry->price = -change(pricer, entry, 0, entry->state != VA_SLACK);
		if (entry->state == VA_SLACK || node < 0)
			continue;
		pricer->next[e] = pricer->first[detours->parents[node]];
		pricer->first[detours->parents[node]] = e;
	}
}

/* The cost of the step on a looser entry's link that paths of this direction make a cycle
 * of. */
static double
looser_step(const Pricer *pricer, int32_t e, int direction)
{
	const VaEntry *entry = &pricer->ledger->entries[e];
	int32_t node = pricer->nodes[e];
	bool adds = is_worker_node(pricer->detours.form, node) == (direction == AGAINST);
	LinkStep step = pricer->detours.steps[node][adds];
	double own = change(pricer, entry, adds ? 1 : -1, 0);

	if (step.n_barring > isinf(own) || (!adds && entry->value == 0))
		return INFINITY;
	return step.cost - (isinf(own) ? 0 : own) + change(pricer, entry, adds ? 1 : -1, 1);
}

static void
price_under(Pricer *pricer, int32_t parent, int direction)
{
	Detours *detours = &pricer->detours;
	VaEntry *entries = pricer->ledger->entries;
	double reach = 0;

	for (int32_t e = pricer->first[parent]; e >= 0; e = pricer->next[e])
		reach =
			fmax(reach, -looser_step(pricer, e, direction) - entries[e].price -
							detours_bound(detours, parent, pricer->nodes[e], direction));
	if (reach == 0)
		return;
	detours_search(detours, parent, direction, reach);
	for (int32_t e = pricer->first[parent]; e >= 0; e = pricer->next[e])
		entries[e].price = fmax(entries[e].price, -looser_step(pricer, e, direction) -
													  detours->lengths[pricer->nodes[e]]);
}

/* A step that lets one more row in is taken at any cost. */
static void
price_more_rows(Pricer *pricer)
{
	Detours *detours = &pricer->detours;
	int32_t hub = hub_node(detours->form);
	double *before = TAKE(&pricer->arena, double, detours->n_nodes);
	const double *after = detours->lengths;

	detours_search(detours, hub, ALONG, INFINITY);
	env_copy(pricer->instance->env, before, detours->lengths,
			 (size_t) detours->n_nodes * sizeof(double));
	detours_search(detours, hub + 1, AGAINST, INFINITY);
	for (int32_t parent = 0; parent < detours->n_nodes; parent++)
		for (int32_t e = pricer->first[parent]; e >= 0; e = pricer->next[e])
		{
			int32_t node = pricer->nodes[e];
			double cost =
				fmin(before[parent] + looser_step(pricer, e, AGAINST) + after[node],
					 before[node] + looser_step(pricer, e, ALONG) + after[parent]);

			if (cost < INFINITY)
				pricer->ledger->entries[e].price = -cost;
		}
}

static void
price_flow(Pricer *pricer, const Form *form, const VaAssignment *plan)
{
	const VaInstance *instance = pricer->instance;
	Detours *detours = &pricer->detours;

	for (int k = 0; k < instance->n_costs; k++)
		pricer->unit = MAX(pricer->unit, fabs(instance->scales[k].unit));
	for (int k = 0; instance->unassigned_cost && k < instance->n_costs; k++)
		pricer->idle_cost += weigh(pricer, k, instance->unassigned_cost[k]);
	*detours = detours_create(&pricer->arena, form);
	detours->tolerance = MAX(0x1p-48 * load_pairs(pricer, plan), DBL_MIN);
	load_links(pricer);
	detours_find_potentials(detours);
	for (int32_t parent = 0; parent < detours->n_nodes; parent++)
	{
		price_under(pricer, parent, ALONG);
		price_under(pricer, parent, AGAINST);
		env_tick(instance->env, 4);
	}
	if (instance->wants_most_rows)
		price_more_rows(pricer);
	for (int32_t e = 0; e < pricer->ledger->count; e++)
	{
		VaEntry *entry = &pricer->ledger->entries[e];

		if (entry->limit == VA_WORKER && entry->state != VA_SLACK)
			entry->price -= pricer->idle_cost;
		entry->price = fabs(entry->price) <= detours->tolerance
						   ? 0
						   : entry->price / pricer->unit / instance->scales[0].shrink;
		env_tick(instance->env, 8);
	}
	detours_free(detours);
}

void
va_ledger_price(VaInstance *instance, const VaOptions *options, const VaAssignment *plan,
				VaLedger *ledger)
{
	Pricer pricer = {instance, options, ledger, .arena = {.env = instance->env}};

	env_begin_phase(instance->env, "prices");

	Form *form = has_one_term(instance, options) ? find_nodes(&pricer) : NULL;

	if (form)
		price_flow(&pricer, form, plan);
	form_free(form);
	arena_free(&pricer.arena);
}
