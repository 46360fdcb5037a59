/*
 * cost_scaling.c
 *	  Phases with a falling step, until exact potentials are within easy reach.
 */
#include "cost_scaling.h"

CostScaling
cost_scaling_begin(Circulation *circulation, double *potential, double grid)
{
	CostScaling scaling = {.arena = {.env = circulation->env}, .grid = grid};

	scaling.phase = phase_create(&scaling.arena, circulation, potential);
	scaling.saved = TAKE(&scaling.arena, double, circulation->n_nodes);
	for (int32_t v = 0; v < circulation->n_nodes; v++)
	{
		potential[v] -= potential[scaling.phase.hub];
		env_tick_at(circulation->env, v);
	}
	return scaling;
}

void
cost_scaling_end(CostScaling *scaling)
{
	phase_free(&scaling->phase);
	arena_free(&scaling->arena);
}

/*
 * The most by which any arc is wrong.  Potentials that are far worse than none are
 * cleared: they come from a huge cost that has left the flow, and would take all digits.
 */
static double
measure_error(CostScaling *scaling)
{
	Phase *phase = &scaling->phase;
	double error = 0;
	double bare_error = 0;

	for (int32_t i = 0; i < phase->circulation->n_arcs; i++)
	{
		const Arc *arc = &phase->circulation->arcs[i];

		error = MAX(error, arc_saving(arc, arc_reduced(arc, phase->potential)));
		bare_error = MAX(bare_error, arc_saving(arc, arc->cost));
		env_tick_at(phase->env, i);
	}
	if (error <= PHASE_FALL * bare_error)
		return error;
	memset(phase->potential, 0, ((size_t) phase->hub + 1) * sizeof(double));
	scaling->step = 0;
	return bare_error;
}

/* About the rounding of a reduced cost that is near 0. */
static double
measure_noise(const Phase *phase)
{
	double largest = 0;

	for (int32_t v = 0; v <= phase->hub; v++)
	{
		largest = MAX(largest, fabs(phase->potential[v]));
		env_tick_at(phase->env, v);
	}
	return DBL_EPSILON * largest + DBL_TRUE_MIN;
}

/* Lowers the potentials that v's ways show to be too high.  Cursors mark who waits. */
static void
correct_from(Phase *phase, int32_t v, double give)
{
	double *potential = phase->potential;
	Site *sites = phase->sites;

	sites[v].cursor = false;
	for (int32_t i = sites[v].first; i < sites[v + 1].first; i++)
	{
		const Way *way = &phase->ways[i];
		double highest = potential[v] + way->cost + give;

		if (way->room[ALONG] > 0 && potential[way->to] > highest)
		{
			potential[way->to] = highest;
			if (!sites[way->to].cursor)
				phase_enqueue(phase, way->to);
			sites[way->to].cursor = true;
		}
	}
	env_tick(phase->env, sites[v + 1].first - sites[v].first + 8);
}

/*
 * If the flow is the cheapest, Bellman and Ford's method soon finds potentials that show
 * it.  Off a grid each arc is given a little, so that no cycle of cost 0 is rounded
 * below.
 */
static bool
settle(CostScaling *scaling, int64_t work)
{
	Phase *phase = &scaling->phase;
	double noise = measure_noise(phase);
	size_t size = ((size_t) phase->hub + 1) * sizeof(double);
	bool is_exact = scaling->grid > 8 * noise;
	int64_t deadline =
		phase->env->work + work +
		SETTLING_PASSES * (2 * (int64_t) phase->n_members + 8 * (int64_t) phase->hub);

	env_copy(phase->env, scaling->saved, phase->potential, size);
	for (int32_t v = 0; v <= phase->hub; v++)
	{
		phase->potential[v] =
			round_price(phase->potential[v], is_exact ? scaling->grid : 0);
		phase->sites[v].cursor = true;
		phase_enqueue(phase, v);
		env_tick_at(phase->env, v);
	}
	while (phase->n_waiting > 0 && phase->env->work < deadline &&
		   !flow_must_stop(phase->circulation))
		correct_from(phase, phase_dequeue(phase), is_exact ? 0 : 2 * noise);
	if (phase->n_waiting > 0)
		env_copy(phase->env, phase->potential, scaling->saved, size);
	return phase->n_waiting == 0;
}

/* New arcs can be far more wrong than the rest, but need not undo the finer steps. */
static double
choose_step(const CostScaling *scaling, double error)
{
	double step = error / PHASE_FALL;

	return scaling->step > 0
			   ? MIN(step, MAX(scaling->step / PHASE_LEAST_FALL, error / PHASE_MOST_FALL))
			   : step;
}

bool
cost_scaling_step(CostScaling *scaling)
{
	Phase *phase = &scaling->phase;
	double error = measure_error(scaling);
	double noise = measure_noise(phase);

	if (error <= 4 * noise || flow_must_stop(phase->circulation) ||
		scaling->n_phases++ == MOST_PHASES)
		return false;

	/* Where paths are long, the arcs that sat out come back more wrong than before. */
	scaling->takes_all |=
		phase->circulation->n_arcs == scaling->n_arcs && error > RELAPSE * scaling->error;
	scaling->n_arcs = phase->circulation->n_arcs;
	scaling->error = error;
	scaling->step = MAX(choose_step(scaling, error), noise);

	int64_t start = phase->env->work;
	int32_t n_changed = phase_run(
		phase, scaling->takes_all ? INFINITY : PHASE_WIDTH * error, scaling->step);

	if (n_changed < 0)
		return false;

	bool is_quiet = n_changed <= phase->hub / QUIET_PHASE;

	if ((is_quiet || scaling->step < scaling->grid) &&
		settle(scaling, is_quiet ? phase->env->work - start : 0))
		scaling->step = 0;
	return true;
}
