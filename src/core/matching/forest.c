/*
 * forest.c
 *	  Growing, shrinking, expanding and augmenting.
 */
#include "forest.h"

static inline void
note_change(Forest *forest, int32_t b)
{
	if (!forest->is_changed[b])
		forest->changed[forest->n_changed++] = b;
	forest->is_changed[b] = true;
}

/* Puts the blossom's vertices into the members, and returns their number. */
static int32_t
list_members(Forest *forest, int32_t b)
{
	int32_t *list = forest->members;
	int32_t count = 1;

	list[0] = b;
	for (int32_t i = 0; i < count; i++)
		while (list[i] >= forest->n)
		{
			int32_t first = list[i] = forest->blossoms[list[i]].first;

			for (int32_t child = forest->blossoms[first].next; child != first;
				 child = forest->blossoms[child].next)
				list[count++] = child;
		}
	env_tick(forest->env, 4 * (int64_t) count);
	return count;
}

static void
move_to_tree(Forest *forest, int32_t v, int32_t tree)
{
	Vertex *vertices = forest->vertices;
	int32_t *ring = vertices[v].ring;
	int32_t before = tree < 0 ? v : forest->n + tree;

	vertices[ring[0]].ring[1] = ring[1];
	vertices[ring[1]].ring[0] = ring[0];
	ring[0] = ring[1] = v;
	ring[1] = vertices[before].ring[1];
	ring[0] = before;
	vertices[before].ring[1] = vertices[ring[1]].ring[0] = v;
	vertices[v].tree = tree;
}

/* Changes the rate of the blossom's own dual, and keeps its value. */
static inline void
set_rate(Forest *forest, int32_t b, Label label)
{
	Blossom *blossom = &forest->blossoms[b];

	blossom->radius += (blossom->label - label) * forest->level;
	blossom->label = label;
}

/* Makes "top" the outermost blossom of b's vertices, whose prices have had an old rate.
 */
static void
relabel_members(Forest *forest, int32_t b, Label old, int32_t top, int32_t tree)
{
	Label label = forest->blossoms[top].label;
	int32_t count = list_members(forest, b);

	for (const int32_t *v = forest->members; v < forest->members + count; v++)
	{
		forest->vertices[*v].top = top;
		if (label == old)
			continue;
		forest->vertices[*v].price += (old - label) * forest->level;
		move_to_tree(forest, *v, tree);
		if (label != INNER)
			note_change(forest, *v);
	}
	if (label == INNER && top >= forest->n)
		note_change(forest, top);
}

static void
relabel(Forest *forest, int32_t b, Label label, int32_t tree)
{
	Label old = forest->blossoms[b].label;

	set_rate(forest, b, label);
	relabel_members(forest, b, old, b, tree);
}

Forest
forest_create(Arena *arena, int32_t n, const int32_t *tails, double level)
{
	Forest forest = {
		.env = arena->env, .n = n, .tails = tails, .unused = n, .level = level};
	int32_t n_blossoms = forest_n_blossoms(&forest);

	forest.vertices = TAKE(arena, Vertex, 2 * (size_t) n);
	forest.blossoms = TAKE(arena, Blossom, n_blossoms);
	forest.changed = TAKE(arena, int32_t, n_blossoms);
	forest.is_changed = TAKE_ZEROED(arena, bool, n_blossoms);
	forest.stack = TAKE(arena, int32_t, 2 * (size_t) n_blossoms);
	forest.members = TAKE(arena, int32_t, n);
	for (int32_t b = 0; b < n_blossoms; b++)
	{
		forest.blossoms[b] = (Blossom){.parent = -1,
									   .base = b,
									   .first = -1,
									   .next = b + 1,
									   .label = b < n ? OUTER : UNREACHED};
		env_tick(arena->env, 8);
		if (b >= n)
			continue;
		forest.vertices[b] = (Vertex){b, -1, b, {n + b, n + b}, 0};
		forest.vertices[n + b] = (Vertex){.ring = {b, b}};
		note_change(&forest, b);
	}
	return forest;
}

