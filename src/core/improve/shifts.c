/*
 * shifts.c
 *	  Looking through the short cycles that a step starts.
 *
 * A second pair may follow the step or come before it, with links to close the cycle;
 * that shifts a job to another worker, or a worker to another job.  Two more pairs in
 * place of the links make a swap.  An ejection chain tries few ways deeply, and this
 * tries all ways but no depth, which suits rows that only a few of many ways can meet.
 */
#include "shifts.h"

typedef struct Scan
{
	const Shifter *shifter;
	Walk *walk;
	Circuit cycle; /* at hand; its first step has been applied */
	double cost;   /* of that step */
	double limit;  /* what the best so far seems to cost */
	Circuit *best;
} Scan;

/* Can it lower a row besides its own? */
static bool
extra_relieves(const Form *form, int32_t e)
{
	for (int32_t i = 1; i < form->extras[e].count; i++)
		if (extra_entries(form, e)[i].value < 0)
			return true;
	return false;
}

Shifter
shifter_create(Walk *walk)
{
	int32_t n_moves = walk->residual.moves.count;
	Shifter shifter = {walk, 0, -1, TAKE(&walk->arena, bool, 2 * (size_t) n_moves)};

	for (int32_t step = 0; step < 2 * n_moves; step++)
	{
		bool relieves = false;

		for (int32_t i = walk->first_effect[step / 2];
			 i < walk->first_effect[step / 2 + 1]; i++)
		{
			int32_t e = walk->rows[walk->effects[i].rows.first].extra;

			relieves |= (walk->effects[i].change > 0) == step % 2 ||
						(e >= 0 && extra_relieves(walk->form, e));
			env_tick(walk->env, 2);
		}
		shifter.never_relieves[step] = !relieves;
		env_tick_at(walk->env, step);
	}
	return shifter;
}

/* What applying the step would cost, if that stays below the limit.  Only extras are
 * applied for that, and taken back. */
static double
peek(Walk *walk, int32_t step, Units units, double limit)
{
	double times = step % 2 ? -units : units;
	double cost = times * walk->costs[step / 2];

	for (const Effect *effect = walk->effects + walk->first_effect[step / 2];
		 effect < walk->effects + walk->first_effect[step / 2 + 1] && cost < limit;
		 effect++)
	{
		double change = times * effect->change;
		int32_t row = effect->rows.first;

		for (; row < effect->rows.end && cost < limit; row++)
		{
			const RowState *state = &walk->rows[row];

			if (MAX(state->excess, state->excess + change) <= 0)
				continue;
			if (state->extra < 0)
				cost += state->penalty *
						(MAX(state->excess + change, 0) - MAX(state->excess, 0));
			else
			{
				cost += walk_change_row(walk, row, change);
				walk_change_row(walk, row, -change);
			}
		}
		walk->env->work += (row - effect->rows.first) / 2 + 1;
	}
	return cost < limit ? cost : INFINITY;
}

static inline bool
is_free(const Walk *walk, int32_t step)
{
	return walk->first_effect[step / 2] == walk->first_effect[step / 2 + 1] &&
		   walk->costs[step / 2] == 0;
}

/* The steps from "first" on are not yet applied.  The last of the pairs is at "last". */
static void
judge(Scan *scan, int32_t first, int32_t last, double cost)
{
	Walk *walk = scan->walk;
	const Circuit *cycle = &scan->cycle;
	double noise = scan->shifter->temperature * draw_exponential(walk);

	for (int32_t i = first; i < cycle->length; i++)
		cost += i == last || is_free(walk, cycle->steps[i])
					? 0
					: walk_apply(walk, cycle->steps[i], cycle->units);
	if (last >= 0)
		cost += peek(walk, cycle->steps[last], cycle->units,
					 scan->shifter->never_relieves[cycle->steps[last]]
						 ? scan->limit + noise - cost
						 : INFINITY);
	for (int32_t i = first; i < cycle->length; i++)
		if (i != last && !is_free(walk, cycle->steps[i]))
			walk_apply(walk, cycle->steps[i] ^ 1, cycle->units);
	env_tick(walk->env, 24);
	if (!(cost - noise < scan->limit))
		return;
	scan->limit = cost - noise;
	*scan->best = *cycle;
}

static inline bool
is_pair(const Walk *walk, int32_t step)
{
	return walk->residual.moves.items[step / 2].pair >= 0;
}

static bool
enters_row(const Walk *walk, int32_t step, int32_t row)
{
	for (const Effect *effect = walk->effects + walk->first_effect[step / 2];
		 effect < walk->effects + walk->first_effect[step / 2 + 1]; effect++)
		if (effect->rows.first <= row && row < effect->rows.end)
			return (effect->change > 0) != step % 2;
	return false;
}

static inline bool
may_take(const Scan *scan, int32_t step)
{
	return is_pair(scan->walk, step) &&
		   circuit_can_take(scan->walk, &scan->cycle, step) &&
		   (scan->shifter->shut_row < 0 ||
			!enters_row(scan->walk, step, scan->shifter->shut_row));
}

/* Could the step, at its plain cost, be part of a better cycle? */
static inline bool
is_hopeful(const Scan *scan, int32_t step)
{
	double cost =
		(step % 2 ? -scan->cycle.units : scan->cycle.units) * scan->walk->costs[step / 2];

	return !scan->shifter->never_relieves[step] ||
		   scan->cost + cost < scan->limit + HOPEFUL_HEAT * scan->shifter->temperature;
}

