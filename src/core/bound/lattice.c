/*
 * lattice.c
 *	  Two flows differ by cycles, so all totals lie on the lattice that the cycles of a
 *	  spanning forest generate.  Its best point bounds the objective.
 *
 * Each error alone has a step, the greatest common divisor of its cycles.  Together they
 * can have more structure, such as a sum that is always odd.  That lattice is kept modulo
 * a number with many divisors, which only adds points and keeps the entries small.  Most
 * tables show within a few pairs that they have neither.
 */
#include "lattice.h"

#define MOST_ERRORS 8
#define MODULUS INT64_C(43243200) /* 2^6 * 3^3 * 5^2 * 7 * 11 * 13 */

/* Of each error, in steps of its grid. */
typedef struct Vector
{
	int64_t of[MOST_ERRORS];
} Vector;

/* A node of the forest, with its potential over its parent's. */
typedef struct Member
{
	int32_t parent;
	int32_t size;
	Vector rise;
} Member;

typedef struct Lattice
{
	const Goal *goal;
	const Plan *plan;
	int n_errors;
	int costs[MOST_ERRORS];
	double ideal[MOST_ERRORS]; /* the change from the plan that makes the error least */
	Member *forest;
	int64_t steps[MOST_ERRORS];
	Vector basis[MOST_ERRORS]; /* upper triangular */
	bool is_full;              /* every point is on it */
	int n_visits;
} Lattice;

/* Takes a cost if it and its opposite are in the goal, and its sums fit the integers. */
static void
consider_cost(Lattice *lattice, int k)
{
	const Form *form = lattice->goal->form;
	const Scale *scale = &form->scales[k];
	const Term *up = &lattice->goal->terms[k];
	const Term *down = &lattice->goal->terms[MAX(form->opposite[k], 0)];
	double largest = scale->highest - scale->lowest;

	if (form->opposite[k] < k || up->weight == 0 || down->weight == 0 ||
		lattice->n_errors == MOST_ERRORS ||
		!scale_is_exact(scale, form_magnitude(form, k) + largest * hub_node(form)))
		return;

	double total = lattice->plan->totals[k];
	double ideal = (term_value(down, -total) - term_value(up, total)) /
				   (up->weight / up->divisor + down->weight / down->divisor) /
				   scale->grid;

	if (!(fabs(ideal) < 0x1p40))
		return;
	lattice->basis[lattice->n_errors].of[lattice->n_errors] = MODULUS;
	lattice->ideal[lattice->n_errors] = ideal;
	lattice->costs[lattice->n_errors++] = k;
}

static void
subtract(const Lattice *lattice, Vector *from, const Vector *other, int64_t times)
{
	for (int e = 0; e < lattice->n_errors; e++)
		from->of[e] -= times * other->of[e];
}

/* Takes the entries from the first on to their least remainders. */
static void
reduce(const Lattice *lattice, Vector *vector, int first)
{
	for (int e = first; e < lattice->n_errors; e++)
		vector->of[e] = (vector->of[e] % MODULUS + MODULUS) % MODULUS;
}

/* Euclid's algorithm, on whole rows. */
static void
add_cycle(Lattice *lattice, Vector cycle)
{
	for (int e = 0; e < lattice->n_errors; e++)
		lattice->steps[e] =
			(int64_t) common_divisor((double) cycle.of[e], (double) lattice->steps[e]);
	reduce(lattice, &cycle, 0);
	lattice->is_full = true;
	for (int e = 0; e < lattice->n_errors; e++)
	{
		Vector *row = &lattice->basis[e];

		while (cycle.of[e] != 0)
		{
			subtract(lattice, &cycle, row, cycle.of[e] / row->of[e]);
			reduce(lattice, &cycle, e);
			if (cycle.of[e] == 0)
				break;

			Vector longer = *row;

			*row = cycle;
			cycle = longer;
		}
		lattice->is_full &= row->of[e] == 1 && lattice->steps[e] == 1;
	}
}

/* Adds the node's potential over its root's, so many times, and returns the root. */
static int32_t
climb(const Lattice *lattice, int32_t node, Vector *sum, int64_t times)
{
	for (; lattice->forest[node].parent != node; node = lattice->forest[node].parent)
		subtract(lattice, sum, &lattice->forest[node].rise, -times);
	return node;
}

