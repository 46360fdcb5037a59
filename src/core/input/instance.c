/*
 * instance.c
 *	  Taking the input in: its rows, capacities, groups and scales.
 */
#include "instance.h"

#include "pairs.h"
#include "core/vassign_ledger.h"

static const void *
keep(VaInstance *instance, const void *values, size_t size)
{
	void *copy = values ? arena_take(&instance->arena, size) : NULL;

	if (copy)
		env_copy(instance->env, copy, values, size);
	return copy;
}

/* Returns the side's capacity in all. */
static Units
keep_side(VaInstance *instance, int side, const VaSide *given)
{
	size_t size = (size_t) given->count * sizeof(int64_t);
	int64_t total = 0;
	Units units = 0;

	instance->capacity[side] = keep(instance, given->capacity, size);
	instance->least[side] = keep(instance, given->least, size);
	for (int32_t key = 0; key < given->count; key++)
	{
		int64_t capacity = capacity_of(given->capacity, key);

		total += MIN(capacity, INT64_MAX - total);
		units += (Units) capacity;
		env_tick_at(instance->env, key);
	}
	instance->total_capacity[side] = total;
	return units;
}

void
instance_keep_capacities(VaInstance *instance, const VaInput *input)
{
	Units units[2] = {keep_side(instance, WORKERS, &input->workers),
					  keep_side(instance, JOBS, &input->jobs)};

	for (int side = WORKERS; side <= JOBS; side++)
		instance->must_fill[side] =
			!input->allow_partial && !input->unassigned_cost && !instance->least[side] &&
			(instance->least[!side] ||
			 instance->total_capacity[side] <= instance->total_capacity[!side]);
	instance->wants_most_rows = input->allow_partial && !input->unassigned_cost;
	instance->has_quantities = input->has_quantities;
	instance->unassigned_cost = keep(instance, input->unassigned_cost,
									 (size_t) instance->n_costs * sizeof(double));
	instance->worker_units = input->unassigned_cost ? units[WORKERS] : 0;
	instance->most_terms = instance->worker_units +
						   (input->has_quantities ? MIN(units[WORKERS], units[JOBS]) : 0);
}

/* Before the rows are sorted, so that their order cannot depend on the ids. */
static void
rank_labels(VaPairs *pairs, Column *column, const int32_t *rank)
{
	Column ranked = {0};
	int32_t ranks[COLUMN_BATCH];

	for (int32_t start = 0; start < pairs->count; start += COLUMN_BATCH)
	{
		int count = MIN(COLUMN_BATCH, pairs->count - start);

		for (int i = 0; i < count; i++)
		{
			int32_t id = column_get_int(column, start + i);

			ranks[i] = id < 0 ? -1 : rank[id];
		}
		column_append_ints(pairs->env, &ranked, start, ranks, count);
		env_tick(pairs->env, count);
	}
	column_free(pairs->env, column);
	*column = ranked;
}

/* What is paid is a cost, or under maximize a gain that is lost. */
static void
measure_costs(VaInstance *instance, bool maximize)
{
	Extras *extras = &instance->extras;
	Arena scratch = {.env = instance->env};
	size_t width = (size_t) instance->n_costs;
	MoreRows prices = {extras->prices, extras->has_prices ? extras->count : 0,
					   extras->has_real_prices};
	double most_terms = instance->most_terms + extras->most_units;

	if (instance->pays_first)
	{
		instance->paid_scale = *scales_measure(
			&scratch, &(Table){.columns = &(Column){0}}, 0, 1, prices, most_terms);
		prices = (MoreRows){0};
	}

	double *rows = TAKE_ZEROED(&scratch, double, (prices.count + 1) * width);

	for (size_t i = 0; i < prices.count * width; i++)
	{
		rows[i] = extras->prices[i] *= maximize ? -1 : 1;
		env_tick_at(instance->env, (int64_t) i);
	}
	if (instance->unassigned_cost)
		memcpy(rows + prices.count * width, instance->unassigned_cost,
			   width * sizeof(double));

	Scale *scales =
		scales_measure(&instance->arena, instance->source, 0, instance->n_costs,
					   (MoreRows){rows, prices.count + 1, prices.are_real}, most_terms);

	for (int k = 0; maximize && k < instance->n_costs; k++)
		scales[k] = scale_negated(scales[k]);
	instance->scales = scales;
	arena_free(&scratch);
}

