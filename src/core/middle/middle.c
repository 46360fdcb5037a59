/*
 * middle.c
 *	  Drawing two halves from the incumbent, larger each time.
 */
#include "middle.h"

/* The side whose loads are the less free. */
static int
side_of_slots(const Form *form)
{
	Units spare[2] = {0, 0};

	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
			spare[side] += form->sides[side].most[v] - form->sides[side].least[v];
	env_tick(form->env, hub_node(form));
	return spare[JOBS] < spare[WORKERS] ? JOBS : WORKERS;
}

Middle *
middle_create(Solver *solver)
{
	const Form *form = solver->form;
	Arena arena = {.env = solver->env};
	Middle *middle = TAKE_ZEROED(&arena, Middle, 1);
	Meeting *meeting = &middle->meeting;
	int side = side_of_slots(form);

	meeting->solver = solver;
	meeting->axes = meeting_axes(solver);
	meeting->grid = (Grid){.env = solver->env, .n_axes = meeting->axes.count};
	meeting->halves[0].side = meeting->halves[1].side = side;
	meeting->rest = plan_create(&arena, form);
	meeting->plan = plan_create(&arena, form);
	middle->index = table_by_key(&arena, form->table, side);
	middle->size = FIRST_HALF_SIZE;
	middle->n_listed = FIRST_WAYS;
	middle->is_whole = exhaust_begin(meeting);
	middle->arena = arena;
	return middle;
}

void
middle_free(Middle *middle)
{
	grid_free(&middle->meeting.grid);
	arena_free(&middle->arena);
}

/* What the halves have taken from the incumbent so far. */
typedef struct Draw
{
	Middle *middle;
	const Form *form;
	int side;     /* of the partners */
	Units *loads; /* of that side, without the slots */
	Units *rooms; /* that no half has claimed */
} Draw;

static inline int32_t
draw_below(const Draw *draw, int32_t count)
{
	return scramble_below(draw->middle->n_draws++, count);
}

static Partner *
partner_of(Half *half, int32_t key)
{
	for (Partner *partner = half->partners; partner < half->partners + half->n_partners;
		 partner++)
		if (partner->key == key)
			return partner;
	half->partners[half->n_partners] = (Partner){.key = key};
	return &half->partners[half->n_partners++];
}

static void
add_slot(Draw *draw, Half *half, Pick *pick)
{
	Pair pair = {pick->worker, pick->id};
	int32_t key = table_key(draw->form->table, pair, draw->side);
	Partner *partner = partner_of(half, key);

	half->keys[half->n_slots++] = table_key(draw->form->table, pair, !draw->side);
	pick->units--;
	partner->most++;
	partner->least += --draw->loads[key] < draw->form->sides[draw->side].least[key];
}

/* A pick that still has a unit, with this partner unless that is -1; or NULL. */
static Pick *
find_pick(const Draw *draw, int32_t key)
{
	const Plan *rest = draw->middle->meeting.rest;
	int32_t start = draw_below(draw, rest->count);

	for (int32_t i = 0; i < rest->count; i++)
	{
		Pick *pick = &rest->picks[(start + i) % rest->count];

		env_tick(draw->form->env, 2);
		if (pick->units > 0 &&
			(key < 0 || table_key(draw->form->table, (Pair){pick->worker, pick->id},
								  draw->side) == key))
			return pick;
	}
	return NULL;
}

/* It grows along the slots' own pairs, so that it has some in a sparse table too. */
static void
draw_half(Draw *draw, Half *half, int most_slots)
{
	const KeyPairs *index = &draw->middle->index;
	int size = 0;

	half->n_slots = half->n_partners = 0;
	for (int tries = 0; size < draw->middle->size && tries < HALF_CHOICES * 4; tries++)
	{
		int32_t key = -1;

		if (2 * half->n_slots > size || half->n_slots == most_slots)
		{
			int32_t own = half->keys[draw_below(draw, half->n_slots)];

			key =
				table_key(index->table,
						  key_pair(index, own, draw_below(draw, key_degree(index, own))),
						  draw->side);
		}
		if (key >= 0 && draw->rooms[key] > 0)
		{
			draw->rooms[key]--;
			partner_of(half, key)->most++;
			size++;
			continue;
		}

		Pick *pick = half->n_slots < most_slots ? find_pick(draw, key) : NULL;

		if (pick)
			add_slot(draw, half, pick);
		size += pick != NULL;
	}
}

static void
draw_halves(Middle *middle, Units units)
{
	Meeting *meeting = &middle->meeting;
	const Form *form = meeting->solver->form;
	Plan *rest = meeting->rest;
	Arena scratch = {.env = form->env};
	int side = !meeting->halves[0].side;
	Draw draw = {middle, form, side,
				 plan_loads(&scratch, form, rest) + node_of(form, side, 0),
				 TAKE(&scratch, Units, form->sides[side].count)};
	int32_t n_kept = 0;

	for (int32_t v = 0; v < form->sides[side].count; v++)
		draw.rooms[v] = form->sides[side].most[v] - draw.loads[v];
	for (int h = 0; h < 2; h++)
	{
		draw_half(&draw, &meeting->halves[h],
				  (int) MIN(floor((units + h) / 2), HALF_SLOTS));
		half_prepare(&meeting->halves[h], form, &meeting->axes);
	}
	for (int32_t i = 0; i < rest->count; i++)
		if (rest->picks[i].units > 0)
			rest->picks[n_kept++] = rest->picks[i];
	rest->count = n_kept;
	env_tick(form->env, hub_node(form));
	arena_free(&scratch);
}

void
middle_run(Middle *middle)
{
	Meeting *meeting = &middle->meeting;
	const Solver *solver = meeting->solver;
	Units units = plan_units(solver->collector->incumbent);

	if (middle->is_whole)
	{
		middle->is_whole = exhaust_step(meeting);
		return;
	}
	if (units < 2)
		return;
	plan_copy(solver->form, meeting->rest, solver->collector->incumbent);
	meeting->takes_all = meeting->share_partners = false;
	draw_halves(middle, units);
	grid_reserve(&meeting->grid, middle->n_listed);
	if (meeting_run(meeting, MEETING_WORK * (int64_t) middle->n_listed))
		middle->size = MIN(middle->size + 1, HALF_CHOICES);
	if (meeting->n_ways[0] >= middle->n_listed)
		middle->n_listed = MIN(4 * middle->n_listed, MOST_WAYS);
}
