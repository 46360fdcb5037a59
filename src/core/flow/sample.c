/*
 * sample.c
 *	  First prices for a side of large capacities, from a sample of the other.
 *
 * Such prices are those at which each key draws its share of the crowd, and a
 * part of the crowd shows them nearly as well as the whole.
 */
#include "assignment.h"
#include "core/model/build.h"

typedef struct Sample
{
	int side;
	const Units *capacity; /* of that side; 0 outside the sample */
} Sample;

static bool
is_in_sample(const void *context, int32_t worker, int32_t job, int32_t pair)
{
	const Sample *sample = context;

	(void) pair;
	return sample->capacity[sample->side == WORKERS ? worker : job] > 0;
}

/*
 * Draws the leading keys, and shares their units out among the others.  Returns
 * false if a few large keys make the sample most of the whole.
 */
static bool
thin_capacities(const Bipartite *net, Units *capacity[2])
{
	const Side *lead = &net->sides[net->lead];
	const Side *far = &net->sides[!net->lead];
	uint64_t seed = (uint64_t) far->n_listed << 32;
	double units = 0;
	double drawn = 0;
	double due = 0.5;

	for (int32_t v = 0; v < lead->count; v++)
	{
		bool is_drawn = scramble_below(seed + (uint64_t) v, SAMPLE_THINNING) == 0;

		capacity[net->lead][v] = is_drawn ? lead->keys[v].capacity : 0;
		units += lead->keys[v].capacity;
		drawn += capacity[net->lead][v];
		env_tick_at(net->env, v);
	}
	for (int32_t v = 0; v < far->count; v++)
	{
		due += far->keys[v].capacity * (drawn / units);
		capacity[!net->lead][v] = floor(due);
		due -= floor(due);
		env_tick_at(net->env, v);
	}
	return drawn <= units / 2;
}

bool
sample_suits(const Bipartite *net)
{
	const Side *far = &net->sides[!net->lead];

	return far->n_listed / SAMPLE_LEAST_CAPACITY >= far->count && far->count > 0 &&
		   net->sides[net->lead].count / SAMPLE_LEAST_CAPACITY >= far->count;
}

/* The sample's own solve may sample again; each level is a fraction of the last. */
bool
sample_prices(Assigner *assigner)
{
	const Oracle *oracle = assigner->oracle;
	Bipartite *net = &assigner->net;
	Side *far = &net->sides[!net->lead];
	Arena arena = {.env = net->env};
	Units *capacity[2] = {TAKE(&arena, Units, net->sides[WORKERS].count),
						  TAKE(&arena, Units, net->sides[JOBS].count)};
	Sample sample = {net->lead, capacity[net->lead]};

	if (!thin_capacities(net, capacity))
	{
		arena_free(&arena);
		return false;
	}

	Table *part = table_part(net->env, oracle->form->table, is_in_sample, &sample);
	Form *thinned = form_thin(oracle->form, part, capacity);
	Oracle *small = oracle_create(thinned);

	oracle_solve(small, oracle->weights);
	for (int32_t v = 0; v < far->count; v++)
	{
		far->price[v] = small->price[!net->lead][v];
		env_tick_at(net->env, v);
	}
	oracle_free(small);
	form_free(thinned);
	table_free(net->env, part);
	arena_free(&arena);
	return true;
}
