/*
 * chains.c
 *	  A short depth-first search for a cycle that gains.
 *
 * A chain goes on only while it has gained, at its last step or the one before, as in Lin
 * and Kernighan's search.  After each step it tries to close over the links.  The step
 * that will lead back into its start may be chosen first, and is paid for last; so a job
 * can be moved to a full worker, whom the end of the chain then relieves.
 */
#include "chains.h"

#define LONGEST_CYCLE (CHAIN_STEPS + 16)

typedef struct Chain
{
	Chains *chains;
	Units units;
	int32_t target;  /* the node that it must reach */
	int32_t closing; /* the step from there to the start, or -1 */
	int32_t n_tries;
	int32_t length;
	int32_t steps[LONGEST_CYCLE];
} Chain;

static double follow_extras(const Chains *chains, int32_t row, double before);

/* Returns what the change costs, beside the oracle's weight for it. */
static inline double
change_row(const Chains *chains, int32_t row, double change)
{
	Strain *strain = &chains->strains[row];
	double before = strain->excess;

	strain->excess += change;
	return (strain->extra >= 0
				? follow_extras(chains, row, before)
				: strain->penalty * (MAX(strain->excess, 0) - MAX(before, 0))) -
		   strain->toll * change;
}

static double
follow_extras(const Chains *chains, int32_t row, double before)
{
	const Form *form = chains->form;
	const Strain *strain = &chains->strains[row];
	double after = strain->excess;
	double cost = 0;

	for (int32_t e = strain->extra; MAX(before, after) > 0 && e < form->n_extras &&
									extra_entries(form, e)->row == row;
		 e++)
	{
		const RowEntry *entries = extra_entries(form, e);
		double change = extra_for(form, e, after) - extra_for(form, e, before);

		for (int32_t i = 1; change != 0 && i < form->extras[e].count; i++)
			cost += chains->weights[entries[i].row] * change * entries[i].value +
					change_row(chains, entries[i].row, change * entries[i].value);
		before += form->extras[e].most * entries->value;
		after += form->extras[e].most * entries->value;
		env_tick(chains->env, 4);
	}
	return cost + strain->penalty * (MAX(after, 0) - MAX(before, 0));
}

/* Adds the step to the strains.  Returns what that costs. */
static inline double
apply(const Chain *chain, int32_t step)
{
	const Chains *chains = chain->chains;
	double units = step % 2 ? -chain->units : chain->units;
	double cost = units * chains->costs[step / 2];

	for (const Effect *effect = chains->effects + chains->first_effect[step / 2];
		 effect < chains->effects + chains->first_effect[step / 2 + 1]; effect++)
	{
		for (int32_t row = effect->rows.first; row < effect->rows.end; row++)
			cost += change_row(chains, row, units * effect->change);
		chains->env->work += (effect->rows.end - effect->rows.first) / 2;
	}
	return cost;
}

static inline bool
can_take(const Chain *chain, int32_t step)
{
	for (int32_t i = 0; i < chain->length; i++)
		if (chain->steps[i] / 2 == step / 2)
			return false;
	return residual_room(&chain->chains->residual, step) >= chain->units;
}

/*
 * Appends the links between two nodes, and the closing step.  Returns whether all are
 * open.
 */
static bool
append_closure(Chain *chain, int32_t from)
{
	const Chains *chains = chain->chains;

	for (int32_t to = chain->target; from != to;)
	{
		bool climbs = chains->depth[from] >= chains->depth[to];
		int32_t up = chains->up[climbs ? from : to];

		if (up < 0 || chain->length == LONGEST_CYCLE - 1 ||
			!can_take(chain, up ^ !climbs))
			return false;
		chain->steps[chain->length++] = up ^ !climbs;
		*(climbs ? &from : &to) = residual_end(&chains->residual, up);
	}
	if (chain->closing < 0)
		return true;
	if (!can_take(chain, chain->closing))
		return false;
	chain->steps[chain->length++] = chain->closing;
	return true;
}

static bool
try_to_close(Chain *chain, int32_t node, double cost, double magnitude)
{
	int32_t length = chain->length;

	if (append_closure(chain, node))
	{
		for (int32_t i = length; i < chain->length; i++)
			cost += apply(chain, chain->steps[i]);
		if (cost < -1e-9 * magnitude)
			return true;
		for (int32_t i = length; i < chain->length; i++)
			apply(chain, chain->steps[i] ^ 1);
	}
	chain->length = length;
	return false;
}

/*
 * Takes the step, and goes on from its end.  On success the strains stay as they then
 * are.
 */
static bool
extend(Chain *chain, int32_t step, double cost_before, double magnitude)
{
	Chains *chains = chain->chains;
	const Residual *residual = &chains->residual;
	int32_t node = residual_end(residual, step);
	double cost = cost_before + apply(chain, step);

	magnitude += fabs(cost);
	chain->steps[chain->length++] = step;
	chain->n_tries++;
	env_tick(chains->env, 8 + residual->n_open[node] / 2);
	if (try_to_close(chain, node, cost, magnitude))
		return true;
	if (MIN(cost, chain->length == 1 ? 0 : cost_before) <
			(chain->length == 1 ? DBL_MIN : 0) &&
		chain->length < CHAIN_STEPS && node != chain->target)
	{
		const Exit *exits = residual->exits + residual->first[node];
		int32_t n_open = residual->n_open[node];
		int32_t place = scramble_below(chains->n_draws++, n_open);
		int32_t last_try =
			chain->n_tries +
			MAX((CHAIN_TRIES - chain->n_tries) / (chain->length == 1 ? 1 : 3), 1);

		for (int32_t i = 0; i < n_open && chain->n_tries < MIN(last_try, CHAIN_TRIES);
			 i++)
		{
			const Exit *exit = &exits[place];

			place = place + 1 < n_open ? place + 1 : 0;
			if (exit->to != chains->hub && can_take(chain, exit->step) &&
				extend(chain, exit->step, cost, magnitude))
				return true;
		}
	}
	apply(chain, chain->steps[--chain->length] ^ 1);
	return false;
}

