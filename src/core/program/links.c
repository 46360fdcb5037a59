/*
 * links.c
 *	  Tying each use closely to the pairs of its group.
 *
 * The form has one row for a use: load <= room * use.  That allows the relaxation to
 * pay a sliver of the use for a whole pair.  But without the use, all the group's pairs
 * are 0.  So each of them is at most its most times the use, and so is any constraint
 * that they alone can fill: a capacity, a weight, or a set of ranges that meet.
 */
#include "writer.h"

typedef struct Linker
{
	Writer *writer;
	Program *program;
	Whole *highest; /* by constraint: its largest sum */
	Whole *falls;   /* of that, without the use at hand; -1 if it has none of its pairs */
	int32_t *touched; /* those that have */
	bool *is_implied; /* by constraint: new ones say more than its most */
	bool *is_linked;  /* by variable: a lifted constraint ties it as closely as can be */
} Linker;

static inline Whole
zero_of(const Variable *variable)
{
	return -(Whole) variable->base;
}

static Constraint
plain_constraint(int32_t count, Whole most)
{
	return (Constraint){.count = count,
						.ends = {-UNBOUNDED, most},
						.row = NO_ROW,
						.node = -1,
						.ceiling = {.scale = 1, .divisor = 1}};
}

static void
find_highest(Linker *linker)
{
	const Program *program = linker->program;

	for (int32_t c = 0; c < program->first_cut; c++)
	{
		const Constraint *constraint = &program->constraints[c];

		linker->highest[c] = 0;
		linker->falls[c] = -1;
		for (const Entry *entry = entries_begin(program, constraint);
			 constraint->mass < LARGEST_MASS && entry < entries_end(program, constraint);
			 entry++)
			linker->highest[c] +=
				entry->value * program->variables[entry->index].ends[entry->value > 0];
		env_tick(program->env, constraint->count + 2);
	}
}

/* Returns how many constraints have some of the members. */
static int32_t
find_falls(Linker *linker, const Entry *members, int32_t n_members)
{
	const Program *program = linker->program;
	int32_t count = 0;

	for (const Entry *member = members; member < members + n_members; member++)
	{
		const Variable *variable = &program->variables[member->index];

		for (const Entry *use = program->uses + program->first_use[member->index];
			 use < program->uses + program->first_use[member->index + 1]; use++)
		{
			if (linker->falls[use->index] < 0)
				linker->falls[linker->touched[count++] = use->index] = 0;
			linker->falls[use->index] +=
				use->value * (variable->ends[use->value > 0] - zero_of(variable));
			env_tick(program->env, 2);
		}
	}
	return count;
}

/* Makes "sum <= most" into "sum <= idle + (most - idle) * use", where the sum is idle
 * without it. */
static void
lift(Linker *linker, int32_t c, int32_t use, Whole idle)
{
	Program *program = linker->program;
	Constraint lifted = program->constraints[c];
	Entry *entries = program_reserve(program, lifted.count + 1);
	const Entry *old = entries_begin(program, &lifted);
	Whole room = lifted.ends[UPPER] - idle;
	int32_t place = 0;

	for (int32_t i = 0; i < lifted.count; i++)
		if (old[i].index == use)
			return;
	for (int32_t i = 0; i < lifted.count; i++)
	{
		const Whole *ends = program->variables[old[i].index].ends;

		place += old[i].index < use;
		entries[i + (old[i].index > use)] = old[i];
		linker->is_linked[old[i].index] |=
			old[i].value > 0 && old[i].value * (ends[UPPER] - ends[LOWER]) >= room;
	}
	entries[place] = (Entry){use, -room};
	lifted.count++;
	lifted.ends[LOWER] = -UNBOUNDED;
	lifted.ends[UPPER] = idle;
	lifted.multiplier = linker->is_implied[c] ? 0 : MAX(lifted.multiplier, 0);
	linker->is_implied[c] = true;
	program_add(program, lifted);
}

static void
lift_all(Linker *linker, const Entry *members, int32_t n_members, int32_t use)
{
	Program *program = linker->program;

	for (int32_t i = find_falls(linker, members, n_members); i-- > 0;)
	{
		int32_t c = linker->touched[i];
		const Constraint *constraint = &program->constraints[c];
		Whole idle = linker->highest[c] - linker->falls[c];

		linker->falls[c] = -1;
		if (!constraint->follows && !constraint->defines_count &&
			idle < constraint->ends[UPPER] &&
			constraint->ends[UPPER] < linker->highest[c])
			lift(linker, c, use, idle);
	}
}

