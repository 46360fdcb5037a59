/*
 * options_kits.c
 *	  The options of vassign_kits, and the rules that relate them.
 */
#include "postgres.h"

#include <math.h>

#include "options_table.h"
#include "pg/base/side.h"

static const char *const goals[] = {[VA_KITS_WORST] = "worst",
									[VA_KITS_SPREAD] = "spread",
									[VA_KITS_YIELD] = "yield",
									NULL};

static const char *const norms[] = {[VA_NORM_MAX] = "max", [VA_NORM_RMS] = "rms", NULL};

static const Option kit_table[] = {
	{"part_column", KIT_OPTIONS, OPTION_TEXT, FIELD(key_column[PART]), NULL},
	{"bin_column", KIT_OPTIONS, OPTION_TEXT, FIELD(key_column[BIN]), NULL},
	{"value_columns", KIT_OPTIONS, OPTION_COLUMNS, FIELD(cost_columns), NULL},
	{"size", KIT_OPTIONS, OPTION_COUNT, FIELD(kits.size), NULL},
	{"kits", KIT_OPTIONS, OPTION_COUNT, FIELD(kits.count), NULL},
	{"goal", KIT_OPTIONS, OPTION_CHOICE, FIELD(kits.goal), goals},
	{"norm", KIT_OPTIONS, OPTION_CHOICE, FIELD(kits.norm), norms},
	{"target", KIT_OPTIONS, OPTION_VECTOR, FIELD(kits.target), NULL},
	{"weights", KIT_OPTIONS, OPTION_VECTOR, FIELD(weights), NULL},
	{"tolerance", KIT_OPTIONS, OPTION_FRACTION, FIELD(kits.tolerance), NULL},
	{"time_limit", KIT_OPTIONS, OPTION_DURATION, FIELD(time_limit), NULL},
	{"max_gap", KIT_OPTIONS, OPTION_FRACTION, FIELD(max_gap), NULL},
	{"good_enough", KIT_OPTIONS, OPTION_OBJECTIVE, FIELD(good_enough), NULL},
	{"params", KIT_OPTIONS, OPTION_PARAMS, FIELD(params), NULL},
	{0}};

Options
options_for_kits(FunctionCallInfo fcinfo, int first)
{
	Options options = default_options;
	const KitOptions *kits = &options.kits;

	options.table = kit_table;
	options.kits = (KitOptions){.size = 1, .count = -1, .tolerance = NAN};
	options_read_arguments(&options, fcinfo, first, KIT_OPTIONS);
	options_finish(&options);
	if (kits->goal == VA_KITS_SPREAD &&
		(kits->target.values || kits->norm != VA_NORM_MAX))
		bad_option(
			errmsg("%s cannot be used with goal \"spread\"",
				   kits->target.values ? "target" : "norm"),
			errhint(
				"That goal brings the kits' sums near each other.  To bring them near a target, use goal \"worst\"."));
	if (kits->goal == VA_KITS_YIELD && isnan(kits->tolerance))
		bad_option(errmsg("goal \"yield\" needs a tolerance"),
				   errhint("It is the largest error that a kit may have."));
	if (kits->goal != VA_KITS_YIELD && !isnan(kits->tolerance))
		bad_option(
			errmsg("tolerance cannot be used with goal \"%s\"", goals[kits->goal]),
			errhint(
				"For the most kits within it, pass goal => 'yield'.  To stop once all are, pass it as good_enough."));
	return options;
}

VaKitOptions
options_for_core_kits(const Options *options)
{
	const KitOptions *kits = &options->kits;

	return (VaKitOptions){.size = kits->size,
						  .n_kits = kits->count,
						  .goal = (VaKitGoal) kits->goal,
						  .norm = (VaNorm) kits->norm,
						  .target = kits->target.values,
						  .weights = options->weights.values,
						  .tolerance = isnan(kits->tolerance) ? 0 : kits->tolerance,
						  .time_limit = options->time_limit,
						  .max_gap = options->max_gap,
						  .good_enough = options->good_enough.values};
}
