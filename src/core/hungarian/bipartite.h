/*
 * bipartite.h
 *	  A single-cost problem on some of the pairs, with its flow and prices.
 *
 * The reduced cost of an arc is its cost less the prices of both its keys.  The
 * flow is optimal when
 *
 * - no unused arc has a negative reduced cost, and no used one a positive;
 * - no key that may idle has a price above its cost of idling; and
 * - each key is full, or may idle and has exactly that price.
 *
 * The two sides are alike in everything, so each routine is written once.
 */
#ifndef VA_BIPARTITE_H
#define VA_BIPARTITE_H

#include "core/base/order.h"
#include "core/model/plan.h"

typedef struct Key
{
	double distance; /* infinite outside a search */
	int32_t via;     /* the arc by which the search came */
	int32_t load;
	int32_t capacity;
	int32_t held; /* its used arc; with a capacity above 1, where their list starts */
} Key;

typedef struct Side
{
	int32_t count;
	double *price; /* apart from the keys, so that more of them stay in the cache */
	Key *keys;
	const bool *may_idle;
	double idle_cost;
	int32_t *lists; /* of used arcs */
	int32_t n_listed;

	int32_t *end;   /* each arc's key on this side */
	int32_t *first; /* key v has the arcs at first[v] .. first[v + 1] - 1 */
	int32_t *arcs;  /* the arc at each such place; NULL for workers, whose arcs adjoin */
} Side;

typedef struct Bipartite
{
	const Form *form;
	Env *env;
	Side sides[2];
	int lead; /* the side with more keys, and so with smaller capacities */
	int32_t n_arcs;
	int32_t *pair; /* of each arc, rising */
	int n_costs;
	Column *columns; /* the arcs' own costs; NULL if the arcs are the table's pairs */
	double *cost;    /* weighted */
	bool *used;
	double ordinary;   /* larger differences of cost may come from stand-ins */
	bool jobs_indexed; /* the jobs' first and arcs are up to date */

	/* Work space of a search. */
	Queue queue;
	int32_t *touched[2];
	double horizon;         /* how far a search looks at first; 0 for no limit */
	int64_t first_shortage; /* what the last hungarian_complete() set out to fill */
} Bipartite;

static inline int32_t
side_arc(const Side *side, int32_t place)
{
	return side->arcs ? side->arcs[place] : place;
}

static inline int32_t *
held_arcs(const Side *side, int32_t v)
{
	Key *key = &side->keys[v];

	return key->capacity > 1 ? side->lists + key->held : &key->held;
}

static inline bool
is_short(const Side *side, int32_t v)
{
	const Key *key = &side->keys[v];

	return key->load < key->capacity &&
		   !(side->may_idle[v] && side->price[v] >= side->idle_cost);
}

static inline double
reduced_cost(const Bipartite *net, int32_t arc)
{
	const Side *workers = &net->sides[WORKERS];
	const Side *jobs = &net->sides[JOBS];

	return net->cost[arc] - jobs->price[jobs->end[arc]] -
		   workers->price[workers->end[arc]];
}

/* GCC drops a call that only prefetches, unless it is inlined first. */
static inline __attribute__((always_inline)) void
prefetch_arcs(const Bipartite *net, const Side *near, const Side *far, int32_t v)
{
	int32_t first = near->first[v];
	int32_t last = MAX(near->first[v + 1] - 1, first);

	if (near->arcs)
		return;
	__builtin_prefetch(&far->end[first]);
	__builtin_prefetch(&far->end[last]);
	__builtin_prefetch(&net->cost[first]);
	__builtin_prefetch(&net->cost[(first + last) / 2]);
	__builtin_prefetch(&net->cost[last]);
}

/* The least cost less far price among a key's unused arcs, if that is below the bound. */
static inline double
least_unused(const Bipartite *net, const Side *near, const Side *far, int32_t v,
			 double bound, int32_t *best)
{
	static const double hidden[2] = {0, INFINITY}; /* a branch would be mispredicted */
	int32_t last = near->first[v + 1];
	int32_t found = -1;

	for (int32_t place = near->first[v]; place < last; place++)
	{
		int32_t arc = side_arc(near, place);
		double value =
			net->cost[arc] - far->price[far->end[arc]] + hidden[net->used[arc]];

		found = value < bound ? arc : found;
		bound = MIN(bound, value);
	}
	env_tick(net->env, last - near->first[v] + 4);
	*best = found;
	return bound;
}

static inline double
idle_cost_of(const Side *side, int32_t v)
{
	return side->may_idle[v] ? side->idle_cost : INFINITY;
}

static inline void
hold_arc(Side *side, int32_t arc)
{
	held_arcs(side, side->end[arc])[side->keys[side->end[arc]].load++] = arc;
}

static inline void
release_arc(Bipartite *net, Side *side, int32_t arc)
{
	int32_t *held = held_arcs(side, side->end[arc]);
	int32_t last = --side->keys[side->end[arc]].load;
	int32_t i = last;

	while (held[i] != arc)
		i--;
	held[i] = held[last];
	env_tick(net->env, (last - i) / 4);
}

static inline void
use_arc(Bipartite *net, int32_t arc)
{
	net->used[arc] = true;
	hold_arc(&net->sides[WORKERS], arc);
	hold_arc(&net->sides[JOBS], arc);
}

static inline void
drop_arc(Bipartite *net, int32_t arc)
{
	net->used[arc] = false;
	release_arc(net, &net->sides[WORKERS], arc);
	release_arc(net, &net->sides[JOBS], arc);
}

/* bipartite.c */
extern void bipartite_init(Bipartite *net, Arena *arena, const Form *form,
						   double *const price[2], bool has_all_pairs);
extern void bipartite_weigh(Bipartite *net, const double *factors);
extern void bipartite_free(Bipartite *net);
extern void bipartite_add(Bipartite *net, const Pair *pairs, int32_t count);
extern void bipartite_keep_flow(Bipartite *net);
extern void bipartite_clear_flow(Bipartite *net);
extern void bipartite_list_flow(Bipartite *net);
extern int64_t bipartite_shortage(const Bipartite *net, int s);
extern void bipartite_index_jobs(Bipartite *net);

/* prices.c */
extern void prices_reset(Bipartite *net);
extern void prices_restore(Bipartite *net, double tolerance);
extern void prices_tighten(Bipartite *net);

/* hungarian.c */
extern void hungarian_start(Bipartite *net, int s);
extern bool hungarian_complete(Bipartite *net, int64_t work_limit);

/* few_keys.c */
extern bool few_keys_suits(const Bipartite *net);
extern void few_keys_complete(Bipartite *net);

/* By how much a bid may raise what a key asks. */
typedef struct Raises
{
	double least; /* the increment */
	double most;
	double limit; /* up to which the increment grows if the bidding stalls */
} Raises;

/* auction.c */
extern void auction_round(Bipartite *net, Raises *raises);

#endif /* VA_BIPARTITE_H */
