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
#define VA_MAX_ATTRIBUTES 64
#define VA_MAX_UNITS 1e15 /* in an assignment with quantities */
#define VA_NO_MOST INT64_MAX

typedef struct VaProgress
{
	const char *phase;
	double best; /* best, bound and gap are NaN while unknown */
	double bound;
	double gap;
	int64_t n_points; /* of the front so far; 0 in other phases */
} VaProgress;

/* What one of the solver's parts has cost and gained. */
typedef struct VaTally
{
	int64_t work;
	double seconds;
	int64_t n_plans;  /* that were wanted */
	int64_t n_bounds; /* that it raised */
	int64_t n_steps;  /* of its own kind: nodes, cuts, pivots or fixed variables */
} VaTally;

#define VA_MAX_PARTS 32

/* NULL past the last.  Part 0 is all that cannot be left out. */
extern const char *va_part_name(int part);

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
	uint32_t disabled;      /* a bit for each part to leave out */
	VaTally *tallies;       /* VA_MAX_PARTS to add to, or NULL */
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
	const int64_t *least;    /* by rank, if the capacities are ranges; or NULL */
} VaSide;

/* A column that rows have beside their costs: a number to sum, or a label to group by. */
typedef struct VaAttribute
{
	bool is_label; /* its values are ids as a key's are, or -1 for none */
	int32_t count;
	const int32_t *rank;
} VaAttribute;

/* These stand where the number of an attribute or of a limit could. */
#define VA_WORKER (-1)
#define VA_JOB (-2)
#define VA_COUNT (-3)
#define VA_USED (-4) /* 1 if any row is chosen, and otherwise 0 */

/* The numbers first .. end - 1. */
typedef struct VaRun
{
	int32_t first;
	int32_t end;
} VaRun;

/* What the values of a key or a label contain, if they are arrays or ranges. */
typedef struct VaContents
{
	int32_t n_points;
	const int32_t *first; /* of each rank's runs of points, and their end */
	const VaRun *runs;    /* not empty; those of one rank do not overlap */
	bool are_ranges;
} VaContents;

/*
 * Groups of rows, each with the ranks that its rows have in some keys and labels.  The
 * rank past a column's last is one that no row has.  A column with contents has points
 * instead, and a row is in the groups of all its points.
 */
typedef struct VaGroups
{
	int n_by;
	const int *by;
	int32_t count;
	const int32_t *ranks; /* n_by for each; a group may be listed more than once */

	/* So many more columns split each listed group by all that its rows have in them. */
	int n_each;
	const VaContents *const *contents; /* by column; it and its elements may be NULL */
} VaGroups;

/* Bounds on the chosen rows of each listed group.  Infinite ones are none. */
typedef struct VaLimit
{
	const VaGroups *groups;
	int sum; /* an attribute, VA_COUNT or VA_USED */
	const double *least;
	const double *most;
	bool is_distinct; /* it counts the values of "sum", which is a key or a label */

	/* These may be NULL.  A price is finite and >= 0, or starts with NaN for a hard
	 * bound. */
	const bool *or_none;
	const double *under_cost;
	const double *over_cost;
} VaLimit;

/* What it points to must last while a start, a ledger or a conflict may be asked for. */
typedef struct VaInput
{
	VaPairs *pairs; /* consumed */
	VaSide workers;
	VaSide jobs;
	bool maximize;
	bool allow_partial;
	const double *unassigned_cost; /* finite, one for each cost; or NULL */

	/*
	 * A row can be chosen any number of times.  One side's capacities then add up to at
	 * most VA_MAX_UNITS.  With an unassigned cost, no worker's is ever VA_NO_MOST.
	 */
	bool has_quantities;

	int n_attributes; /* the last columns of the pairs */
	const VaAttribute *attributes;
	int n_limits;
	const VaLimit *limits;
	const VaGroups *totals_by; /* those of the rows, and any that it lists; or NULL */

	/*
	 * A price is one number, and what is paid is made least before the goal.  Otherwise
	 * it has a number for each cost, and is part of the totals.
	 */
	bool pays_first;
} VaInput;

