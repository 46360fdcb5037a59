/*
 * blossom.c
 *	  Raising the level from event to event, and reading the duals off at the end.
 *
 * Each vertex waits in a queue for the first of its edges to become tight, and each inner
 * blossom for its dual to reach 0.  An event that has lapsed is noticed when it is due.
 */
#include "blossom.h"

#include "forest.h"

typedef struct Search
{
	Forest forest;
	int32_t *first; /* of each vertex's neighbours */
	Neighbour *neighbours;
	double *dues; /* by blossom: the level at which it is in the queue */
	Queue queue;
} Search;

static inline const Edge *
edge_at(const EdgeList *edges, int32_t e)
{
	return (const Edge *) ((const char *) edges->items + (size_t) e * edges->stride);
}

static Search
search_begin(Arena *arena, const EdgeList *edges)
{
	int32_t n_arcs = 2 * edges->count;
	int32_t *tails = TAKE(arena, int32_t, n_arcs);
	Search search = {.first = TAKE_ZEROED(arena, int32_t, edges->n_nodes + 2),
					 .neighbours = TAKE(arena, Neighbour, n_arcs)};
	double level = 0;

	for (int32_t arc = 0; arc < n_arcs; arc++)
	{
		const Edge *edge = edge_at(edges, arc / 2);

		tails[arc] = arc % 2 == 0 ? edge->tail : edge->head;
		search.first[tails[arc] + 1]++;
		level = MIN(level, edge->length / 2);
		env_tick_at(arena->env, arc);
	}
	open_groups(arena->env, search.first, edges->n_nodes);
	for (int32_t arc = 0; arc < n_arcs; arc++)
	{
		search.neighbours[search.first[tails[arc] + 1]++] =
			(Neighbour){tails[arc ^ 1], arc, edge_at(edges, arc / 2)->length};
		env_tick_at(arena->env, arc);
	}
	search.forest = forest_create(arena, edges->n_nodes, tails, level);
	search.dues = TAKE_ZEROED(arena, double, forest_n_blossoms(&search.forest));
	return search;
}

/* The level of the blossom's next event.  For a vertex, also its arc from an outer end.
 */
static double
next_event(const Search *search, int32_t b, int32_t *arc)
{
	const Forest *forest = &search->forest;
	double due = INFINITY;

	if (b >= forest->n)
		return forest->blossoms[b].label == INNER ? forest->blossoms[b].radius : due;

	const Vertex *own = &forest->vertices[b];
	Label label = vertex_label(forest, b);

	for (const Neighbour *neighbour = search->neighbours + search->first[b];
		 label != INNER && neighbour < search->neighbours + search->first[b + 1];
		 neighbour++)
	{
		const Vertex *other = &forest->vertices[neighbour->node];
		int rate = label + forest->blossoms[other->top].label;
		double level =
			(neighbour->length - (own->price + other->price)) * (rate == 2 ? 0.5 : 1);

		if (rate > 0 && other->top != own->top && level < due)
		{
			due = level;
			*arc = neighbour->arc ^ (label != OUTER);
		}
	}
	env_tick(forest->env, 2 * (int64_t) (search->first[b + 1] - search->first[b]) + 16);
	return due;
}

static inline void
enqueue(Search *search, int32_t b, double due)
{
	search->dues[b] = due;
	if (due < INFINITY)
		queue_push(search->forest.env, &search->queue, due, b);
}

static void
follow_changes(Search *search)
{
	Forest *forest = &search->forest;
	int32_t arc;

	while (forest->n_changed > 0)
	{
		int32_t b = forest->changed[--forest->n_changed];

		forest->is_changed[b] = false;
		enqueue(search, b, next_event(search, b, &arc));
	}
	if (search->queue.size <= 4 * (int64_t) forest->n)
		return;
	search->queue.size = 0;
	for (int32_t b = 0; b < forest_n_blossoms(forest); b++)
	{
		enqueue(search, b, search->dues[b]);
		env_tick(forest->env, 4);
	}
}

