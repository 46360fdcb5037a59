/*
 * ask.h
 *	  One search from start to end: a form is made, solved and freed.
 */
#ifndef VA_ASK_H
#define VA_ASK_H

#include "core/collect/ranking.h"
#include "core/model/build.h"

#define THE_BEST 0 /* for the number of assignments: one, with its ties broken */

typedef struct Findings
{
	VaStatus status; /* VA_FEASIBLE if there are any */
	VaStop stop;
	int culprit;
	int32_t count;
	Found *items; /* best first */
	double bound; /* inside; nothing that is missing is below it */
	double unit;  /* of those objectives */
	bool is_proven;
	VaStage open;
	double *multipliers; /* in the instance's memory */
	int64_t iterations;
	int64_t nodes;
} Findings;

/* Is a stage before the goal's open, so that other assignments may come first? */
static inline bool
findings_lack_start(const Findings *findings)
{
	return findings->open.kind == VA_STAGE_ROWS || findings->open.kind == VA_STAGE_PAID;
}

/* The request's count of rows must be settled. */
extern Findings ask(VaInstance *instance, const Request *request, int32_t wanted,
					bool reports);
extern void findings_free(Env *env, Findings *findings);

#endif /* VA_ASK_H */
