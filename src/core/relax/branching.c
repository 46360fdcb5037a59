/*
 * branching.c
 *	  Choosing the variable to split, by reliable pseudocosts (Achterberg, Koch and
 *	  Martin).
 *
 * The best raises the excess most on both sides, as estimated from what it has gained
 * before.  One with too short a record is probed: both sides are propagated and given a
 * few pivots.  Where the gains say nothing, the conflicts do.
 */
#include "linear.h"

typedef struct Chooser
{
	Linear *linear;
	double usual[2]; /* gain for a unit of distance, of the variables with a record */
	double slight;   /* a gain that does not count */
	double activity; /* the highest of a candidate */
	int32_t count;
	int32_t *candidates;
	double *scores; /* by variable */
} Chooser;

static inline double
distance_to(double value, int up)
{
	return up ? ceil(value) - value : value - floor(value);
}

static inline Literal
side_of(int32_t variable, double value, int up)
{
	return up ? (Literal){variable, LOWER, (Whole) ceil(value)}
			  : (Literal){variable, UPPER, (Whole) floor(value)};
}

/* A side that is closed has gained at least the room that there was. */
static inline double
gain_of(const Fork *fork, double excess)
{
	return excess < INFINITY ? MAX(excess - fork->excess, 0) : MAX(-fork->excess, 0);
}

void
linear_learn(Linear *linear, const Fork *fork, double excess)
{
	if (fork->variable < 0 || fork->version != linear->version ||
		!is_fractional(fork->value))
		return;

	Pseudocost *record = &linear->program->variables[fork->variable].pseudocost;
	int up = (double) linear->tree->domain.bounds[fork->variable][LOWER] > fork->value;
	double gain = gain_of(fork, excess) * linear->worth / distance_to(fork->value, up);

	/* With no incumbent the room says nothing. */
	if (excess == INFINITY && linear->tree->solver->collector->objective == INFINITY)
		return;
	record->count[up]++;
	record->gain[up] +=
		((float) MIN(gain, 1e30) - record->gain[up]) / (float) MIN(record->count[up], 16);
}

static int32_t
list_fractional(Linear *linear)
{
	const Lp *lp = &linear->lp;
	int32_t count = 0;

	for (int32_t position = 0; position < lp->n_rows; position++)
	{
		int32_t j = lp->basis[position];

		if (j < linear->program->n_variables && is_fractional(lp->value[j]) &&
			!variable_is_miss(linear->program, j) &&
			lp->value[j] > (double) linear->tree->domain.bounds[j][LOWER] &&
			lp->value[j] < (double) linear->tree->domain.bounds[j][UPPER])
			linear->index[count++] = j;
	}
	env_tick(lp->env, lp->n_rows + 16 * (int64_t) count);
	return count;
}

static double
estimate(const Chooser *chooser, int32_t j, int up)
{
	const Linear *linear = chooser->linear;
	const Pseudocost *record = &linear->program->variables[j].pseudocost;

	return distance_to(linear->lp.value[j], up) * (record->count[up] > 0
													   ? record->gain[up] / linear->worth
													   : chooser->usual[up]);
}

static double
score_of(const Chooser *chooser, int32_t j, const double gains[2])
{
	double activity = chooser->linear->tree->domain.activity[j] / chooser->activity;

	return MAX(gains[0], chooser->slight) * MAX(gains[1], chooser->slight) *
		   (1 + activity);
}

static void
rank_candidates(Chooser *chooser)
{
	const Linear *linear = chooser->linear;

	for (int up = 0; up < 2; up++)
	{
		double sum = 0;
		int32_t count = 0;

		for (int32_t i = 0; i < chooser->count; i++)
		{
			const Pseudocost *record =
				&linear->program->variables[chooser->candidates[i]].pseudocost;

			sum += record->gain[up] / linear->worth;
			count += record->count[up] > 0;
			chooser->activity = MAX(
				chooser->activity, linear->tree->domain.activity[chooser->candidates[i]]);
		}
		chooser->usual[up] = sum > 0 ? sum / count : linear->resolution;
	}
	chooser->slight =
		1e-3 * MAX(linear->resolution, MIN(chooser->usual[0], chooser->usual[1]));
	for (int32_t i = 0; i < chooser->count; i++)
	{
		int32_t j = chooser->candidates[i];

		chooser->scores[j] =
			score_of(chooser, j,
					 (double[]){estimate(chooser, j, 0), estimate(chooser, j, 1)}) *
			(1 + 0.01 * MIN(distance_to(linear->lp.value[j], 0),
							distance_to(linear->lp.value[j], 1)));
	}
	sort_items(linear->lp.env, chooser->candidates, chooser->count, higher_precedes,
			   chooser->scores);
}

