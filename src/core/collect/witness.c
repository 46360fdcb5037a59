/*
 * witness.c
 *	  Finding a known optimum in the form.
 */
#include "witness.h"

#include "core/model/answer.h"
#include "core/input/instance.h"

void
va_instance_set_witness(VaInstance *instance, const VaChoice *choices, int32_t count)
{
	const Table *source = instance->source;
	Answer *witness = TAKE(&instance->arena, Answer, 1);

	*witness = (Answer){.picks = TAKE(&instance->arena, Pick, count)};
	for (const VaChoice *choice = choices; choice < choices + count; choice++)
		for (int32_t pair = source->first[choice->worker];
			 pair < source->first[choice->worker + 1]; pair++)
			if (table_origin(source, pair) == choice->row)
				witness->picks[witness->count++] =
					(Pick){choice->worker, pair, (Units) choice->quantity};
	va_assert(witness->count == count);
	instance->witness = witness;
}

void
witness_attach(Form *form)
{
	if (!form->instance->witness)
		return;

	Plan *plan = plan_create(&form->workspace->arena, form);
	bool is_kept = plan_of_answer(form, form->instance->witness, plan);

	va_assert(is_kept);
	va_assert(goal_within_budgets(&form->goal, plan->totals));
	va_assert(goal_value(&form->goal, plan->totals) >= form->goal.least);
	form->witness = plan;
}