/* The arc from a blossom of a tree towards the root; -1 at the root. */
static inline int32_t
arc_up(const Forest *forest, int32_t b)
{
	const Blossom *blossom = &forest->blossoms[b];

	return blossom->label == OUTER ? forest->vertices[blossom->base].mate
								   : blossom->entry ^ 1;
}

static inline int32_t
top_at_head(const Forest *forest, int32_t arc)
{
	return arc < 0 ? -1 : forest->vertices[arc_head(forest, arc)].top;
}

static int32_t
common_ancestor(Forest *forest, int32_t a, int32_t b)
{
	int32_t n_marked = 0;

	while (a < 0 || !forest->blossoms[a].is_marked)
	{
		int32_t up = a < 0 ? -1 : top_at_head(forest, arc_up(forest, a));

		if (a >= 0)
			forest->blossoms[forest->stack[n_marked++] = a].is_marked = true;
		a = b;
		b = up;
		env_tick(forest->env, 4);
	}
	while (n_marked > 0)
		forest->blossoms[forest->stack[--n_marked]].is_marked = false;
	return a;
}

static inline void
link_child(Forest *forest, int32_t arc)
{
	Blossom *child = &forest->blossoms[top_at_head(forest, arc ^ 1)];

	child->next = top_at_head(forest, arc);
	child->link = arc;
}

static void
shrink(Forest *forest, int32_t arc)
{
	Blossom *blossoms = forest->blossoms;
	int32_t tree = forest->vertices[forest->tails[arc]].tree;
	int32_t ends[2] = {top_at_head(forest, arc ^ 1), top_at_head(forest, arc)};
	int32_t first = common_ancestor(forest, ends[0], ends[1]);
	int32_t b = forest->unused;
	int32_t child = first;

	/* The cycle leads down to the arc's tail, and up again from its head. */
	link_child(forest, arc);
	for (int side = 0; side < 2; side++)
		for (int32_t at = ends[side]; at != first;
			 at = top_at_head(forest, arc_up(forest, at)))
			link_child(forest, arc_up(forest, at) ^ !side);
	forest->unused = blossoms[b].next;
	blossoms[b] = (Blossom){.parent = -1, .base = blossoms[first].base, .first = first};
	set_rate(forest, b, OUTER);
	do
	{
		relabel_members(forest, child, blossoms[child].label, b, tree);
		set_rate(forest, child, UNREACHED);
		blossoms[child].parent = b;
		child = blossoms[child].next;
	} while (child != first);
}

/* The place of a child in its parent's cycle, from the one with the base. */
static int32_t
place_of(const Forest *forest, int32_t child)
{
	int32_t place = 0;

	for (int32_t at = forest->blossoms[forest->blossoms[child].parent].first; at != child;
		 at = forest->blossoms[at].next)
		place++;
	env_tick(forest->env, place + 2);
	return place;
}

void
forest_expand(Forest *forest, int32_t b)
{
	Blossom *blossoms = forest->blossoms;
	int32_t entered = arc_head(forest, blossoms[b].entry);
	int32_t tree = forest->vertices[entered].tree;

	while (blossoms[entered].parent != b)
		entered = blossoms[entered].parent;

	/* The tree keeps the even path between the entry and the base. */
	int32_t entry_place = place_of(forest, entered);
	bool runs_on = entry_place % 2 == 1;
	int32_t child = blossoms[b].first;
	int32_t place = 0;

	do
	{
		bool is_kept =
			runs_on ? place == 0 || place >= entry_place : place <= entry_place;
		Label label = !is_kept                                       ? UNREACHED
					  : place == 0 || (place - entry_place) % 2 == 0 ? INNER
																	 : OUTER;

		if (runs_on && label == OUTER)
			blossoms[blossoms[child].next].entry = blossoms[child].link;
		else if (!runs_on)
			blossoms[child].entry = blossoms[child].link ^ 1;
		blossoms[child].parent = -1;
		set_rate(forest, child, label);
		relabel_members(forest, child, INNER, child, is_kept ? tree : -1);
		child = blossoms[child].next;
		place++;
	} while (child != blossoms[b].first);
	blossoms[entered].entry = blossoms[b].entry;
	blossoms[b] = (Blossom){.parent = -1, .first = -1, .next = forest->unused};
	forest->unused = b;
}

