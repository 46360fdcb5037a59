/*
 * ranked.c
 *	  The n best assignments.
 */
#include "optima.h"

VaRanking
va_ranked(VaInstance *instance, const VaOptions *options, int32_t count)
{
	Findings findings = optima_find(instance, options, count);
	VaRanking ranking = {.status = findings.count > 0 ? VA_OPTIMAL : findings.status,
						 .stop = findings.stop,
						 .culprit = findings.culprit,
						 .ranks = TAKE(&instance->arena, VaRank, findings.count)};
	bool is_whole = findings.is_proven || findings.count == count;

	for (; ranking.count < findings.count && ranking.status == VA_OPTIMAL;
		 ranking.count++)
	{
		Found *found = &findings.items[ranking.count];
		VaRank *rank = &ranking.ranks[ranking.count];

		rank->objective = found->objective / findings.unit + 0.0;
		rank->is_proven = !findings.count_is_open &&
						  (findings.is_proven || found->objective <= findings.bound);
		is_whole &= rank->is_proven;
		ranking.status =
			answer_export(instance, &found->answer, &rank->assignment, &ranking.culprit);
		if (ranking.status == VA_OPTIMAL && !(fabs(rank->objective) < DBL_MAX))
		{
			ranking.status = VA_OVERFLOW;
			ranking.culprit = -1;
		}
		env_free(instance->env, found->answer.picks);
		found->answer.picks = NULL;
	}
	if (ranking.status == VA_OPTIMAL && !is_whole)
		ranking.status = VA_FEASIBLE;
	findings_free(instance->env, &findings);
	return ranking;
}
