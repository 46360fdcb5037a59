/*
 * kit_messages.c
 *	  The notices and errors of vassign_kits.
 */
#include "postgres.h"

#include "kit_messages.h"
#include "pg/problem/messages.h"

static void
notice_parts(const Problem *problem, const VaKits *kits)
{
	const Reader *reader = &problem->reader;
	long long n_left_out = reader->n_rows - reader->n_pairs;

	if (n_left_out > 0)
		ereport(NOTICE,
				errmsg_plural("%lld row with a NULL value is left out",
							  "%lld rows with a NULL value are left out", n_left_out,
							  n_left_out),
				errhint("To count such a value as 0, use coalesce() in the source."));
	if (kits->shared_key >= 0)
		ereport(NOTICE,
				errmsg("part \"%s\" is in more than one bin",
					   keyorder_label(&problem->keys[PART], kits->shared_key)),
				errdetail(
					"A key that stands in two bins is two parts, and both can be used."));
}

static void
raise_short_bin(const Problem *problem, const VaKits *kits)
{
	const KitOptions *options = &problem->options.kits;
	const Layout *layout = problem->reader.layout;
	int count = Max(options->count, 1);

	ereport(
		ERROR, errcode(ERRCODE_NO_ASSIGNMENT),
		layout->keys[BIN].name && problem->keys[BIN].count > 0
			? errmsg("bin \"%s\" has too few parts",
					 keyorder_label(&problem->keys[BIN], kits->culprit))
			: errmsg("%s has too few parts", layout->label),
		errdetail_plural("It has %d, and %d kit of size %d needs %lld.",
						 "It has %d, and %d kits of size %d need %lld.", count,
						 kits->n_parts, count, options->size,
						 (long long) count * options->size),
		kits->n_parts >= options->size
			? errhint(
				  "Ask for fewer kits, or leave that option out for as many as there can be.")
			: errhint(
				  "Add parts, or lower size.  Every kit takes parts from every bin."));
}

void
kit_report(const Problem *problem, const VaKits *kits)
{
	notice_parts(problem, kits);
	if (kits->status == VA_BLOCKED)
		raise_short_bin(problem, kits);
	if (kits->status == VA_OVERFLOW)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("the sums of value \"%s\" are out of range for double precision",
					   reader_cost_name(&problem->reader, kits->culprit)),
				errhint("Scale the values or the weights down."));
	if (kits->status == VA_UNKNOWN)
		ereport(
			ERROR, errcode(ERRCODE_NONE_FOUND),
			errmsg("no kit within the tolerance was found for %s",
				   problem->reader.layout->label),
			errdetail("The search ended without a proof that there is none."),
			errhint(
				"Raise time_limit or tolerance.  Goal \"worst\" with kits => 1 shows how near a kit can come."));
	raise_if_faulty(problem, kits->status, kits->culprit);
	notice_early_stop(
		problem,
		&(VaSolution){.status = kits->status,
					  .stop = kits->status == VA_OPTIMAL ? VA_STOP_NONE : kits->stop,
					  .objective = kits->objective,
					  .bound = kits->bound,
					  .gap = kits->gap});
}
