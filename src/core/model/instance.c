/*
 * instance.c
 *	  Reducing unequal sides, partial assignments and unassigned costs to keys
 *	  that may idle.
 *
 * - If the smaller side can be filled, the keys of the larger one may idle.
 * - With an unassigned cost every key may idle, the workers at that cost.
 * - Otherwise a minimum cut describes all the largest assignments (Dulmage and
 *   Mendelsohn).  Only workers inside it and jobs outside it may idle; a pair
 *   that leaves it is always chosen, and one that enters it never is.
 */
#include "instance.h"

static Pair *
list_pairs(VaInstance *instance, const Table *table, int32_t most, PairTest test,
		   const void *context, int32_t *count)
{
	Pair *pairs = TAKE(&instance->arena, Pair, most);

	*count = 0;
	for (int32_t worker = 0; worker < table->n_keys[WORKERS]; worker++)
		for (int32_t pair = table->first[worker]; pair < table->first[worker + 1]; pair++)
		{
			if (test(context, worker, table_job(table, worker, pair), pair))
				pairs[(*count)++] = (Pair){worker, pair};
			env_tick_at(instance->env, pair);
		}
	return pairs;
}

/* The matching's pairs, found a byte of its bitmap at a time. */
static void
list_seeds(VaInstance *instance, const Matching *matching)
{
	const Table *table = instance->table;
	int32_t worker = 0;

	instance->seeds = TAKE(&instance->arena, Pair, matching->size);
	for (int32_t byte = 0; instance->n_seeds < matching->size; byte++)
	{
		for (unsigned bits = matching->chosen[byte]; bits != 0; bits &= bits - 1)
		{
			int32_t pair = byte * 8 + __builtin_ctz(bits);

			while (table->first[worker + 1] <= pair)
				worker++;
			instance->seeds[instance->n_seeds++] = (Pair){worker, pair};
		}
		env_tick_at(instance->env, byte);
	}
}

typedef struct Choice
{
	int32_t *const *capacity;
	const Matching *cut; /* or NULL */
} Choice;

static bool
is_open(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Choice *choice = context;

	(void) pair;
	return choice->capacity[WORKERS][worker] > 0 && choice->capacity[JOBS][job] > 0 &&
		   (!choice->cut ||
			choice->cut->reached[WORKERS][worker] == choice->cut->reached[JOBS][job]);
}

static bool
leaves_cut(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Matching *cut = context;

	(void) pair;
	return cut->reached[WORKERS][worker] && !cut->reached[JOBS][job];
}

/* Takes the forced pairs out of the capacities, and keeps only the open ones. */
static void
drop_closed_pairs(VaInstance *instance, const Matching *cut)
{
	const Table *source = instance->source;
	Choice choice = {instance->capacity, cut};
	int64_t *left[2];

	if (cut)
		instance->forced =
			list_pairs(instance, source, cut->size, leaves_cut, cut, &instance->n_forced);
	for (int32_t i = 0; i < instance->n_forced; i++)
	{
		Pair pair = instance->forced[i];

		instance->capacity[WORKERS][pair.worker]--;
		instance->capacity[JOBS][table_job(source, pair.worker, pair.id)]--;
	}
	instance->table = instance->part =
		table_part(instance->env, source, is_open, &choice);
	for (int side = WORKERS; side <= JOBS; side++)
	{
		left[side] = TAKE(&instance->arena, int64_t, source->n_keys[side]);
		for (int32_t key = 0; key < source->n_keys[side]; key++)
		{
			left[side][key] = instance->capacity[side][key];
			env_tick_at(instance->env, key);
		}
	}

	const int64_t *capacity[2] = {left[WORKERS], left[JOBS]};
	Matching matching = matching_find(&instance->arena, instance->table, capacity);

	memcpy(instance->capacity, matching.capacity, sizeof(matching.capacity));
	list_seeds(instance, &matching);
}

static bool
has_zero_capacity(const VaInstance *instance)
{
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t key = 0; key < instance->source->n_keys[side]; key++)
		{
			if (capacity_of(instance->given_capacity[side], key) == 0)
				return true;
			env_tick_at(instance->env, key);
		}
	return false;
}

static void
reduce(VaInstance *instance)
{
	const Table *source = instance->source;
	Matching matching = matching_find(&instance->arena, source, instance->given_capacity);
	bool filled[2] = {false, false};

	for (int side = WORKERS; side <= JOBS && !instance->may_stay_out; side++)
		filled[side] = matching.size == instance->total_capacity[side];

	bool partial = !filled[WORKERS] && !filled[JOBS] && !instance->may_stay_out;

	instance->blocked = partial && !instance->allow_partial;
	if (instance->blocked)
		return;

	instance->size = matching.size;
	instance->table = source;
	for (int side = WORKERS; side <= JOBS; side++)
	{
		instance->capacity[side] = matching.capacity[side];
		instance->may_idle[side] = TAKE(&instance->arena, bool, source->n_keys[side]);
		for (int32_t key = 0; key < source->n_keys[side]; key++)
		{
			instance->may_idle[side][key] =
				partial ? matching.reached[side][key] == (side == WORKERS)
						: !filled[side];
			env_tick_at(instance->env, key);
		}
	}
	if (partial || has_zero_capacity(instance))
		drop_closed_pairs(instance, partial ? &matching : NULL);
	else
		list_seeds(instance, &matching);
}

