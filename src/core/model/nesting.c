/*
 * nesting.c
 *	  Putting the limits that count into the network, where their groups nest.
 *
 * The nodes of one side are sets of pairs, of which any two are disjoint or one holds the
 * other.  Call a node mixed unless all its pairs are in one group of the limit.  A group
 * can join the nodes just if all its pairs have the same lowest mixed node, its host.  It
 * then goes under the host, and over the unmixed nodes that it holds.
 */
#include "nesting.h"

#define UNSEEN (-2)
#define MIXED (-3)

/* Where a group would go. */
typedef struct Place
{
	int32_t host;
	int32_t n_children;
	int32_t node; /* one of those, and then its own */
	bool has_own_pairs;
} Place;

static inline int32_t
leaf_of(const Nester *nester, int side, int32_t worker, int32_t pair)
{
	const int32_t *leaf = nester->forests[side].leaf;

	return leaf ? leaf[pair] : table_key(nester->table, (Pair){worker, pair}, side);
}

static inline int32_t
pending_group(const Nester *nester, int32_t pair)
{
	int32_t group = column_get_int(nester->groups, pair);

	return group >= 0 && nester->is_pending[group] ? group : MIXED;
}

static inline void
agree(int32_t *known, int32_t value)
{
	*known = *known == UNSEEN || *known == value ? value : MIXED;
}

static int32_t *
spell_out_leaves(Nester *nester, int side)
{
	const Table *table = nester->table;
	int32_t *leaf = NULL;

	if (nester->forests[side].leaf)
		return nester->forests[side].leaf;
	RESERVE(nester->env, leaf, table->n_pairs);
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
			leaf[pair] = table_key(table, (Pair){worker, pair}, side);
		env_tick(nester->env, table_degree(table, worker) + 2);
	}
	return nester->forests[side].leaf = leaf;
}

static int32_t
add_node(Env *env, Forest *forest, int32_t parent)
{
	Nodes *nodes = &forest->nodes;
	int32_t v = nodes->count++;

	RESERVE(env, nodes->parent, nodes->count);
	RESERVE(env, nodes->least, nodes->count);
	RESERVE(env, nodes->most, nodes->count);
	RESERVE(env, forest->causes, nodes->count);
	nodes->parent[v] = parent;
	nodes->least[v] = 0;
	nodes->most[v] = INFINITY;
	env_tick(env, 16);
	return v;
}

static void
tighten(Forest *forest, int32_t v, VaBound least, VaBound most)
{
	/* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the node has been added */
	if (least.amount > forest->nodes.least[v])
		forest->nodes.least[v] = (forest->causes[v].least = least).amount;
	if (most.amount < forest->nodes.most[v])
		forest->nodes.most[v] = (forest->causes[v].most = most).amount;
}

/* For each node, the one pending group that all its pairs are in. */
static int32_t *
find_only_groups(const Nester *nester, Arena *arena, int side)
{
	const Table *table = nester->table;
	const Nodes *nodes = &nester->forests[side].nodes;
	int32_t *only = TAKE(arena, int32_t, nodes->count);

	for (int32_t v = 0; v < nodes->count; v++)
		only[v] = UNSEEN;
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
			agree(&only[leaf_of(nester, side, worker, pair)],
				  pending_group(nester, pair));
		env_tick(nester->env, table_degree(table, worker) + 2);
	}
	for (int32_t v = 0; v < nodes->count; v++)
		for (int32_t up = nodes->parent[v]; up != HUB && only[v] != UNSEEN;
			 up = nodes->parent[up])
		{
			agree(&only[up], only[v]);
			env_tick(nester->env, 2);
		}
	return only;
}

static Place *
find_places(const Nester *nester, Arena *arena, int side, const int32_t *only)
{
	const Table *table = nester->table;
	const Nodes *nodes = &nester->forests[side].nodes;
	int32_t n_groups = nester->n_groups;
	Place *places = TAKE(arena, Place, n_groups);

	for (int32_t group = 0; group < n_groups; group++)
		places[group] = (Place){.host = UNSEEN};
	for (int32_t v = 0; v < nodes->count; v++)
		if (only[v] >= 0 && (nodes->parent[v] == HUB || only[nodes->parent[v]] == MIXED))
		{
			agree(&places[only[v]].host, nodes->parent[v]);
			places[only[v]].n_children++;
			places[only[v]].node = v;
		}
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
	{
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			int32_t group = pending_group(nester, pair);
			int32_t leaf = leaf_of(nester, side, worker, pair);

			if (group < 0 || only[leaf] != MIXED)
				continue;
			agree(&places[group].host, leaf);
			places[group].has_own_pairs = true;
		}
		env_tick(nester->env, table_degree(table, worker) + 2);
	}
	return places;
}

