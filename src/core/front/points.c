/*
 * points.c
 *	  Checking a point, and putting it in the user's terms.
 */
#include "points.h"

#include "core/model/answer.h"

void
points_add(Points *points, const Form *form, const Plan *plan, bool supported)
{
	VaFront *front = &points->front;

	if (front->status != VA_OPTIMAL)
		return;
	RESERVE(form->env, front->points, front->count + 1);

	VaFrontPoint *point = &front->points[front->count];
	Answer answer = answer_of_plan(form, plan);

	point->supported = supported;
	front->status = answer_export(points->instance, &answer, &points->instance->arena,
								  &point->assignment, &front->culprit);
	form->env->progress.n_points = ++front->count;
	env_free(form->env, answer.picks);
}
