/*
 * circulation.c
 *	  Dinic's maximum flow, between all excesses and all deficits at once.
 *
 * Each phase layers the nodes by breadth-first search from the excesses, and then sends
 * along the layers to any deficit.  Its time does not depend on the amounts.
 */
#include "circulation.h"

#define UNREACHED (-1)

/* A step is an arc with a direction: 2 * arc + direction. */
typedef struct Router
{
	Env *env;
	Arc *arcs;
	int32_t n_nodes;
	int32_t *first; /* node v has the steps at first[v] .. first[v + 1] - 1 */
	int32_t *steps;
	int32_t *ends; /* of those, so that few arcs need be fetched */
	int32_t *layer;
	int32_t *cursor; /* the place of each node's next step to try */
	int32_t *nodes;  /* the breadth-first queue, then the depth-first path */
} Router;

static inline int32_t
step_end(const Router *router, int32_t step)
{
	return step % 2 == ALONG ? router->arcs[step / 2].head : router->arcs[step / 2].tail;
}

static inline Units
step_room(const Router *router, int32_t step)
{
	return arc_room(&router->arcs[step / 2], step % 2);
}

static Router
router_create(Arena *arena, const Circulation *circulation)
{
	int32_t n_nodes = circulation->n_nodes;
	int32_t n_steps = 2 * circulation->n_arcs;
	Router router = {.env = arena->env,
					 .arcs = circulation->arcs,
					 .n_nodes = n_nodes,
					 .first = TAKE_ZEROED(arena, int32_t, n_nodes + 1),
					 .steps = TAKE(arena, int32_t, n_steps),
					 .ends = TAKE(arena, int32_t, n_steps),
					 .layer = TAKE(arena, int32_t, n_nodes),
					 .cursor = TAKE(arena, int32_t, n_nodes),
					 .nodes = TAKE(arena, int32_t, n_nodes)};

	for (int32_t step = 0; step < n_steps; step++)
	{
		router.first[step_end(&router, step ^ 1) + 1]++;
		env_tick_at(router.env, step);
	}
	open_groups(router.env, router.first, n_nodes);
	for (int32_t step = 0; step < n_steps; step++)
	{
		int32_t place = router.first[step_end(&router, step ^ 1) + 1]++;

		router.steps[place] = step;
		router.ends[place] = step_end(&router, step);
		env_tick_at(router.env, step);
	}
	return router;
}

/* Starts from the nodes in layer 0.  Returns how many are reached. */
static int32_t
build_layers(Router *router, int direction)
{
	int32_t n_queued = 0;

	for (int32_t v = 0; v < router->n_nodes; v++)
	{
		router->cursor[v] = router->first[v];
		if (router->layer[v] == 0)
			router->nodes[n_queued++] = v;
		env_tick_at(router->env, v);
	}
	for (int32_t next = 0; next < n_queued; next++)
	{
		int32_t v = router->nodes[next];

		for (int32_t i = router->first[v]; i < router->first[v + 1]; i++)
		{
			int32_t to = router->ends[i];

			env_tick(router->env, 3);
			if (router->layer[to] != UNREACHED ||
				!(step_room(router, router->steps[i] ^ direction) > 0))
				continue;
			router->layer[to] = router->layer[v] + 1;
			router->nodes[n_queued++] = to;
		}
	}
	return n_queued;
}

static void
send_along_path(Router *router, Units *excess, int32_t length)
{
	Units amount = MIN(excess[router->nodes[0]], -excess[router->nodes[length]]);

	for (int32_t i = 0; i < length; i++)
	{
		Units room = step_room(router, router->steps[router->cursor[router->nodes[i]]]);

		amount = MIN(amount, room);
	}
	for (int32_t i = 0; i < length; i++)
	{
		int32_t step = router->steps[router->cursor[router->nodes[i]]];

		router->arcs[step / 2].flow += step % 2 == ALONG ? amount : -amount;
	}
	excess[router->nodes[0]] -= amount;
	excess[router->nodes[length]] += amount;
	env_tick(router->env, 4 * (int64_t) length);
}

static bool
augment(Router *router, Units *excess, int32_t source)
{
	router->nodes[0] = source;
	for (int32_t depth = 0; depth >= 0;)
	{
		int32_t v = router->nodes[depth];

		env_tick(router->env, 3);
		if (excess[v] < 0)
		{
			send_along_path(router, excess, depth);
			return true;
		}
		if (router->cursor[v] == router->first[v + 1])
		{
			router->layer[v] = UNREACHED;
			depth--;
			continue;
		}

		int32_t to = router->ends[router->cursor[v]];

		if (router->layer[to] == depth + 1 &&
			step_room(router, router->steps[router->cursor[v]]) > 0)
			router->nodes[++depth] = to;
		else
			router->cursor[v]++;
	}
	return false;
}

bool
circulation_balance(Circulation *circulation, Units *excess)
{
	Arena arena = {.env = circulation->env};
	Router router = router_create(&arena, circulation);
	int32_t n_reached = 0;

	for (bool sent = true; sent;)
	{
		sent = false;
		for (int32_t v = 0; v < router.n_nodes; v++)
			router.layer[v] = excess[v] > 0 ? 0 : UNREACHED;
		n_reached = build_layers(&router, ALONG);
		for (int32_t v = 0; v < router.n_nodes; v++)
			while (excess[v] > 0 && router.layer[v] == 0 && augment(&router, excess, v))
				sent = true;
	}
	arena_free(&arena);
	return n_reached == 0;
}

void
circulation_spread(const Circulation *circulation, bool *marks, int direction)
{
	Arena arena = {.env = circulation->env};
	Router router = router_create(&arena, circulation);

	for (int32_t v = 0; v < router.n_nodes; v++)
		router.layer[v] = marks[v] ? 0 : UNREACHED;
	build_layers(&router, direction);
	for (int32_t v = 0; v < router.n_nodes; v++)
		marks[v] = router.layer[v] != UNREACHED;
	arena_free(&arena);
}
