/*
 * pool.c
 *	  A family of rows as the vertices of a graph, and the pairs as its edges.
 *
 * The relaxation keeps that family and the range of the number of pairs.  Rows that ask
 * for a pair get a reward where the matching misses them, and all else is dropped.  It is
 * solved on a few candidates, and a pass over the table adds those that the duals favour.
 * The bound comes from that pass alone, so the blossom method need not be trusted.
 */
#include "pool.h"

#include "blossom.h"

typedef struct Candidate
{
	Edge edge;
	Pair pair;
} Candidate;

typedef struct Pool
{
	Solver *solver;
	const Form *form;
	const Family *family;
	int32_t n_vertices; /* a pair that is in one row leads to that row's shadow */
	int32_t least;
	int32_t most;
	double *weights; /* by row */
	bool has_rewards;
	double span; /* of the weighted costs */

	int32_t n_candidates;
	Candidate *candidates;
	bool *is_candidate; /* by pair */
} Pool;

/* What is left of a row's budget. */
static inline double
room_in(const Pool *pool, int32_t row)
{
	return pool->solver->goal->terms[row].budget - sum_value(&pool->form->constants[row]);
}

static inline bool
counts_pairs(const Family *family, double sign)
{
	return family->scale.column == VA_COUNT && scale_in(&family->scale, 1) == sign;
}

/* Returns the number of vertices, or 0 if the family is no pool. */
static int32_t
count_vertices(const Pool *pool)
{
	const Family *family = pool->family;
	const Form *form = pool->form;
	bool has_count[3] = {false};

	if (!counts_pairs(family, 1) || family->rows.is_plain ||
		family->n_rows > INT32_MAX / 8)
		return 0;
	for (int32_t row = family->first_row; row < family->first_row + family->n_rows; row++)
	{
		if (room_in(pool, row) >= 2 || extra_reach(form, row) > 0)
			return 0;
		env_tick_at(form->env, row);
	}
	for (int32_t pair = 0; pair < form->table->n_pairs; pair++)
	{
		int32_t n_rows = 0;

		FOR_EACH_RUN (run, &family->rows, family_class(family, form->table, pair))
			n_rows += run->end - run->first;
		if (n_rows == 0 || n_rows > 2)
			return 0;
		has_count[n_rows] = true;
		env_tick(form->env, 2);
	}
	return has_count[2] * (1 + has_count[1]) * family->n_rows;
}