/* Returns the side's excess, which is infinite only if it is proven to be closed. */
static double
probe(Linear *linear, const Fork *fork, int up)
{
	Domain *domain = &linear->tree->domain;
	Lp *lp = &linear->lp;
	double excess = INFINITY;

	domain_decide(domain, side_of(fork->variable, fork->value, up));
	if (domain_propagate(domain, false))
	{
		linear_follow_domain(linear);

		LpStatus status = lp_solve(lp, linear->cutoff, PROBING_PIVOTS, INT64_MAX);

		if ((status != LP_CUT_OFF && status != LP_INFEASIBLE) ||
			linear_leaves_room(linear))
			excess = fork->excess + lp->objective - linear->probed_objective;
		lp_restore(lp, linear->probed_state);
		if (!lp->has_factor)
		{
			lp_refresh(lp);
			lp_save(lp, linear->probed_state);
		}
	}
	linear_learn(linear, fork, excess);
	domain_backtrack(domain, domain->level - 1);
	return excess;
}

static bool
probing_pays(const Linear *linear, int32_t j)
{
	const Pseudocost *record = &linear->program->variables[j].pseudocost;
	const Env *env = linear->lp.env;

	return MIN(record->count[0], record->count[1]) < RELIABLE_RECORD &&
		   part_is_on(env, PART_STRONG_BRANCHING) && !env->expired &&
		   linear->probing_work <
			   PROBING_SHARE * (double) (env->work - linear->first_work) +
				   PROBING_START * (double) linear->program->n_entries;
}

/* Returns whether it has narrowed the variable. */
static bool
probe_both_sides(Chooser *chooser, const Fork *fork, double gains[2])
{
	Linear *linear = chooser->linear;
	Env *env = linear->lp.env;
	Part outer = part_enter(env, PART_STRONG_BRANCHING);
	int64_t start = env->work;
	bool narrows = false;

	for (int up = 1; up >= 0 && !narrows; up--)
	{
		double excess = probe(linear, fork, up);

		gains[up] = gain_of(fork, excess);
		narrows = excess == INFINITY;
		if (narrows)
			domain_change(&linear->tree->domain,
						  side_of(fork->variable, fork->value, !up), UNEXPLAINED);
	}
	PART_COUNT(env, n_steps, narrows);
	linear->probing_work += env->work - start;
	part_leave(env, outer);
	return narrows;
}

Verdict
linear_branch(Linear *linear, Literal *split)
{
	Lp *lp = &linear->lp;
	Chooser chooser = {.linear = linear,
					   .activity = 1e-100,
					   .count = list_fractional(linear),
					   .candidates = linear->index,
					   .scores = linear->value};
	double excess = linear_excess(linear);
	double best_score = -1;
	bool is_saved = false;

	rank_candidates(&chooser);
	for (int32_t i = 0, n_idle = 0; i < chooser.count && n_idle < PROBING_LOOKAHEAD;
		 i++, n_idle++)
	{
		int32_t j = chooser.candidates[i];
		Fork fork = {j, lp->value[j], excess, linear->version, false};
		double gains[2] = {estimate(&chooser, j, 0), estimate(&chooser, j, 1)};

		if (probing_pays(linear, j))
		{
			if (!is_saved)
			{
				linear->probed_objective = lp->objective;
				lp_save(lp, RESERVE(lp->env, linear->probed_state, lp_state_size(lp)));
			}
			is_saved = true;
			if (probe_both_sides(&chooser, &fork, gains))
				return NODE_OPEN;
			chooser.scores[j] = score_of(&chooser, j, gains);
		}
		if (chooser.scores[j] <= best_score)
			continue;
		best_score = chooser.scores[j];
		*split =
			side_of(j, fork.value,
					domain_range(&linear->tree->domain, j) == 1 || gains[1] <= gains[0]);
		n_idle = -1;
	}
	return chooser.count > 0 ? NODE_SPLIT : NODE_CLOSED;
}

/*
 * The variable nearest to its next whole value goes up.  Noise makes each dive its own.
 */
Verdict
linear_dive(Linear *linear, Literal *split)
{
	int32_t count = list_fractional(linear);
	double best = INFINITY;

	for (int32_t i = 0; i < count; i++)
	{
		int32_t j = linear->index[i];
		double noise =
			scramble_below((uint64_t) linear->first_work + (uint64_t) j, 1024) / 1024.0;
		double distance = distance_to(linear->lp.value[j], 1) + DIVING_NOISE * noise;

		if (distance < best)
		{
			best = distance;
			*split = side_of(j, linear->lp.value[j], 1);
		}
	}
	return count > 0 ? NODE_SPLIT : NODE_CLOSED;
}
