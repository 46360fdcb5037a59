/*
 * push_relabel.c
 *	  Goldberg and Tarjan's refinement of a circulation.
 *
 * Each wrong arc goes to the bound that its reduced cost favours.  The nodes then pass on
 * their excesses, and after that their deficits, and move their potentials as far as they
 * must to find a way.  The hub takes or gives any amount: it is balanced once all the
 * others are.  The old flow shows that there is always a way.
 */
#include "push_relabel.h"

Phase
phase_create(Arena *arena, Circulation *circulation, double *potential)
{
	return (Phase){.env = circulation->env,
				   .circulation = circulation,
				   .hub = circulation->n_nodes - 1,
				   .potential = potential,
				   .sites = TAKE(arena, Site, circulation->n_nodes + 1),
				   .ring = TAKE(arena, int32_t, circulation->n_nodes)};
}

void
phase_free(Phase *phase)
{
	env_free(phase->env, phase->ways);
	env_free(phase->env, phase->members);
}

static inline bool
is_boundless(const Arc *arc)
{
	return arc->most >= VA_MAX_UNITS;
}

/* An arc that cannot be filled is put right by its tail's potential. */
static void
price_boundless(Phase *phase)
{
	for (int32_t i = 0; i < phase->circulation->n_arcs; i++)
	{
		const Arc *arc = &phase->circulation->arcs[i];

		if (is_boundless(arc))
			phase->potential[arc->tail] =
				MAX(phase->potential[arc->tail], phase->potential[arc->head] - arc->cost);
		env_tick_at(phase->env, i);
	}
}

/* Leaves each node's "first" at the end of its ways. */
static void
choose_members(Phase *phase, double width)
{
	const Circulation *circulation = phase->circulation;
	Site *sites = phase->sites;
	int32_t count = 0;

	RESERVE(phase->env, phase->members, circulation->n_arcs + 1);
	memset(sites, 0, ((size_t) phase->hub + 2) * sizeof(Site));
	for (int32_t i = 0; i < circulation->n_arcs; i++)
	{
		const Arc *arc = &circulation->arcs[i];
		double reduced = arc_reduced(arc, phase->potential);
		int is_member = ((arc->flow < arc->most) & (reduced < width)) |
						((arc->flow > arc->least) & (reduced > -width));

		phase->members[count].arc = i;
		count += is_member;
		sites[arc->tail].first += is_member;
		sites[arc->head].first += is_member;
		env_tick_at(phase->env, i);
	}
	phase->n_members = count;
	for (int32_t v = 0; v <= phase->hub; v++)
	{
		sites[v + 1].first += sites[v].first;
		env_tick_at(phase->env, v);
	}
}

static bool
make_room(Phase *phase)
{
	if (phase->n_ways >= 2 * phase->n_members)
		return true;
	env_free(phase->env, phase->ways);
	phase->n_ways = (int32_t) MIN(2.5 * phase->n_members, INT32_MAX);
	phase->ways = env_take_if_spare(phase->env, (size_t) phase->n_ways * sizeof(Way));
	return phase->ways != NULL;
}

/* Returns whether the excesses are small enough to add exactly. */
static bool
lay_ways(Phase *phase)
{
	Site *sites = phase->sites;
	Units moved = 0;

	for (int32_t i = 0; i < phase->n_members; i++)
	{
		const Arc *arc = &phase->circulation->arcs[phase->members[i].arc];
		double reduced = arc_reduced(arc, phase->potential);
		Units flow = reduced > 0                         ? arc->least
					 : reduced < 0 && !is_boundless(arc) ? arc->most
														 : arc->flow;
		Units up = MIN(arc->most, VA_MAX_UNITS) - flow;
		Units down = flow - arc->least;
		int32_t out = --sites[arc->tail].first;
		int32_t in = --sites[arc->head].first;

		phase->ways[out] = (Way){arc->cost, {up, down}, arc->head, in};
		phase->ways[in] = (Way){-arc->cost, {down, up}, arc->tail, out};
		phase->members[i].way = out;
		sites[arc->tail].excess -= flow - arc->flow;
		sites[arc->head].excess += flow - arc->flow;
		moved += fabs(flow - arc->flow);
		env_tick(phase->env, 8);
	}
	return moved < EXACT_LIMIT / 2;
}

