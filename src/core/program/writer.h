/*
 * writer.h
 *	  A program while it is being written from the form.
 */
#ifndef VA_WRITER_H
#define VA_WRITER_H

#include "program.h"

/*
 * The lines are the form's rows, the tied costs in steps, the count, the loads, and for
 * each row the change of what long runs carry into it.
 */
typedef struct Writer
{
	Program *program;
	const Form *form;
	const Collector *collector;
	const double *ceilings;
	Arena scratch;
	int32_t n_lines;
	int32_t *first;
	Coefficient *terms;
	Sum *fixed;
	Span *loads;
	int32_t first_extra;    /* variable */
	int32_t *constraint_of; /* by row, if there are extras; or -1 */
} Writer;

#define STEPS_LINE(form) ((form)->n_rows)
#define COUNT_LINE(form) ((form)->n_rows + 1)
#define NODE_LINE(form, node) ((form)->n_rows + 2 + (node))
#define CARRY_LINE(form, row) (NODE_LINE(form, hub_node(form)) + (row))

static inline bool
run_is_long(const VaRun *run)
{
	return run->end - run->first > LONG_RUN;
}

/* columns.c */
extern int32_t writer_count_carries(const Form *form);
extern void writer_add_extras(Writer *writer, const Plan *base);
extern void writer_add_carries(Writer *writer);

/* What a unit of a carry stands for in the family's rows. */
extern double carry_quantum(const Form *form, const Family *family);

/* links.c: once the other constraints are there. */
extern void writer_link_uses(Writer *writer);

#endif /* VA_WRITER_H */
