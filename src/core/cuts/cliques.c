/*
 * cliques.c
 *	  Cuts from sets of yes-or-no variables of which no two can be chosen together.
 *
 * Two variables clash if some constraint has no room for both.  The clashes are read off
 * the constraints when they are needed, so no graph is stored.  A clique grows greedily
 * from each fractional variable, the fullest first, and then takes what else it can.
 */
#include "separator.h"

#define LEAST_EXCESS 0.02

typedef struct Grower
{
	Separator *separator;
	const Program *program;
	const Domain *domain;
	int32_t *marks; /* by variable: the stamp of the last member that it clashes with */
	int32_t stamp;
	int32_t *candidates;
	bool *is_covered; /* by a clique of this round */
} Grower;

static inline bool
is_choice(const Domain *domain, int32_t variable)
{
	return domain->bounds[variable][LOWER] == 0 && domain->bounds[variable][UPPER] == 1;
}

/* Marks the variables that clash with the member.  Lists them too, if asked to. */
static int32_t
mark_clashes(Grower *grower, int32_t member, int32_t *list)
{
	const Program *program = grower->program;
	int32_t count = 0;

	grower->marks[member] = ++grower->stamp;
	for (const Entry *use = program->uses + program->first_use[member];
		 use < program->uses + program->first_use[member + 1]; use++)
	{
		const Constraint *constraint = &program->constraints[use->index];
		const Activity *activity = &grower->domain->activities[use->index];
		Whole sign = use->value > 0 ? 1 : -1;
		Whole left = activity->slack[sign > 0] - sign * use->value;

		if (left >= activity->swing)
			continue;
		for (const Entry *entry = entries_begin(program, constraint);
			 entry < entries_end(program, constraint); entry++)
			if (sign * entry->value > MAX(left, 0) &&
				grower->marks[entry->index] != grower->stamp)
			{
				grower->marks[entry->index] = grower->stamp;
				if (list && is_choice(grower->domain, entry->index))
					list[count++] = entry->index;
			}
		env_tick(program->env, constraint->count / 2 + 2);
	}
	grower->marks[member] = 0;
	return count;
}

static void
grow_clique(Grower *grower, int32_t start)
{
	Separator *separator = grower->separator;
	const double *point = separator->point;
	int32_t *candidates = grower->candidates;
	int32_t count = mark_clashes(grower, start, candidates);
	double weight = point[start];

	inequality_add_term(&separator->sum, start, 1);
	while (count > 0)
	{
		int32_t best = candidates[0];
		double reach = weight;
		int32_t n_kept = 0;

		for (int32_t i = 0; i < count; i++)
		{
			reach += point[candidates[i]];
			best = point[candidates[i]] > point[best] ? candidates[i] : best;
		}
		if (reach < 1 + LEAST_EXCESS)
			break;
		weight += point[best];
		inequality_add_term(&separator->sum, best, 1);
		mark_clashes(grower, best, NULL);
		for (int32_t i = 0; i < count; i++)
		{
			candidates[n_kept] = candidates[i];
			n_kept += grower->marks[candidates[i]] == grower->stamp;
		}
		env_tick(separator->env, 2 * (int64_t) count);
		count = n_kept;
	}
	if (weight < 1 + LEAST_EXCESS)
	{
		inequality_clear(&separator->sum);
		return;
	}
	for (int32_t i = 0; i < separator->sum.terms.count; i++)
		grower->is_covered[separator->sum.terms.index[i]] = true;
	sum_add(&separator->sum.most, 1);
	separator_add_cut(separator);
}

void
separate_cliques(Separator *separator)
{
	int32_t n_variables = separator->program->n_variables;
	Grower grower = {.separator = separator,
					 .program = separator->program,
					 .domain = &separator->tree->domain,
					 .marks = TAKE_ZEROED(&separator->arena, int32_t, n_variables),
					 .candidates = TAKE(&separator->arena, int32_t, n_variables),
					 .is_covered = TAKE_ZEROED(&separator->arena, bool, n_variables)};
	int64_t last_work = separator->env->work +
						SEPARATION_EFFORT * (int64_t) separator->program->n_entries;

	for (int32_t j = 0; j < n_variables && separator->env->work < last_work; j++)
		if (is_fractional(separator->point[j]) && is_choice(grower.domain, j) &&
			!grower.is_covered[j])
			grow_clique(&grower, j);
}
