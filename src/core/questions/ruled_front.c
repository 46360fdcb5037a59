/*
 * ruled_front.c
 *	  One search for each zone.
 *
 * It asks for totals as far under the zone's ceilings as can be.  If their ties are not
 * all broken, some later zone has the point that dominates them, and that replaces them.
 */
#include "ruled_front.h"

#include "ask.h"
#include "core/front/support.h"
#include "core/front/zones.h"

typedef struct Survey
{
	Points *points;
	VaInstance *instance;
	const double *budgets;
	Form costs; /* just their scales, for the zones */
	Zones zones;
	Units least_count;
	double ideal[VA_MAX_COSTS]; /* inside, as all these */
	double worst[VA_MAX_COSTS]; /* of the points */
	double reply[VA_MAX_COSTS];
} Survey;

static bool
is_no_worse(const Survey *survey, const VaFrontPoint *a, const VaFrontPoint *b)
{
	const VaInstance *instance = survey->instance;

	env_tick(instance->env, instance->n_costs + 2);
	return instance->input.maximize
			   ? is_under(b->assignment.totals, a->assignment.totals, instance->n_costs)
			   : is_under(a->assignment.totals, b->assignment.totals, instance->n_costs);
}

static void
keep_point(Survey *survey, const Answer *answer)
{
	VaFront *front = &survey->points->front;
	int32_t count = 0;
	bool is_new = true;

	points_add_answer(survey->points, answer, false);
	if (front->status != VA_OPTIMAL)
		return;

	VaFrontPoint last = front->points[front->count - 1];

	for (int32_t i = 0; i < front->count - 1; i++)
	{
		is_new &= !is_no_worse(survey, &front->points[i], &last);
		if (!is_new || !is_no_worse(survey, &last, &front->points[i]))
			front->points[count++] = front->points[i];
	}
	front->points[count] = last;
	front->count = count + is_new;
}

static void
split_zones(Survey *survey, const Answer *answer)
{
	const VaInstance *instance = survey->instance;
	double magnitudes[VA_MAX_COSTS];
	Plan point = {.totals = answer->totals, .magnitudes = magnitudes};

	for (int k = 0; k < instance->n_costs; k++)
	{
		Sum sum = {0};

		answer_add_cost(instance, answer, k, &sum);
		magnitudes[k] = MAX(sum.magnitude, fabs(answer->totals[k]));
		survey->worst[k] = MAX(survey->worst[k], answer->totals[k]);
	}
	if (!zones_split(&survey->zones, &(Plan *){&point}, 1))
		survey->points->front.stop = VA_STOP_TIME_LIMIT;
}

/* Returns whether it has found a point.  One without a proof serves if there is no other.
 */
static bool
search(Survey *survey, VaOptions options, const double *ceilings)
{
	VaFront *front = &survey->points->front;
	Request request = {
		.options = &options, .least_count = survey->least_count, .most_totals = ceilings};

	options.budgets = survey->budgets;

	Findings findings = ask(survey->instance, &request, THE_BEST, false);
	bool is_found = findings.count > 0 && (findings.is_proven || front->count == 0);

	if (!findings.is_proven || survey->instance->env->expired)
		front->stop = findings.stop != VA_STOP_NONE ? findings.stop : VA_STOP_TIME_LIMIT;
	if (findings.count == 0 && front->count == 0)
		front->status = findings.status;
	for (int k = 0; is_found && !ceilings && k < survey->instance->n_costs; k++)
		if (options.weights[k] > 0)
			survey->ideal[k] = findings.items[0].answer.totals[k];
	if (is_found)
	{
		keep_point(survey, &findings.items[0].answer);
		split_zones(survey, &findings.items[0].answer);
	}
	findings_free(survey->instance->env, &findings);
	return is_found;
}

