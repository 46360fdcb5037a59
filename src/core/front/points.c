/*
 * points.c
 *	  Checking a point, and putting it in the user's terms.
 */
#include "points.h"

void
points_add_answer(Points *points, const Answer *answer, bool supported)
{
	VaInstance *instance = points->instance;
	VaFront *front = &points->front;

	if (front->status != VA_OPTIMAL)
		return;
	RESERVE(instance->env, front->points, front->count + 1);

	VaFrontPoint *point = &front->points[front->count];

	point->supported = supported;
	front->status = answer_export(instance, answer, &instance->arena, &point->assignment,
								  &front->culprit);
	instance->env->progress.n_points = ++front->count;
}

void
points_add(Points *points, const Form *form, const Plan *plan, bool supported)
{
	Answer answer = answer_of_plan(form, plan);

	points_add_answer(points, &answer, supported);
	env_free(form->env, answer.picks);
}
