/*
 * assignment.c
 *	  Solving a weighted problem on few candidate pairs.
 *
 * The Hungarian method runs on about a dozen pairs a worker.  A pass over the
 * table then adds the pairs whose reduced cost is negative, and the two repeat
 * until there is none.  Candidates, flow and prices carry over to the next
 * weighting, which is usually close.
 */
#include "assignment.h"

bool
assigner_suits(const Form *form)
{
	bool suits = form_is_flat(form) && form_is_unit(form) && !form->bends.is_bent;

	for (const Nodes *nodes = form->sides; nodes < form->sides + 2; nodes++)
		for (int32_t v = 0; suits && v < nodes->count; v++)
			suits = nodes->least[v] == 0 || nodes->least[v] == nodes->most[v];
	return suits;
}

Assigner *
assigner_create(Oracle *oracle)
{
	const Form *form = oracle->form;
	const Table *table = form->table;
	Arena *arena = &oracle->arena;
	Assigner *assigner = TAKE(arena, Assigner, 1);
	int64_t n_workers = table->n_keys[WORKERS];

	/* With far more workers than jobs, a few candidates each are many for every job. */
	int32_t quota =
		table->n_keys[JOBS] < n_workers / TALL_TABLE ? TALL_CANDIDATES : CANDIDATES;
	int64_t n_candidates = quota * n_workers + 3 * (int64_t) form->most_units;

	*assigner = (Assigner){.oracle = oracle,
						   .has_all_pairs = table->n_pairs <= TUNED(2 * n_candidates, 8),
						   .quota = quota,
						   .crowd = (int32_t) MIN(2 * n_candidates, INT32_MAX),
						   .chosen_shares = TAKE_ZEROED(arena, double, form->n_costs),
						   .last_shares = TAKE_ZEROED(arena, double, form->n_costs)};
	bipartite_init(&assigner->net, arena, form, oracle->price, assigner->has_all_pairs);
	warm_starts_init(&assigner->warm_starts, arena, &assigner->net);
	if (!assigner->has_all_pairs)
		assigner->screen = screen_create(arena, form);
	assigner->has_few_keys = few_keys_suits(&assigner->net);
	return assigner;
}

void
assigner_free(Assigner *assigner)
{
	bipartite_free(&assigner->net);
	env_free(assigner->net.env, assigner->listed);
}

static inline double
share_of(const Oracle *oracle, int k)
{
	return oracle->weights[k] * oracle->form->scales[k].typical / oracle->typical;
}

static double
distance_from(const Oracle *oracle, const double *shares)
{
	double distance = 0;

	for (int k = 0; k < oracle->form->n_costs; k++)
		distance += fabs(share_of(oracle, k) - shares[k]);
	return distance;
}

static void
note_shares(const Oracle *oracle, double *shares)
{
	for (int k = 0; k < oracle->form->n_costs; k++)
		shares[k] = share_of(oracle, k);
}

/* Finds prices for the side that does not lead, or returns false. */
static bool
predict_prices(Assigner *assigner, bool is_far)
{
	const Oracle *oracle = assigner->oracle;
	Bipartite *net = &assigner->net;

	if (!is_far && warm_starts_interpolate(&assigner->warm_starts, net, oracle->weights))
		return true;
	if (!sample_suits(net) ||
		(!is_far && distance_from(oracle, assigner->last_shares) < NEAR_WEIGHTS))
		return !is_far;
	return sample_prices(assigner) || !is_far;
}

static void
choose_candidates(Assigner *assigner, bool cold)
{
	note_shares(assigner->oracle, assigner->chosen_shares);
	if (assigner->has_all_pairs)
		return;
	if (cold || assigner->net.lead == JOBS)
		pricing_guess_prices(assigner->oracle, !cold);

	/* The flow in use is an assignment, so the seeds need not stay. */
	if (assigner->net.n_arcs > assigner->crowd)
		bipartite_keep_flow(&assigner->net);
	candidates_add_best(assigner);
}

static void
solve_network(Assigner *assigner, bool cold)
{
	Oracle *oracle = assigner->oracle;
	Bipartite *net = &assigner->net;

	if (cold)
		prices_reset(net);
	else
		oracle_measure_noise(oracle);
	prices_restore(net, cold ? 0 : MAX(oracle->noise / 2, assigner->tolerance));
	if (assigner->has_few_keys)
		few_keys_complete(net);
	else if (!hungarian_complete(net, HUNGARIAN_PATIENCE * (int64_t) net->n_arcs +
										  HUNGARIAN_LEAST_PATIENCE))
		scaling_run(assigner);
	prices_tighten(net);
	oracle_measure_noise(oracle);
}

static void
solve_table(Assigner *assigner, bool cold)
{
	assigner->tolerance = 0;
	solve_network(assigner, cold);
	while (!assigner->has_all_pairs &&
		   candidates_add_violators(assigner, assigner_margin(assigner)) > 0)
		solve_network(assigner, false);
	slack_conclude(assigner);
}

void
assigner_solve(Assigner *assigner)
{
	const Oracle *oracle = assigner->oracle;
	Bipartite *net = &assigner->net;
	double distance = distance_from(oracle, assigner->chosen_shares);
	bool is_far = oracle->n_solves == 0 || distance > 4 * FAR_WEIGHTS ||
				  oracle->typical > 4 * assigner->last_typical ||
				  assigner->last_typical > 4 * oracle->typical;

	net->ordinary = ORDINARY_COST * oracle->typical;
	net->sides[WORKERS].idle_cost = oracle->idle_cost;

	bool cold = !predict_prices(assigner, is_far);

	if (is_far || distance > FAR_WEIGHTS || net->n_arcs > assigner->crowd)
		choose_candidates(assigner, cold);
	bipartite_weigh(net, oracle->factors);
	solve_table(assigner, cold);

	/*
	 * Bloated prices hide violators, so a fresh start may find arcs that call for
	 * another.
	 */
	for (int32_t n_arcs = -1; net->n_arcs > n_arcs && oracle_is_bloated(oracle);)
	{
		n_arcs = net->n_arcs;
		solve_table(assigner, true);
	}
	assigner->last_typical = oracle->typical;
	note_shares(oracle, assigner->last_shares);
	warm_starts_add(&assigner->warm_starts, net, oracle->weights);
}
