/*
 * pipeline.h
 *	  The steps that every SQL function shares: from rows to the core's answer.
 */
#ifndef VASSIGN_PIPELINE_H
#define VASSIGN_PIPELINE_H

#include "pg/result/rowstore.h"
#include "problem.h"

/* Makes a problem without rows, in the current memory context. */
extern Problem *problem_create(Layout *layout, const Options *options);

/* Once its reader has all keys and labels: reads the capacities and the limits. */
extern VaInput problem_resolve(Problem *problem);

/* Hands that to the core, with the rows that the reader has got. */
extern void problem_prepare(Problem *problem, VaInput input);

/* Once its plan has been read too. */
extern void problem_take_plan(Problem *problem);

/* read.c: does all that for a source.  If there is a store, it gets each allowed row. */
extern Problem *problem_read(Source *source, const Options *options, RowStore *store);

/* Both raise every error but that no assignment was found. */
extern VaSolution problem_solve(Problem *problem);
extern VaRanking problem_rank(Problem *problem, int32 count);

#endif /* VASSIGN_PIPELINE_H */
