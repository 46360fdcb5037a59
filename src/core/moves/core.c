/*
 * core.c
 *	  Cutting the table down to a core, and remembering how that went.
 */
#include "core.h"

#include "core/base/parts.h"
#include "core/collect/witness.h"

void
core_free(Core *core, Env *env)
{
	env_free(env, core->moves.items);
	cycles_free(&core->list, env);
}

/* A combination has each cycle once, and watches only the costs. */
static inline double
widest_room(const Oracle *oracle)
{
	return form_is_unit(oracle->form) && !oracle->needs_sparse_rows &&
				   part_is_on(oracle->env, PART_CYCLES)
			   ? INFINITY
			   : 0;
}

static void
follow_oracle(Core *core, const Oracle *oracle)
{
	const Form *form = oracle->form;
	int32_t n_workers = form->sides[WORKERS].count;

	if (core->n_solves == oracle->n_solves)
		return;
	core->n_solves = oracle->n_solves;
	core->width =
		MAX(LEAST_WIDTH,
			(int32_t) MIN(FIRST_CORE_PAIRS, TIED_ENTRIES / (form->pair_entries + 1)) /
				MAX(n_workers, 1));

	/* Each cost makes a move larger, and a large table cannot afford that. */
	if ((int64_t) n_workers * LEAST_WIDTH > FIRST_CORE_PAIRS)
		core->width = MAX(core->width * 10 / (form->n_costs + 8), 2);
	core->listed_room = -1;

	core->crowded_room = widest_room(oracle);
	core->first_work = core->work;
	core->effort = 1;
}

static inline __attribute__((unused)) bool
keeps_witness(const Core *core, const Solver *solver, const Plan *base,
			  const double *ceilings, double room)
{
	const Plan *witness = witness_within(solver->collector, ceilings);
	Arena arena = {.env = solver->env};
	bool keeps = !witness || room < room_for_moves(solver->oracle, witness->totals) ||
				 moves_trace(&core->moves, solver->form, base, witness,
							 TAKE(&arena, Units, core->moves.count));

	arena_free(&arena);
	return keeps;
}

bool
core_cut(Core *core, Solver *solver, const Plan *base, const double *ceilings,
		 double room)
{
	follow_oracle(core, solver->oracle);

	bool is_whole = moves_list(&core->moves, solver->oracle,
							   (Selection){base, room, ceilings, core->width});

	/* Under sparse rows the room is wide, and nearly every move is on a cycle. */
	if (core->moves.count > FEW_MOVES && !solver->oracle->needs_sparse_rows)
		moves_keep_cycles(&core->moves, solver->form, room);
	va_assert(!is_whole || keeps_witness(core, solver, base, ceilings, room));
	return is_whole;
}

void
core_widen(Core *core)
{
	core->width = (int32_t) MIN(2 * (int64_t) core->width, VA_MAX_PAIRS);
}

bool
core_may_combine(Core *core, const Oracle *oracle, double room)
{
	follow_oracle(core, oracle);
	return room < core->crowded_room;
}

void
core_raise_effort(Core *core, const Oracle *oracle, int effort)
{
	follow_oracle(core, oracle);
	if (effort < EFFORT_GROWTH * core->effort)
		return;
	core->effort = effort;
	core->crowded_room = widest_room(oracle);
}

bool
core_combine(Core *core, Solver *solver, double *ceilings, double room,
			 double listed_room, int64_t work)
{
	Env *env = solver->env;
	int64_t start = env->work;

	if (!core_may_combine(core, solver->oracle, 0))
		return false;

	Part outer = part_enter(env, PART_CYCLES);

	if (room > core->listed_room)
	{
		core->listed_room = -1;
		if (core_cut(core, solver, solver->oracle->plan, ceilings, listed_room))
		{
			start = env->work;
			if (cycles_list(&core->list, solver->form, &core->moves, listed_room, work,
							MIN(core->effort, MOST_CYCLE_MEMORY)))
				core->listed_room = listed_room;
		}
	}

	bool finished = room <= core->listed_room &&
					cycles_combine(&core->list, solver, ceilings, room, 2 * work);

	core->work += env->work - start;
	core->combined = finished ? env->work - start : 0;
	if (!finished)
	{
		room = MIN(room, room_for_moves(solver->oracle, ceilings));
		core->crowded_room = MAX(MIN(core->crowded_room, CROWDED_SHARE * room), 0);
	}
	part_leave(env, outer);
	return finished;
}
