/*
 * pages.h
 *	  Taking the rows of a plain table a page at a time.
 */
#ifndef VASSIGN_PAGES_H
#define VASSIGN_PAGES_H

#include "nodes/execnodes.h"

#include "consumer.h"

typedef struct Pages Pages;

/* NULL unless the plan is a sequential scan, or appends some. */
extern Pages *pages_create(PlanState *plan, int n_columns);

/*
 * After the plan has returned a row: the rest of that row's page, which it will then
 * skip.
 */
extern const Batch *pages_take_rest(Pages *pages);

#endif /* VASSIGN_PAGES_H */