static inline __attribute__((always_inline)) void
push(Phase *phase, Site *site, Way *way, int direction)
{
	double sign = sign_of(direction);
	Way *twin = &phase->ways[way->twin];
	Site *next = &phase->sites[way->to];
	Units amount = MIN(sign * site->excess, way->room[direction]);
	Units there = sign * next->excess;

	twin->room[!direction] = way->room[direction] -= amount;
	twin->room[direction] = way->room[!direction] += amount;
	site->excess -= sign * amount;
	next->excess += sign * amount;
	if (there <= 0 && there + amount > 0 && way->to != phase->hub)
		phase_enqueue(phase, way->to);
}

/* Makes the node's best way wrong by the step, and returns it. */
static inline __attribute__((always_inline)) Way *
relabel(Phase *phase, int32_t v, double step, int direction)
{
	static const double hidden[2] = {INFINITY, 0}; /* a branch would be mispredicted */
	const Way *ways = phase->ways;
	int32_t best = phase->sites[v].first;
	int32_t last = phase->sites[v + 1].first;
	double least = INFINITY;

	env_tick(phase->env, last - best + 8);
	for (int32_t i = best; i < last; i++)
	{
		double value =
			sign_of(direction) * (ways[i].cost - phase->potential[ways[i].to]) +
			hidden[ways[i].room[direction] > 0];

		best = value < least ? i : best;
		least = MIN(least, value);
	}
	va_assert(least < INFINITY);
	phase->potential[v] = -sign_of(direction) * (least + step);
	return &phase->ways[best];
}

/* The next way from the node's cursor on that is wrong, or NULL. */
static inline __attribute__((always_inline)) Way *
next_wrong_way(Phase *phase, int32_t v, int direction)
{
	const double *potential = phase->potential;
	Site *site = &phase->sites[v];

	for (; site->cursor < site[1].first; site->cursor++)
	{
		Way *way = &phase->ways[site->cursor];

		env_tick(phase->env, 1);
		if (way->room[direction] > 0 &&
			sign_of(direction) * (way->cost + potential[v] - potential[way->to]) < 0)
			return way;
	}
	site->cursor = site->first;
	return NULL;
}

/* A node of few ways always takes the best.  One of many cannot afford to look for it. */
static inline __attribute__((always_inline)) void
discharge(Phase *phase, int32_t v, double step, int direction)
{
	Site *site = &phase->sites[v];
	bool has_many = site[1].first - site->first > FEW_WAYS;

	while (site->excess != 0)
	{
		Way *way = has_many ? next_wrong_way(phase, v, direction) : NULL;

		push(phase, site, way ? way : relabel(phase, v, step, direction), direction);
	}
}

static inline __attribute__((always_inline)) bool
drain(Phase *phase, double step, int direction)
{
	int64_t deadline =
		phase->env->work + PHASE_PATIENCE * (int64_t) phase->circulation->n_arcs;
	int64_t size = phase->n_members + (int64_t) phase->hub;
	int64_t next_update = phase->env->work + FIRST_UPDATE_WORK * size;

	phase->n_waiting = 0;
	for (int32_t v = 0; v < phase->hub; v++)
	{
		phase->sites[v].cursor = phase->sites[v].first;
		if (sign_of(direction) * phase->sites[v].excess > 0)
			phase_enqueue(phase, v);
		env_tick_at(phase->env, v);
	}
	while (phase->n_waiting > 0 && phase->env->work < deadline &&
		   !flow_must_stop(phase->circulation))
	{
		if (phase->env->work > next_update)
		{
			phase_update_globally(phase, step, direction);
			next_update = phase->env->work + UPDATE_WORK * size;
		}
		discharge(phase, phase_dequeue(phase), step, direction);
	}
	return phase->n_waiting == 0;
}

static int32_t
copy_back(const Phase *phase)
{
	int32_t n_changed = 0;

	for (int32_t i = 0; i < phase->n_members; i++)
	{
		Arc *arc = &phase->circulation->arcs[phase->members[i].arc];
		Units flow = arc->least + phase->ways[phase->members[i].way].room[AGAINST];

		n_changed += flow != arc->flow;
		arc->flow = flow;
		env_tick_at(phase->env, i);
	}
	return n_changed;
}

int32_t
phase_run(Phase *phase, double width, double step)
{
	price_boundless(phase);
	choose_members(phase, width);
	return make_room(phase) && lay_ways(phase) && drain(phase, step, ALONG) &&
				   drain(phase, step, AGAINST)
			   ? copy_back(phase)
			   : -1;
}