/* The open step from one node to another, or -1. */
static int32_t
find_step(const Scan *scan, int32_t from, int32_t to)
{
	const Residual *residual = &scan->walk->residual;
	bool goes_back =
		residual->first[to + 1] - residual->first[to] < residual->n_open[from];
	int32_t node = goes_back ? to : from;
	int32_t end = goes_back ? residual->first[node + 1]
							: residual->first[node] + residual->n_open[node];

	env_tick(scan->walk->env, (end - residual->first[node]) / 4 + 2);
	for (const Exit *exit = residual->exits + residual->first[node];
		 exit < residual->exits + end; exit++)
		if (exit->to == from + to - node && may_take(scan, exit->step ^ goes_back))
			return exit->step ^ goes_back;
	return -1;
}

/*
 * The exits of a node from which to try its open steps, or those into it.  The second are
 * the reverses of the closed exits, unless pairs can take several units.
 */
static int32_t
list_ways(const Walk *walk, int32_t node, bool inwards, const Exit **exits)
{
	const Residual *residual = &walk->residual;
	int32_t skipped = inwards && form_is_unit(walk->form) ? residual->n_open[node] : 0;

	*exits = residual->exits + residual->first[node] + skipped;
	return inwards ? residual->first[node + 1] - residual->first[node] - skipped
				   : residual->n_open[node];
}

/* With the second pair, the cycle leads from one node to another.  Two more lead back. */
static void
try_swaps(Scan *scan, int32_t second, bool inwards)
{
	Walk *walk = scan->walk;
	Circuit *cycle = &scan->cycle;
	int32_t tail =
		residual_end(&walk->residual, (inwards ? second : cycle->steps[0]) ^ 1);
	int32_t head = residual_end(&walk->residual, inwards ? cycle->steps[0] : second);
	const Exit *exits;
	int32_t count = list_ways(walk, inwards ? tail : head, inwards, &exits);
	int32_t place = scramble_below(walk->n_draws++, count);
	double cost = scan->cost + walk_apply(walk, cycle->steps[1] = second, cycle->units);

	for (int32_t i = 0; i < MIN(count, SWAP_PARTNERS);
		 i++, place = place + 1 < count ? place + 1 : 0)
	{
		cycle->length = 2;
		cycle->steps[2] = exits[place].step ^ inwards;
		if (!may_take(scan, cycle->steps[2]))
			continue;
		cycle->length = 3;
		cycle->steps[3] = inwards ? find_step(scan, head, exits[place].to)
								  : find_step(scan, exits[place].to, tail);
		cycle->length = 4;
		if (cycle->steps[3] >= 0)
			judge(scan, 2, 3, cost);
	}
	walk_apply(walk, cycle->steps[1] ^ 1, cycle->units);
}

/* Tries the second pairs that come before the step, or those that follow it. */
static void
try_shifts(Scan *scan, int32_t tail, int32_t head, bool inwards)
{
	Walk *walk = scan->walk;
	Circuit *cycle = &scan->cycle;
	int32_t link = walk->up[inwards ? head : tail];
	bool can_shift =
		link >= 0 && residual_room(&walk->residual, link ^ !inwards) >= cycle->units;
	const Exit *exits;
	int32_t count = list_ways(walk, inwards ? tail : head, inwards, &exits);
	int32_t place = scramble_below(walk->n_draws++, count);
	int32_t blocked = -1; /* the best of those that no links close */
	double least = INFINITY;
	int32_t any = -1;

	for (int32_t i = 0; i < MIN(count, SHIFT_WAYS);
		 i++, place = place + 1 < count ? place + 1 : 0)
	{
		int32_t step = cycle->steps[1] = exits[place].step ^ inwards;

		cycle->length = 1;
		env_tick(walk->env, 4);
		if (!is_hopeful(scan, step) || !may_take(scan, step))
			continue;
		any = step;
		cycle->length = 2;
		if (can_shift && circuit_add_links(walk, cycle, inwards ? head : exits[place].to,
										   inwards ? exits[place].to : tail))
		{
			judge(scan, 1, 1, scan->cost);
			continue;
		}

		double noise = scan->shifter->temperature * draw_exponential(walk);
		double cost =
			peek(walk, step, cycle->units,
				 scan->shifter->never_relieves[step] ? least + noise : INFINITY) -
			noise;

		blocked = cost < least ? step : blocked;
		least = MIN(least, cost);
		env_tick(walk->env, 6);
		if (!can_shift && i >= BLOCKED_WAYS)
			break;
	}
	if (any >= 0)
		try_swaps(scan, blocked >= 0 ? blocked : any, inwards);
}

double
shift_through(const Shifter *shifter, int32_t step, double limit, Circuit *cycle)
{
	Walk *walk = shifter->walk;
	int32_t tail = residual_end(&walk->residual, step ^ 1);
	int32_t head = residual_end(&walk->residual, step);
	Scan scan = {shifter, walk, {cycle->units, 1, {step}}, .limit = limit, .best = cycle};

	cycle->length = 0;
	if (!is_pair(walk, step))
		return 0;
	scan.cost = walk_apply(walk, step, cycle->units);
	if (circuit_add_links(walk, &scan.cycle, head, tail))
		judge(&scan, 1, -1, scan.cost);
	try_shifts(&scan, tail, head, true);
	try_shifts(&scan, tail, head, false);
	if (cycle->length == 0)
	{
		walk_apply(walk, step ^ 1, cycle->units);
		return 0;
	}
	for (int32_t i = 0; i < cycle->length; i++)
	{
		scan.cost += i > 0 ? walk_apply(walk, cycle->steps[i], cycle->units) : 0;
		residual_take(&walk->residual, cycle->steps[i], cycle->units);
	}
	env_tick(walk->env, 8 * (int64_t) cycle->length);
	return scan.cost;
}