static void
move_own_pairs(Nester *nester, int side, const Place *places)
{
	int32_t *leaf = spell_out_leaves(nester, side);

	for (int32_t pair = 0; pair < nester->table->n_pairs; pair++)
	{
		int32_t group = pending_group(nester, pair);

		if (group >= 0 && places[group].host == leaf[pair])
			leaf[pair] = places[group].node;
		env_tick_at(nester->env, pair);
	}
}

/* A group that is just what a node holds only tightens that node's range. */
static void
nest_on_side(Nester *nester, int side)
{
	Arena arena = {.env = nester->env};
	Forest *forest = &nester->forests[side];
	int32_t n_groups = nester->n_groups;
	int32_t n_old = forest->nodes.count;
	const int32_t *only = find_only_groups(nester, &arena, side);
	Place *places = find_places(nester, &arena, side, only);
	NodeName *nodes = nester->names;
	bool moves_pairs = false;

	for (int32_t group = 0; group < n_groups; group++)
	{
		Place *place = &places[group];

		if (place->host < HUB)
			continue;
		if (place->has_own_pairs || place->n_children > 1)
			place->node = add_node(nester->env, forest, place->host);
		if (nodes)
			nodes[group] = (NodeName){side, place->node};
		else
			tighten(forest, place->node,
					limit_bound(nester->draft, nester->limit, group, true),
					limit_bound(nester->draft, nester->limit, group, false));
		moves_pairs |= place->has_own_pairs;
	}
	for (int32_t v = 0; v < n_old; v++)
		if (only[v] >= 0 && places[only[v]].host == forest->nodes.parent[v] &&
			places[only[v]].node != v)
			forest->nodes.parent[v] = places[only[v]].node;
	if (moves_pairs)
		move_own_pairs(nester, side, places);
	for (int32_t group = 0; group < n_groups; group++)
		nester->is_pending[group] &= places[group].host < HUB;
	arena_free(&arena);
}

/* A limit on one pair alone is that pair's most. */
static void
cap_pair(Nester *nester, int32_t pair, Units most)
{
	if (!nester->pair_most)
	{
		RESERVE(nester->env, nester->pair_most, nester->table->n_pairs);
		for (int32_t other = 0; other < nester->table->n_pairs; other++)
		{
			nester->pair_most[other] = form_pair_most(nester->draft->form, other);
			env_tick_at(nester->env, other);
		}
	}
	nester->pair_most[pair] = MIN(nester->pair_most[pair], most);
}

/* Finds the groups that need a node or a side row.  Returns false on a conflict. */
static bool
find_pending(Nester *nester)
{
	Draft *draft = nester->draft;
	const Limit *limit = &draft->instance->limits[nester->limit];
	bool counts = limit->scale.column == VA_COUNT;
	const Grouping *grouping = &limit->grouping;
	Units *room = TAKE_ZEROED(&draft->scratch, Units, grouping->n_groups);
	int32_t *only_pair = TAKE(&draft->scratch, int32_t, grouping->n_groups);

	for (int32_t pair = 0; pair < nester->table->n_pairs; pair++)
	{
		FOR_EACH_RUN (run, grouping, column_get_int(nester->groups, pair))
		{
			for (int32_t group = run->first; group < run->end; group++)
			{
				only_pair[group] = room[group] == 0 ? pair : MIXED;
				room[group] += form_pair_most(draft->form, pair);
			}
			env_tick(nester->env, run->end - run->first);
		}
		env_tick_at(nester->env, pair);
	}
	for (int32_t group = 0; group < grouping->n_groups; group++)
	{
		VaBound ends[2] = {limit_bound(draft, nester->limit, group, true),
						   limit_bound(draft, nester->limit, group, false)};
		bool has_least = ends[0].amount > (counts ? 0 : -INFINITY);
		bool has_most = ends[1].amount < (counts ? room[group] : INFINITY);

		if (ends[0].amount > ends[1].amount)
			return draft_blame(draft, ends, 2, 0);
		if (ends[1].amount < 0 && (counts || room[group] == 0))
			return draft_blame(draft, &ends[1], 1, 0);
		if (ends[0].amount > room[group] && (counts || room[group] == 0))
			return draft_blame(draft, &ends[0], 1, room[group]);
		nester->is_pending[group] = room[group] > 0 && (has_least || has_most);
		if (counts && grouping->is_plain && has_most && !has_least &&
			only_pair[group] >= 0 &&
			(!draft->request->conflict || nester->table->n_pairs > EXPLAINED_PAIRS))
		{
			cap_pair(nester, only_pair[group], ends[1].amount);
			nester->is_pending[group] = false;
		}
		env_tick(nester->env, 8);
	}
	return true;
}

