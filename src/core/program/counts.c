/*
 * counts.c
 *	  Giving a variable to the number of like items in a constraint.
 *
 * Where a sum has few kinds of item, such as shifts of 8 and of 10 hours, it matters more
 * how many of each are taken than which.  Fixing one item changes little, since the
 * relaxation takes its like instead.  A variable for their number can be branched on and
 * rounded.  It follows from the others, so it changes no solution.
 */
#include "core/base/numbering.h"
#include "core/base/order.h"
#include "program.h"

#define LIKE_WITHIN 16 /* values within one part in so many are alike */
#define MOST_KINDS 4
#define LEAST_ITEMS 4 /* of a kind, on average and for a variable */

static bool
value_precedes(const void *context, int32_t a, int32_t b)
{
	const Entry *entries = context;

	return entries[a].value < entries[b].value;
}

static bool
index_precedes(const void *context, int32_t a, int32_t b)
{
	const Entry *entries = context;

	return entries[a].index < entries[b].index;
}

/* Where the kind that starts here ends, among entries by rising value. */
static int32_t
end_of_kind(const Entry *entries, int32_t start, int32_t count)
{
	int32_t end = start + 1;

	while (end < count && entries[end].value - entries[start].value <=
							  whole_abs(entries[start].value) / LIKE_WITHIN)
		end++;
	return end;
}

static void
add_count(Program *program, Numbering *seen, Entry *items, int32_t count)
{
	Variable sum = {.pair = {-1, COUNT_OF_ITEMS},
					.orbit = -1,
					.key = program->variables[items[0].index].key};
	int32_t n_seen = seen->count;
	uint64_t hash = 0;

	sort_records(program->env, items, sizeof(Entry), count, index_precedes);

	Entry *entries = program_reserve(program, count + 1);

	for (int32_t i = 0; i < count; i++)
	{
		const Variable *item = &program->variables[items[i].index];

		entries[i] = (Entry){items[i].index, 1};
		hash = hash_double(hash, items[i].index + 1);
		sum.ends[UPPER] += item->ends[UPPER];
		sum.guess += item->guess;
		sum.key = item->key == sum.key ? sum.key : EVERY_KEY;
	}
	if (numbering_add(seen, hash) < n_seen)
		return;
	entries[count] = (Entry){program->n_variables, -1};
	program->variables[program->n_variables++] = sum;
	program_add(program, (Constraint){.count = count + 1,
									  .row = NO_ROW,
									  .node = -1,
									  .defines_count = true,
									  .ceiling = {.scale = 1, .divisor = 1}});
}

static bool
weighs_small_items(const Program *program, const Constraint *constraint)
{
	bool weighs = false;

	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		const Whole *ends = program->variables[entry->index].ends;

		if (ends[LOWER] != 0 || ends[UPPER] >= WIDE_RANGE)
			return false;
		weighs |= whole_abs(entry->value) > 1;
	}
	env_tick(program->env, constraint->count + 2);
	return weighs;
}

void
program_add_counts(Program *program, int32_t most)
{
	Numbering seen = numbering_create(program->env, INFINITY);
	int32_t n_constraints = program->n_constraints;
	int32_t n_variables = program->n_variables;
	Entry *items = NULL;

	for (int32_t c = 0; c < n_constraints; c++)
	{
		int32_t count = program->constraints[c].count;
		int32_t n_kinds = 0;

		if (count > n_variables / 2 ||
			!weighs_small_items(program, &program->constraints[c]))
			continue;
		RESERVE(program->env, items, count);
		memcpy(items, entries_begin(program, &program->constraints[c]),
			   (size_t) count * sizeof(Entry));
		sort_records(program->env, items, sizeof(Entry), count, value_precedes);
		for (int32_t start = 0; start < count; start = end_of_kind(items, start, count))
			n_kinds++;
		for (int32_t start = 0, end;
			 n_kinds <= MIN(count / LEAST_ITEMS, MOST_KINDS) && start < count;
			 start = end)
		{
			end = end_of_kind(items, start, count);
			if (end - start >= LEAST_ITEMS && seen.count < most)
				add_count(program, &seen, items + start, end - start);
		}
	}
	PART_COUNT(program->env, n_steps, seen.count);
	env_free(program->env, items);
	numbering_free(&seen);
}