/* Matches the arc, and puts its ends on the stack with the blossoms that they must head.
 */
static inline int32_t
match(Forest *forest, int32_t arc, int32_t tail_blossom, int32_t head_blossom,
	  int32_t height)
{
	for (int end = 0; end < 2; end++)
	{
		forest->vertices[forest->tails[arc ^ end]].mate = arc ^ end;
		forest->stack[height++] = end == 0 ? tail_blossom : head_blossom;
		forest->stack[height++] = forest->tails[arc ^ end];
	}
	return height;
}

/* Turns the even path from the child to the base over, so that v becomes the base. */
static int32_t
rotate(Forest *forest, int32_t child, int32_t v, int32_t height)
{
	Blossom *blossoms = forest->blossoms;
	Blossom *parent = &blossoms[blossoms[child].parent];
	bool runs_on = place_of(forest, child) % 2 == 1;
	int32_t last = runs_on ? parent->first : child;

	for (int32_t at = runs_on ? child : parent->first; at != last;
		 at = blossoms[blossoms[at].next].next)
	{
		int32_t from = runs_on ? blossoms[at].next : at;

		height = match(forest, blossoms[from].link, from, blossoms[from].next, height);
		env_tick(forest->env, 8);
	}
	parent->first = child;
	parent->base = v;
	return height;
}

static void
augment(Forest *forest, int32_t arc)
{
	int32_t trees[2] = {forest->vertices[forest->tails[arc]].tree,
						forest->vertices[arc_head(forest, arc)].tree};
	int32_t ups[2] = {arc_up(forest, top_at_head(forest, arc ^ 1)),
					  arc_up(forest, top_at_head(forest, arc))};
	int32_t height =
		match(forest, arc, top_at_head(forest, arc ^ 1), top_at_head(forest, arc), 0);

	for (int side = 0; side < 2; side++)
		for (int32_t up = ups[side]; up >= 0;)
		{
			int32_t inner = top_at_head(forest, up);
			int32_t onward = arc_up(forest, inner);
			int32_t outer = top_at_head(forest, onward);

			up = arc_up(forest, outer);
			height = match(forest, onward, inner, outer, height);
			env_tick(forest->env, 8);
		}
	while (height > 0)
	{
		int32_t v = forest->stack[--height];
		int32_t b = forest->stack[--height];

		for (int32_t child = v; child != b; child = forest->blossoms[child].parent)
			height = rotate(forest, child, v, height);
	}
	for (int side = 0; side < 2; side++)
		for (int32_t v;
			 (v = forest->vertices[forest->n + trees[side]].ring[1]) < forest->n;)
			relabel(forest, forest->vertices[v].top, UNREACHED, -1);
}

bool
forest_take_arc(Forest *forest, int32_t arc)
{
	int32_t tree = forest->vertices[forest->tails[arc]].tree;
	int32_t reached = top_at_head(forest, arc);
	Blossom *blossom = &forest->blossoms[reached];

	if (blossom->label == UNREACHED)
	{
		blossom->entry = arc;
		relabel(forest, reached, INNER, tree);
		relabel(forest, top_at_head(forest, forest->vertices[blossom->base].mate), OUTER,
				tree);
		return false;
	}
	if (forest->vertices[arc_head(forest, arc)].tree == tree)
	{
		shrink(forest, arc);
		return false;
	}
	augment(forest, arc);
	return true;
}
