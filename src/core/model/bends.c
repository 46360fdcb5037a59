/*
 * bends.c
 *	  Prices on the load of a node, as stretches of its link.
 *
 * A soft count whose group is a node has its misses as functions of that node's load,
 * and what they cost is convex in it.  So the link can be cut where a miss starts or
 * ends, into parallel arcs that fill up in their order.
 */
#include "core/base/order.h"
#include "rows.h"

/* The loads between which a miss changes, and by how much for each unit. */
typedef struct Ramp
{
	int32_t node;
	int32_t extra;
	double from;
	double to;
	double slope;
	bool is_last; /* of its row, so that no load lies beyond it */
} Ramp;

static bool
ramp_precedes(const void *context, int32_t a, int32_t b)
{
	const Ramp *ramps = context;

	return ramps[a].node < ramps[b].node;
}

static bool
lower_precedes(const void *context, int32_t a, int32_t b)
{
	return higher_precedes(context, b, a);
}

/* -1 unless the extra is a miss of a node's load. */
static int32_t
node_of_extra(const Maker *maker, const ExtraColumn *extra)
{
	if (extra->origin < 0 || !extra->is_whole)
		return -1;

	LimitRow row = maker->instance->extras.items[extra->origin].row;
	const NodeName *nodes = maker->draft->nodes_of_limit[row.limit];

	return nodes && nodes[row.group].v >= 0
			   ? node_of(maker->form, nodes[row.group].side, nodes[row.group].v)
			   : -1;
}

static int32_t
list_ramps(const Maker *maker, Ramp *ramps)
{
	Form *form = maker->form;
	int32_t count = 0;
	double start = 0; /* the row's total, without its constant, at which the miss does */

	for (int32_t e = 0; e < form->n_extras; e++)
	{
		const RowEntry *own = extra_entries(form, e);
		double unit = scale_in(row_scale(form, own->row), 1);
		int32_t node = node_of_extra(maker, &form->extras[e]);

		env_tick(form->env, 8);
		if (node < 0)
			continue;
		if (extra_of_row(form, own->row) == e)
			start =
				form->goal.terms[own->row].budget - sum_value(&form->constants[own->row]);

		double end = start - own->value * form->extras[e].most;

		ramps[count++] = (Ramp){node,
								e,
								MIN(start / unit, end / unit),
								MAX(start / unit, end / unit),
								unit / -own->value,
								e + 1 == form->n_extras ||
									extra_entries(form, e + 1)->row != own->row};
		form->extras[e].is_in_network = true;
		start = end;
	}
	return count;
}

/*
 * The whole loads at which the node's link is cut, with its two ends.  Returns how many.
 * It ends with the last miss of a most: a stretch beyond would be free, and fill first.
 */
static int32_t
list_cuts(const Form *form, const Ramp *ramps, int32_t n_ramps, double *cuts)
{
	int side = is_worker_node(form, ramps->node) ? WORKERS : JOBS;
	int32_t v = ramps->node - node_of(form, side, 0);
	int32_t count = 0;
	int32_t n_kept = 1;

	cuts[count++] = form->sides[side].least[v];
	cuts[count++] = form->sides[side].most[v];
	for (const Ramp *ramp = ramps; ramp < ramps + n_ramps; ramp++)
		if (ramp->is_last && ramp->slope > 0)
			cuts[1] = MAX(MIN(cuts[1], floor(ramp->to)), cuts[0]);
	for (const Ramp *ramp = ramps; ramp < ramps + n_ramps; ramp++)
	{
		double loads[4] = {floor(ramp->from), ceil(ramp->from), floor(ramp->to),
						   ceil(ramp->to)};

		for (int i = 0; i < 4; i++)
			if (loads[i] > cuts[0] && loads[i] < cuts[1])
				cuts[count++] = loads[i];
	}
	sort_records(form->env, cuts, sizeof(double), count, lower_precedes);
	for (int32_t i = 1; i < count; i++)
		if (cuts[i] > cuts[n_kept - 1])
			cuts[n_kept++] = cuts[i];
	return n_kept;
}

/* The stretch that has this load, or the first or the last. */
static int32_t
find_stretch(const double *cuts, int32_t n_cuts, double load)
{
	int32_t low = 0;

	for (int32_t count = n_cuts - 1; count > 1; count -= count / 2)
		low += cuts[low + count / 2] <= load ? count / 2 : 0;
	return low;
}

static void
cut_link(Form *form, const Ramp *ramps, int32_t n_ramps, double *cuts)
{
	Bends *bends = &form->bends;
	int32_t n_cuts = list_cuts(form, ramps, n_ramps, cuts);

	for (const Ramp *ramp = ramps; ramp < ramps + n_ramps; ramp++)
		for (int32_t i = find_stretch(cuts, n_cuts, ramp->from);
			 i + 1 < n_cuts && cuts[i] < ramp->to; i++)
		{
			double share = (MIN(cuts[i + 1], ramp->to) - MAX(cuts[i], ramp->from)) /
						   (cuts[i + 1] - cuts[i]);

			if (bends->n_shares == VA_MAX_PAIRS)
				env_refuse(form->env);
			RESERVE(form->env, bends->shares, bends->n_shares + 1);
			bends->shares[bends->n_shares] =
				(MissShare){bends->count + i, ramp->extra, rint(share * ramp->slope)};
			bends->n_shares += share > 0;
			env_tick(form->env, 8);
		}
	RESERVE(form->env, bends->stretches, bends->count + n_cuts);
	for (int32_t i = 0; i + 1 < n_cuts; i++)
		bends->stretches[bends->count++] =
			(LinkStretch){ramps->node, cuts[i + 1] - cuts[i]};
	bends->is_bent[ramps->node] = true;
}

void
write_bends(Maker *maker)
{
	Form *form = maker->form;
	Arena *scratch = &maker->draft->scratch;
	Ramp *ramps = TAKE(scratch, Ramp, form->n_extras);
	int32_t count = list_ramps(maker, ramps);
	double *cuts = TAKE(scratch, double, 4 * (size_t) count + 2);

	if (count == 0)
		return;
	form->bends.is_bent = TAKE_ZEROED(maker->draft->arena, bool, hub_node(form));
	sort_records(form->env, ramps, sizeof(Ramp), count, ramp_precedes);
	for (int32_t start = 0, end = 0; start < count; start = end)
	{
		while (end < count && ramps[end].node == ramps[start].node)
			end++;
		cut_link(form, ramps + start, end - start, cuts);
	}
	arena_adopt(maker->draft->arena, form->bends.stretches);
	arena_adopt(maker->draft->arena, form->bends.shares);
}