static void
settle_zone(Survey *survey, int32_t zone)
{
	double ceilings[VA_MAX_COSTS];
	double weights[VA_MAX_COSTS];
	double offsets[VA_MAX_COSTS];
	bool is_empty = false;

	for (int k = 0; k < survey->instance->n_costs; k++)
	{
		const Scale *scale = &survey->instance->scales[k];
		double top = MIN(zone_at(&survey->zones, zone)[k], survey->worst[k]);
		double range = MAX(survey->worst[k] - survey->ideal[k], scale->typical);

		ceilings[k] = zone_at(&survey->zones, zone)[k];
		is_empty |= ceilings[k] < survey->ideal[k];
		weights[k] = ldexp(1, -ilogb(MAX(fabs(scale_out(scale, range)), 0x1p-900)));
		offsets[k] = -weights[k] * scale_out(scale, top);
	}
	if (is_empty ||
		!search(survey, (VaOptions){.weights = weights, .offsets = offsets}, ceilings))
		zone_close(&survey->zones, zone);
}

static inline bool
may_go_on(const Survey *survey)
{
	return survey->points->front.status == VA_OPTIMAL &&
		   survey->points->front.stop == VA_STOP_NONE;
}

/* Returns whether that number is proven. */
static bool
count_rows(Survey *survey)
{
	Env *env = survey->instance->env;
	Clock clock = env_share_clock(env, STAGE_SHARE);
	Findings findings =
		ask(survey->instance, &(Request){.options = &(VaOptions){0}, .counts_rows = true},
			THE_BEST, false);

	env_resume_clock(env, clock);
	if (findings.count > 0)
		survey->least_count = answer_units(&findings.items[0].answer);
	else
		survey->points->front.status = findings.status;
	findings_free(env, &findings);
	return findings.is_proven;
}

static void
survey_zones(Survey *survey)
{
	bool has_count = !survey->instance->wants_most_rows || count_rows(survey);

	zones_begin(&survey->zones);
	for (int k = 0; k < survey->instance->n_costs && may_go_on(survey); k++)
	{
		double weights[VA_MAX_COSTS] = {0};

		weights[k] = 1;
		search(survey, (VaOptions){.weights = weights}, NULL);
	}
	for (int32_t zone; may_go_on(survey) && (zone = zones_next(&survey->zones)) >= 0;)
		settle_zone(survey, zone);
	if (!has_count)
		survey->points->front.stop = VA_STOP_TIME_LIMIT;
	zones_free(&survey->zones);
}

static void
read_totals(const Survey *survey, int32_t number, double *totals)
{
	for (int k = 0; k < survey->instance->n_costs; k++)
		totals[k] = scale_in(&survey->instance->scales[k],
							 survey->points->front.points[number].assignment.totals[k]);
	env_tick(survey->instance->env, 4 * (int64_t) survey->instance->n_costs);
}

static const double *
reply_from_front(void *context, const double *weights)
{
	Survey *survey = context;
	double totals[VA_MAX_COSTS];
	double least = INFINITY;

	for (int32_t i = 0; i < survey->points->front.count; i++)
	{
		double value = 0;

		read_totals(survey, i, totals);
		for (int k = 0; k < survey->instance->n_costs; k++)
			value += weights[k] * totals[k];
		if (i == 0 || value < least)
			read_totals(survey, i, survey->reply);
		least = MIN(least, value);
	}
	return survey->reply;
}

static void
mark_supported(Survey *survey)
{
	VaFront *front = &survey->points->front;
	Arena arena = {.env = survey->instance->env};
	Support support = support_create(&arena, &survey->costs, reply_from_front, survey);
	double totals[VA_MAX_COSTS];
	double magnitudes[VA_MAX_COSTS] = {0};

	for (int32_t i = 0; i < front->count; i++)
	{
		read_totals(survey, i, totals);
		front->points[i].supported =
			survey->instance->n_costs == 1 ||
			support_decide(&support, &(Plan){.totals = totals, .magnitudes = magnitudes});
	}
	support_free(&support);
	arena_free(&arena);
}

void
ruled_front_find(Points *points, const double *budgets)
{
	VaInstance *instance = points->instance;
	Survey survey = {points, instance, budgets,
					 .costs = {.env = instance->env,
							   .n_costs = instance->n_costs,
							   .scales = (Scale *) instance->scales}};

	survey.zones = (Zones){.form = &survey.costs, .ideal = survey.ideal};
	for (int k = 0; k < instance->n_costs; k++)
		survey.ideal[k] = survey.worst[k] = -INFINITY;
	survey_zones(&survey);
	if (points->front.status == VA_OPTIMAL)
		mark_supported(&survey);
}
