/*
 * meeting.c
 *	  Meet in the middle: two lists of n ways stand for n^2 assignments.
 *
 * A ceiling is one side of the box.  The other is the ceiling of the cost's opposite, or
 * else follows from the oracle's bound on the weighted total.
 */
#include "meeting.h"

#include "core/moves/moves.h"

Axes
meeting_axes(const Solver *solver)
{
	const double *ceilings = solver->collector->ceilings;
	Axes axes = {0};

	for (int k = 0; k < solver->form->n_costs && axes.count < MOST_AXES; k++)
	{
		int opposite = solver->form->opposite[k];

		if (ceilings[k] < INFINITY &&
			!(opposite >= 0 && opposite < k && ceilings[opposite] < INFINITY))
			axes.costs[axes.count++] = k;
	}
	return axes;
}

static double
lowest_total(const Solver *solver, int k)
{
	const double *ceilings = solver->collector->ceilings;
	double weight = solver->oracle->weights[k];
	int opposite = solver->form->opposite[k];

	if (opposite >= 0 && ceilings[opposite] < INFINITY)
		return -ceilings[opposite];
	if (weight == 0)
		return -INFINITY;
	return ceilings[k] - MAX(room_for_moves(solver->oracle, ceilings), 0) / weight -
		   DBL_EPSILON * fabs(ceilings[k]);
}

/* Returns whether the box has become much narrower than the grid's cells are made for. */
static bool
set_box(Meeting *meeting, double *widths)
{
	const Solver *solver = meeting->solver;
	bool has_shrunk = false;

	for (int axis = 0; axis < meeting->axes.count; axis++)
	{
		int k = meeting->axes.costs[axis];
		const Scale *scale = &solver->form->scales[k];
		double ends[2] = {lowest_total(solver, k), solver->collector->ceilings[k]};
		double magnitude = meeting->fixed[axis].magnitude +
						   meeting->halves[0].magnitudes[axis] +
						   meeting->halves[1].magnitudes[axis] + fabs(ends[1]) +
						   (isinf(ends[0]) ? 0 : fabs(ends[0]));
		bool is_exact = scale_is_exact(scale, magnitude);
		double rounding = is_exact ? 0 : 4 * HALF_SLOTS * DBL_EPSILON * magnitude;

		ends[0] = is_exact ? floor_to_grid(ends[0], scale->grid) : ends[0];
		meeting->low[axis] = ends[0] - sum_value(&meeting->fixed[axis]) - rounding;
		meeting->high[axis] = ends[1] - sum_value(&meeting->fixed[axis]) + rounding;
		widths[axis] =
			MAX(meeting->high[axis] - meeting->low[axis], scale->grid / CELL_WIDTH);
		has_shrunk |= widths[axis] < meeting->widths[axis] / 2;
	}
	meeting->version = solver->collector->version;
	return has_shrunk;
}

static void
index_grid(Meeting *meeting)
{
	set_box(meeting, meeting->widths);
	grid_index(&meeting->grid, meeting->widths);
}

static bool
partners_have_room(const Meeting *meeting, const uint64_t ways[2])
{
	uint8_t taken[HALF_CHOICES] = {0};
	bool have = true;

	for (int h = 0; h < 2; h++)
		for (int slot = 0; slot < meeting->halves[h].n_slots; slot++)
		{
			int i = meeting->halves[h].choices[slot].partner[way_choice(ways[h], slot)];

			have &= ++taken[i] <= meeting->halves[h].partners[i].most;
		}
	env_tick(meeting->solver->env, 16);
	return have;
}

