/*
 * vassign.h
 *	  The solver's public interface.
 *
 * Stream rows into a VaPairs, turn it into a VaInstance, and ask that for a
 * solution, a curve or a front, as often as needed.  Every figure that crosses
 * this interface is in the user's own units and sign.
 *
 * The core owns no resource but the memory it gets from its host, and has no
 * destructors: the host frees everything at once when it is done with the
 * results.  So any hook may longjmp.
 */
#ifndef VASSIGN_H
#define VASSIGN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define VA_MAX_COSTS 256
#define VA_MAX_PAIRS 1000000000
#define VA_MAX_KEYS 250000000 /* on each side */

typedef struct VaProgress
{
	const char *phase;
	double best; /* best, bound and gap are NaN while unknown */
	double bound;
	double gap;
	int64_t n_points; /* of the front so far; 0 in other phases */
} VaProgress;

/* Must outlive everything that is made with it. */
typedef struct VaHost
{
	void *context; /* passed to every hook */

	/*
	 * Like realloc: block is NULL when old_size is 0, and new_size 0 frees it.
	 * Blocks are aligned to 8 bytes.  Past the host's limit it returns NULL, and
	 * leaves the block as it was.
	 */
	void *(*resize)(void *context, void *block, size_t old_size, size_t new_size);

	void (*refuse)(void *context); /* if the core cannot do without; does not return */
	void (*poll)(void *context);   /* called about every millisecond; may longjmp */
	double (*now)(void *context);  /* monotonic seconds */
	void (*report)(void *context, const VaProgress *progress);
	double report_interval; /* seconds; 0 turns reports off */
	bool simd;              /* false forces the portable kernels */
} VaHost;

/* ---- Input ---- */

typedef struct VaPairs VaPairs;
typedef struct VaInstance VaInstance;

typedef struct VaSide
{
	int32_t count; /* its keys have the ranks 0 .. count - 1 */

	/*
	 * The place of each id in the keys' order, or NULL if the ids are the ranks.
	 * Several ids may share a rank, and are then one key.
	 * Capacities and all results go by rank, so row order cannot affect them.
	 */
	const int32_t *rank;
	const int64_t *capacity; /* by rank, each >= 0; NULL means all 1 */
} VaSide;

typedef struct VaInput
{
	VaPairs *pairs; /* consumed */
	VaSide workers;
	VaSide jobs;
	bool maximize;
	bool allow_partial;
	const double *unassigned_cost; /* finite, one for each cost; or NULL */
} VaInput;

/* With number_rows, results tell which of the added rows they chose. */
extern VaPairs *va_pairs_create(const VaHost *host, int n_costs, bool number_rows);

/* Adds a batch of allowed rows.  costs holds n_costs finite values for each. */
extern void va_pairs_add(VaPairs *pairs, int count, const int32_t *workers,
						 const int32_t *jobs, const double *costs);

extern VaInstance *va_instance_create(const VaInput *input);

/* Is there no complete assignment? */
extern bool va_instance_is_blocked(const VaInstance *instance);

/* Is some pair offered by several rows?  If so, gives the ranks of the first. */
extern bool va_instance_repeat(const VaInstance *instance, int32_t *worker, int32_t *job);

/* ---- One best assignment ---- */

typedef enum VaGoal
{
	VA_GOAL_MINMAX,
	VA_GOAL_REGRET,
	VA_GOAL_RELATIVE_REGRET,
	VA_GOAL_BOTTLENECK
} VaGoal;

typedef enum VaMethod
{
	VA_METHOD_EXACT,
	VA_METHOD_PARAMETRIC
} VaMethod;

/* The caller has checked these, and their combination.  Arrays may be NULL. */
typedef struct VaOptions
{
	VaGoal goal;
	const double *weights; /* finite and >= 0, one at least above 0 */
	const double *offsets; /* finite */
	const double *budgets; /* finite, or NaN for no limit */
	VaMethod method;
	double time_limit; /* seconds from the call; INFINITY for none */
	double max_gap;
} VaOptions;

