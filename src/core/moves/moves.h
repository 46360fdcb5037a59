/*
 * moves.h
 *	  The ways to depart from an assignment, as arcs of a directed graph.
 *
 * Taking a pair leads from its worker to its job, and dropping one leads back.  A node
 * changes its load over its link.  Any other assignment differs by cycles of moves.
 *
 * The assignment, the "base", need not be the oracle's.  A move has a penalty only if it
 * leads away from the bound that the arc's reduced cost favours.  The base is within its
 * bounds, so a flow that makes the move n times is at least n units off that bound, and
 * the oracle's certificate charges it at least n penalties.
 */
#ifndef VA_MOVES_H
#define VA_MOVES_H

#include "core/flow/oracle.h"
#include "core/graph/graph.h"

typedef struct Move
{
	int32_t tail;
	int32_t head;
	double penalty; /* so far it is an Edge */
	Units capacity;
	int32_t pair; /* -1 for a link */
} Move;

/* Zero it to start, and env_free() its items to end. */
typedef struct Moves
{
	Move *items; /* those of pairs come first, by rising pair; an arc's two adjoin */
	int32_t count;
} Moves;

/* 1 for a move from the workers' side, -1 for one to it, and otherwise 0. */
static inline int
move_sign(const Form *form, const Move *move)
{
	return is_worker_node(form, move->tail) - is_worker_node(form, move->head);
}

static inline Pair
move_pair(const Move *move)
{
	return (Pair){MIN(move->tail, move->head), move->pair};
}

/* For a move over a link: whose it is, and whether that node's load goes up. */
static inline int32_t
move_linked_node(const Form *form, const Move *move)
{
	int side = is_worker_node(form, move->tail) ? WORKERS : JOBS;
	int32_t v = move->tail - node_of(form, side, 0);

	return move->tail != hub_node(form) &&
				   node_of(form, side, parent_of(&form->sides[side], v)) == move->head
			   ? move->tail
			   : move->head;
}

static inline bool
move_raises_load(const Form *form, const Move *move)
{
	int32_t node = move_linked_node(form, move);

	return (node == move->head) == is_worker_node(form, node);
}

/* What the move adds to a cost's total. */
static inline double
move_change(const Form *form, const Move *move, int k)
{
	return move_sign(form, move) *
		   (move->pair >= 0 ? form_cost(form, move->pair, k) : form->idle_cost[k]);
}

/* Is this move the one before it, backwards? */
static inline bool
move_reverses_last(const Moves *moves, int32_t i)
{
	const Move *move = &moves->items[i];

	return i > 0 && i < moves->count && move->pair == move[-1].pair &&
		   move->tail == move[-1].head && move->head == move[-1].tail;
}

/* How often a move can be made, if the first of an arc's two stands for both. */
typedef struct Span
{
	Units lower;
	Units upper;
} Span;

static inline Span
move_span(const Moves *moves, int32_t i)
{
	if (move_reverses_last(moves, i))
		return (Span){0, 0};
	return (Span){move_reverses_last(moves, i + 1) ? -moves->items[i + 1].capacity : 0,
				  moves->items[i].capacity};
}

/* The oracle's room, with an allowance for the rounding of penalties and their sums. */
static inline double
room_for_moves(const Oracle *oracle, const double *ceilings)
{
	return oracle_room(oracle, ceilings) * (1 + 0x1p-24);
}

/* Which moves to list. */
typedef struct Selection
{
	const Plan *base;
	double room;            /* that a penalty must fit */
	const double *ceilings; /* that a new pair alone must not break in a sparse row */
	int32_t width;          /* about the most new pairs a worker */
} Selection;

/* Returns whether the width has left nothing out. */
extern bool moves_list(Moves *moves, Oracle *oracle, Selection selection);

/* Of the moves that take a pair, keeps about so many, the cheapest. */
extern void moves_keep_cheapest(Moves *moves, const Form *form, int32_t count);

/* A first guess at the room that a search will need.  It is positive. */
extern double likely_room(Oracle *oracle);

/* The plan that results if each move is made so often.  They must form cycles. */
extern void moves_apply(const Moves *moves, const Units *made, const Form *form,
						const Plan *base, Plan *plan);

/* The inverse, by the moves' spans.  Returns false if they cannot lead to the plan. */
extern bool moves_trace(const Moves *moves, const Form *form, const Plan *base,
						const Plan *plan, Units *made);

extern Graph moves_graph(Arena *arena, const Form *form, const Moves *moves,
						 int n_directions);

/* prune.c: keeps the moves on a cycle whose penalties fit the room, or a few more. */
extern void moves_keep_cycles(Moves *moves, const Form *form, double room);

#endif /* VA_MOVES_H */
