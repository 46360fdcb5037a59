/*
 * front.c
 *	  Every non-dominated vector of totals.
 */
#include "core/model/build.h"
#include "ruled_front.h"

typedef struct Task
{
	Points points;
	const Form *form;
} Task;

/* Two costs have an order, which makes their front several times faster to find. */
static void
search(void *context)
{
	Task *task = context;
	Engine engine = engine_create(task->form);
	bool is_whole = task->form->n_costs == 2 ? triangles_walk(&task->points, &engine)
											 : region_search(&task->points, &engine);

	task->points.front.stop = is_whole ? VA_STOP_NONE : VA_STOP_TIME_LIMIT;
	engine_free(&engine);
}

static bool
point_precedes(const void *context, int32_t a, int32_t b)
{
	const Points *points = context;
	const double *first = points->front.points[a].assignment.totals;
	const double *second = points->front.points[b].assignment.totals;
	int k = 0;

	while (k < points->instance->n_costs - 1 && first[k] == second[k])
		k++;
	return first[k] < second[k];
}

static void
sort_points(Points *points)
{
	Env *env = points->instance->env;
	VaFront *front = &points->front;
	int32_t *order = NULL;

	RESERVE(env, order, front->count);
	for (int32_t i = 0; i < front->count; i++)
		order[i] = i;
	sort_items(env, order, front->count, point_precedes, points);
	reorder_records(env, front->points, sizeof(VaFrontPoint), order, front->count);
	env_free(env, order);
}

VaFront
va_front(VaInstance *instance, const double *budgets, double time_limit)
{
	env_start_clock(instance->env, time_limit);
	env_begin_phase(instance->env, "front");

	Form *form =
		form_build(instance, &(Request){.options = &(VaOptions){0},
										.takes_most_rows = instance->wants_most_rows});
	Task task = {{.instance = instance, .front = {.culprit = -1}}, form};
	VaFront *front = &task.points.front;

	if (!form)
		return (VaFront){.status = VA_BLOCKED};

	bool is_flow =
		!budgets && !form_has_sparse_rows(form) && !goal_has_limits(&form->goal);

	RESERVE(instance->env, front->points, 1);
	if (is_flow && !env_try(instance->env, search, &task))
		front->stop = VA_STOP_MEMORY;
	form_free(form);
	if (!is_flow)
		ruled_front_find(&task.points, budgets);
	part_charge(instance->env);
	if (front->count == 0 && front->status == VA_OPTIMAL)
		front->status = VA_NO_MEMORY;
	if (front->status != VA_OPTIMAL)
		return *front;
	sort_points(&task.points);
	front->status = front->stop == VA_STOP_NONE ? VA_OPTIMAL : VA_FEASIBLE;
	return *front;
}
