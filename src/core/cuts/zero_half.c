/*
 * zero_half.c
 *	  Cuts from half the sum of some constraints (Caprara and Fischetti).
 *
 * If the sum has an odd upper end and even values for nearly all that the point uses, the
 * halved end can be rounded down.  Such sums are found by elimination modulo 2, of the
 * variables furthest from their bounds first (Koster, Zymolka and Kutschka).
 */
#include "separator.h"

#define MOST_LINES 1024 /* of constraints, and of variables */
#define MOST_WEIGHT 0.9 /* of the slacks and odd variables of a sum that gives a cut */

/* A line has a bit for each variable, then for each constraint, and then its parity. */
typedef struct Parities
{
	Separator *separator;
	int32_t n_variables;
	int32_t n_lines;
	size_t n_words;
	int32_t *bit_of;      /* by variable; -1 if it is at a bound */
	int32_t *constraints; /* by line */
	double *weights;      /* by bit */
	double *slacks;       /* by line */
	uint64_t *bits;
} Parities;

static inline uint64_t *
line_of(const Parities *state, int32_t line)
{
	return state->bits + (size_t) line * state->n_words;
}

static inline bool
has_bit(const uint64_t *line, int32_t bit)
{
	return line[bit / 64] >> (bit % 64) & 1;
}

static inline void
toggle_bit(uint64_t *line, int32_t bit, Whole parity)
{
	line[bit / 64] ^= (uint64_t) (parity & 1) << (bit % 64);
}

static inline Whole
nearer_bound(const Separator *separator, int32_t variable)
{
	const Whole *bounds = separator->tree->domain.bounds[variable];
	double at = separator->point[variable];

	return bounds[(double) bounds[UPPER] - at < at - (double) bounds[LOWER]];
}

static bool
number_variables(Parities *state)
{
	Separator *separator = state->separator;
	int32_t n_variables = separator->program->n_variables;
	double *distances = TAKE(&separator->arena, double, n_variables);
	int32_t *order = TAKE(&separator->arena, int32_t, n_variables);

	for (int32_t j = 0; j < n_variables; j++)
	{
		distances[j] = fabs(separator->point[j] - (double) nearer_bound(separator, j));
		state->bit_of[j] = -1;
		order[state->n_variables] = j;
		state->n_variables += distances[j] > WHOLE_ENOUGH;
	}
	env_tick(separator->env, 2 * (int64_t) n_variables);
	if (state->n_variables > MOST_LINES)
		return false;
	sort_items(separator->env, order, state->n_variables, higher_precedes, distances);
	for (int32_t bit = 0; bit < state->n_variables; bit++)
	{
		state->bit_of[order[bit]] = bit;
		state->weights[bit] = distances[order[bit]];
	}
	return true;
}

static void
add_line(Parities *state, int32_t c)
{
	const Separator *separator = state->separator;
	const Program *program = separator->program;
	const Constraint *constraint = &program->constraints[c];
	double activity = separator->activities[c];
	int end = (double) constraint->ends[UPPER] - activity <=
			  activity - (double) constraint->ends[LOWER];
	double slack = fabs((double) constraint->ends[end] - activity);
	uint64_t *line = line_of(state, state->n_lines);
	Whole parity = constraint->ends[end];
	bool has_odd = false;

	if (slack > MOST_WEIGHT || constraint->mass > 1e9)
		return;
	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		parity ^= entry->value & nearer_bound(separator, entry->index);
		if (state->bit_of[entry->index] < 0)
			continue;
		toggle_bit(line, state->bit_of[entry->index], entry->value);
		has_odd |= entry->value & 1;
	}
	env_tick(separator->env, 2 * (int64_t) constraint->count);
	if (!has_odd && !(parity & 1))
		return;
	toggle_bit(line, state->n_variables + state->n_lines, 1);
	toggle_bit(line, (int32_t) state->n_words * 64 - 1, parity);
	state->weights[state->n_variables + state->n_lines] = state->slacks[state->n_lines] =
		slack;
	state->constraints[state->n_lines++] = c;
}

static void
eliminate(Parities *state)
{
	bool *has_led = TAKE_ZEROED(&state->separator->arena, bool, state->n_lines);

	for (int32_t bit = 0; bit < state->n_variables; bit++)
	{
		int32_t leader = -1;

		for (int32_t line = 0; line < state->n_lines; line++)
			if (!has_led[line] && has_bit(line_of(state, line), bit) &&
				(leader < 0 || state->slacks[line] < state->slacks[leader]))
				leader = line;
		env_tick(state->separator->env, state->n_lines);
		if (leader < 0 || state->slacks[leader] >= state->weights[bit])
			continue;
		has_led[leader] = true;
		for (int32_t line = 0; line < state->n_lines; line++)
			if (line != leader && has_bit(line_of(state, line), bit))
			{
				for (size_t word = 0; word < state->n_words; word++)
					line_of(state, line)[word] ^= line_of(state, leader)[word];
				state->slacks[line] += state->slacks[leader];
				env_tick(state->separator->env, (int64_t) state->n_words / 2 + 2);
			}
	}
}

static void
try_line(Parities *state, const uint64_t *line, Multiple *multiples)
{
	int32_t n_bits = state->n_variables + state->n_lines;
	double weight = 0;
	int32_t count = 0;

	for (size_t word = 0; word < state->n_words && weight <= MOST_WEIGHT; word++)
		for (uint64_t rest = line[word]; rest != 0; rest &= rest - 1)
		{
			int32_t bit = (int32_t) word * 64 + __builtin_ctzll(rest);

			weight += bit < n_bits ? state->weights[bit] : 0;
			if (bit >= state->n_variables && bit < n_bits)
				multiples[count++] =
					(Multiple){state->constraints[bit - state->n_variables], 0.5};
		}
	env_tick(state->separator->env, (int64_t) state->n_words + count);
	if (weight <= MOST_WEIGHT)
		separate_by_rounding(state->separator, multiples, count, true);
}

void
separate_zero_half(Separator *separator)
{
	Arena *arena = &separator->arena;
	int32_t most_lines = MIN(separator->first_new, MOST_LINES);
	Parities state = {.separator = separator,
					  .bit_of = TAKE(arena, int32_t, separator->program->n_variables),
					  .constraints = TAKE(arena, int32_t, most_lines),
					  .weights = TAKE(arena, double, MOST_LINES + most_lines),
					  .slacks = TAKE(arena, double, most_lines)};

	if (!number_variables(&state))
		return;
	state.n_words = (size_t) (state.n_variables + most_lines) / 64 + 1;
	state.bits = TAKE_ZEROED(arena, uint64_t, state.n_words * (size_t) most_lines);
	for (int32_t c = 0; c < separator->first_new && state.n_lines < most_lines; c++)
		add_line(&state, c);
	eliminate(&state);

	Multiple *multiples = TAKE(arena, Multiple, state.n_lines);
	int64_t last_work = separator->env->work +
						SEPARATION_EFFORT * (int64_t) separator->program->n_entries;

	for (int32_t line = 0; line < state.n_lines && separator->env->work < last_work;
		 line++)
		if (has_bit(line_of(&state, line), (int32_t) state.n_words * 64 - 1))
			try_line(&state, line_of(&state, line), multiples);
}