/* Of a few open steps into the node, the cheapest; or sometimes none. */
static int32_t
draw_closing(Chains *chains, int32_t node, int32_t first_step)
{
	const Residual *residual = &chains->residual;
	int32_t degree = residual->first[node + 1] - residual->first[node];
	const Exit *best = NULL;

	for (int i = 0; i < WALK_DRAWS; i++)
	{
		const Exit *exit = &residual->exits[residual->first[node] +
											scramble_below(chains->n_draws++, degree)];

		if (exit->step != first_step && residual_is_open(residual, exit->step ^ 1) &&
			(!best || exit->penalty > best->penalty))
			best = exit;
	}
	return best ? best->step ^ 1 : -1;
}

bool
chains_improve(Chains *chains, int32_t step, Units units)
{
	Residual *residual = &chains->residual;
	int32_t start = residual_end(residual, step ^ 1);
	Chain chain = {
		.chains = chains, .units = units, .closing = draw_closing(chains, start, step)};

	chain.target = chain.closing < 0 ? start : residual_end(residual, chain.closing ^ 1);

	bool gains = extend(&chain, step, 0, 0);

	for (int32_t i = 0; gains && i < chain.length; i++)
		residual_take(residual, chain.steps[i], units);
	env_tick(chains->env, 10 * (int64_t) chain.n_tries + 16);
	return gains;
}

/* Returns where the next move's effects start. */
static int32_t
list_effects(Chains *chains, const Solver *solver, const Move *move, int32_t count)
{
	const Form *form = solver->form;

	RESERVE(form->env, chains->effects, (size_t) count + form->n_costs);
	for (int k = 0; k < form->n_costs; k++)
	{
		chains->effects[count] = (Effect){{k, k + 1}, move_change(form, move, k)};
		count += chains->effects[count].change != 0 && chains_watch(solver, k);
	}
	for (int f = 0; move->pair >= 0 && f < form->n_families; f++)
	{
		const Family *family = &form->families[f];

		FOR_EACH_RUN (run, &family->rows, family_class(family, form->table, move->pair))
		{
			if (count == VA_MAX_PAIRS)
				env_refuse(form->env);
			RESERVE(form->env, chains->effects, (size_t) count + 1);
			chains->effects[count] =
				(Effect){*run, move_sign(form, move) *
								   family_value(family, form->table, move->pair)};
			count += solver->collector->ceilings[run->first] < INFINITY;
			env_tick(form->env, 1);
		}
	}
	return count;
}

static double
reduced_cost_of(const Oracle *oracle, const Move *move)
{
	const Form *form = oracle->form;
	int32_t node =
		move->pair < 0 ? move_linked_node(form, move) : MAX(move->tail, move->head);
	int side = is_worker_node(form, node) ? WORKERS : JOBS;
	int32_t v = node - node_of(form, side, 0);

	if (move->pair < 0)
		return link_reduced_cost(oracle, side, v) *
			   (move_raises_load(form, move) ? 1 : -1);
	return move_sign(form, move) *
		   (oracle_pair_cost(oracle, move->pair) - oracle->price[JOBS][v] -
			oracle->price[WORKERS][move_pair(move).worker]);
}

static void
find_links(Chains *chains, const Form *form)
{
	const Residual *residual = &chains->residual;

	memset(chains->up, -1, (size_t) residual->n_nodes * sizeof(int32_t));
	for (int32_t i = 0; i < residual->moves.count; i++)
	{
		const Move *move = &residual->moves.items[i];

		if (move->pair < 0)
			chains->up[residual->number[move_linked_node(form, move)]] =
				2 * i + (move_linked_node(form, move) != move->tail);
	}
	for (int32_t v = 0; v < residual->n_nodes; v++)
		for (int32_t at = v; chains->up[at] >= 0;
			 at = residual_end(residual, chains->up[at]))
			chains->depth[v]++;
}

Chains
chains_create(Arena *arena, const Solver *solver, const Moves *moves)
{
	const Form *form = solver->form;
	Residual residual = residual_create(arena, form, moves);
	int32_t n_moves = residual.moves.count;
	double *weights = TAKE(arena, double, form->n_rows);
	Chains chains = {.env = form->env,
					 .form = form,
					 .weights = weights,
					 .residual = residual,
					 .costs = TAKE(arena, double, n_moves),
					 .first_effect = TAKE_ZEROED(arena, int32_t, n_moves + 1),
					 .strains = TAKE_ZEROED(arena, Strain, form->n_rows),
					 .up = TAKE(arena, int32_t, residual.n_nodes),
					 .depth = TAKE_ZEROED(arena, int32_t, residual.n_nodes),
					 .hub = residual.number[hub_node(form)],
					 .n_draws = scramble((uint64_t) solver->collector->version)};

	for (int32_t i = 0; i < n_moves; i++)
	{
		chains.first_effect[i + 1] = list_effects(
			&chains, solver, &residual.moves.items[i], chains.first_effect[i]);
		chains.costs[i] = reduced_cost_of(solver->oracle, &residual.moves.items[i]);
		env_tick(form->env, 4 * ((int64_t) form->n_costs + form->n_families));
	}
	env_copy(form->env, weights, solver->oracle->weights,
			 (size_t) form->n_rows * sizeof(double));
	arena_adopt(arena, chains.effects);
	find_links(&chains, form);
	return chains;
}
