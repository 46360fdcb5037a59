/*
 * rows.c
 *	  Cuts from single constraints that weigh their variables: lifted covers, and
 *	  rounding.
 *
 * A cover is a set of items that do not fit together, so all but one at most are taken.
 * The other items are lifted in at once, by a superadditive function (Letchford and
 * Souli).
 */
#include "separator.h"

static bool
fuller_precedes(const void *context, int32_t a, int32_t b)
{
	const Distance *items = context;

	return fabs(items[a].at - items[b].at) > WHOLE_ENOUGH
			   ? items[a].at > items[b].at
			   : items[a].value > items[b].value;
}

static bool
heavier_precedes(const void *context, int32_t a, int32_t b)
{
	const Distance *items = context;

	return items[a].value > items[b].value;
}

/*
 * Those that the point takes come first.  Returns their number, or 0 if it is no
 * knapsack.
 */
static int32_t
list_items(Separator *separator, const Constraint *constraint, int end)
{
	const Program *program = separator->program;
	Distance *items = separator->distances;
	int32_t n_taken = 0;

	separator->n_distances = 0;
	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		const Whole *bounds = separator->tree->domain.bounds[entry->index];
		int light = (entry->value < 0) == (end == UPPER);
		Distance item = {entry->index, light, (double) whole_abs(entry->value),
						 fabs(separator->point[entry->index] - (double) bounds[light]),
						 1};

		if (bounds[UPPER] - bounds[LOWER] > 1)
			return 0;
		if (bounds[UPPER] == bounds[LOWER])
			continue;
		items[separator->n_distances++] = item;
		if (item.at <= WHOLE_ENOUGH)
			continue;
		items[separator->n_distances - 1] = items[n_taken];
		items[n_taken++] = item;
	}
	env_tick(separator->env, 3 * (int64_t) constraint->count);
	return n_taken;
}

/* Puts a minimal cover first, the heaviest item foremost.  Returns its size, or 0. */
static int32_t
choose_cover(Separator *separator, int32_t n_taken, Whole capacity)
{
	Distance *items = separator->distances;
	Whole excess = -capacity;
	int32_t size = 0;

	sort_records(separator->env, items, sizeof(Distance), n_taken, fuller_precedes);
	while (size < n_taken && excess <= 0)
		excess += (Whole) items[size++].value;
	if (excess <= 0)
		return 0;
	for (int32_t i = size - 1; i >= 0; i--)
		if ((Whole) items[i].value < excess)
		{
			Distance item = items[i];

			excess -= (Whole) item.value;
			items[i] = items[--size];
			items[size] = item;
		}
	sort_records(separator->env, items, sizeof(Distance), size, heavier_precedes);
	return size;
}

/*
 * The cover's weights are cut to the level at which they would just fit.  An item then
 * counts for as many of those as it is heavier than.
 */
static void
separate_cover(Separator *separator, int32_t c, int end)
{
	Whole capacity = separator->tree->domain.activities[c].slack[end];
	int32_t size = choose_cover(
		separator, list_items(separator, &separator->program->constraints[c], end),
		capacity);
	const Distance *items = separator->distances;
	Whole below = 0; /* the weight of the items that are not cut */
	int32_t n_cut = size;

	if (size < 2)
		return;
	while (n_cut > 1 && (Whole) items[n_cut - 1].value <= (capacity - below) / n_cut)
		below += (Whole) items[--n_cut].value;

	double level = (double) (capacity - below) / n_cut;
	double excess = 1 - size;

	for (int32_t i = 0; i < separator->n_distances; i++)
	{
		double sum = 0;
		int32_t count = 0;

		while (count < size &&
			   items[i].value >
				   (sum += count < n_cut ? level : items[count].value) * (1 + 0x1p-36))
			count++;
		count = MAX(count, i < size);
		excess += count * items[i].at;
		if (count > 0)
			inequality_add_distance(separator, &items[i], count);
		env_tick(separator->env, count + 4);
	}
	sum_add(&separator->sum.most, size - 1);
	if (excess > WHOLE_ENOUGH)
		separator_add_cut(separator);
	else
		inequality_clear(&separator->sum);
}

static bool
is_worth_a_look(const Separator *separator, const Constraint *constraint)
{
	const Program *program = separator->program;
	bool has_fraction = false;
	bool weighs = false;

	if (constraint->mass >= LARGEST_MASS)
		return false;
	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		has_fraction |= is_fractional(separator->point[entry->index]);
		weighs |= whole_abs(entry->value) > 1;
	}
	env_tick(separator->env, constraint->count + 2);
	return has_fraction && weighs;
}

void
separate_rows(Separator *separator)
{
	for (int32_t c = 0; c < separator->program->first_cut && !separator->env->expired;
		 c++)
	{
		if (!is_worth_a_look(separator, &separator->program->constraints[c]))
			continue;
		for (int end = LOWER; end <= UPPER; end++)
			if (has_end(&separator->program->constraints[c], end))
				separate_cover(separator, c, end);
		separate_by_rounding(separator, &(Multiple){c, 1}, 1, false);
	}
}
