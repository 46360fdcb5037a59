/*
 * request.h
 *	  Which form of an instance a question needs.
 */
#ifndef VA_REQUEST_H
#define VA_REQUEST_H

#include "form.h"

typedef struct Request
{
	const VaOptions *options;   /* NULL for the network alone, without rows or a goal */
	const Table *part;          /* of the source, to choose from; NULL for all */
	Units least_count;          /* of the chosen rows */
	bool takes_most_rows;       /* and as many as the network allows */
	bool counts_rows;           /* the goal is their number, not the options' */
	bool keeps_twins;           /* identical keys stay apart */
	const struct Answer *start; /* to offer first, if the form allows it; or NULL */
	VaConflict *conflict;       /* if not NULL, gets the reason why there is no form */
} Request;

#endif /* VA_REQUEST_H */
