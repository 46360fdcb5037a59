/*
 * domain.h
 *	  The bounds of a program's variables at a node of the tree, and why each holds.
 *
 * Every change of a bound is on a trail.  A decision opens a new level of it, and the
 * other changes follow from the decisions before them.
 */
#ifndef VA_DOMAIN_H
#define VA_DOMAIN_H

#include "core/program/program.h"

/* The statement that a variable is at least (LOWER) or at most (UPPER) a value. */
typedef struct Literal
{
	int32_t variable;
	int32_t end;
	Whole value;
} Literal;

/* A reason is one of these, or twice a constraint plus the end that it was held to. */
#define UNEXPLAINED (-1)
#define BY_NOGOOD(nogood) (-2 - (nogood))

typedef struct Change
{
	Literal literal;
	Whole old;        /* bound */
	int32_t previous; /* change of that bound, or -1 */
	int32_t reason;
	int32_t level;
	bool is_marked; /* it is part of the conflict */
} Change;

/* How far a constraint's sum can still go towards each of its ends. */
typedef struct Activity
{
	Whole slack[2];
	Whole swing; /* no variable can change the sum by more */
	bool is_queued[2];
} Activity;

/* Literals that cannot all hold.  The first two are watched. */
typedef struct Nogood
{
	int32_t first;
	int32_t count;
	int32_t next[2];  /* that watches the same bound, or -1 */
	int32_t n_levels; /* that it spanned when it was learnt */
	bool is_used;     /* since the store was last thinned */
} Nogood;

typedef struct Nogoods
{
	int32_t count;
	Nogood *items;
	int32_t n_literals;
	Literal *literals;
	int32_t (*watchers)[2]; /* the first, by bound */
} Nogoods;

typedef struct Domain
{
	Program *program;
	Env *env;
	Whole (*bounds)[2];
	int32_t (*last_change)[2];

	int32_t n_changes;
	int32_t n_kept;       /* by the backtracks since the last decision */
	int32_t n_propagated; /* that the nogoods have seen */
	Change *trail;
	int32_t level;
	int32_t *level_start; /* the place of the decision that ends each level */

	Activity *activities;
	int32_t n_queued;
	int32_t *queue; /* of reasons to look at */
	Nogoods nogoods;

	/* The changes that cannot hold together, once that is known. */
	bool has_conflict;
	int32_t n_marked;
	int32_t *marked;
	struct Cause *causes; /* work space */
	double *activity;     /* by variable: how often it has been in conflicts of late */
	double bump;
	int32_t n_bumped; /* since the last decision */
	int32_t *bumped;
} Domain;

static inline Literal
literal_negated(Literal literal)
{
	return (Literal){literal.variable, !literal.end,
					 literal.value + (literal.end == LOWER ? -1 : 1)};
}

static inline bool
domain_implies(const Domain *domain, Literal literal)
{
	Whole bound = domain->bounds[literal.variable][literal.end];

	return literal.end == LOWER ? bound >= literal.value : bound <= literal.value;
}

static inline bool
domain_excludes(const Domain *domain, Literal literal)
{
	return domain_implies(domain, literal_negated(literal));
}

static inline Whole
domain_range(const Domain *domain, int32_t variable)
{
	return domain->bounds[variable][UPPER] - domain->bounds[variable][LOWER];
}

/* domain.c */
extern Domain domain_create(Program *program);
extern void domain_free(Domain *domain);

/* The literal must be neither implied nor excluded. */
extern void domain_change(Domain *domain, Literal literal, int32_t reason);
extern void domain_decide(Domain *domain, Literal literal);

/* For changes that are to be taken back, without a decision. */
extern void domain_open_level(Domain *domain);

/* For any literal that is known to hold.  Returns false if it is excluded. */
extern bool domain_narrow(Domain *domain, Literal literal);

/* Takes back all above this level. */
extern void domain_backtrack(Domain *domain, int32_t level);

/* Sets the upper end of a constraint that follows a ceiling. */
extern void domain_set_most(Domain *domain, int32_t constraint, Whole most);

/* Returns false if there is no solution, and with "explains" marks the conflict. */
extern bool domain_propagate(Domain *domain, bool explains);

/* conflict.c */

/*
 * A term of a sum that must not be too high, with the bound that keeps it from falling.
 */
typedef struct Cause
{
	int32_t change;
	double gain; /* over the term's least at the root */
} Cause;

/*
 * Adds a term to the causes, with its bound as of this place on the trail, and returns
 * that.
 */
extern Whole conflict_add_term(Domain *domain, int32_t *n_causes, int32_t variable,
							   double value, int32_t before);

/*
 * Marks few of the causes, so that the gains of the others add up to less than the
 * excess.
 */
extern void conflict_mark_causes(Domain *domain, int32_t n_causes, double excess);

/*
 * Marks why the reason leaves no solution with the literal; or without any, if it is
 * NULL.
 */
extern void conflict_explain(Domain *domain, int32_t reason, const Literal *assumed,
							 int32_t before);

typedef struct Lesson
{
	int32_t level;      /* the last that the conflict depends on */
	int32_t nogood;     /* or -1 if none was kept */
	int32_t unit_level; /* from which on all its literals but the first hold */
} Lesson;

/* Traces the conflict back to one change of its last level, and clears it. */
extern Lesson conflict_analyse(Domain *domain, int32_t longest);

/* nogoods.c */

/* Takes the marked changes, of which the first two are the latest. */
extern int32_t nogoods_add(Domain *domain, int32_t n_levels);
extern bool nogoods_propagate(Domain *domain, Literal changed, bool explains);

#endif /* VA_DOMAIN_H */
