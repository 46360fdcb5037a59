/*
 * short_way.c
 *	  Deciding on the short way, and leaving it wherever its meaning would be in doubt.
 */
#include "postgres.h"

#include <math.h>

#include "short_way.h"

#define EXPLAINED_PAIRS 1e6 /* up to which a join is read to say why it fails */

static const char *
miss_of_options(const Options *options)
{
	if (!options->wants_one_best)
		return "This function needs all pairs.";
	if (options->maximize || options->totals_by != NIL)
		return psprintf("The option %s is given.",
						options->maximize ? "maximize" : "totals_by");
	if (options->goal == VA_GOAL_BOTTLENECK || options->goal == VA_GOAL_ABSOLUTE)
		return psprintf("The goal is \"%s\".", options_goal_name(options));
	if (options->unassigned_cost.values &&
		fabs(options->unassigned_cost.values[0]) > VA_LARGEST_AXIS)
		return "unassigned_cost is beyond 1e100.";
	return NULL;
}

ShortWay *
short_way_open(Problem *problem, const Source *source, List **relids)
{
	ShortWay *way = palloc(sizeof(ShortWay));

	*way = (ShortWay){.problem = problem, .source = source};
	if (!source->rewritten)
		return way;
	way->miss = miss_of_options(&problem->options);
	if (!way->miss)
		way->miss = shape_find(source->rewritten, problem->reader.layout, &way->shape);
	if (!way->miss)
		way->sides = sides_open(source, &way->shape, &problem->host, relids);
	return way;
}

/* The ids of the keys, or of an attribute's labels.  They are -1 without a pair. */
static int32 *
intern_column(const ShortWay *way, Side side, int place, const bool *is_paired,
			  KeySet *set)
{
	int32 *ids =
		host_alloc(&way->problem->host, way->points.sides[side].count, sizeof(int32));

	for (int32 row = 0; row < way->points.sides[side].count; row++)
	{
		bool isnull;
		Datum value = sides_value(way->sides, side, row, place, &isnull);

		ids[row] = is_paired[row] && !isnull ? keyset_intern(set, value) : -1;
	}
	return ids;
}

/* Only the points that are in a pair are in the problem, as they would be in the join. */
static const char *
intern_keys(ShortWay *way)
{
	Reader *reader = &way->problem->reader;
	const Shape *shape = &way->shape;
	const int32 **labels = palloc(reader->layout->n_attributes * sizeof(int32 *));
	bool *is_paired[2];

	for (Side side = WORKER; side <= JOB; side++)
		is_paired[side] =
			host_alloc(reader->host, way->points.sides[side].count, sizeof(bool));
	va_clouds_find_paired(way->clouds, is_paired);
	for (Side side = WORKER; side <= JOB; side++)
	{
		int32 n_paired = 0;

		way->sifting.ids[side] = intern_column(way, side, shape->sides[side].key,
											   is_paired[side], &reader->keys[side]);
		for (int32 row = 0; row < way->points.sides[side].count; row++)
			n_paired += is_paired[side][row];
		if (keyset_sort(&reader->keys[side]).count < n_paired)
			return psprintf("Some %s is NULL, or has several rows.", side_name(side));
	}
	for (int a = 0; a < reader->layout->n_attributes; a++)
		labels[a] =
			intern_column(way, shape->attribute_sides[a], shape->attribute_places[a],
						  is_paired[shape->attribute_sides[a]], &reader->labels.sets[a]);
	way->sifting.attribute_sides = shape->attribute_sides;
	way->sifting.labels = labels;
	return NULL;
}

void
short_way_read(ShortWay *way)
{
	if (!way->sides)
		return;
	source_check_privileges(way->source);
	way->miss = sides_read(way->sides, &way->points);
	if (!way->miss)
	{
		way->clouds = va_clouds_create(&way->problem->host.hooks, &way->points);
		way->miss = intern_keys(way);
	}
	if (way->miss)
		way->sides = NULL;
	else
		way->problem->reader.layout->matrix.unpivot = NULL;
}

static const char *
describe_shortage(const Problem *problem, const VaSifted *sifted)
{
	if (sifted->key < 0)
		return "The pairs cannot give every key and group what it must have.";
	return psprintf(
		"The pairs cannot give every key what it must have.  One that is left short is %s \"%s\".",
		side_name(sifted->side),
		keyorder_label(&problem->keys[sifted->side], sifted->key));
}

bool
short_way_sift(ShortWay *way, const VaInput *input, const Consumer *consumer)
{
	Problem *problem = way->problem;

	way->sifting.input = input;

	VaSifted sifted = problem->lacks_rows ? (VaSifted){.outcome = VA_SIFTED}
										  : va_clouds_sift(way->clouds, &way->sifting);

	if (sifted.outcome == VA_SIFTED_NO_FLOW)
		way->miss =
			"The limits are not all hard counts that nest on the columns of one side.";
	else if (sifted.outcome == VA_SIFTED_IN_DOUBT)
		way->miss = "The chosen costs are too small beside the others, for a proof.";
	if (way->miss ||
		(sifted.outcome == VA_SIFTED_NONE &&
		 (double) input->workers.count * input->jobs.count <= EXPLAINED_PAIRS))
		return false;
	if (sifted.outcome == VA_SIFTED_NONE)
	{
		problem->shortage = describe_shortage(problem, &sifted);
		problem->lacks_rows = true;
	}
	sides_make_rows(way->sides, (const int32(*)[2]) sifted.pairs, sifted.count, consumer);
	problem->clouds = way->clouds;
	problem->reader.n_rows = Max(problem->reader.n_rows, input->workers.count);
	return true;
}

void
short_way_notice(ShortWay *way)
{
	if (way->miss && (way->shape.distance || query_has_distance(way->source->rewritten)))
		ereport(
			NOTICE,
			errmsg("%s is read pair by pair, although it has a distance",
				   way->source->label),
			errdetail("%s", way->miss),
			errhint(
				"A join of the form under \"Two tables of points\" in the reference is read one side at a time."));
	way->miss = NULL;
}
