/*
 * residual.c
 *	  Keeping the open steps of each node in front.
 */
#include "residual.h"

Residual
residual_create(Arena *arena, const VaInstance *instance, const Moves *moves)
{
	Arena scratch = {.env = arena->env};
	Graph graph = graph_create(&scratch, instance, moves, 2);
	Residual residual = {.moves = {TAKE(arena, Move, moves->count), moves->count},
						 .made = TAKE_ZEROED(arena, int32_t, moves->count),
						 .n_nodes = graph.n_nodes,
						 .first = TAKE_ZEROED(arena, int32_t, graph.n_nodes + 1),
						 .n_open = TAKE(arena, int32_t, graph.n_nodes),
						 .exits = TAKE(arena, Exit, 2 * (size_t) moves->count),
						 .place = TAKE(arena, int32_t, 2 * (size_t) moves->count)};
	int32_t n_exits = 0;

	env_copy(arena->env, residual.moves.items, moves->items,
			 (size_t) moves->count * sizeof(Move));
	for (int32_t v = 0; v < graph.n_nodes; v++)
	{
		for (int back = 0; back < 2; back++)
			for (int32_t i = graph.first[back][v]; i < graph.first[back][v + 1]; i++)
			{
				Neighbour to = graph.neighbours[back][i];

				residual.place[2 * to.move + back] = n_exits;
				residual.exits[n_exits++] =
					(Exit){2 * to.move + back, to.node, back ? -to.penalty : to.penalty};
				env_tick_at(arena->env, n_exits);
			}
		residual.n_open[v] = graph.first[0][v + 1] - graph.first[0][v];
		residual.first[v + 1] = n_exits;
	}
	arena_free(&scratch);
	return residual;
}

/* Moves the step across the end of its node's open ones, if it is on the wrong side. */
static void
file_step(Residual *residual, int32_t step)
{
	int32_t node = residual->exits[residual->place[step ^ 1]].to;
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

void
residual_take(Residual *residual, int32_t step)
{
	residual->made[step / 2] += step % 2 ? -1 : 1;
	file_step(residual, step);
	file_step(residual, step ^ 1);
}