static void
add_arc(Lattice *lattice, int32_t tail, int32_t head, Vector cost)
{
	Member *from = &lattice->forest[climb(lattice, tail, &cost, 1)];
	Member *to = &lattice->forest[climb(lattice, head, &cost, -1)];
	bool is_forward = to->size <= from->size;
	Member *small = is_forward ? to : from;
	Member *large = is_forward ? from : to;

	env_tick(lattice->goal->form->env, 16 * (int64_t) lattice->n_errors);
	if (from == to)
	{
		add_cycle(lattice, cost);
		return;
	}
	subtract(lattice, &small->rise, &cost, is_forward ? -1 : 1);
	small->parent = large->parent;
	large->size += small->size;
}

static Vector
cost_of_pair(const Lattice *lattice, int32_t pair)
{
	const Form *form = lattice->goal->form;
	Vector cost = {0};

	for (int e = 0; e < lattice->n_errors; e++)
	{
		int k = lattice->costs[e];

		cost.of[e] = (int64_t) ((form_cost(form, pair, k) - form->idle_cost[k]) /
								form->scales[k].grid);
	}
	return cost;
}

/* A link whose load is fixed is in no cycle. */
static void
add_network(Lattice *lattice)
{
	const Form *form = lattice->goal->form;
	const Table *table = form->table;

	for (int32_t node = 0; node <= hub_node(form); node++)
	{
		lattice->forest[node] = (Member){.parent = node, .size = 1};
		env_tick_at(form->env, node);
	}
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v = 0; v < form->sides[side].count; v++)
			if (form->sides[side].least[v] < form->sides[side].most[v])
				add_arc(lattice, node_of(form, side, v),
						node_of(form, side, parent_of(&form->sides[side], v)),
						(Vector){0});
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker];
			 pair < table->first[worker + 1] && !lattice->is_full; pair++)
			add_arc(lattice, worker, node_of(form, JOBS, table_job(table, worker, pair)),
					cost_of_pair(lattice, pair));
}

static double
value_after(const Lattice *lattice, int e, int64_t change)
{
	const Form *form = lattice->goal->form;
	int k = lattice->costs[e];
	double total = lattice->plan->totals[k] + (double) change * form->scales[k].grid;

	return MAX(term_value(&lattice->goal->terms[k], total),
			   term_value(&lattice->goal->terms[form->opposite[k]], -total));
}

/* The greatest change that is not above the ideal one, and is start plus some steps. */
static int64_t
change_below(const Lattice *lattice, int e, int64_t start, int64_t step)
{
	return start +
		   step * (int64_t) floor((lattice->ideal[e] - (double) start) / (double) step);
}

static double
least_alone(const Lattice *lattice, int e)
{
	int64_t step = lattice->steps[e];
	int64_t below = step > 0 ? change_below(lattice, e, 0, step) : 0;

	return MIN(value_after(lattice, e, below), value_after(lattice, e, below + step));
}

/* Tries the values of error e outwards from its ideal one, those before it being set. */
static double
least_together(Lattice *lattice, int e, Vector point, double value, double best)
{
	if (e == lattice->n_errors)
		return value;

	int64_t step = lattice->basis[e].of[e];
	int64_t next[2] = {change_below(lattice, e, point.of[e], step)};

	next[1] = next[0] + step;
	while (value < best && lattice->n_visits++ < LATTICE_VISITS)
	{
		bool is_up = value_after(lattice, e, next[1]) < value_after(lattice, e, next[0]);
		double own = value_after(lattice, e, next[is_up]);
		Vector moved = point;

		if (own >= best)
			break;
		subtract(lattice, &moved, &lattice->basis[e],
				 (point.of[e] - next[is_up]) / step % MODULUS);
		reduce(lattice, &moved, e + 1);
		best = least_together(lattice, e + 1, moved, MAX(value, own), best);
		next[is_up] += is_up ? step : -step;
	}
	return best;
}

double
lattice_bound(const Goal *goal, const Plan *plan)
{
	Lattice lattice = {.goal = goal, .plan = plan};
	Arena scratch = {.env = goal->form->env};
	double bound = -INFINITY;

	for (int k = 0; k < goal->form->n_costs; k++)
		consider_cost(&lattice, k);
	if (lattice.n_errors == 0)
		return bound;
	lattice.forest = TAKE(&scratch, Member, hub_node(goal->form) + 1);
	add_network(&lattice);
	arena_free(&scratch);
	for (int e = 0; e < lattice.n_errors; e++)
		bound = MAX(bound, least_alone(&lattice, e));

	double together = least_together(&lattice, 0, (Vector){0}, bound, INFINITY);

	return lattice.n_visits <= LATTICE_VISITS ? together : bound;
}