/* With number_rows, results tell which of the added rows they chose. */
extern VaPairs *va_pairs_create(const VaHost *host, int n_columns, bool number_rows);

/* Adds a batch of allowed rows, each with a finite value for every column. */
extern void va_pairs_add(VaPairs *pairs, int count, const int32_t *workers,
						 const int32_t *jobs, const double *values);

extern VaInstance *va_instance_create(const VaInput *input);

/* Is some pair offered by several rows?  If so, gives the ranks of the first. */
extern bool va_instance_repeat(const VaInstance *instance, int32_t *worker, int32_t *job);

/* The lowest or the highest job that the worker has a row with, or -1. */
extern int32_t va_instance_end_job(const VaInstance *instance, int32_t worker,
								   bool highest);

/* No row has more than this, or than 0, in an attribute that a limit sums. */
extern double va_instance_highest(const VaInstance *instance, int attribute);

/* Is a price of the limits paid in a stage of its own? */
extern bool va_instance_pays_first(const VaInstance *instance);

/* ---- One best assignment ---- */

typedef enum VaGoal
{
	VA_GOAL_MINMAX,
	VA_GOAL_REGRET,
	VA_GOAL_RELATIVE_REGRET,
	VA_GOAL_BOTTLENECK,
	VA_GOAL_SUM,
	VA_GOAL_ABSOLUTE,
	VA_GOAL_LEXICOGRAPHIC,
	VA_GOAL_LEXIMIN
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
	const double *good_enough;        /* one objective */
	const struct VaAssignment *start; /* a plan, legal or not; see va_ledger() */
} VaOptions;

typedef enum VaStatus
{
	VA_OPTIMAL,
	VA_FEASIBLE,
	VA_BLOCKED,     /* no assignment exists: see va_blocker() and va_conflict() */
	VA_OVER_BUDGET, /* a search has proven that none meets the budgets and limits */
	VA_UNKNOWN,     /* none was found that does; or a regret's best total is unproven */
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
	VA_STOP_MEMORY,
	VA_STOP_GOOD_ENOUGH
} VaStop;

typedef struct VaChoice
{
	int32_t worker; /* rank */
	int32_t job;    /* rank */
	int32_t row;    /* from 0, in the order added; -1 without number_rows */
	int32_t place;  /* of that row in the instance's own order */
	int64_t quantity;
} VaChoice;

typedef struct VaAssignment
{
	int32_t count;
	VaChoice *choices; /* by worker, then job, then costs */
	double *totals;
} VaAssignment;

typedef enum VaStageKind
{
	VA_STAGE_GOAL, /* its first */
	VA_STAGE_ROWS,
	VA_STAGE_PAID,
	VA_STAGE_LATER
} VaStageKind;

/* The first stage of a search that has no proof.  All zero if there is none. */
typedef struct VaStage
{
	VaStageKind kind;
	int32_t term; /* of a later stage: its cost, or how many terms are worse */
	double bound; /* on the number of rows, or on what is paid */
	double value;
} VaStage;

typedef struct VaSolution
{
	VaStatus status;
	VaStop stop; /* with VA_OPTIMAL, what ended the breaking of ties */
	int culprit; /* with VA_UNKNOWN, the cost whose best total is unproven, or -1 */
	int64_t iterations;
	int64_t nodes;

	/* The rest is set only for VA_OPTIMAL and VA_FEASIBLE. */
	double objective;
	double bound;
	double gap;
	VaStage open;
	double *multipliers;
	VaAssignment assignment;
	double *costs; /* n_costs for each choice */
} VaSolution;

extern VaSolution va_solve(VaInstance *instance, const VaOptions *options);

