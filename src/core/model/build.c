/*
 * build.c
 *	  The steps from an instance to a form.
 */
#include "build.h"

#include "core/base/parts.h"
#include "nesting.h"
#include "twins.h"

static Draft
draft_begin(Env *env, Form contents, const Request *request)
{
	Arena arena = {.env = env, .lasts = !env->on_refusal};
	Form *form = TAKE(&arena, Form, 1);

	*form = contents;
	form->workspace = TAKE(&arena, Workspace, 1);
	*form->workspace = (Workspace){.arena = arena};
	return (Draft){.form = form,
				   .request = request,
				   .arena = &form->workspace->arena,
				   .scratch = {.env = env},
				   .goal_column = -1};
}

static Form *
draft_end(Draft *draft, bool has_flow)
{
	Form *form = draft->form;

	arena_free(&draft->scratch);
	if (!has_flow)
	{
		form_free(form);
		return NULL;
	}
	form->workspace->most_picks =
		(int32_t) MIN(MIN(form->most_units, form->table->n_pairs),
					  (double) form->n_seeds + hub_node(form));
	return form;
}

static void
take_keys(Draft *draft)
{
	const VaInstance *instance = draft->instance;

	for (int side = WORKERS; side <= JOBS; side++)
	{
		int32_t count = instance->source->n_keys[side];
		Nodes *nodes = &draft->form->sides[side];

		*nodes = (Nodes){count, NULL, TAKE(draft->arena, Units, count),
						 TAKE(draft->arena, Units, count)};
		for (int32_t key = 0; key < count; key++)
		{
			nodes->least[key] = instance_least(instance, side, key);
			nodes->most[key] = instance_most(instance, side, key);
			env_tick_at(instance->env, key);
		}
	}
}

/* Only a search is slowed down by twins, and one row to watch needs none. */
static bool
merging_pays(const Draft *draft)
{
	const VaInstance *instance = draft->instance;
	const VaOptions *options = draft->request->options;

	return options && options->method == VA_METHOD_EXACT &&
		   !draft->request->keeps_twins && part_is_on(instance->env, PART_TWINS) &&
		   (instance->n_costs > 1 || options->goal == VA_GOAL_ABSOLUTE ||
			instance->n_limits > 0 || instance->totals_column >= 0);
}

Form *
form_build(VaInstance *instance, const Request *request)
{
	Draft draft =
		draft_begin(instance->env,
					(Form){.env = instance->env,
						   .kernels = instance->kernels,
						   .pair_most = instance->has_quantities ? VA_MAX_UNITS : 1,
						   .most_column = -1,
						   .paid_row = -1,
						   .worker_units = instance->worker_units,
						   .instance = instance,
						   .least_count = request->least_count},
					request);

	draft.instance = instance;
	draft_add_stage(&draft, instance->source);
	if (request->part)
		draft_add_stage(&draft, request->part);
	take_keys(&draft);
	if (request->options)
		derive_goal_column(&draft);
	draft.given = draft.form->table;
	if (merging_pays(&draft))
	{
		Part outer = part_enter(instance->env, PART_TWINS);

		merge_twins(&draft);
		part_leave(instance->env, outer);
	}
	return draft_end(&draft, nest_limits(&draft) && find_seeds(&draft) &&
								 (!request->options || make_rows(&draft)));
}

Form *
form_thin(const Form *form, const Table *part, Units *const most[2])
{
	Request request = {0};
	Draft draft = draft_begin(form->env, *form, &request);
	Form *thin = draft.form;

	thin->n_stages = 0;
	thin->n_rows = thin->n_costs;
	thin->n_families = 0;
	thin->n_extras = 0;
	thin->bends = (Bends){0};
	thin->workspace->sums = TAKE(draft.arena, Sum, thin->n_costs);
	thin->least_count = 0;
	draft_add_stage(&draft, part);
	for (int side = WORKERS; side <= JOBS; side++)
	{
		Nodes *nodes = &thin->sides[side];

		for (int32_t key = 0; key < nodes->count; key++)
			request.takes_most_rows |= nodes->least[key] > 0;
		nodes->least = TAKE_ZEROED(draft.arena, Units, nodes->count);
		nodes->most = most[side];
	}
	return draft_end(&draft, find_seeds(&draft));
}

Form *
form_outline(VaInstance *instance, bool *const *needs_node, NodeName *const *names)
{
	Request request = {0};
	Draft draft = draft_begin(
		instance->env, (Form){.env = instance->env, .instance = instance}, &request);
	bool nests = true;

	draft.instance = instance;
	draft_add_stage(&draft, instance->source);
	take_keys(&draft);

	Nester nester = nester_begin(&draft);

	for (int i = 0; nests && i < instance->input.n_limits; i++)
	{
		const Grouping *grouping = &instance->givens[i].grouping;

		nest_named(&nester, grouping, needs_node[i], names[i]);
		nests = !memchr(needs_node[i], true, (size_t) grouping->n_groups);
	}
	nester_end(&nester);
	return draft_end(&draft, nests);
}

void
form_free(Form *form)
{
	if (form)
		arena_free(&form->workspace->arena);
}

VaConflict
va_conflict(VaInstance *instance)
{
	VaConflict conflict = {0};
	VaOptions options = {0};

	form_free(form_build(
		instance,
		&(Request){.options = &options, .keeps_twins = true, .conflict = &conflict}));
	return conflict;
}
