/*
 * build.h
 *	  The one place where rows and options become a form.
 */
#ifndef VA_BUILD_H
#define VA_BUILD_H

#include "form.h"

typedef struct Request
{
	const VaOptions *options; /* NULL for the network alone, without rows or a goal */
	const Table *part;        /* of the source, to choose from; NULL for all */
	Units least_count;        /* of the chosen rows */
	bool takes_most_rows;     /* and as many as the network allows */
	bool counts_rows;         /* the goal is their number, not the options' */
	bool keeps_twins;         /* identical keys stay apart */
	VaConflict *conflict;     /* if not NULL, gets the reason why there is no form */
} Request;

/* Returns NULL if there is no assignment. */
extern Form *form_build(VaInstance *instance, const Request *request);

/* The same costs on a part of a flat form's table, filled up to these capacities. */
extern Form *form_thin(const Form *form, const Table *part, Units *const most[2]);

extern void form_free(Form *form);

#endif /* VA_BUILD_H */
