/*
 * kits.c
 *	  The best batch of kits: the mixer and the prover take turns.
 */
#include "bounds.h"
#include "core/collect/solver.h"
#include "core/input/pairs.h"
#include "core/mixing/mixer.h"
#include "intake.h"
#include "prover.h"

typedef struct Task
{
	const VaKitOptions *options;
	Record record;
	VaStop stop;
} Task;

static VaStop
must_stop(const Task *task)
{
	const Record *record = &task->record;
	const VaKitOptions *options = task->options;

	if (record_is_proven(record))
		return VA_STOP_NONE;
	if (options->good_enough && record->best.count > 0 &&
		record->objective / fabs(record->unit) <=
			*options->good_enough * copysign(1, record->unit))
		return VA_STOP_GOOD_ENOUGH;
	if (options->max_gap > 0 && record->best.count > 0 &&
		relative_gap(record->objective, record->bound) <= options->max_gap)
		return VA_STOP_MAX_GAP;
	return record->env->expired ? VA_STOP_TIME_LIMIT : VA_STOP_NONE;
}

static bool
goes_on(Task *task)
{
	task->stop = must_stop(task);
	return task->stop == VA_STOP_NONE && !record_is_proven(&task->record);
}

static void
search(void *context)
{
	Task *task = context;
	Record *record = &task->record;
	const Stock *stock = record->stock;
	Env *env = record->env;
	Arena arena = {.env = env};
	Mixer *mixer = mixer_create(&arena, stock, NULL, NULL);

	record_offer(record, mixer_best(mixer));

	/* On a huge stock the bound's sorts could take all the time. */
	Clock clock = env_share_clock(env, 0.5);

	record_raise_bound(record, kits_bound(env, stock));
	env_resume_clock(env, clock);
	env_poll(env);

	Prover prover = prover_create(&arena, record);

	for (int64_t mixing_work = 0; goes_on(task);)
	{
		Part outer = part_enter(env, PART_MIXING);
		int64_t start = env->work;

		if (part_is_on(env, PART_MIXING) && mixer_run(mixer))
			record_offer(record, mixer_best(mixer));
		part_leave(env, outer);
		env_tick(env, 100);
		mixing_work += env->work - start;
		if (goes_on(task))
			prover_take_turn(&prover, mixing_work);
	}
	arena_free(&arena);
}

VaKits
va_kits(VaPairs *pairs, const VaSide *bins, const VaSide *keys,
		const VaKitOptions *options)
{
	Env *env = pairs->env;
	Arena arena = {.env = env, .lasts = true};
	VaKits result = {.status = VA_OPTIMAL, .shared_key = -1};

	env_begin_phase(env, "preparing");

	Intake intake = {.table = table_arrange(pairs, bins, keys)};

	if (bins->count == 0 && options->n_kits > 0 && options->goal != VA_KITS_YIELD)
		result.status = VA_BLOCKED;
	if (bins->count == 0 || !intake_read(&arena, &intake, options, &result))
		return result;

	Task task = {options, record_create(&arena, &intake.stock, intake.unit),
				 VA_STOP_NONE};
	const Record *record = &task.record;

	env_start_clock(env, options->time_limit);
	env_begin_phase(env, "building kits");
	result.stop = env_try(env, search, &task) ? task.stop : VA_STOP_MEMORY;
	part_charge(env);
	result.status = record->is_faulty               ? VA_CHECK_FAILED
					: record_is_proven(record)      ? VA_OPTIMAL
					: record->best.count > 0        ? VA_FEASIBLE
					: result.stop == VA_STOP_MEMORY ? VA_NO_MEMORY
													: VA_UNKNOWN;
	result.objective = record->objective / record->unit + 0.0;
	result.bound = record->bound / record->unit + 0.0;
	result.gap = relative_gap(record->objective, record->bound);
	intake_report(&arena, &intake, &record->best, &result);
	return result;
}
