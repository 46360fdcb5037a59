/*
 * entries.h
 *	  The entries of a ledger in the user's own names.
 */
#ifndef VASSIGN_ENTRIES_H
#define VASSIGN_ENTRIES_H

#include "problem.h"

/* The option that it comes from, or its limit's rule. */
extern const char *entry_rule(const Problem *problem, const VaEntry *entry);

/* One phrase that names all entries of this state; NULL if there are none. */
extern char *entries_phrase(const Problem *problem, const VaLedger *ledger,
							VaState state);

/* Says what the source does not allow of the given plan, and which rules a start breaks.
 */
extern void notice_plan(Problem *problem);

#endif /* VASSIGN_ENTRIES_H */
