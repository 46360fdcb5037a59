/*
 * lagrangian.h
 *	  The Lagrangian relaxation of a program, which leaves a knapsack for each of some
 *	  rows.
 *
 * Give each constraint a price: positive for its most, negative for its least.  Whatever
 * meets them all has
 *
 *		sum(price * (the constraint's sum - that end)) <= 0.
 *
 * The "violation" is the least that the left side can be while the variables keep their
 * bounds and the rows of one family, which share no variable, still hold.  If that is
 * positive there is no solution.  Nothing is assumed of how the prices were found.
 */
#ifndef VA_LAGRANGIAN_H
#define VA_LAGRANGIAN_H

#include "cover.h"
#include "core/search/domain.h"

/* A constraint that the free variables could break, less what their lower bounds add. */
typedef struct Priced
{
	int32_t constraint;
	double least;
	double most;
	double price;
	double least_price; /* 0, unless its least can bind */
	double mass;        /* bounds the magnitudes in its term, for a price of 1 */
	double pace;        /* at which its price moves; 0 if it does not */
	double sum;         /* in the last solution */
	double direction;
	bool is_count; /* its free variables all have the value 1 */
} Priced;

typedef struct Knapsack
{
	int32_t first; /* of the free variables, up to the next one's */
	double most;
	double rounding;
	double grid;
	double price; /* of a unit of weight, in its last solution */
	int32_t constraint;
} Knapsack;

/* A free variable, from its lower bound. */
typedef struct Free
{
	int32_t variable;
	int32_t knapsack; /* or -1 */
	Units range;
	double cost;   /* at the prices that do not move */
	double weight; /* in its knapsack */
	double per_weight;
} Free;

typedef struct Use
{
	int32_t index; /* among the priced */
	double value;
} Use;

typedef struct Lagrangian
{
	const Program *program;
	Domain *domain;
	Env *env;
	double *prices;       /* by constraint: where the next node starts */
	double *saved_prices; /* by level */
	const Family *family; /* whose rows are the knapsacks; or NULL */
	int32_t goal;         /* the one constraint of the goal, whose price stays; or -1 */
	int32_t *place_of;    /* by constraint: among the priced, or -1 */
	int32_t *knapsack_of; /* by variable, while loading */

	/* The node. */
	int32_t n_priced;
	Priced *priced;
	int32_t n_knapsacks;
	Knapsack *knapsacks;
	int32_t n_free;
	Free *free;
	int32_t *first_use; /* by free variable */
	Use *uses;          /* of the priced whose price moves */

	double violation; /* at the best prices of the last ascent */

	/* Its last solution, by free variable. */
	double *reduced;
	Units *values;
	double *rises; /* of the violation, for each unit that the value is changed by */
	double *means; /* of the recent values */
	Cover cover;
} Lagrangian;

/* lagrangian.c.  It is in the program's memory. */
extern Lagrangian lagrangian_create(Domain *domain, const double *ceilings);

/* Sets the node up from the variables' present bounds. */
extern void lagrangian_load(Lagrangian *lagrangian);

/*
 * violation.c: returns the violation at the present prices, less all rounding.  Given a
 * room of 0 or more, at least minus that, it also sets the rises.
 */
#define NO_RISES (-1)
extern double lagrangian_solve(Lagrangian *lagrangian, double room);

/* Gives each of the program's variables its value in the last solution. */
extern void lagrangian_read(const Lagrangian *lagrangian, Whole *values);

/* subgradient.c: moves the prices until the violation is positive, or stops rising. */
typedef struct Ascent
{
	int32_t most_steps;
	int32_t patience; /* steps without a rise, after which they get shorter */
} Ascent;

typedef enum AscentResult
{
	ASCENT_CUT_OFF,
	ASCENT_FEASIBLE, /* the last solution meets all constraints */
	ASCENT_ENDED     /* the prices are the best that it saw */
} AscentResult;

extern AscentResult subgradient_ascend(Lagrangian *lagrangian, Ascent ascent,
									   bool stops_if_feasible);

/* fixing.c: narrows the variables whose rise would make the violation positive. */
extern bool fix_by_rises(Lagrangian *lagrangian);

#endif /* VA_LAGRANGIAN_H */