/* Returns the number of matched edges. */
static int32_t
search_run(Search *search, const MatchingProblem *problem)
{
	Forest *forest = &search->forest;
	int32_t count = 0;

	while (count < problem->most && !forest->env->expired)
	{
		double last_level = count < problem->least ? problem->last_level : 0;
		int32_t arc = -1;

		follow_changes(search);
		if (search->queue.size == 0 || search->queue.entries[0].key >= last_level)
		{
			forest->level = MAX(forest->level, last_level);
			break;
		}

		QueueEntry event = queue_pop(&search->queue);

		env_tick(forest->env, 16);
		if (event.key != search->dues[event.item])
			continue;

		double due = next_event(search, event.item, &arc);

		/* A vertex comes up again after its event, for its other edges. */
		enqueue(search, event.item, due);
		if (due > event.key)
			continue;
		forest->level = MAX(forest->level, due);
		if (arc < 0)
			forest_expand(forest, event.item);
		else
			count += forest_take_arc(forest, arc);
	}
	return count;
}

static inline double
blossom_dual(const Forest *forest, int32_t b)
{
	return MAX(
		2 * (forest->blossoms[b].radius + forest->blossoms[b].label * forest->level), 0);
}

/*
 * Walks through an outermost blossom depth first, and gives its vertices their places.
 * By blossom, "sums" gets its dual with those of all that hold it, and "starts" its
 * place.
 */
static int32_t
place_members(const Forest *forest, Matching *matching, int32_t top, int32_t place,
			  double *sums, int32_t *starts)
{
	const Blossom *blossoms = forest->blossoms;

	for (int32_t b = top;; b = blossoms[b].next)
	{
		for (; b >= forest->n; b = blossoms[b].first)
		{
			sums[b] = (b == top ? 0 : sums[blossoms[b].parent]) + blossom_dual(forest, b);
			starts[b] = place;
			env_tick(forest->env, 8);
		}
		matching->places[b] = place++;
		while (b != top && blossoms[b].next == blossoms[blossoms[b].parent].first)
		{
			int32_t n_edges = (place - starts[b = blossoms[b].parent]) / 2;

			sum_add_times(&matching->dual_total,
						  sums[b] - (b == top ? 0 : sums[blossoms[b].parent]), n_edges);
			env_tick(forest->env, 8);
		}
		matching->spanning[forest->n + place - 1] =
			b == top ? 0 : sums[blossoms[b].parent];
		env_tick(forest->env, 8);
		if (b == top)
			return place;
	}
}

static void
read_duals(Arena *scratch, const Forest *forest, Matching *matching)
{
	double *sums = TAKE(scratch, double, forest_n_blossoms(forest));
	int32_t *starts = TAKE(scratch, int32_t, forest_n_blossoms(forest));
	int32_t place = 0;

	for (int32_t v = 0; v < forest->n; v++)
	{
		const Vertex *vertex = &forest->vertices[v];
		double dual = (1 - vertex_label(forest, v)) * forest->level - vertex->price;

		matching->edge_of[v] = vertex->mate < 0 ? -1 : vertex->mate / 2;
		sum_add(&matching->dual_total, matching->duals[v] = MAX(dual, 0));
		if (forest->blossoms[vertex->top].base == v)
			place = place_members(forest, matching, vertex->top, place, sums, starts);
		env_tick(forest->env, 8);
	}
	for (size_t i = (size_t) forest->n; i-- > 1;)
	{
		matching->spanning[i] =
			MIN(matching->spanning[2 * i], matching->spanning[2 * i + 1]);
		env_tick_at(forest->env, (int64_t) i);
	}
}

Matching
matching_solve(Arena *arena, const MatchingProblem *problem)
{
	int32_t n = problem->edges.n_nodes;
	Arena scratch = {.env = arena->env};
	Search search = search_begin(&scratch, &problem->edges);
	Matching matching = {.count = search_run(&search, problem),
						 .edge_of = TAKE(arena, int32_t, n),
						 .duals = TAKE(arena, double, n),
						 .n_vertices = n,
						 .places = TAKE(arena, int32_t, n),
						 .spanning = TAKE(arena, double, 2 * (size_t) n)};

	matching.level = search.forest.level;
	read_duals(&scratch, &search.forest, &matching);
	env_free(arena->env, search.queue.entries);
	arena_free(&scratch);
	return matching;
}

double
matching_shared_dual(const Matching *matching, int32_t u, int32_t v)
{
	int64_t from =
		(int64_t) matching->n_vertices + MIN(matching->places[u], matching->places[v]);
	int64_t to =
		(int64_t) matching->n_vertices + MAX(matching->places[u], matching->places[v]);
	double least = INFINITY;

	for (; from < to && least > 0; from = (from + 1) / 2, to /= 2)
	{
		if (from % 2 == 1)
			least = MIN(least, matching->spanning[from]);
		if (to % 2 == 1)
			least = MIN(least, matching->spanning[to - 1]);
	}
	return least;
}
