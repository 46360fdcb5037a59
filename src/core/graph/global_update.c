/*
 * global_update.c
 *	  Goldberg's global update of a phase's potentials.
 *
 * In a sparse network without slack, an excess can wander for long before it finds the
 * way to a deficit.  One search backwards from all the deficits shows every node its way.
 */
#include "core/base/order.h"
#include "push_relabel.h"

/* A way is as long as its reduced cost can fall.  Returns where the search ended. */
static double
measure_distances(Phase *phase, double step, int direction, double *distances)
{
	double sign = sign_of(direction);
	int32_t n_left = phase->n_waiting;
	Queue queue = {0};
	double reached = 0;

	for (int32_t v = 0; v <= phase->hub; v++)
	{
		distances[v] =
			v == phase->hub || sign * phase->sites[v].excess < 0 ? 0 : INFINITY;
		if (distances[v] == 0)
			queue_push(phase->env, &queue, 0, v);
		env_tick_at(phase->env, v);
	}
	while (queue.size > 0 && n_left > 0)
	{
		QueueEntry nearest = queue_pop(&queue);
		int32_t v = nearest.item;

		if (nearest.key > distances[v])
			continue;
		reached = nearest.key;
		n_left -= reached > 0 && sign * phase->sites[v].excess > 0;
		for (int32_t i = phase->sites[v].first; i < phase->sites[v + 1].first; i++)
		{
			const Way *way = &phase->ways[i];
			double reduced =
				sign * (phase->potential[way->to] - phase->potential[v] - way->cost);
			double there = reached + MAX(reduced + step, 0);

			env_tick(phase->env, 8);
			if (way->room[!direction] > 0 && there < distances[way->to])
				queue_push(phase->env, &queue, distances[way->to] = there, way->to);
		}
	}
	env_free(phase->env, queue.entries);
	return reached;
}

void
phase_update_globally(Phase *phase, double step, int direction)
{
	Arena arena = {.env = phase->env};
	double *distances = TAKE(&arena, double, phase->hub + 1);
	double reached = measure_distances(phase, step, direction, distances);

	for (int32_t v = 0; v < phase->hub; v++)
	{
		phase->potential[v] -= sign_of(direction) * MIN(distances[v], reached);
		phase->sites[v].cursor = phase->sites[v].first;
		env_tick_at(phase->env, v);
	}
	arena_free(&arena);
}