typedef enum VaStatus
{
	VA_OPTIMAL,
	VA_FEASIBLE,
	VA_BLOCKED,     /* no complete assignment exists: see va_blocker() */
	VA_OVER_BUDGET, /* proven: none is within the budgets */
	VA_UNKNOWN,     /* none was found within the budgets */
	VA_ZERO_BEST,   /* relative regret is undefined for cost number culprit */
	VA_OVERFLOW,    /* total number culprit is out of range; -1: the objective */
	VA_NO_MEMORY,   /* the host's limit was reached before there was an answer */
	VA_CHECK_FAILED /* a bug: the answer did not pass the independent check */
} VaStatus;

typedef enum VaStop
{
	VA_STOP_NONE, /* the method ran to its end */
	VA_STOP_TIME_LIMIT,
	VA_STOP_MAX_GAP,
	VA_STOP_MEMORY
} VaStop;

typedef struct VaChoice
{
	int32_t worker; /* rank */
	int32_t job;    /* rank */
	int32_t row;    /* from 0, in the order added; -1 without number_rows */
} VaChoice;

typedef struct VaAssignment
{
	int32_t count;
	VaChoice *choices; /* by worker, then job, then costs */
	double *totals;
} VaAssignment;

typedef struct VaSolution
{
	VaStatus status;
	VaStop stop; /* with VA_OPTIMAL, what ended the breaking of ties */
	int culprit;
	int64_t iterations;
	int64_t nodes;

	/* The rest is set only for VA_OPTIMAL and VA_FEASIBLE. */
	double objective;
	double bound;
	double gap;
	double *multipliers;
	VaAssignment assignment;
	double *costs; /* n_costs for each choice */
} VaSolution;

extern VaSolution va_solve(VaInstance *instance, const VaOptions *options);

/* Keys of one side that need more rows than they can get, whatever the rest do. */
typedef struct VaBlocker
{
	bool keys_are_workers;
	int32_t n_keys;
	int32_t *keys; /* rising ranks */
	int32_t n_partners;
	int32_t *partners; /* every key of the other side that they can take */
	int64_t needed;    /* the sum of their capacities, at most INT64_MAX */
	int64_t available; /* the most rows that they can get together */
	bool lacks_rows;   /* a partner has room, but all its rows with them are chosen */
} VaBlocker;

/* Call it after VA_BLOCKED only.  If both sides are short, it blames a preferred one. */
extern VaBlocker va_blocker(VaInstance *instance, bool prefer_workers, bool prefer_jobs);

/* ---- The trade-off between exactly two costs ---- */

typedef struct VaBreakpoint
{
	double t; /* the weight of the first cost */
	double value;
	double totals[2]; /* of the piece that starts here; at t = 1, that ends here */
} VaBreakpoint;

typedef struct VaCurve
{
	VaStatus
		status; /* VA_OPTIMAL, VA_BLOCKED, VA_OVERFLOW, or VA_FEASIBLE if cut short */
	int culprit;
	int32_t count;
	VaBreakpoint *points; /* by rising t, from 0 to 1 */
} VaCurve;

extern VaCurve va_curve(VaInstance *instance, double time_limit);

typedef struct VaFrontPoint
{
	VaAssignment assignment;
	bool supported;
} VaFrontPoint;

typedef struct VaFront
{
	VaStatus status; /* as the curve's, VA_NO_MEMORY or VA_CHECK_FAILED */
	VaStop stop;
	int culprit;
	int32_t count;
	VaFrontPoint *points; /* by rising first total */
} VaFront;

extern VaFront va_front(VaInstance *instance, double time_limit);

/* The kernels that a host with this setting gets: "avx512", "avx2" or "portable". */
extern const char *va_kernel_name(bool simd);

#endif /* VASSIGN_H */
