/*
 * moves.h
 *	  The ways to depart from an assignment, as arcs of a directed graph.
 *
 * The nodes are the workers, the jobs and one hub.  Taking a pair leads from its
 * worker to its job, and dropping one leads back.  A key that may idle changes
 * its load through the hub.  Any other assignment differs by cycles of moves.
 */
#ifndef VA_MOVES_H
#define VA_MOVES_H

#include "core/flow/oracle.h"

typedef struct Move
{
	int32_t tail;
	int32_t head;
	int32_t pair;     /* -1 to or from the hub */
	int32_t capacity; /* 1 for a pair */
	double penalty;   /* its reduced cost, if that is positive */
} Move;

/* Zero it to start, and env_free() its items to end. */
typedef struct Moves
{
	Move *items; /* those of pairs come first, by rising pair */
	int32_t count;
} Moves;

static inline int32_t
job_node(const VaInstance *instance, int32_t job)
{
	return instance->table->n_keys[WORKERS] + job;
}

static inline int32_t
hub_node(const VaInstance *instance)
{
	return job_node(instance, instance->table->n_keys[JOBS]);
}

static inline bool
is_worker_node(const VaInstance *instance, int32_t node)
{
	return node < instance->table->n_keys[WORKERS];
}

/* What the move adds to a total. */
static inline double
move_change(const VaInstance *instance, const Move *move, int k)
{
	int sign =
		is_worker_node(instance, move->tail) - is_worker_node(instance, move->head);

	return sign * (move->pair >= 0 ? instance_cost(instance, move->pair, k)
								   : instance->idle_cost[k]);
}

/* The oracle's room, with an allowance for the rounding of penalties and their sums. */
static inline double
room_for_moves(const Oracle *oracle, const double *ceilings)
{
	return oracle_room(oracle, ceilings) * (1 + 0x1p-24);
}

/*
 * Lists the moves from the plan whose penalty at the oracle's prices fits the
 * room, but only about "most" new pairs a worker.  Returns whether that is all.
 */
extern bool moves_list(Moves *moves, Oracle *oracle, const Plan *plan, double room,
					   int32_t most);

/* A first guess at the room that a search will need.  It is positive. */
extern double likely_room(const Oracle *oracle);

/* The plan that results if each move is made so often.  They must form cycles. */
extern void moves_apply(const Moves *moves, const int32_t *made,
						const VaInstance *instance, const Plan *base, Plan *plan);

/*
 * cycles.c: keeps the moves that lie on a cycle whose penalties fit the room, or a
 * few more.
 */
extern void moves_keep_cycles(Moves *moves, const VaInstance *instance, double room);

typedef struct Neighbour
{
	int32_t node;
	int32_t move;
	double penalty;
} Neighbour;

/* The nodes that some moves touch, numbered from 0, with their neighbours. */
typedef struct Graph
{
	int32_t n_nodes;
	int32_t *number; /* of each node of the moves; -1 if untouched */

	/* Index 0 goes along the moves, and 1 against them. */
	int32_t *first[2];
	Neighbour *neighbours[2];
} Graph;

extern Graph graph_create(Arena *arena, const VaInstance *instance, const Moves *moves,
						  int n_directions);

#endif /* VA_MOVES_H */