/* The jobs first, since new workers make the table change its order. */
static void
nest_pending(Nester *nester)
{
	for (int side = JOBS; side >= WORKERS; side--)
		if (memchr(nester->is_pending, true, (size_t) nester->n_groups))
			nest_on_side(nester, side);
}

static void
take_up(Nester *nester, const Grouping *grouping, bool *is_pending, NodeName *names)
{
	nester->groups = &nester->table->columns[grouping->column];
	nester->n_groups = grouping->n_groups;
	nester->is_pending = is_pending;
	nester->names = names;
}

void
nest_named(Nester *nester, const Grouping *grouping, bool *is_pending, NodeName *names)
{
	take_up(nester, grouping, is_pending, names);
	for (int32_t group = 0; group < grouping->n_groups; group++)
	{
		names[group].v = -1;
		env_tick_at(nester->env, group);
	}
	nest_pending(nester);
}

/* Its groups keep their rows.  A node lets the oracle pay for them in its flow. */
static void
nest_prices(Nester *nester, int index)
{
	Draft *draft = nester->draft;
	const Limit *limit = &draft->instance->limits[index];
	int32_t n_groups = limit->grouping.n_groups;
	bool *is_pending = TAKE(&draft->scratch, bool, n_groups);

	draft->nodes_of_limit[index] = TAKE(&draft->scratch, NodeName, n_groups);
	for (int32_t group = 0; group < n_groups; group++)
	{
		is_pending[group] =
			isfinite(limit->bounds[group].least) || isfinite(limit->bounds[group].most);
		env_tick_at(nester->env, group);
	}
	nest_named(nester, &limit->grouping, is_pending, draft->nodes_of_limit[index]);
}

static bool
nest_limit(Nester *nester, int index)
{
	Draft *draft = nester->draft;
	const Limit *limit = &draft->instance->limits[index];

	nester->limit = index;
	draft->is_side_row[index] = TAKE(&draft->scratch, bool, limit->grouping.n_groups);
	take_up(nester, &limit->grouping, draft->is_side_row[index], NULL);
	if (limit->has_extras)
	{
		memset(nester->is_pending, true, (size_t) limit->grouping.n_groups);
		return true;
	}
	if (!find_pending(nester))
		return false;
	if (limit->scale.column == VA_COUNT && limit->grouping.is_plain)
		nest_pending(nester);
	return true;
}

static Forest
plant_keys(Env *env, const Nodes *keys, int side)
{
	Forest forest = {0};

	for (int32_t key = 0; key < keys->count; key++)
	{
		int limit = side == WORKERS ? VA_WORKER : VA_JOB;

		tighten(&forest, add_node(env, &forest, HUB),
				(VaBound){limit, key, keys->least[key], true, NULL},
				(VaBound){limit, key, keys->most[key], false, NULL});
	}
	return forest;
}

static void
hand_over_nodes(Draft *draft, int side, Forest *forest)
{
	Nodes *nodes = &draft->form->sides[side];
	bool is_flat = forest->nodes.count == nodes->count;

	*nodes = forest->nodes;
	arena_adopt(draft->arena, nodes->least);
	arena_adopt(draft->arena, nodes->most);
	arena_adopt(is_flat ? &draft->scratch : draft->arena, nodes->parent);
	nodes->parent = is_flat ? NULL : nodes->parent;
	draft->causes[side] = arena_adopt(&draft->scratch, forest->causes);
}

