/*
 * prover.c
 *	  The regions that each goal asks about.
 *
 * A try that runs out of work is followed by one that aims lower, with more work.  So the
 * bound rises even where the proof is out of reach.
 */
#include "prover.h"

#define DEEPEST_SPLIT 200 /* of a region; the stack must hold it */

typedef enum Outcome
{
	TRY_FOUND,
	TRY_REFUTED,
	TRY_UNFINISHED
} Outcome;

Prover
prover_create(Arena *arena, Record *record)
{
	const Stock *stock = record->stock;
	Prover prover = {.record = record,
					 .packer = packer_create(arena, stock),
					 .region = {TAKE(arena, double, stock->n_values),
								TAKE(arena, double, stock->n_values), INFINITY},
					 .share = 1};

	for (int k = 0; k < stock->n_values; k++)
	{
		prover.region.low[k] = -INFINITY;
		prover.region.high[k] = INFINITY;
	}
	prover.next_work =
		(int64_t) MIN(packer_least_work(&prover.packer) + FIRST_PROVING, 0x1p60);
	return prover;
}

/* Returns a count that no batch within the region passes. */
static int32_t
pack(Prover *prover, int32_t least, int64_t last_work)
{
	Packer *packer = &prover->packer;
	int64_t work = last_work - packer->env->work;

	if (packer_pairs(packer))
		return pairing_pack(packer, &prover->region);
	return packer->stock->goal == VA_KITS_SPREAD
			   ? alike_pack(packer, &prover->region, prover->aim, work)
			   : cover_pack(packer, &prover->region, least, work);
}

static Outcome
fill_region(Prover *prover, int64_t last_work)
{
	int32_t n_kits = prover->record->stock->n_kits;

	if (pack(prover, n_kits, last_work) < n_kits)
		return TRY_REFUTED;
	if (prover->packer.found.count < n_kits)
		return TRY_UNFINISHED;
	record_offer(prover->record, &prover->packer.found);
	return TRY_FOUND;
}

/*
 * A matching knows no spread.  If its batch has too wide a sum, there is a place in
 * between such that a narrow batch either is all above it, or reaches at most the spread
 * beyond it.
 */
static Outcome
narrow_spread(Prover *prover, int64_t last_work, int depth)
{
	const Record *record = prover->record;
	const Stock *stock = record->stock;
	Outcome outcome =
		depth == DEEPEST_SPLIT || record->env->work > last_work || record->env->expired
			? TRY_UNFINISHED
			: fill_region(prover, last_work);
	double spread = prover->aim;
	int widest = 0;

	if (outcome != TRY_FOUND || record->objective <= spread)
		return outcome;
	for (int k = 1; k < stock->n_values; k++)
		if (record->highest[k] - record->lowest[k] >
			record->highest[widest] - record->lowest[widest])
			widest = k;

	double *low = &prover->region.low[widest];
	double *high = &prover->region.high[widest];
	double ends[2] = {*low, *high};
	double place = record->lowest[widest] +
				   (record->highest[widest] - record->lowest[widest] - spread) / 2;

	place = stock->is_whole ? floor(place) : place;
	*high = MIN(place + spread + prover->packer.rounding[widest], ends[1]);
	outcome = narrow_spread(prover, last_work, depth + 1);
	*high = ends[1];
	if (outcome != TRY_REFUTED)
		return outcome;
	*low = nextafter(place, INFINITY);
	outcome = narrow_spread(prover, last_work, depth + 1);
	*low = ends[0];
	return outcome;
}

/* If all rows are used, the best batch has the mean between its ends, as any other has.
 */
static void
centre_region(Prover *prover, double spread)
{
	Record *record = prover->record;
	const Stock *stock = record->stock;

	if (stock_n_rows(stock) > (int64_t) stock->n_kits * stock->n_slots)
		return;
	record_offer(record, &record->best);
	for (int k = 0; k < stock->n_values; k++)
	{
		prover->region.low[k] =
			record->lowest[k] - spread - 2 * prover->packer.rounding[k];
		prover->region.high[k] =
			record->highest[k] + spread + 2 * prover->packer.rounding[k];
	}
}

static Outcome
try_objective(Prover *prover, int64_t last_work)
{
	Record *record = prover->record;
	double aim = record->wanted - (1 - prover->share) * (record->wanted - record->bound);
	Outcome outcome;

	if (record->stock->goal == VA_KITS_SPREAD)
	{
		prover->aim = aim = record->stock->is_whole ? floor(aim) : aim;
		centre_region(prover, aim);
		outcome = narrow_spread(prover, last_work, 0);
	}
	else
	{
		prover->region.most_error = aim;
		outcome = fill_region(prover, last_work);
	}
	if (outcome == TRY_REFUTED)
		record_rule_out(record, aim);
	return outcome;
}

static Outcome
try_yield(Prover *prover, int64_t last_work)
{
	Record *record = prover->record;

	prover->region.most_error = record->stock->tolerance;

	int32_t most = pack(prover, record->best.count + 1, last_work);

	record_offer(record, &prover->packer.found);
	record_raise_bound(record, -MAX(most, record->best.count));
	return record_is_proven(record) ? TRY_REFUTED : TRY_UNFINISHED;
}

void
prover_take_turn(Prover *prover, int64_t mixing_work)
{
	Record *record = prover->record;
	Env *env = record->env;
	bool pairs = packer_pairs(&prover->packer);
	bool is_within_reach =
		pairs || prover->packer.n_fronts * prover->packer.n_backs < FEW_KITS;

	while (!record_is_proven(record) && !env->expired &&
		   (double) prover->work + (double) prover->next_work / 2 <
			   (is_within_reach ? SURE_PROVING_SHARE : PROVING_SHARE) *
				   (double) mixing_work)
	{
		int64_t start = env->work;

		if (pairs && prover->work == 0)
			batch_copy(env, record->stock, &prover->packer.found, &record->best);

		Outcome outcome = (record->stock->goal == VA_KITS_YIELD
							   ? try_yield
							   : try_objective)(prover, start + prover->next_work);

		prover->work += env->work - start + 1000;
		prover->share = outcome == TRY_REFUTED ? MIN(2 * prover->share, 1)
											   : MAX(prover->share / 2, 0.125);
		if (outcome == TRY_UNFINISHED)
			prover->next_work += prover->next_work;
	}
}
