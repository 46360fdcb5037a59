/*
 * seeds.c
 *	  Settling how many rows are chosen, and finding a first assignment.
 *
 * The textbook problem takes a matching, which is many times faster than a general flow.
 * If it is to have as many rows as possible, a minimum cut describes all such assignments
 * (Dulmage and Mendelsohn): only workers inside it and jobs outside it may have room
 * left, a pair that leaves it is always chosen, and one that enters it never is.
 */
#include "draft.h"
#include "core/input/matching.h"

static bool
is_open(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Form *form = context;

	return form->sides[WORKERS].most[worker] > 0 && form->sides[JOBS].most[job] > 0 &&
		   form_pair_most(form, pair) > 0;
}

/* Also notices pairs that can no longer be chosen twice, whatever their own most. */
static void
drop_closed_pairs(Draft *draft)
{
	Form *form = draft->form;
	bool has_closed = form->most_column >= 0;
	bool is_unit = false;

	for (int side = WORKERS; side <= JOBS; side++)
	{
		Units largest = 0;

		for (int32_t v = 0; v < form->sides[side].count; v++)
		{
			has_closed |= form->sides[side].most[v] == 0;
			largest = MAX(largest, form->sides[side].most[v]);
			env_tick_at(form->env, v);
		}
		is_unit |= largest <= 1;
	}
	if (has_closed)
		draft_add_stage(
			draft,
			table_adopt(draft->arena, table_part(form->env, form->table, is_open, form)));
	if (form->most_column >= 0 && !is_unit)
	{
		int32_t pair = 0;

		while (pair < form->table->n_pairs && form_pair_most(form, pair) == 1)
			env_tick_at(form->env, pair++);
		is_unit = pair == form->table->n_pairs;
	}
	if (is_unit)
	{
		form->pair_most = 1;
		form->most_column = -1;
	}
}

/* If one side's leasts take all that the other can give, every key's load is known. */
static void
close_tight_ranges(Form *form)
{
	Units sums[2][2] = {{0}};

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
		{
			sums[side][0] += form->sides[side].least[v];
			sums[side][1] += form->sides[side].most[v];
			env_tick_at(form->env, v);
		}
	for (int side = WORKERS; side <= JOBS; side++)
	{
		Nodes *needy = &form->sides[side];
		Nodes *other = &form->sides[!side];

		if (sums[side][0] != sums[!side][1] || sums[side][0] == sums[side][1] ||
			sums[side][0] > VA_MAX_UNITS)
			continue;
		env_copy(form->env, needy->most, needy->least,
				 (size_t) needy->count * sizeof(Units));
		env_copy(form->env, other->least, other->most,
				 (size_t) other->count * sizeof(Units));
	}
}

/* The units that the side must have, if each key must be full or none has a least. */
static Units
plain_need(const Form *form, int side)
{
	const Nodes *nodes = &form->sides[side];
	bool is_full = true;
	Units need = 0;

	for (int32_t v = 0; v < nodes->count; v++)
	{
		is_full &= nodes->least[v] == nodes->most[v];
		need += nodes->least[v];
		env_tick_at(form->env, v);
	}
	return is_full || need == 0 ? need : NAN;
}

/* The matching's pairs, found a byte of its bitmap at a time. */
static void
list_seeds(Draft *draft, const Matching *matching)
{
	Form *form = draft->form;
	int32_t worker = 0;

	form->n_seeds = 0;
	form->seeds = TAKE(draft->arena, Pair, matching->size);
	for (int32_t byte = 0; form->n_seeds < matching->size; byte++)
	{
		for (unsigned bits = matching->chosen[byte]; bits != 0; bits &= bits - 1)
		{
			int32_t pair = byte * 8 + __builtin_ctz(bits);

			while (form->table->first[worker + 1] <= pair)
				worker++;
			form->seeds[form->n_seeds++] = (Pair){worker, pair};
		}
		env_tick_at(form->env, byte);
	}
}

static Matching
match(Draft *draft)
{
	const Form *form = draft->form;
	const Units *most[2] = {form->sides[WORKERS].most, form->sides[JOBS].most};

	return matching_find(&draft->scratch, form->table, most);
}

typedef struct Cut
{
	const Form *form;
	bool *const *inside;
} Cut;

static bool
stays_on_its_side(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Cut *cut = context;

	return cut->inside[WORKERS][worker] == cut->inside[JOBS][job] &&
		   is_open(cut->form, worker, job, pair);
}

