/*
 * groups_mixer.c
 *	  The referee that keeps the mixer's exchanges legal in a form.
 *
 * It follows the units of each pair, the load of each node and the total of each row. The
 * extras stay as the incumbent has them, so no exchange pays more than that does.
 */
#include "groups_mixer.h"

#include "mixer.h"

/* A figure that an exchange has changed, and the range in which it must end. */
typedef struct Change
{
	double *figure;
	double before;
	double least;
	double most;
} Change;

struct GroupsMixer
{
	Referee referee;
	Solver *solver;
	Arena arena;
	GroupsStock groups;
	Mixer *mixer;
	double objective; /* of its best */
	int32_t *best_pairs;
	Plan *plan;

	Units *units; /* by pair */
	Units *loads;
	double *totals;
	int32_t n_changes;
	Change *changes;
};

static inline void
change(GroupsMixer *own, double *figure, double amount, double least, double most)
{
	RESERVE(own->solver->env, own->changes, own->n_changes + 1);
	own->changes[own->n_changes++] = (Change){figure, *figure, least, most};
	*figure += amount;
	env_tick(own->solver->env, 4);
}

static inline void
change_row(GroupsMixer *own, int32_t row, double amount)
{
	double budget = own->solver->goal->terms[row].budget;

	if (budget < INFINITY)
		change(own, &own->totals[row], amount, -INFINITY, budget);
}

static void
change_pair(GroupsMixer *own, int32_t id, Units units)
{
	const Form *form = own->solver->form;

	if (id == BLANK)
		return;
	change(own, &own->units[id], units, 0, form_pair_most(form, id));
	for (int side = WORKERS; side <= JOBS; side++)
		for (int32_t v =
				 table_key(form->table, (Pair){own->groups.worker_of[id], id}, side);
			 v != HUB; v = parent_of(&form->sides[side], v))
			change(own, &own->loads[node_of(form, side, v)], units,
				   form->sides[side].least[v], form->sides[side].most[v]);
	for (int k = 0; k < form->n_costs; k++)
		if (own->solver->goal->terms[k].budget < INFINITY)
			change_row(own, k, units * (form_cost(form, id, k) - form->idle_cost[k]));
	for (const Family *family = form->families;
		 family < form->families + form->n_families; family++)
		if (own->solver->goal->terms[family->first_row].weight == 0)
			FOR_EACH_GROUP (row, &family->rows, family_class(family, form->table, id))
				change_row(own, row, units * family_value(family, form->table, id));
	env_tick(form->env, form->n_costs + form->n_families);
}

/*
 * Finds the pair by which a row joins a kit; if there are several, one at the node of the
 * pair that it replaces.  Returns false if there is none.
 */
static bool
find_pair(const GroupsMixer *own, int32_t row, int32_t kit, int32_t replaced,
		  int32_t *found)
{
	const GroupsStock *groups = &own->groups;
	const Table *table = groups->form->table;
	int32_t part = groups->stock.part_of[row];
	int32_t key = groups->key_of[part];
	int32_t node = replaced == BLANK
					   ? -1
					   : table_key(table, (Pair){groups->worker_of[replaced], replaced},
								   !groups->side);

	*found = BLANK;
	for (int32_t id = key == BLANK
						  ? -1
						  : groups->first_pair[(size_t) key * groups->stock.n_kits + kit];
		 id >= 0; id = groups->next_pair[id])
	{
		if (groups->way_of[id] == row - groups->stock.first_row[part] &&
			(*found == BLANK ||
			 table_key(table, (Pair){groups->worker_of[id], id}, !groups->side) == node))
			*found = id;
		env_tick(groups->form->env, 4);
	}
	return key == BLANK || *found != BLANK;
}