static void
link_members(Linker *linker, const Entry *members, int32_t n_members, int32_t use,
			 double room)
{
	Program *program = linker->program;

	for (const Entry *member = members; member < members + n_members; member++)
		linker->is_linked[member->index] = false;
	lift_all(linker, members, n_members, use);
	for (const Entry *member = members; member < members + n_members; member++)
	{
		const Variable *variable = &program->variables[member->index];
		Whole most = variable->ends[UPPER] - zero_of(variable);
		Entry *entries = program_reserve(program, 2);

		if (linker->is_linked[member->index] || (double) most >= room)
			continue;
		entries[member->index > use] = (Entry){member->index, 1};
		entries[member->index < use] = (Entry){use, -most};
		program_add(program, plain_constraint(2, zero_of(variable)));
	}
}

/* use <= load, of which so much is fixed. */
static void
bound_use(Program *program, const Entry *members, int32_t n_members, int32_t use,
		  double fixed)
{
	Entry *entries = program_reserve(program, n_members + 1);
	const Variable *own = &program->variables[use];
	int32_t count = 0;

	for (int32_t i = 0; i <= n_members; i++)
	{
		if (own->ends[UPPER] > 0 && (i == 0 || members[i - 1].index < use) &&
			(i == n_members || members[i].index > use))
			entries[count++] = (Entry){use, 1};
		if (i < n_members)
			entries[count++] = (Entry){members[i].index, -1};
	}
	program_add(program, plain_constraint(count, (Whole) (fixed - own->base)));
}

static void
link_use(Linker *linker, int32_t e, Entry *members)
{
	const Writer *writer = linker->writer;
	Program *program = linker->program;
	const RowEntry *own = extra_entries(writer->form, e);
	const Constraint *load = &program->constraints[writer->constraint_of[own->row]];
	int32_t use = writer->first_extra + e;
	double fixed =
		sum_value(&writer->fixed[own->row]) - own->value * program->variables[use].base;
	double least = fixed;
	double most = fixed;
	int32_t count = 0;

	for (const Entry *entry = entries_begin(program, load);
		 entry < entries_end(program, load); entry++)
		if (entry->index != use)
		{
			members[count++] = *entry;
			least += (double) program->variables[entry->index].ends[LOWER];
			most += (double) program->variables[entry->index].ends[UPPER];
		}
	env_tick(program->env, 2 * (int64_t) count + 16);
	if (least > 0)
		return;
	bound_use(program, members, count, use, fixed);
	if (program->variables[use].ends[UPPER] > 0)
	{
		/* If the group's room is all its pairs' together, their links imply its row. */
		link_members(linker, members, count, use,
					 most <= -own->value ? INFINITY : -own->value);
		linker->is_implied[writer->constraint_of[own->row]] = most <= -own->value;
	}
}

void
writer_link_uses(Writer *writer)
{
	Program *program = writer->program;
	Arena *scratch = &writer->scratch;
	int32_t count = program->first_cut;
	Linker linker = {writer,
					 program,
					 TAKE(scratch, Whole, count),
					 TAKE(scratch, Whole, count),
					 TAKE(scratch, int32_t, count),
					 TAKE_ZEROED(scratch, bool, count),
					 TAKE_ZEROED(scratch, bool, program->n_variables)};
	Entry *members = TAKE(scratch, Entry, program->n_variables);

	find_highest(&linker);
	for (int32_t e = 0; e < writer->form->n_extras; e++)
		if (writer->form->extras[e].kind == EXTRA_USE &&
			writer->constraint_of[extra_entries(writer->form, e)->row] >= 0)
			link_use(&linker, e, members);
	for (int32_t c = 0; c < count; c++)
		if (linker.is_implied[c])
		{
			program->constraints[c].ends[UPPER] = UNBOUNDED;
			program->constraints[c].multiplier =
				MIN(program->constraints[c].multiplier, 0);
		}
	if (program->n_constraints > count)
		program_index(program);
}
