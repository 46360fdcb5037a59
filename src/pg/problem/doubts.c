/*
 * doubts.c
 *	  Messages about input that has an answer, but may not mean what the user thinks.
 */
#include "postgres.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/builtins.h"

#include "doubts.h"
#include "pg/input/matrix.h"
#include "pg/input/similar.h"

static bool
is_first_time(Layout *layout, Remark remark)
{
	bool is_first = !(layout->remarks_made & remark);

	layout->remarks_made |= remark;
	return is_first;
}

void
warn_of_matrix(const Problem *problem)
{
	const Layout *layout = problem->reader.layout;

	if (problem->reader.n_rows > 1 &&
		matrix_is_likely(&layout->matrix, problem->reader.n_rows, problem->reader.keys))
		ereport(
			WARNING, errmsg("%s looks like a matrix", layout->label),
			errdetail("A source has one row for each pair, so the values in column "
					  "\"%s\" were taken as jobs.  If they are, name it in job_column.",
					  layout->keys[JOB].name),
			matrix_errhint(&layout->matrix));
}

void
notice_repeated_pair(const Problem *problem)
{
	const KeyColumn *columns = problem->reader.layout->keys;
	int32 worker;
	int32 job;

	if ((columns[WORKER].origin != KEY_BY_OPTION ||
		 columns[JOB].origin != KEY_BY_OPTION) &&
		va_instance_repeat(problem->instance, &worker, &job))
		ereport(NOTICE,
				errmsg("the keys \"%s\" and \"%s\" repeat a pair", columns[WORKER].name,
					   columns[JOB].name),
				errdetail(
					"Several rows have worker \"%s\" and job \"%s\".  They are taken as "
					"alternatives.",
					keyorder_label(&problem->keys[WORKER], worker),
					keyorder_label(&problem->keys[JOB], job)),
				errhint("Confirm or change the keys with worker_column and job_column."));
}

void
warn_of_similar_keys(Problem *problem)
{
	Layout *layout = problem->reader.layout;

	for (Side side = WORKER; side <= JOB; side++)
	{
		Remark remark = side == WORKER ? REMARK_SIMILAR_WORKERS : REMARK_SIMILAR_JOBS;
		const KeyOrder *keys = &problem->keys[side];

		if ((layout->remarks_made & remark) || keys->count < 2)
			continue;

		SimilarKeys similar = similar_keys_index(keys, &problem->host);
		const int32 *ranks = similar.pair;

		similar_keys_free(&similar);
		if (similar.has_pair && is_first_time(layout, remark))
		{
			const char *column = quote_identifier(layout->keys[side].name);

			ereport(
				WARNING,
				errmsg("%ss \"%s\" and \"%s\" differ only in letter case or outer blanks",
					   layout_side_name(layout, side), keyorder_label(keys, ranks[0]),
					   keyorder_label(keys, ranks[1])),
				errdetail("They are taken as two %ss.", layout_side_name(layout, side)),
				errhint("If they are one, select lower(trim(%s)).  If they are two, "
						"select %s COLLATE \"C\".",
						column, column));
		}
	}
}

static bool
may_cancel(const Problem *problem, int k)
{
	const LargeCosts *large = &problem->reader.large[k];
	const double *unassigned = problem->options.unassigned_cost.values;

	for (int negative = 0; negative < 2; negative++)
		if (large->least_rounded[negative] > 0 &&
			(large->occur[!negative] ||
			 (unassigned && (negative ? 1 : -1) * unassigned[k] >= LARGE_NUMBER)))
			return true;
	return false;
}

static void
notice_rounding(const Problem *problem, int k, const char *consequence)
{
	ereport(NOTICE,
			errmsg("%s \"%s\" has values that were rounded to double precision",
				   layout_cost_word(problem->reader.layout),
				   reader_cost_name(&problem->reader, k)),
			errdetail("%s  The answer holds for the rounded values.", consequence),
			errhint("Take off what the large values have in common, so that 15 digits "
					"are enough."));
}

void
notice_cancelling_costs(const Problem *problem)
{
	for (int k = 0; problem->reader.large && k < problem->n_costs; k++)
		if (may_cancel(problem, k))
			notice_rounding(problem, k,
							"Large values of both signs can cancel, and leave only the "
							"digits that were lost.");
}

/* A huge cost that only says "avoid" matters once it is chosen. */
void
notice_rounded_totals(const Problem *problem, const VaAssignment *chosen)
{
	for (int k = 0; problem->reader.large && k < problem->n_costs; k++)
	{
		double total = chosen->totals[k];
		double least = problem->reader.large[k].least_rounded[total < 0];

		if (least >= 0x1p53 && fabs(total) >= least / 2 && !may_cancel(problem, k))
			notice_rounding(
				problem, k,
				"They are too large to tell neighbouring whole numbers apart.");
	}
}

void
notice_unequal_sides(const Problem *problem, VaStatus status)
{
	const Options *options = &problem->options;
	const double room[2] = {problem->capacities[WORKER].room,
							problem->capacities[JOB].room};
	Side filled = room[JOB] < room[WORKER] ? JOB : WORKER;
	Side other = other_side(filled);

	if (options->capacity[WORKER].is_given && options->capacity[JOB].is_given &&
		!options->allow_partial && !options->unassigned_cost.values &&
		!problem_has_ranges(problem) && room[WORKER] != room[JOB] &&
		status != VA_BLOCKED &&
		is_first_time(problem->reader.layout, REMARK_UNEQUAL_SIDES))
		ereport(
			NOTICE,
			errmsg(
				"the %ss are used in full, and %.0f of the %ss' %.0f places stay empty",
				side_name(filled), room[other] - room[filled], side_name(other),
				room[other]),
			errdetail("The side with less capacity is the one that is filled."),
			errhint("A range decides it: give the side that may have room left a "
					"capacity such as '0..3'."));
}

