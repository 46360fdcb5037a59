/*
 * ranked.c
 *	  The n best assignments.
 */
#include "optima.h"

typedef struct Ranks
{
	const VaInstance *instance;
	Findings findings;
	int32_t next;
	Arena arena; /* of the last rank that was given */
} Ranks;

static bool
is_proven(const Findings *findings, int32_t place)
{
	return !findings_lack_start(findings) &&
		   (findings->is_proven || findings->items[place].objective <= findings->bound);
}

VaRanking
va_ranked(VaInstance *instance, const VaOptions *options, int32_t count)
{
	Ranks *ranks = TAKE(&instance->arena, Ranks, 1);
	const Findings *findings = &ranks->findings;

	*ranks = (Ranks){instance, optima_find(instance, options, count),
					 .arena = {.env = instance->env}};

	bool is_whole = findings->count > 0 &&
					(findings->is_proven || findings->count == count) &&
					is_proven(findings, findings->count - 1);

	return (VaRanking){.status = is_whole              ? VA_OPTIMAL
								 : findings->count > 0 ? VA_FEASIBLE
													   : findings->status,
					   .stop = findings->stop,
					   .culprit = findings->culprit,
					   .count = findings->count,
					   .ranks = ranks};
}

VaRank
va_ranking_next(VaRanking *ranking)
{
	Ranks *ranks = ranking->ranks;
	Found *found = &ranks->findings.items[ranks->next];
	VaRank rank = {.objective = found->objective / ranks->findings.unit + 0.0,
				   .is_proven = is_proven(&ranks->findings, ranks->next++)};

	arena_free(&ranks->arena);

	VaStatus status = answer_export(ranks->instance, &found->answer, &ranks->arena,
									&rank.assignment, &ranking->culprit);

	if (status == VA_OPTIMAL && !(fabs(rank.objective) < DBL_MAX))
	{
		status = VA_OVERFLOW;
		ranking->culprit = -1;
	}
	if (status != VA_OPTIMAL)
		ranking->status = status;
	env_free(ranks->instance->env, found->answer.picks);
	found->answer.picks = NULL;
	return rank;
}