/*
 * For tests, with number_rows.  In a build with assertions, va_solve() then checks that
 * no reduction, fixing or cut removes this assignment, which must be an optimum.
 */
extern void va_instance_set_witness(VaInstance *instance, const VaChoice *choices,
									int32_t count);

/* ---- Why there is none ---- */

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

/*
 * After VA_BLOCKED, without ranges, limits or quantities.  If both sides are short, it
 * blames a preferred one.
 */
extern VaBlocker va_blocker(VaInstance *instance, bool prefer_workers, bool prefer_jobs);

/* One end of a key's capacity, or of a row of a limit. */
typedef struct VaBound
{
	int limit;     /* or VA_WORKER or VA_JOB */
	int32_t index; /* of the group in its list, or the key's rank */
	double amount;
	bool is_least;
	const int32_t *each; /* the group's ranks or points in its "each" columns */
} VaBound;

/* Bounds that cannot hold together. */
typedef struct VaConflict
{
	int32_t n_bounds;
	VaBound *bounds;

	/* If it is one bound alone: the nearest that its group can come to it. */
	double nearest;

	/* Otherwise the leasts add up to more than the mosts and this. */
	double by_rows; /* what the other rows that could serve them can carry */
} VaConflict;

/* After any VA_BLOCKED. */
extern VaConflict va_conflict(VaInstance *instance);

/* ---- The best few ---- */

typedef struct VaRank
{
	double objective;
	bool is_proven; /* nothing that is not listed before it is better */
	VaAssignment assignment;
} VaRank;

typedef struct VaRanking
{
	VaStatus status; /* VA_OPTIMAL if the list is whole and proven */
	VaStop stop;
	int culprit;
	int32_t count;
	struct Ranks *ranks;
} VaRanking;

extern VaRanking va_ranked(VaInstance *instance, const VaOptions *options, int32_t count);

/*
 * Gives each rank once, in order, so that a long list is never held twice.  It lasts
 * until the next is asked for.  If that changes the ranking's status to an error, there
 * is none.
 */
extern VaRank va_ranking_next(VaRanking *ranking);

/* ---- The trade-off between the costs; for the curve, exactly two ---- */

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
	VaStatus status; /* VA_FEASIBLE if it is cut short; or as a solution's */
	VaStop stop;
	int culprit;
	int32_t count;
	VaFrontPoint *points; /* by rising totals */
} VaFront;

/* The budgets are as in VaOptions. */
extern VaFront va_front(VaInstance *instance, const double *budgets, double time_limit);

/* ---- The problem as an integer program ---- */

/* A variable is a row's number, as in a VaChoice, or one of these. */
#define VA_WORST                                                                         \
	(-1)             /* the objective, if it is the worst of several terms; of any sign */
#define VA_IDLE (-2) /* the units that pay the unassigned cost */
#define VA_ONE (-3)  /* always 1 */
#define VA_FIRST_EXTRA (-4) /* and down from there: see va_extra_is_binary() */

typedef enum VaSense
{
	VA_OBJECTIVE, /* the first row, and only that; its amount means nothing */
	VA_AT_MOST,
	VA_AT_LEAST,
	VA_EQUAL
} VaSense;

typedef struct VaWriter
{
	void *context;
	void (*add_term)(void *context, double value, int32_t variable);
	void (*end_row)(void *context, VaSense sense, double amount);
} VaWriter;

/* With number_rows, for a problem of one stage: the goals minmax, sum and absolute. */
extern void va_export(VaInstance *instance, const VaOptions *options,
					  const VaWriter *writer);

/* One that is not says by how much a bound is missed, and is real and >= 0. */
extern int32_t va_extra_count(const VaInstance *instance);
extern bool va_extra_is_binary(const VaInstance *instance, int32_t extra);

/* The kernels that a host with this setting gets: "avx512", "avx2" or "portable". */
extern const char *va_kernel_name(bool simd);

#endif /* VASSIGN_H */