static void
keep_largest_assignments(Draft *draft, const Matching *matching)
{
	Form *form = draft->form;
	const Table *table = form->table;
	Pick *forced = TAKE(draft->arena, Pick, matching->size);
	int32_t n_forced = 0;

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
			form->sides[side].most[v] = matching->capacity[side][v];

	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			int32_t job = table_job(table, worker, pair);

			env_tick_at(form->env, pair);
			if (!matching->reached[WORKERS][worker] || matching->reached[JOBS][job])
				continue;
			forced[n_forced++] = (Pick){worker, pair, 1};
			form->sides[WORKERS].most[worker]--;
			form->sides[JOBS].most[job]--;
		}
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
			if (matching->reached[side][v] != (side == WORKERS))
				form->sides[side].least[v] = form->sides[side].most[v];

	Cut cut = {form, matching->reached};
	Stage *stage = draft_add_stage(
		draft,
		table_adopt(draft->arena, table_part(form->env, table, stays_on_its_side, &cut)));

	stage->forced = forced;
	stage->n_forced = n_forced;
}

/* A side that the largest assignment fills is full in all of them. */
static bool
fill_a_side(Form *form, int32_t size)
{
	bool is_filled = false;

	for (Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
	{
		Units total = 0;

		for (int32_t v = 0; v < nodes->count; v++)
			total += nodes->most[v];
		if (total == size)
			env_copy(form->env, nodes->least, nodes->most,
					 (size_t) nodes->count * sizeof(Units));
		is_filled |= total == size;
	}
	return is_filled;
}

static bool
seed_by_matching(Draft *draft, const Units need[2], Units *size)
{
	Matching matching = match(draft);

	*size = matching.size;
	if (matching.size < MAX(need[WORKERS], need[JOBS]))
		return false;
	if (draft->request->takes_most_rows && !fill_a_side(draft->form, matching.size))
	{
		keep_largest_assignments(draft, &matching);
		matching = match(draft);
	}
	list_seeds(draft, &matching);
	return true;
}

/* No node can carry more than all that is under it, or than the other side in all. */
static void
cut_ranges(Draft *draft)
{
	Form *form = draft->form;
	int32_t *degree[2] = {TAKE(&draft->scratch, int32_t, form->sides[WORKERS].count),
						  TAKE(&draft->scratch, int32_t, form->sides[JOBS].count)};
	Units pair_most = form_is_unit(form) ? 1 : VA_MAX_UNITS;

	table_count_degrees(form->env, form->table, degree);
	form->most_units = VA_MAX_UNITS;
	for (int side = WORKERS; side <= JOBS; side++)
	{
		Nodes *nodes = &form->sides[side];
		bool *is_parent = TAKE_ZEROED(&draft->scratch, bool, nodes->count + 1) + 1;
		Units total = 0;

		for (int32_t v = 0; nodes->parent && v < nodes->count; v++)
			is_parent[nodes->parent[v]] = true;
		for (int32_t v = 0; v < nodes->count; v++)
		{
			if (!is_parent[v])
				nodes->most[v] = MIN(nodes->most[v], degree[side][v] * pair_most);
			env_tick_at(form->env, v);
		}

		/* Each node's own pairs are within every most above it; count them at the top. */
		Units *under =
			nodes->parent ? TAKE_ZEROED(&draft->scratch, Units, nodes->count) : NULL;

		for (int32_t v = 0; under && v < nodes->count; v++)
		{
			Units own = degree[side][v] * pair_most;

			for (int32_t up = v; up != HUB; up = nodes->parent[up])
				under[up] += own = MIN(own, nodes->most[up]);
		}
		for (int32_t v = 0; v < nodes->count; v++)
		{
			nodes->most[v] = MIN(nodes->most[v], under ? under[v] : INFINITY);
			total += parent_of(nodes, v) == HUB ? nodes->most[v] : 0;
		}
		form->most_units = MIN(form->most_units, total);
	}
	for (Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
		for (int32_t v = 0; v < nodes->count; v++)
			nodes->most[v] = MIN(nodes->most[v], form->most_units);
}

bool
find_seeds(Draft *draft)
{
	Form *form = draft->form;
	const Request *request = draft->request;
	Units size = 0;

	if (!request->conflict && request->options &&
		request->options->method == VA_METHOD_EXACT && form_is_flat(form))
		close_tight_ranges(form);
	if (!request->conflict)
		drop_closed_pairs(draft);
	if (request->least_count > 0 && !request->takes_most_rows)
		nest_count(draft, request->least_count);

	Units need[2] = {plain_need(form, WORKERS), plain_need(form, JOBS)};
	bool is_plain = form_is_flat(form) && form_is_unit(form) && !request->conflict &&
					!isnan(need[WORKERS] + need[JOBS]);

	form->n_seeds = 0;
	form->seed_units = NULL;
	if (!is_plain && !find_first_flow(draft, &size))
		return false;
	if (is_plain && (need[WORKERS] + need[JOBS] > 0 || request->takes_most_rows) &&
		!seed_by_matching(draft, need, &size))
		return false;
	if (size < request->least_count)
		return false;
	if (request->takes_most_rows)
	{
		form->least_count = size;
		if (!is_plain)
			nest_count(draft, size);
	}
	cut_ranges(draft);
	return true;
}