/*
 * An inventory may list more than a problem uses, but not a demand that is taken as met.
 */
void
notice_absent_keys(const Problem *problem)
{
	for (Side side = WORKER; side <= JOB; side++)
	{
		const Capacities *own = &problem->capacities[side];
		const Capacities *other = &problem->capacities[other_side(side)];

		if (own->absent_key && !own->has_ranges && !problem->options.allow_partial &&
			!problem->options.unassigned_cost.values &&
			(other->has_ranges ||
			 (problem->options.has_quantities && own->room <= other->room)))
			ereport(
				NOTICE,
				errmsg("%s \"%s\" has no row in %s, so its capacity of %lld is left out",
					   side_name(side), own->absent_key, problem->reader.layout->label,
					   (long long) own->absent_amount),
				errhint(
					"To make that an error, give %s_capacity three columns: key, least "
					"and most.",
					side_name(side)));
	}
}

/* The default capacity suits an assignment, but seldom goes with quantities. */
void
notice_single_units(const Problem *problem)
{
	const Options *options = &problem->options;
	Side missing = options->capacity[WORKER].is_given ? JOB : WORKER;

	if (options->has_quantities && !options->capacity[missing].is_given &&
		options->capacity[other_side(missing)].is_given)
		ereport(NOTICE,
				errmsg("each %s has one unit, since %s_capacity is not given",
					   side_name(missing), side_name(missing)),
				errhint("For any quantity, pass '0..'."));
}

void
notice_nothing_chosen(const Problem *problem, const VaSolution *solution)
{
	if (solution->assignment.count == 0 && problem_has_pairs(problem) &&
		problem->capacities[WORKER].has_ranges && problem->capacities[JOB].has_ranges &&
		!problem->options.allow_partial && !problem->options.unassigned_cost.values &&
		is_first_time(problem->reader.layout, REMARK_NOTHING_CHOSEN))
		ereport(
			NOTICE, errmsg("no row is chosen"),
			errdetail("With ranges on both sides any number of rows may be, and no other "
					  "number was found to be better than none."),
			errhint(
				"Give one side a plain capacity to fill it, or a least above 0; or pass "
				"allow_partial => true for as many rows as possible."));
}

void
notice_unassigned_reward(Problem *problem)
{
	const Vector *cost = &problem->options.unassigned_cost;

	for (int k = 0; problem->options.maximize && k < cost->length; k++)
		if (cost->values[k] > 0 && is_first_time(problem->reader.layout, REMARK_REWARD))
			ereport(NOTICE, errmsg("unassigned_cost rewards a worker who stays out"),
					errdetail("It is added to the totals, which maximize makes large."),
					errhint("For a penalty, make it negative."));
}

/* Does each row have the lower key on the same side, as after "a.id < b.id"? */
static bool
keys_are_ordered(const Problem *problem, bool is_rising)
{
	const KeyOrder *keys = problem->keys;

	for (int32 worker = 0; worker < keys[WORKER].count; worker++)
	{
		int32 job = va_instance_end_job(problem->instance, worker, !is_rising);
		int sign = job < 0 ? 0
						   : key_compare(keys[WORKER].type, keys[WORKER].keys[worker],
										 keys[JOB].keys[job]);

		CHECK_FOR_INTERRUPTS();
		if (job >= 0 && (is_rising ? sign >= 0 : sign <= 0))
			return false;
	}
	return true;
}

static bool
has_limit_on_elements(const Problem *problem)
{
	const ListCell *cell;
	bool has = false;

	foreach (cell, problem->limits)
	{
		const LimitSource *limit = lfirst(cell);

		for (int i = 0; i < limit->n_by + limit->n_each; i++)
		{
			const GroupColumn *column =
				i < limit->n_by ? &limit->columns[i] : &limit->each[i - limit->n_by];

			has |= column->contents && !column->contents->range_type;
		}
	}
	return has;
}

void
notice_one_pool(Problem *problem, const VaAssignment *chosen)
{
	const KeyOrder *keys = problem->keys;
	const KeyType *types[2] = {keys[WORKER].type, keys[JOB].type};

	if (chosen->count < 2 || problem->clouds || types[WORKER]->oid != types[JOB]->oid ||
		types[WORKER]->order.ssup_collation != types[JOB]->order.ssup_collation ||
		!(keys_are_ordered(problem, true) || keys_are_ordered(problem, false)) ||
		has_limit_on_elements(problem))
		return;

	bool *is_chosen = host_alloc_zeroed(&problem->host, keys[WORKER].count, sizeof(bool));

	for (int32 i = 0; i < chosen->count; i++)
		is_chosen[chosen->choices[i].worker] = true;
	for (int32 i = 0; i < chosen->count; i++)
	{
		int32 worker =
			keyorder_find(&keys[WORKER], keys[JOB].keys[chosen->choices[i].job]);

		if (worker < 0 || !is_chosen[worker])
			continue;
		if (is_first_time(problem->reader.layout, REMARK_ONE_POOL))
			ereport(
				NOTICE,
				errmsg("\"%s\" is used both as a worker and as a job",
					   keyorder_label(&keys[WORKER], worker)),
				errdetail(
					"The rows look like pairs from one pool, but the two sides are counted apart."),
				errhint(
					"To use each once, add ARRAY[%s, %s] AS members to the source, and pass limits => "
					"ARRAY['SELECT true AS each_members, 1 AS at_most'] with allow_partial => true.",
					quote_identifier(problem->reader.layout->keys[WORKER].name),
					quote_identifier(problem->reader.layout->keys[JOB].name)));
		return;
	}
}
