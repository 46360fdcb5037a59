/*
 * build.h
 *	  The one place where rows and options become a form.
 */
#ifndef VA_BUILD_H
#define VA_BUILD_H

#include "request.h"

/* Returns NULL if there is no assignment. */
extern Form *form_build(VaInstance *instance, const Request *request);

/* The same costs on a part of a flat form's table, filled up to these capacities. */
extern Form *form_thin(const Form *form, const Table *part, Units *const most[2]);

/*
 * Just the table and the trees, with a node for each marked group of the given limits,
 * and nothing reduced.  NULL if they do not nest.
 */
extern Form *form_outline(VaInstance *instance, bool *const *needs_node,
						  NodeName *const *names);

extern void form_free(Form *form);

#endif /* VA_BUILD_H */