static VaInstance *
allocate(Env *env, bool lasts, VaInstance contents)
{
	Arena arena = {.env = env, .lasts = lasts};
	VaInstance *instance = TAKE(&arena, VaInstance, 1);
	*instance = contents;
	instance->env = env;
	instance->arena = arena;
	return instance;
}

static void
count_units(VaInstance *instance, int side)
{
	int64_t total = 0;

	for (int32_t key = 0; key < instance->source->n_keys[side]; key++)
	{
		int64_t capacity = capacity_of(instance->given_capacity[side], key);

		total += MIN(capacity, INT64_MAX - total);
		if (side == WORKERS)
			instance->worker_units += (double) capacity;
		env_tick_at(instance->env, key);
	}
	instance->total_capacity[side] = total;
}

static void
copy_capacities(VaInstance *instance, int side, const VaSide *given)
{
	if (given->capacity)
	{
		int64_t *copy = TAKE(&instance->arena, int64_t, given->count);

		env_copy(instance->env, copy, given->capacity,
				 (size_t) given->count * sizeof(int64_t));
		instance->given_capacity[side] = copy;
	}
	count_units(instance, side);
}

VaInstance *
va_instance_create(const VaInput *input)
{
	Env *env = input->pairs->env;
	int n_costs = input->pairs->n_costs;
	VaInstance *instance =
		allocate(env, true,
				 (VaInstance){.kernels = kernels_choose(env->host->simd),
							  .n_costs = n_costs,
							  .allow_partial = input->allow_partial});

	env_begin_phase(env, "preparing");
	instance->source = table_arrange(input->pairs, &input->workers, &input->jobs);
	instance->number_rows = input->pairs->number_rows;
	copy_capacities(instance, WORKERS, &input->workers);
	copy_capacities(instance, JOBS, &input->jobs);
	instance->scales = scales_measure(
		&instance->arena, instance->source, input->maximize, input->unassigned_cost,
		instance->source->n_pairs +
			(input->unassigned_cost ? instance->worker_units : 0));
	instance->idle_cost = TAKE_ZEROED(&instance->arena, double, n_costs);
	instance->may_stay_out = input->unassigned_cost != NULL;
	instance->idle_error = TAKE_ZEROED(&instance->arena, double, n_costs);
	for (int k = 0; input->unassigned_cost && k < n_costs; k++)
	{
		instance->idle_cost[k] =
			scale_in(&instance->scales[k], input->unassigned_cost[k]);
		instance->idle_error[k] =
			scale_error(&instance->scales[k], input->unassigned_cost[k]);
	}
	env_begin_phase(env, "first assignment");
	reduce(instance);
	return instance;
}

VaInstance *
instance_restrict(const VaInstance *instance, const Table *part)
{
	VaInstance *restricted = allocate(instance->env, false, *instance);

	restricted->source = part;
	restricted->part = NULL;
	restricted->n_forced = 0;
	restricted->n_seeds = 0;
	reduce(restricted);
	return restricted;
}

VaInstance *
instance_thin(const VaInstance *instance, const Table *part, int64_t *const capacity[2])
{
	VaInstance thinned = *instance;

	thinned.allow_partial = true;
	thinned.worker_units = 0;
	for (int side = WORKERS; side <= JOBS; side++)
	{
		thinned.given_capacity[side] = capacity[side];
		count_units(&thinned, side);
	}
	return instance_restrict(&thinned, part);
}

void
instance_free(VaInstance *instance)
{
	if (instance->part)
		table_free(instance->env, instance->part);
	arena_free(&instance->arena);
}

bool
va_instance_is_blocked(const VaInstance *instance)
{
	return instance->blocked;
}

bool
va_instance_repeat(const VaInstance *instance, int32_t *worker, int32_t *job)
{
	const Table *source = instance->source;

	for (int32_t w = 0; source->job && w < source->n_keys[WORKERS]; w++)
		for (int32_t pair = source->first[w] + 1; pair < source->first[w + 1]; pair++)
		{
			if (source->job[pair] == source->job[pair - 1])
			{
				*worker = w;
				*job = source->job[pair];
				return true;
			}
			env_tick(instance->env, 1);
		}
	return false;
}
