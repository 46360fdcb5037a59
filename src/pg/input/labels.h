/*
 * labels.h
 *	  The attributes of the rows as they are read, and the groups of totals_by.
 */
#ifndef VASSIGN_LABELS_H
#define VASSIGN_LABELS_H

#include "layout.h"

typedef struct Labels
{
	Host *host;
	const Layout *layout;
	KeySet *sets; /* by attribute; unused for a number */

	/* The columns of totals_by.  With several, the ids in them of the forbidden rows. */
	int n_by;
	int *by;
	int32 n_forbidden;
	int32 room;
	int32 *forbidden;
} Labels;

extern void labels_init(Labels *labels, Host *host, Layout *layout);

/* A label's id, or -1 for NULL. */
static inline int32
labels_intern(Labels *labels, int attribute, Datum value, bool isnull)
{
	return isnull ? -1 : keyset_intern(&labels->sets[attribute], value);
}

/* A forbidden row never reaches the core, but its group still has totals. */
extern void labels_note_forbidden(Labels *labels, const int32 keys[2],
								  const double *attributes);

/* By attribute. */
extern KeyOrder *labels_sort(const Labels *labels);

/* NULL without totals_by. */
extern VaGroups *labels_totals_by(const Labels *labels, const KeyOrder keys[2],
								  const KeyOrder *orders);

#endif /* VASSIGN_LABELS_H */
