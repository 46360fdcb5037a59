/*
 * zones.c
 *	  Splitting zones, and leaving out the parts that other zones hold.
 */
#include "zones.h"

static double *
add_zone(Zones *zones)
{
	Env *env = zones->form->env;

	RESERVE(env, zones->ceilings,
			((size_t) zones->count + 1) * (size_t) zones->form->n_costs);
	RESERVE(env, zones->near, zones->n_near + 1);
	zones->near[zones->n_near++] = zones->count;
	return zone_at(zones, zones->count++);
}

void
zones_begin(Zones *zones)
{
	double *ceilings = add_zone(zones);

	for (int k = 0; k < zones->form->n_costs; k++)
		ceilings[k] = INFINITY;
}

void
zones_free(Zones *zones)
{
	env_free(zones->form->env, zones->ceilings);
	env_free(zones->form->env, zones->near);
	env_free(zones->form->env, zones->holders);
}

int32_t
zones_next(Zones *zones)
{
	size_t size = (size_t) zones->form->n_costs * sizeof(double);

	if (zones->n_closed > zones->count / 4)
	{
		int32_t n_kept = 0;

		for (int32_t zone = zones->oldest; zone < zones->count; zone++)
		{
			if (zone_is_open(zones, zone))
				memmove(zone_at(zones, n_kept++), zone_at(zones, zone), size);
			env_tick(zones->form->env, zones->form->n_costs);
		}
		zones->count = n_kept;
		zones->n_closed = zones->oldest = 0;
	}
	while (zones->oldest < zones->count && !zone_is_open(zones, zones->oldest))
		zones->oldest++;
	return zones->oldest < zones->count ? zones->oldest : -1;
}

static void
step_below(const Form *form, const Plan *point, double *below)
{
	for (int k = 0; k < form->n_costs; k++)
		below[k] = point->totals[k] - plan_step(form, point, k);
}

static void
list_near(Zones *zones, Plan *const *points, int32_t count)
{
	const Form *form = zones->form;
	double lowest[VA_MAX_COSTS];
	double below[VA_MAX_COSTS];

	step_below(form, points[0], lowest);
	for (int32_t i = 1; i < count; i++)
	{
		step_below(form, points[i], below);
		for (int k = 0; k < form->n_costs; k++)
			lowest[k] = MIN(lowest[k], below[k]);
		env_tick(form->env, form->n_costs);
	}
	RESERVE(form->env, zones->near, zones->count + 1);
	zones->n_near = 0;
	for (int32_t zone = zones->oldest; zone < zones->count; zone++)
	{
		zones->near[zones->n_near] = zone;
		zones->n_near += is_under(lowest, zone_at(zones, zone), form->n_costs);
		env_tick(form->env, form->n_costs / 4 + 1);
	}
}

/*
 * Lists the zones that hold the point, and then those that it is only a step outside of.
 */
static int32_t
list_holders(Zones *zones, const Plan *point, const double *below, int32_t *n_listed)
{
	int n_costs = zones->form->n_costs;
	int32_t n_holders = 0;

	RESERVE(zones->form->env, zones->holders, zones->n_near);
	*n_listed = 0;
	for (int32_t i = 0; i < zones->n_near; i++)
	{
		int32_t zone = zones->near[i];

		env_tick(zones->form->env, n_costs / 4 + 1);
		if (!is_under(below, zone_at(zones, zone), n_costs))
			continue;
		zones->holders[(*n_listed)++] = zone;
		if (!is_under(point->totals, zone_at(zones, zone), n_costs))
			continue;
		zones->holders[*n_listed - 1] = zones->holders[n_holders];
		zones->holders[n_holders++] = zone;
	}
	return n_holders;
}

/*
 * Marks the costs whose part of listed zone i is inside another listed zone, or its part.
 * That is so if the other is lower in that cost alone.
 */
static void
mark_needless(const Zones *zones, int32_t i, int32_t n_listed, bool *is_needless)
{
	int n_costs = zones->form->n_costs;
	const double *own = zone_at(zones, zones->holders[i]);

	memset(is_needless, false, (size_t) n_costs);
	for (int32_t j = 0; j < n_listed; j++)
	{
		const double *other = zone_at(zones, zones->holders[j]);
		int n_lower = 0;
		int lower = 0;

		for (int k = 0; k < n_costs && n_lower < 2; k++)
		{
			n_lower += other[k] < own[k];
			lower = other[k] < own[k] ? k : lower;
		}
		if (n_lower == 1)
			is_needless[lower] = true;
	}
	env_tick(zones->form->env, 2 * (int64_t) n_listed);
}

static void
split_at(Zones *zones, const Plan *point)
{
	const Form *form = zones->form;
	double below[VA_MAX_COSTS];
	bool is_needless[VA_MAX_COSTS];
	int32_t n_listed;

	step_below(form, point, below);

	int32_t n_holders = list_holders(zones, point, below, &n_listed);

	for (int32_t i = 0; i < n_holders && !form->env->expired; i++)
	{
		mark_needless(zones, i, n_listed, is_needless);
		for (int k = 0; k < form->n_costs; k++)
		{
			if (is_needless[k] || below[k] < zones->ideal[k])
				continue;

			double *part = add_zone(zones);

			memcpy(part, zone_at(zones, zones->holders[i]),
				   (size_t) form->n_costs * sizeof(double));
			part[k] = below[k];
			env_tick(form->env, form->n_costs);
		}
	}
	for (int32_t i = 0; i < n_holders; i++)
		zone_close(zones, zones->holders[i]);
}

bool
zones_split(Zones *zones, Plan *const *points, int32_t count)
{
	if (count > 0)
		list_near(zones, points, count);
	for (int32_t i = 0; i < count && !zones->form->env->expired; i++)
		split_at(zones, points[i]);
	return !zones->form->env->expired;
}