static int32_t
least_pairs(const Form *form)
{
	Units least = form->least_count;

	for (const Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
	{
		Units sum = 0;

		for (int32_t v = 0; v < nodes->count; v++)
		{
			sum += parent_of(nodes, v) == HUB ? nodes->least[v] : 0;
			env_tick_at(form->env, v);
		}
		least = MAX(least, sum);
	}
	return (int32_t) MIN(least, VA_MAX_PAIRS);
}

/* Returns false if the pair cannot be chosen.  The magnitude is that of the cost's terms.
 */
static inline bool
read_edge(const Pool *pool, Pair pair, Edge *edge, double *magnitude)
{
	const Form *form = pool->form;
	const Family *own = pool->family;
	const VaRun *end;
	const VaRun *run =
		grouping_runs(&own->rows, family_class(own, form->table, pair.id), &end);
	int32_t rows[2] = {run->first, end[-1].end - 1};

	*edge = (Edge){rows[0] - own->first_row,
				   rows[1] - own->first_row + (rows[0] == rows[1] ? own->n_rows : 0), 0};
	*magnitude = 0;
	for (int k = 0; k < form->n_costs; k++)
		if (pool->weights[k] > 0)
		{
			double cost = form_cost(form, pair.id, k);

			edge->length += pool->weights[k] * (cost - form->idle_cost[k]);
			*magnitude += pool->weights[k] * (fabs(cost) + fabs(form->idle_cost[k]));
		}
	for (const Family *family = form->families;
		 pool->has_rewards && family < form->families + form->n_families; family++)
		FOR_EACH_GROUP (
			row, &family->rows,
			counts_pairs(family, -1) ? family_class(family, form->table, pair.id) : -1)
		{
			edge->length -= pool->weights[row];
			*magnitude += pool->weights[row] + fabs(edge->length);
			env_tick(form->env, 2);
		}
	env_tick(form->env, form->n_costs + form->n_families + 6);
	return room_in(pool, rows[0]) >= 1 && room_in(pool, rows[1]) >= 1 &&
		   form_pair_most(form, pair.id) >= 1 &&
		   form->sides[WORKERS].most[pair.worker] >= 1 &&
		   form->sides[JOBS].most[table_key(form->table, pair, JOBS)] >= 1;
}

/* For each vertex, a heap of the pairs with the highest keys. */
typedef struct Shortlists
{
	int32_t width;
	int32_t *sizes;
	QueueEntry *entries;
} Shortlists;

static inline void
shortlist(Shortlists *lists, int32_t v, QueueEntry entry)
{
	QueueEntry *heap = lists->entries + (size_t) v * lists->width;

	if (lists->sizes[v] < lists->width)
		heap_insert(heap, lists->sizes[v]++, entry);
	else if (entry.key > heap[0].key)
		heap_replace_top(heap, lists->width, entry);
}

static Shortlists
shortlists_create(Arena *arena, const Pool *pool, int32_t width)
{
	return (Shortlists){width, TAKE_ZEROED(arena, int32_t, pool->n_vertices),
						TAKE(arena, QueueEntry, (size_t) pool->n_vertices * width)};
}

static void
add_candidates(Pool *pool, const Shortlists *lists)
{
	Env *env = pool->form->env;

	for (int32_t v = 0; v < pool->n_vertices; v++)
		for (int32_t i = 0; i < lists->sizes[v]; i++)
		{
			int32_t id = lists->entries[(size_t) v * lists->width + i].item;

			env_tick(env, 16);
			if (pool->is_candidate[id])
				continue;
			pool->is_candidate[id] = true;
			RESERVE(env, pool->candidates, pool->n_candidates + 1);
			pool->candidates[pool->n_candidates++].pair =
				(Pair){table_find_worker(pool->form->table, id, 0), id};
		}
}

/*
 * Adds candidates from the pairs whose reduced costs are below 0 or, without a matching,
 * from all.  Each vertex gets its best, and some at random, since the best of all may
 * lead to the same few.  Returns what no reduced cost is below.
 */
static double
price_pairs(Pool *pool, const Matching *matching)
{
	const Table *table = pool->form->table;
	Arena arena = {.env = pool->form->env};
	Shortlists best = shortlists_create(&arena, pool, MATCHING_BEST);
	Shortlists drawn = shortlists_create(&arena, pool, MATCHING_DRAWN);
	double epsilon = (pool->form->n_costs + 8) * DBL_EPSILON;
	double lowest = 0;

	for (Pair pair = {0, 0}; pair.worker < table->n_keys[WORKERS]; pair.worker++)
		for (; pair.id < table->first[pair.worker + 1]; pair.id++)
		{
			Edge edge;
			double magnitude;

			if (!read_edge(pool, pair, &edge, &magnitude))
				continue;

			double reduced = edge.length;

			if (matching)
			{
				double duals = matching->duals[edge.tail] + matching->duals[edge.head];

				if (reduced - 2 * matching->level + duals < 0)
					duals += matching_shared_dual(matching, edge.tail, edge.head);
				reduced += duals - 2 * matching->level;

				double noise = epsilon * (magnitude + duals + 2 * fabs(matching->level));

				lowest = MIN(lowest, reduced - noise);
				if (reduced >= -noise || pool->is_candidate[pair.id])
					continue;
			}

			double draw = (double) scramble((uint64_t) pair.id +
											((uint64_t) pool->n_candidates << 32));

			for (int end = 0; end < 2; end++)
			{
				shortlist(&best, end ? edge.head : edge.tail,
						  (QueueEntry){-reduced, pair.id});
				shortlist(&drawn, end ? edge.head : edge.tail,
						  (QueueEntry){draw, pair.id});
			}
		}
	add_candidates(pool, &best);
	add_candidates(pool, &drawn);
	arena_free(&arena);
	return lowest;
}

static Matching
match_candidates(Arena *arena, Pool *pool)
{
	double largest = pool->span;

	for (Candidate *candidate = pool->candidates;
		 candidate < pool->candidates + pool->n_candidates; candidate++)
	{
		double magnitude;

		read_edge(pool, candidate->pair, &candidate->edge, &magnitude);
		largest = MAX(largest, magnitude);
	}
	return matching_solve(
		arena, &(MatchingProblem){{pool->candidates, sizeof(Candidate),
								   pool->n_candidates, pool->n_vertices},
								  pool->least,
								  pool->most,
								  MIN(2 * largest * pool->n_vertices, BEYOND_TOTALS)});
}

/* Offers the matching's plan, if that is a flow. */
static void
offer_matching(const Pool *pool, const Matching *matching, Plan *plan)
{
	plan->count = 0;
	for (int32_t v = 0; v < pool->n_vertices; v++)
	{
		int32_t e = matching->edge_of[v];

		/* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): e is a candidate */
		if (e >= 0 && pool->candidates[e].edge.tail == v)
			plan_add(
				pool->form, plan,
				(Pick){pool->candidates[e].pair.worker, pool->candidates[e].pair.id, 1});
		env_tick_at(pool->form->env, v);
	}
	sort_picks(pool->form->env, plan->picks, plan->count);
	plan_evaluate(pool->form, plan);
	if (plan_is_flow(pool->form, plan))
		solver_offer(pool->solver, plan);
}

/* The weighted sum of an extra's entries, from this one on. */
static Sum
weigh_extra(const Pool *pool, int32_t e, int32_t first)
{
	const RowEntry *entries = extra_entries(pool->form, e);
	Sum cost = {0};

	for (int32_t i = first; i < pool->form->extras[e].count; i++)
		sum_add(&cost, pool->weights[entries[i].row] * entries[i].value);
	env_tick(pool->form->env, 4 * (int64_t) pool->form->extras[e].count + 4);
	return cost;
}

/* By how much the ceilings, weighted, are above the least that the duals prove. */
static double
room_under(const Pool *pool, const Matching *matching, double lowest,
		   const double *ceilings)
{
	const Form *form = pool->form;
	Sum room = matching->dual_total;

	sum_add_times(&room, -2 * matching->level,
				  matching->level > 0 ? pool->least : pool->most);
	sum_add_times(&room, -lowest, pool->most);
	for (int32_t row = 0; row < form->n_rows; row++)
	{
		double weight = pool->weights[row];

		env_tick(form->env, 8);
		if (weight == 0)
			continue;
		sum_add(&room, weight * MIN(ceilings[row], form_magnitude(form, row)));
		sum_add(&room, -weight * sum_value(&form->constants[row]));
		room.magnitude += weight * form->constants[row].magnitude;
		if (row < form->n_costs)
			sum_add(&room, -weight * form->idle_cost[row] * form->worker_units);
	}
	for (int32_t e = 0; e < form->n_extras; e++)
	{
		Sum cost = weigh_extra(pool, e, 0);

		sum_add(&room, MAX(4 * DBL_EPSILON * cost.magnitude - sum_value(&cost), 0) *
						   form->extras[e].most);
	}
	return sum_value(&room) + 8 * DBL_EPSILON * room.magnitude;
}

/* Bisects for the highest objective that nothing is below. */
static void
raise_bound(const Pool *pool, const Matching *matching, double lowest, double *ceilings)
{
	Solver *solver = pool->solver;
	double low = solver->bound;
	double high = MIN(solver->collector->objective, goal_highest(solver->goal));

	if (room_under(pool, matching, lowest, solver->collector->ceilings) < 0)
		solver_rule_out(solver, solver->collector->ceilings);
	for (int step = 0;
		 step < MATCHING_BISECTIONS && !solver->proven && isfinite(high - low); step++)
	{
		double middle = low + (high - low) / 2;

		goal_ceilings(solver->goal, middle, NULL, ceilings);
		if (room_under(pool, matching, lowest, ceilings) < 0)
			solver_raise_bound(solver, low = middle);
		else
			high = middle;
	}
}

static void
solve_weighted(Pool *pool, Plan *plan)
{
	Env *env = pool->form->env;
	bool is_priced = false;

	while (!is_priced)
	{
		Arena arena = {.env = env};
		Matching matching = match_candidates(&arena, pool);
		int32_t n_before = pool->n_candidates;

		offer_matching(pool, &matching, plan);

		double lowest = price_pairs(pool, &matching);

		is_priced = pool->n_candidates == n_before || env->expired;
		if (is_priced)
			raise_bound(pool, &matching, lowest,
						TAKE(&arena, double, pool->form->n_rows));
		arena_free(&arena);
	}
}

/* A soft row's reward is its price. */
static double
reward_for(const Pool *pool, int32_t row, double hard_reward)
{
	int32_t e = extra_of_row(pool->form, row);

	if (room_in(pool, row) != -1 || (e >= 0 && pool->form->extras[e].kind != EXTRA_MISS))
		return 0;
	if (e < 0)
		return hard_reward;

	Sum price = weigh_extra(pool, e, 1);

	return MAX(sum_value(&price) / -extra_entries(pool->form, e)->value, 0);
}

/* If the plan misses a row that asks for one pair, rewards all such rows of its family.
 */
static bool
reward_leasts(Pool *pool, const Plan *plan, double reward)
{
	const Form *form = pool->form;
	bool has_changed = false;

	for (const Family *family = form->families;
		 family < form->families + form->n_families; family++)
	{
		int32_t end = counts_pairs(family, -1) ? family->first_row + family->n_rows : 0;
		bool is_missed = false;

		for (int32_t row = family->first_row; row < end; row++)
		{
			is_missed |= reward_for(pool, row, reward) > pool->weights[row] &&
						 (extra_of_row(form, row) >= 0 ||
						  plan->totals[row] > pool->solver->goal->terms[row].budget);
			env_tick_at(form->env, row);
		}
		for (int32_t row = family->first_row; is_missed && row < end; row++)
		{
			pool->weights[row] = reward_for(pool, row, reward);
			env_tick_at(form->env, row);
		}
		has_changed |= is_missed;
	}
	pool->has_rewards |= has_changed;
	return has_changed;
}

static void
relax(Pool *pool)
{
	Solver *solver = pool->solver;
	const Form *form = pool->form;
	Arena arena = {.env = form->env};
	Plan *plan = plan_create(&arena, form);

	pool->least = least_pairs(form);
	pool->most = (int32_t) MIN(form->most_units, pool->n_vertices);
	pool->weights = TAKE_ZEROED(&arena, double, form->n_rows);
	pool->is_candidate = TAKE_ZEROED(&arena, bool, form->table->n_pairs);
	for (int k = 0; k < form->n_costs; k++)
	{
		pool->weights[k] = solver->oracle->weights[k];
		pool->span +=
			pool->weights[k] *
			(form->scales[k].highest - form->scales[k].lowest + fabs(form->idle_cost[k]));
	}
	pool->span = pool->span > 0 ? pool->span : 1;
	price_pairs(pool, NULL);
	for (double reward = pool->span;; reward *= MATCHING_REWARD_RISE)
	{
		solve_weighted(pool, plan);
		if (solver->proven || solver_must_stop(solver) != VA_STOP_NONE ||
			reward / MATCHING_REWARD_RISE >
				MIN(4 * pool->span * pool->n_vertices, 0x1p900) ||
			!reward_leasts(pool, plan, reward))
			break;
	}
	env_free(form->env, pool->candidates);
	arena_free(&arena);
}

void
pool_relax(Solver *solver)
{
	const Form *form = solver->form;

	for (int f = 0; f < form->n_families && !solver->proven &&
					solver_must_stop(solver) == VA_STOP_NONE;
		 f++)
	{
		Pool pool = {.solver = solver, .form = form, .family = &form->families[f]};

		pool.n_vertices = count_vertices(&pool);
		if (pool.n_vertices > 0)
			relax(&pool);
	}
}
