/*
 * ledger.h
 *	  The rules as the user gave them, an entry for each group.
 */
#ifndef VA_LEDGER_H
#define VA_LEDGER_H

#include "core/model/answer.h"
#include "core/vassign_ledger.h"

/* Without any figures.  The budgets are as in VaOptions. */
extern VaLedger ledger_list(const VaInstance *instance, const double *budgets);

static inline bool
entry_is_key(const VaEntry *entry)
{
	return entry->limit == VA_WORKER || entry->limit == VA_JOB;
}

/* The side of such an entry. */
static inline int
entry_side(const VaEntry *entry)
{
	return entry->limit == VA_JOB ? JOBS : WORKERS;
}

/* NULL if that end is hard. */
static inline const double *
entry_price(const VaInstance *instance, const VaEntry *entry, bool is_least)
{
	return entry->limit < 0 ? NULL
							: given_price(instance, &instance->input.limits[entry->limit],
										  entry->index, is_least);
}

static inline bool
entry_allows_none(const VaInstance *instance, const VaEntry *entry)
{
	const bool *or_none =
		entry->limit < 0 ? NULL : instance->input.limits[entry->limit].or_none;

	return or_none && or_none[entry->index];
}

#endif /* VA_LEDGER_H */