/* The pairs stay where they are, unless some have new workers. */
static void
hand_over_table(Nester *nester)
{
	Draft *draft = nester->draft;
	Form *form = draft->form;
	int32_t n_keys[2] = {form->sides[WORKERS].count, form->sides[JOBS].count};

	if (nester->pair_most)
		form->most_column =
			draft_add_column(draft, (Column){COLUMN_DOUBLE, nester->pair_most});
	if (form_is_flat(form))
		return;

	int32_t *ends[2] = {nester->forests[WORKERS].leaf, spell_out_leaves(nester, JOBS)};

	if (ends[WORKERS])
	{
		draft_add_stage(draft,
						table_adopt(draft->arena,
									table_rekey(nester->env, form->table, n_keys, ends)));
		return;
	}

	Table *view = table_view(draft->arena, form->table, 0);

	view->job = arena_adopt(draft->arena, ends[JOBS]);
	nester->forests[JOBS].leaf = NULL;
	view->first = TAKE(draft->arena, int32_t, n_keys[WORKERS] + 1);
	for (int32_t v = 0; v <= n_keys[WORKERS]; v++)
		view->first[v] = form->table->first[MIN(v, view->n_keys[WORKERS])];
	memcpy(view->n_keys, n_keys, sizeof(n_keys));
	draft_add_stage(draft, view);
}

Nester
nester_begin(Draft *draft)
{
	Form *form = draft->form;

	return (Nester){.draft = draft,
					.env = form->env,
					.table = form->table,
					.forests = {plant_keys(form->env, &form->sides[WORKERS], WORKERS),
								plant_keys(form->env, &form->sides[JOBS], JOBS)}};
}

void
nester_end(Nester *nester)
{
	for (int side = WORKERS; side <= JOBS; side++)
		hand_over_nodes(nester->draft, side, &nester->forests[side]);
	hand_over_table(nester);
	for (int side = WORKERS; side <= JOBS; side++)
		env_free(nester->env, nester->forests[side].leaf);
}

bool
nest_limits(Draft *draft)
{
	int n_limits = draft->instance->n_limits;
	bool holds = true;

	if (n_limits == 0 && !draft->request->conflict)
		return true;

	Nester nester = nester_begin(draft);

	draft->is_side_row = TAKE(&draft->scratch, bool *, n_limits);
	draft->nodes_of_limit = TAKE_ZEROED(&draft->scratch, NodeName *, n_limits);
	for (int i = 0; holds && i < n_limits; i++)
		holds = nest_limit(&nester, i);
	for (int i = 0; holds && i < n_limits && !draft->request->conflict &&
					!draft->request->counts_rows;
		 i++)
		if (draft->instance->limits[i].is_convex &&
			draft->instance->limits[i].grouping.is_plain)
			nest_prices(&nester, i);
	nester_end(&nester);
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; holds && v < draft->form->sides[side].count; v++)
			if (draft->form->sides[side].least[v] > draft->form->sides[side].most[v])
				holds = draft_blame(draft,
									(VaBound[]){draft->causes[side][v].least,
												draft->causes[side][v].most},
									2, 0);
	return holds;
}

/* The number of all chosen rows is the load of one more job, over all the others. */
void
nest_count(Draft *draft, Units least)
{
	const Nodes *old = &draft->form->sides[JOBS];
	Nester nester = {
		.draft = draft, .env = draft->form->env, .table = draft->form->table};
	Nodes nodes = {old->count + 1, TAKE(draft->arena, int32_t, old->count + 1),
				   TAKE(draft->arena, Units, old->count + 1),
				   TAKE(draft->arena, Units, old->count + 1)};

	for (int32_t v = 0; v < old->count; v++)
	{
		nodes.parent[v] = parent_of(old, v) == HUB ? old->count : parent_of(old, v);
		nodes.least[v] = old->least[v];
		nodes.most[v] = old->most[v];
		env_tick_at(nester.env, v);
	}
	nodes.parent[old->count] = HUB;
	nodes.least[old->count] = least;
	nodes.most[old->count] = INFINITY;
	draft->form->sides[JOBS] = nodes;
	hand_over_table(&nester);
}
