/*
 * packer.c
 *	  Listing half kits, and finding the backs that complete a front.
 */
#include "bounds.h"
#include "packing.h"

/* No more than this, and about as many. */
static double
count_halves(Env *env, const Stock *stock, VaRun slots)
{
	double count = 1;

	for (int32_t slot = slots.first; slot < slots.end && count < INFINITY; slot++)
	{
		int32_t bin = stock->bin_of[slot];
		int32_t n_before = slot - MAX(stock->first_slot[bin], slots.first);
		int32_t n_rows = stock->first_row[stock->first_part[bin + 1]] -
						 stock->first_row[stock->first_part[bin]];

		count *= (double) (n_rows - n_before) / (n_before + 1);
		env_tick(env, 8);
	}
	return count;
}

Packer
packer_create(Arena *arena, const Stock *stock)
{
	Env *env = arena->env;
	Packer packer = {.env = env,
					 .arena = arena,
					 .stock = stock,
					 .rounding = TAKE(arena, double, stock->n_values),
					 .n_front = stock->n_slots - 1,
					 .found = batch_create(arena, stock),
					 .marks = TAKE(arena, bool, stock_n_parts(stock))};

	for (int k = 0; k < stock->n_values; k++)
		packer.rounding[k] = kits_rounding(env, stock, k);
	for (; packer.n_front > 0; packer.n_front--)
	{
		double n_backs =
			count_halves(env, stock, (VaRun){packer.n_front - 1, stock->n_slots});

		if (n_backs * (stock->n_values + stock->n_slots) > LISTED_HALVES ||
			n_backs > count_halves(env, stock, (VaRun){0, packer.n_front}))
			break;
	}
	packer.n_front = packer_pairs(&packer) ? 1 : packer.n_front;
	packer.n_fronts = count_halves(env, stock, (VaRun){0, packer.n_front});
	packer.n_backs = count_halves(env, stock, (VaRun){packer.n_front, stock->n_slots});
	return packer;
}

double
packer_least_work(const Packer *packer)
{
	const Stock *stock = packer->stock;

	return (packer->n_fronts + 4 * packer->n_backs) * (stock->n_slots + 32.0) *
		   (stock->n_values + 2);
}

bool
packer_next_half(const Packer *packer, VaRun slots, int32_t *rows)
{
	const Stock *stock = packer->stock;
	int32_t slot = slots.first;

	if (slots.first == slots.end)
		return false;

	/* A slot leaves a part for each later one of its bin. */
	for (bool is_fresh = rows[slot] < 0; !is_fresh;)
	{
		for (slot = slots.end - 1; slot >= slots.first; slot--)
		{
			int32_t bin = stock->bin_of[slot];
			int32_t end =
				stock->first_part[bin + 1] - (stock->first_slot[bin + 1] - slot - 1);

			if (++rows[slot] < stock->first_row[end])
				break;
		}
		if (slot++ < slots.first)
			return false;
		is_fresh = true;
	}
	for (; slot < slots.end; slot++)
	{
		int32_t bin = stock->bin_of[slot];
		bool follows = slot > slots.first && slot > stock->first_slot[bin];

		rows[slot] = stock->first_row[follows ? stock->part_of[rows[slot - 1]] + 1
											  : stock->first_part[bin] + slot -
													stock->first_slot[bin]];
	}
	env_tick(packer->env, slots.end - slots.first + 4);
	return true;
}

static void
sum_half(const Packer *packer, VaRun slots, const int32_t *rows, double *sums)
{
	const Stock *stock = packer->stock;

	memset(sums, 0, (size_t) stock->n_values * sizeof(double));
	for (int32_t slot = slots.first; slot < slots.end; slot++)
	{
		for (int k = 0; k < stock->n_values; k++)
			sums[k] += stock_values(stock, rows[slot])[k];
		env_tick(packer->env, stock->n_values);
	}
}

static void
plant_tree(Packer *packer)
{
	const Stock *stock = packer->stock;
	VaRun slots = {packer->n_front, stock->n_slots};
	size_t width = slots.end - slots.first;
	size_t most = (size_t) packer->n_backs + 2;
	Arena scratch = {.env = packer->env};
	int32_t *rows = TAKE(&scratch, int32_t, stock->n_slots);
	double *sums = TAKE(&scratch, double, most * stock->n_values);
	size_t count = 0;

	packer->backs = TAKE(packer->arena, int32_t, most * width);
	for (rows[slots.first] = -1; packer_next_half(packer, slots, rows); count++)
	{
		va_assert(count < most);
		memcpy(packer->backs + count * width, rows + slots.first,
			   width * sizeof(int32_t));
		sum_half(packer, slots, rows, sums + count * stock->n_values);
	}
	packer->tree =
		kd_create(packer->arena, sums, (int32_t) count, stock->n_values, KD_LEAF);
	packer->n_live = TAKE(packer->arena, int32_t, 2 * (size_t) packer->tree.n_leaves);
	packer->is_dead = TAKE(packer->arena, bool, count);
	arena_free(&scratch);
}

