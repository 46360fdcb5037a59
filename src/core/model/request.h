/*
 * request.h
 *	  Which form of an instance a question needs.
 */
#ifndef VA_REQUEST_H
#define VA_REQUEST_H

#include "form.h"

typedef struct Request
{
	const VaOptions *options;    /* NULL for the network alone, without rows or a goal */
	const Table *part;           /* of the source, to choose from; NULL for all */
	Units least_count;           /* of the chosen rows */
	bool takes_most_rows;        /* and as many as the network allows */
	bool counts_rows;            /* the goal is their number, not the options' */
	bool counts_paid;            /* the goal is what is paid outside the totals */
	const double *most_paid;     /* inside; or NULL */
	const double *most_totals;   /* inside, by cost; or NULL */
	const struct Levels *levels; /* if not NULL, the goal is this stage of leximin */
	Table **narrowed; /* if not NULL, may get the part that has all the ties of a proven
						 best */
	bool leaves_ties; /* for a later stage to break */
	bool keeps_twins; /* identical keys stay apart */
	const struct Answer *start; /* to offer first, if the form allows it; or NULL */
	VaConflict *conflict;       /* if not NULL, gets the reason why there is no form */
} Request;

#endif /* VA_REQUEST_H */
