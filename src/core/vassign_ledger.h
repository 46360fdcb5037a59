/*
 * vassign_ledger.h
 *	  The public interface for what a plan does to each rule.
 */
#ifndef VASSIGN_LEDGER_H
#define VASSIGN_LEDGER_H

#include "vassign.h"

/* The places of the rows that offer a pair. */
extern VaRun va_instance_places(const VaInstance *instance, int32_t worker, int32_t job);

/* The row at a place, as in a VaChoice, and its weighted costs; lower is better. */
extern int32_t va_instance_row(const VaInstance *instance, int32_t place);
extern double va_instance_cost(const VaInstance *instance, const VaOptions *options,
							   int32_t place);

#define VA_BUDGET (-5)

typedef enum VaState
{
	VA_SLACK,
	VA_TIGHT,
	VA_PAID,
	VA_BROKEN,
	VA_IN_CONFLICT
} VaState;

/* A key's capacity, one group of a row of a limit, or a budget. */
typedef struct VaEntry
{
	int limit;     /* or VA_WORKER, VA_JOB or VA_BUDGET */
	int32_t index; /* of the row in its list; or the key's rank, or the cost */
	int32_t group;
	VaState state;
	const int32_t *each;      /* as in a VaBound */
	const int32_t *each_ends; /* of the points that its rows share, in ranges */
	double least;
	double most;
	double value;    /* NaN in a conflict */
	double *penalty; /* as long as a price, if it is paid */
	double price;    /* what one unit more of room would gain, or NaN */
} VaEntry;

typedef struct VaLedger
{
	int32_t count;
	VaEntry *entries; /* in the order: workers, jobs, each limit, budgets */
	bool is_minimal;  /* of a conflict: it is proven to end without any one entry */
} VaLedger;

/* Of a plan only the workers, the rising places and the quantities are read. */
extern VaLedger va_ledger(VaInstance *instance, const VaOptions *options,
						  const VaAssignment *plan);
extern void va_ledger_free(VaInstance *instance, VaLedger *ledger);

/* For an optimum.  Sets the prices, if the problem is a flow with one term. */
extern void va_ledger_price(VaInstance *instance, const VaOptions *options,
							const VaAssignment *plan, VaLedger *ledger);

/*
 * After VA_BLOCKED or VA_OVER_BUDGET: entries that cannot hold together, as few as the
 * time limit allows.  There are none if the memory does not suffice.
 */
extern VaLedger va_ledger_conflict(VaInstance *instance, const VaOptions *options);

#endif /* VASSIGN_LEDGER_H */