static VaInstance *
create_on(Env *env, const VaInput *input, const Table *table, const bool *const *drops)
{
	Arena arena = {.env = env, .lasts = true};
	VaInstance *instance = TAKE(&arena, VaInstance, 1);
	int n_costs = table->n_columns - input->n_attributes;

	*instance = (VaInstance){.env = env,
							 .arena = arena,
							 .kernels = kernels_choose(env->host->simd),
							 .input = *input,
							 .labelled = table,
							 .source = table,
							 .n_costs = n_costs,
							 .extras = {.n_prices = input->pays_first ? 1 : n_costs},
							 .totals_column = -1};
	instance_keep_capacities(instance, input);
	instance->most_terms += table->n_pairs;
	if (input->n_limits > 0 || input->totals_by || input->n_attributes > 0)
		instance_find_groups(instance, drops);
	instance->pays_first = input->pays_first && instance->extras.has_prices;
	measure_costs(instance, input->maximize);
	return instance;
}

VaInstance *
va_instance_create(const VaInput *input)
{
	VaPairs *pairs = input->pairs;
	Column *attributes = pairs->columns + pairs->n_columns - input->n_attributes;

	env_begin_phase(pairs->env, "preparing");
	for (int a = 0; a < input->n_attributes; a++)
		if (input->attributes[a].is_label && input->attributes[a].rank)
			rank_labels(pairs, &attributes[a], input->attributes[a].rank);

	VaInstance *instance = create_on(
		pairs->env, input, table_arrange(pairs, &input->workers, &input->jobs), NULL);

	instance->number_rows = pairs->number_rows;
	return instance;
}

VaInstance *
instance_vary(Env *env, const VaInstance *original, const VaInput *input,
			  const bool *const *drops)
{
	return create_on(env, input, original->labelled, drops);
}

static int32_t
first_place(const Table *source, int32_t worker, int32_t job)
{
	int32_t low = source->first[worker];

	for (int32_t high = source->first[worker + 1]; low < high;)
	{
		int32_t middle = low + (high - low) / 2;

		if (table_job(source, worker, middle) < job)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

VaRun
va_instance_places(const VaInstance *instance, int32_t worker, int32_t job)
{
	return (VaRun){first_place(instance->source, worker, job),
				   first_place(instance->source, worker, job + 1)};
}

int32_t
va_instance_row(const VaInstance *instance, int32_t place)
{
	return table_origin(instance->source, place);
}

double
va_instance_cost(const VaInstance *instance, const VaOptions *options, int32_t place)
{
	double cost = 0;

	for (int k = 0; k < instance->n_costs; k++)
		cost +=
			option_weight(options, k) * column_get(&instance->source->columns[k], place);
	return instance->input.maximize ? -cost : cost;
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

int32_t
va_instance_end_job(const VaInstance *instance, int32_t worker, bool highest)
{
	const Table *source = instance->source;

	if (table_degree(source, worker) == 0)
		return -1;
	return table_job(source, worker,
					 highest ? source->first[worker + 1] - 1 : source->first[worker]);
}

double
va_instance_highest(const VaInstance *instance, int attribute)
{
	Arena arena = {.env = instance->env};
	const Scale *scale = scales_measure(
		&arena, instance->source, instance->column_of[attribute], 1, (MoreRows){0}, 1);
	double highest = scale_out(scale, scale->highest);

	arena_free(&arena);
	return highest;
}

bool
va_instance_pays_first(const VaInstance *instance)
{
	return instance->pays_first;
}