static bool
allows(Referee *referee, const Exchange *exchange)
{
	GroupsMixer *own = (GroupsMixer *) referee;
	int n_sides = exchange->partner == SHELF ? 1 : 2;
	int32_t *cells[2 * MOST_CHOSEN];
	int32_t pairs[2 * MOST_CHOSEN];
	bool is_legal = true;

	own->n_changes = 0;
	for (int i = 0; i < exchange->count * n_sides && is_legal; i++)
	{
		const Trade *trade = &exchange->trades[i / n_sides];
		bool is_first = i % n_sides == 0;
		int32_t kit = is_first ? exchange->kit : exchange->partner;

		cells[i] = own->groups.pairs + (size_t) kit * own->groups.stock.n_slots +
				   (is_first ? trade->slot : trade->other);
		is_legal = find_pair(own, is_first ? trade->gets : trade->gives, kit, *cells[i],
							 &pairs[i]);
		change_pair(own, *cells[i], -1);
		change_pair(own, pairs[i], 1);
	}
	for (const Change *made = own->changes; made < own->changes + own->n_changes; made++)
		is_legal &= *made->figure >= made->least && *made->figure <= made->most;
	for (int32_t i = own->n_changes; !is_legal && i-- > 0;)
		*own->changes[i].figure = own->changes[i].before;
	for (int i = 0; is_legal && i < exchange->count * n_sides; i++)
		*cells[i] = pairs[i];
	return is_legal;
}

static inline size_t
count_cells(const GroupsMixer *own)
{
	return (size_t) own->groups.stock.n_kits * own->groups.stock.n_slots;
}

static void
note_best(Referee *referee)
{
	GroupsMixer *own = (GroupsMixer *) referee;

	env_copy(own->solver->env, own->best_pairs, own->groups.pairs,
			 count_cells(own) * sizeof(int32_t));
}

static void
follow_incumbent(GroupsMixer *own)
{
	const Form *form = own->solver->form;
	const Plan *plan = own->solver->collector->incumbent;

	own->objective = goal_value(own->solver->goal, plan->totals);
	own->best_pairs = TAKE(&own->arena, int32_t, count_cells(own));
	own->plan = plan_create(&own->arena, form);
	own->units = TAKE_ZEROED(&own->arena, Units, form->table->n_pairs);
	own->loads = plan_loads(&own->arena, form, plan);
	own->totals = TAKE(&own->arena, double, form->n_rows);
	env_copy(form->env, own->totals, plan->totals,
			 (size_t) form->n_rows * sizeof(double));
	RESERVE(form->env, own->changes, 1);
	for (int32_t i = 0; i < plan->count; i++)
	{
		own->units[plan->picks[i].id] = plan->picks[i].units;
		env_tick_at(form->env, i);
	}
	own->mixer =
		mixer_create(&own->arena, &own->groups.stock, &own->groups.batch, &own->referee);
}

GroupsMixer *
groups_mixer_create(Solver *solver)
{
	for (int side = WORKERS; side <= JOBS; side++)
	{
		Arena arena = {.env = solver->env};
		GroupsMixer *own = TAKE(&arena, GroupsMixer, 1);

		*own = (GroupsMixer){.referee = {allows, note_best},
							 .solver = solver,
							 .arena = arena,
							 .groups = {.form = solver->form, .side = side}};
		if (groups_stock_read(&own->arena, &own->groups, solver->collector->incumbent))
		{
			follow_incumbent(own);
			return own;
		}
		groups_mixer_free(own);
	}
	return NULL;
}

void
groups_mixer_free(GroupsMixer *own)
{
	env_free(own->solver->env, own->changes);
	arena_free(&own->arena);
}

static void
offer_best(GroupsMixer *own)
{
	const Form *form = own->solver->form;
	Plan *plan = own->plan;
	int32_t count = 0;

	plan->count = 0;
	for (size_t cell = 0; cell < count_cells(own); cell++)
	{
		int32_t id = own->best_pairs[cell];

		if (id != BLANK)
			plan_add(form, plan, (Pick){own->groups.worker_of[id], id, 1});
		env_tick(form->env, 4);
	}
	sort_picks(form->env, plan->picks, plan->count);
	for (int32_t i = 0; i < plan->count; i++)
	{
		if (count > 0 && plan->picks[count - 1].id == plan->picks[i].id)
			plan->picks[count - 1].units++;
		else
			plan->picks[count++] = plan->picks[i];
		env_tick_at(form->env, i);
	}
	plan->count = count;
	plan_evaluate(form, plan);
	va_assert(plan_is_flow(form, plan));
	own->objective = goal_value(own->solver->goal, plan->totals);
	solver_offer(own->solver, plan);
}

bool
groups_mixer_run(GroupsMixer *own)
{
	if (mixer_run(own->mixer))
		offer_best(own);
	return own->objective <= own->solver->collector->objective;
}
