/*
 * residual.c
 *	  Keeping the open steps of each node in front.
 */
#include "residual.h"

/* Moves the step across the end of its node's open ones, if it is on the wrong side. */
static void
file_step(Residual *residual, int32_t step)
{
	int32_t node = residual_end(residual, step ^ 1);
	int32_t place = residual->place[step];
	int32_t end = residual->first[node] + residual->n_open[node];
	bool is_open = residual_is_open(residual, step);

	if (is_open == (place < end))
		return;

	int32_t other = is_open ? end : end - 1;
	Exit moved = residual->exits[other];

	residual->n_open[node] += is_open ? 1 : -1;
	residual->exits[other] = residual->exits[place];
	residual->exits[place] = moved;
	residual->place[moved.step] = place;
	residual->place[step] = other;
}

/* An arc's two moves become one, with a span. */
static void
copy_moves(Residual *residual, Env *env, const Moves *moves)
{
	for (int32_t i = 0; i < moves->count; i++)
	{
		Move move = moves->items[i];

		env_tick_at(env, i);
		if (move_reverses_last(moves, i))
			continue;
		if (move_reverses_last(moves, i + 1))
			move.penalty -= moves->items[i + 1].penalty;
		residual->spans[residual->moves.count] = move_span(moves, i);
		residual->moves.items[residual->moves.count++] = move;
	}
}

Residual
residual_create(Arena *arena, const Form *form, const Moves *moves)
{
	Arena scratch = {.env = arena->env};
	Residual residual = {.moves = {TAKE(arena, Move, moves->count), 0},
						 .made = TAKE_ZEROED(arena, Units, moves->count),
						 .spans = TAKE(arena, Span, moves->count),
						 .number = TAKE(arena, int32_t, hub_node(form) + 1),
						 .exits = TAKE(arena, Exit, 2 * (size_t) moves->count),
						 .place = TAKE(arena, int32_t, 2 * (size_t) moves->count)};

	copy_moves(&residual, arena->env, moves);

	Graph graph = moves_graph(&scratch, form, &residual.moves, 2);
	int32_t n_exits = 0;

	env_copy(arena->env, residual.number, graph.number,
			 ((size_t) hub_node(form) + 1) * sizeof(int32_t));
	residual.n_nodes = graph.n_nodes;
	residual.first = TAKE_ZEROED(arena, int32_t, graph.n_nodes + 1);
	residual.n_open = TAKE(arena, int32_t, graph.n_nodes);
	for (int32_t v = 0; v < graph.n_nodes; v++)
	{
		for (int back = ALONG; back <= AGAINST; back++)
			for (int32_t i = graph.first[back][v]; i < graph.first[back][v + 1]; i++)
			{
				Neighbour to = graph.neighbours[back][i];

				residual.place[2 * to.arc + back] = n_exits;
				residual.exits[n_exits++] =
					(Exit){2 * to.arc + back, to.node, back ? -to.length : to.length};
				env_tick_at(arena->env, n_exits);
			}
		residual.n_open[v] = graph.first[ALONG][v + 1] - graph.first[ALONG][v];
		residual.first[v + 1] = n_exits;
	}
	for (int32_t i = 0; i < residual.moves.count; i++)
	{
		file_step(&residual, 2 * i + 1);
		env_tick_at(arena->env, i);
	}
	arena_free(&scratch);
	return residual;
}

void
residual_take(Residual *residual, int32_t step, Units units)
{
	residual->made[step / 2] += step % 2 ? -units : units;
	file_step(residual, step);
	file_step(residual, step ^ 1);
}
