/*
 * options.h
 *	  The options of a call, from named arguments or from JSON.
 */
#ifndef VASSIGN_OPTIONS_H
#define VASSIGN_OPTIONS_H

#include "fmgr.h"
#include "nodes/pg_list.h"
#include "utils/jsonb.h"

#include "core/vassign_kits.h"

/* A value for each cost. */
typedef struct Vector
{
	int length;
	double *values; /* NULL if the option was not given */
} Vector;

typedef struct Capacity
{
	bool is_given;
	const char *source; /* of keys and quantities or ranges */

	/* Otherwise, for every key. */
	bool is_range;
	int64 least;
	int64 most; /* VA_NO_MOST in a range without one */
} Capacity;

typedef struct KitOptions
{
	int size;
	int count; /* -1 for as many as there can be */
	int goal;  /* a VaKitGoal */
	int norm;  /* a VaNorm */
	Vector target;
	double tolerance; /* NaN if it was not given */
} KitOptions;

typedef struct Options
{
	const struct Option *table; /* that they were read by */

	const char *key_column[2]; /* by side; NULL to detect it */
	List *cost_columns;        /* of C strings; NIL to detect them */
	Capacity capacity[2];
	bool maximize;
	bool allow_partial;
	Vector unassigned_cost;
	int goal; /* a VaGoal */
	Vector weights;
	Vector offsets;
	Vector budgets;    /* NaN for no limit */
	int method;        /* a VaMethod */
	double time_limit; /* seconds; INFINITY for none */
	double max_gap;

	List *limits;       /* of sources, as C strings */
	List *totals_by;    /* of column names, likewise */
	Vector good_enough; /* one objective */

	List *params;      /* C strings, or NULL for a null */
	const char *start; /* a source, or NULL */
	bool has_quantities;
	KitOptions kits;

	/* These come with the function. */
	const char *two_costs_for; /* its name, if it takes exactly two */
	bool numbers_source_rows;
	bool explains;       /* every row of every limit is kept, with its values */
	const char *plan;    /* a source to explain, or NULL */
	bool wants_one_best; /* and has no use for the other rows */
} Options;

/* A function takes the options of some of these groups, in the table's order. */
typedef enum OptionGroup
{
	INPUT_OPTIONS = 1 << 0,
	TIME_OPTIONS = 1 << 1,
	SOLVE_OPTIONS = 1 << 2,
	QUANTITIES_OPTION = 1 << 3,
	WITH_QUANTITIES = 1 << 4, /* no options, but they are for vassign_transport */
	KIT_OPTIONS = 1 << 5,
	PARAMS_OPTION = 1 << 6,
	FRONT_OPTIONS = 1 << 7,
	ALL_OPTIONS = INPUT_OPTIONS | TIME_OPTIONS | SOLVE_OPTIONS | PARAMS_OPTION
} OptionGroup;

extern Options options_from_arguments(FunctionCallInfo fcinfo, int first, int groups);
extern Options options_from_json(Jsonb *json); /* NULL gives the defaults */

/* The number of costs that the options call for, or 0. */
extern int options_implied_costs(const Options *options);
extern void options_check_costs(const Options *options, int n_costs);

extern const char *options_goal_name(const Options *options);
/* Are prices in no total, and made least before the goal? */
extern bool options_pay_first(const Options *options);

extern VaOptions options_for_core(const Options *options);

/* options_kits.c */
extern Options options_for_kits(FunctionCallInfo fcinfo, int first);
extern VaKitOptions options_for_core_kits(const Options *options);

/* options_capacity.c */

/* Is it a whole number from 0 to the largest bigint? */
extern bool quantity_from_double(double value, int64 *quantity);

/* For use inside ereport(), about a value that is none. */
extern int errcode_quantity(double value, bool has_quantities);
extern int errhint_quantity(double value);

#endif /* VASSIGN_OPTIONS_H */