void
packer_revive(Packer *packer)
{
	if (!packer->backs)
		plant_tree(packer);
	for (int32_t node = 2 * packer->tree.n_leaves - 1; node > 0; node--)
	{
		if (node < packer->tree.n_leaves)
			packer->n_live[node] =
				packer->n_live[2 * (size_t) node] + packer->n_live[2 * node + 1];
		else
		{
			VaRun run = kd_run(&packer->tree, node);

			packer->n_live[node] = run.end - run.first;
			memset(packer->is_dead + run.first, false, (size_t) packer->n_live[node]);
		}
		env_tick(packer->env, 4);
	}
}

bool
region_holds(const Packer *packer, const Region *region, const int32_t *rows)
{
	const Stock *stock = packer->stock;
	double sums[VA_MAX_COSTS];
	bool holds = true;

	stock_sum(packer->env, stock, rows, sums);
	for (int k = 0; k < stock->n_values; k++)
		holds &= sums[k] >= region->low[k] && sums[k] <= region->high[k];
	return holds && stock_distance(stock, sums, stock->target) <= region->most_error;
}

/* The region as the backs of one front see it, and a little more. */
typedef struct Window
{
	Packer *packer;
	const Walk *walk;
	double low[VA_MAX_COSTS];
	double high[VA_MAX_COSTS];
	double centre[VA_MAX_COSTS];
	double scale; /* makes the ball's radius 1; or 0 */
} Window;

static inline bool
window_meets(const Window *window, const double *low, const double *high)
{
	const Packer *packer = window->packer;
	double squares = 0;
	bool meets = true;

	for (int k = 0; k < packer->stock->n_values; k++)
	{
		double gap = MAX(low[k] - window->centre[k], window->centre[k] - high[k]) -
					 packer->rounding[k];

		/* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult) */
		meets &= (high[k] >= window->low[k]) & (low[k] <= window->high[k]);
		gap = MAX(gap, 0) * window->scale;
		squares += gap * gap;
	}
	env_tick(packer->env, packer->stock->n_values + 4);
	return meets && squares <= 1;
}

static bool
visit_back(const Window *window, int32_t leaf, int32_t place)
{
	Packer *packer = window->packer;
	const Stock *stock = packer->stock;
	const Walk *walk = window->walk;
	size_t width = stock->n_slots - packer->n_front;
	const int32_t *back = packer->backs + packer->tree.order[place] * width;

	if (packer->n_front > 0 &&
		stock->part_of[back[0]] <= stock->part_of[walk->rows[packer->n_front - 1]])
		return true;
	memcpy(walk->rows + packer->n_front, back, width * sizeof(int32_t));
	if (!region_holds(packer, walk->region, walk->rows))
		return true;
	packer->is_dead[place] = walk->kills;
	for (int32_t node = leaf; walk->kills && node > 0; node /= 2)
		packer->n_live[node]--;
	return walk->take(walk->context, walk->rows);
}

static bool
visit_node(const Window *window, int32_t node)
{
	const Packer *packer = window->packer;
	const KdTree *tree = &packer->tree;

	if (packer->n_live[node] == 0 ||
		!window_meets(window, kd_box(tree, node), kd_box(tree, node) + tree->n_axes))
		return true;
	if (node < tree->n_leaves)
		return visit_node(window, 2 * node) && visit_node(window, 2 * node + 1);

	VaRun run = kd_run(tree, node);

	for (int32_t place = run.first; place < run.end; place++)
		if (!packer->is_dead[place] &&
			window_meets(window, kd_point(tree, place), kd_point(tree, place)) &&
			!visit_back(window, node, place))
			return false;
	return true;
}

bool
packer_walk(Packer *packer, const Walk *walk)
{
	const Stock *stock = packer->stock;
	const Region *region = walk->region;
	double radius = region->most_error * (1 + 0x1p-30) *
					(stock->norm == VA_NORM_RMS ? sqrt(stock->n_values) : 1);
	Window window;

	window.packer = packer;
	window.walk = walk;
	window.scale = stock->norm == VA_NORM_RMS ? 1 / MAX(radius, 0x1p-1000) : 0;
	sum_half(packer, (VaRun){0, packer->n_front}, walk->rows, window.centre);
	for (int k = 0; k < stock->n_values; k++)
	{
		double front = window.centre[k];

		window.centre[k] = stock->target[k] - front;
		window.low[k] =
			MAX(region->low[k] - front, window.centre[k] - radius) - packer->rounding[k];
		window.high[k] =
			MIN(region->high[k] - front, window.centre[k] + radius) + packer->rounding[k];
	}
	return visit_node(&window, 1);
}
