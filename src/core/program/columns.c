/*
 * columns.c
 *	  The variables of a program that are no pairs: extras and carries.
 *
 * A pair that is in a long run of rows has no entry in each.  A row has a "carry"
 * instead: the sum of such pairs, which differs from the last row's by the runs that
 * start and end.
 *
 * Both kinds may be real, or so fine that the simplex method would lose them beside a
 * row's other values.  The variable then counts whole quanta, rounded down, which
 * allows a little more than the form does.
 */
#include "writer.h"

/* A power of two, times the grain; so many make up the largest value and the reach. */
static double
quantum_for(double grain, bool is_whole, double largest, double reach)
{
	double least = MAX(ldexp(largest / grain, -EXTRA_BITS), 0x1p-51 * (reach / grain));

	return is_whole && least <= 1 ? 1 : ldexp(1, ilogb(MAX(least, 0x1p-100)) + 1);
}

static inline double
largest_value(const Scale *scale)
{
	return MAX(scale->highest, -scale->lowest);
}

double
extra_quantum(const Form *form, int32_t e)
{
	const ExtraColumn *extra = &form->extras[e];
	const RowEntry *own = extra_entries(form, e);

	return extra->kind == EXTRA_USE
			   ? 1
			   : quantum_for(1, extra->is_whole,
							 largest_value(row_scale(form, own->row)) / -own->value,
							 extra->most);
}

double
carry_quantum(const Form *form, const Family *family)
{
	const Scale *scale = &family->scale;
	double grain = scale->grid > 0 ? scale->grid
								   : ldexp(1, ilogb(MAX(largest_value(scale), DBL_MIN)));

	return grain * quantum_for(grain, scale->grid > 0,
							   scale->column == VA_COUNT ? 0 : largest_value(scale),
							   largest_value(scale) * form->most_units);
}

static void
add_variable(Program *program, Pair pair, Span span, double guess)
{
	program->variables[program->n_variables++] =
		(Variable){.ends = {(Whole) span.lower, (Whole) span.upper},
				   .pair = pair,
				   .orbit = -1,
				   .key = EVERY_KEY,
				   .guess = guess};
	env_tick(program->env, 16);
}

void
writer_add_extras(Writer *writer, const Plan *base)
{
	const Form *form = writer->form;

	writer->first_extra = writer->program->n_variables;
	if (form->n_extras == 0)
		return;
	writer->constraint_of = TAKE(&writer->scratch, int32_t, form->n_rows);
	memset(writer->constraint_of, -1, (size_t) form->n_rows * sizeof(int32_t));
	for (int32_t e = 0; e < form->n_extras; e++)
	{
		double quantum = extra_quantum(form, e);

		add_variable(writer->program, (Pair){e, EXTRA},
					 (Span){0, floor(form->extras[e].most / quantum)},
					 base->is_relaxed ? 0 : floor(base->extras[e] / quantum));
	}
}

static bool
has_long_runs(Env *env, const Family *family)
{
	const Grouping *rows = &family->rows;

	for (int32_t r = 0; !rows->is_plain && r < rows->first[rows->n_classes]; r++)
	{
		if (run_is_long(&rows->runs[r]))
			return true;
		env_tick_at(env, r);
	}
	return false;
}

int32_t
writer_count_carries(const Form *form)
{
	int32_t count = 0;

	for (int f = 0; f < form->n_families; f++)
		count +=
			has_long_runs(form->env, &form->families[f]) ? form->families[f].n_rows : 0;
	return count;
}

/* How the least, the most and the guess of a carry differ from the last row's. */
typedef struct Change
{
	Sum figures[3];
} Change;

static void
list_changes(const Writer *writer, const Family *family, Change *changes)
{
	const Table *table = writer->form->table;
	double quantum = carry_quantum(writer->form, family);

	for (const Variable *variable = writer->program->variables;
		 variable < writer->program->variables + writer->first_extra &&
		 variable->pair.id >= 0;
		 variable++)
	{
		FOR_EACH_RUN (run, &family->rows, family_class(family, table, variable->pair.id))
		{
			double value =
				floor(family_value(family, table, variable->pair.id) / quantum);
			double units[3] = {(double) variable->ends[value < 0],
							   (double) variable->ends[value > 0], variable->guess};

			for (int i = 0; i < 3 && run_is_long(run); i++)
			{
				sum_add_times(&changes[run->first - family->first_row].figures[i], value,
							  units[i]);
				sum_add_times(&changes[run->end - family->first_row].figures[i], -value,
							  units[i]);
			}
			env_tick(writer->form->env, 16);
		}
		env_tick(writer->form->env, 2);
	}
}

void
writer_add_carries(Writer *writer)
{
	const Form *form = writer->form;

	for (const Family *family = form->families;
		 family < form->families + form->n_families; family++)
	{
		if (!has_long_runs(form->env, family))
			continue;

		Change *changes = TAKE_ZEROED(&writer->scratch, Change, family->n_rows + 1);
		double reach = ceil(largest_value(&family->scale) / carry_quantum(form, family)) *
					   form->most_units;
		Change carry = {0};

		list_changes(writer, family, changes);
		for (int32_t i = 0; i < family->n_rows; i++)
		{
			double figures[3];

			for (int k = 0; k < 3; k++)
			{
				sum_add(&carry.figures[k], changes[i].figures[k].value);
				sum_add(&carry.figures[k], changes[i].figures[k].error);
				figures[k] = MAX(MIN(sum_value(&carry.figures[k]), reach), -reach);
			}
			add_variable(writer->program, (Pair){family->first_row + i, CARRY},
						 (Span){figures[0], figures[1]}, figures[2]);
		}
	}
}