/* Joins picks of the same pair.  Returns whether the plan is a flow. */
static bool
settle_picks(const Form *form, Plan *plan)
{
	Arena scratch = {.env = form->env};
	int32_t count = 0;
	bool is_flow = true;

	sort_picks(form->env, plan->picks, plan->count);
	for (int32_t i = 0; i < plan->count; i++)
	{
		Pick pick = plan->picks[i];

		if (count > 0 && plan->picks[count - 1].id == pick.id)
			pick.units += plan->picks[--count].units;
		plan->picks[count++] = pick;
		is_flow &= pick.units <= form_pair_most(form, pick.id);
	}
	plan->count = count;

	const Units *loads = plan_loads(&scratch, form, plan);

	for (const Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
		for (int32_t v = 0; v < nodes->count; v++, loads++)
			is_flow &= *loads >= nodes->least[v] && *loads <= nodes->most[v];
	env_tick(form->env, hub_node(form));
	arena_free(&scratch);
	return is_flow;
}

static void
offer(Meeting *meeting, const uint64_t ways[2])
{
	const Form *form = meeting->solver->form;
	Plan *plan = meeting->plan;
	double widths[MOST_AXES];

	if (meeting->share_partners && !partners_have_room(meeting, ways))
		return;
	plan_copy(form, plan, meeting->rest);
	for (int h = 0; h < 2; h++)
		for (int slot = 0; slot < meeting->halves[h].n_slots; slot++)
		{
			Pair pair = meeting->halves[h].choices[slot].pairs[way_choice(ways[h], slot)];

			plan_add(form, plan, (Pick){pair.worker, pair.id, 1});
		}
	if (!settle_picks(form, plan))
		return;
	plan_evaluate(form, plan);
	if (solver_offer(meeting->solver, plan))
		set_box(meeting, widths);
}

static inline bool
must_stop(const Meeting *meeting)
{
	return meeting->solver->env->work > meeting->last_work ||
		   meeting->solver->env->expired;
}

static void
try_chain(Meeting *meeting, int32_t entry, uint64_t way, const double *totals)
{
	const Grid *grid = &meeting->grid;

	for (; entry >= 0 && !must_stop(meeting); entry = grid->next[entry])
	{
		const double *listed = grid->totals + (size_t) entry * (size_t) grid->n_axes;
		bool fits = true;

		for (int axis = 0; axis < grid->n_axes; axis++)
			fits &= (listed[axis] + totals[axis] >= meeting->low[axis]) &
					(listed[axis] + totals[axis] <= meeting->high[axis]);
		env_tick(grid->env, 3);
		if (fits)
			offer(meeting, (uint64_t[]){grid->ways[entry], way});
	}
}

static bool
look_up(void *context, uint64_t way, const double *totals)
{
	Meeting *meeting = context;
	const Grid *grid = &meeting->grid;
	int64_t version = meeting->version;
	uint64_t hashes[1 << HASHED_AXES];
	uint64_t hash = 0;
	int n_cells = 1;

	hashes[0] = 0;
	for (int i = 0; i < grid->n_hashed; i++)
	{
		int axis = grid->hashed[i];
		uint64_t cell = grid_cell(grid, i, meeting->low[axis] - totals[axis]);

		hash += cell * cell_factors[i];
		if (grid_cell(grid, i, meeting->high[axis] - totals[axis]) == cell)
			continue;
		for (int j = 0; j < n_cells; j++)
			hashes[n_cells + j] = hashes[j] + cell_factors[i];
		n_cells *= 2;
	}
	for (int j = 0; j < n_cells; j++)
	{
		int32_t entry = grid_chain(grid, hash + hashes[j]);

		if (entry >= 0)
			try_chain(meeting, entry, way, totals);
	}
	meeting->n_ways[1]++;
	env_tick(grid->env, 8 + n_cells);
	if (meeting->version == version)
		return !must_stop(meeting);

	double widths[MOST_AXES];

	if (meeting->solver->proven || solver_must_stop(meeting->solver) != VA_STOP_NONE)
		return false;
	if (set_box(meeting, widths))
		index_grid(meeting);
	return !must_stop(meeting);
}

static bool
match_listed(Meeting *meeting)
{
	index_grid(meeting);

	bool is_whole = half_visit(&meeting->halves[1], meeting->solver->env,
							   meeting->last_work, look_up, meeting);

	meeting->grid.count = 0;
	return is_whole;
}

static bool
list_way(void *context, uint64_t way, const double *totals)
{
	Meeting *meeting = context;
	Grid *grid = &meeting->grid;

	if (grid->count == grid->room && !(meeting->takes_all && match_listed(meeting)))
		return false;
	for (int axis = 0; axis < grid->n_axes; axis++)
		grid->totals[(size_t) grid->count * (size_t) grid->n_axes + (size_t) axis] =
			totals[axis];
	grid->ways[grid->count++] = way;
	meeting->n_ways[0]++;
	env_tick(grid->env, 6);
	return true;
}

bool
meeting_run(Meeting *meeting, int64_t work)
{
	const Form *form = meeting->solver->form;
	const Plan *rest = meeting->rest;
	Units units =
		plan_units(rest) + meeting->halves[0].n_slots + meeting->halves[1].n_slots;

	for (int axis = 0; axis < meeting->axes.count; axis++)
		meeting->fixed[axis] =
			plan_sum(form, rest->picks, rest->count, units, meeting->axes.costs[axis]);
	meeting->last_work = form->env->work + work;
	meeting->n_ways[0] = meeting->n_ways[1] = meeting->grid.count = 0;
	if (meeting->grid.room == 0)
		return false;

	bool is_whole =
		half_visit(&meeting->halves[0], form->env, meeting->last_work, list_way, meeting);

	return (meeting->grid.count == 0 || match_listed(meeting)) && is_whole;
}
