/*
 * domains.h
 *	  The bounds of a program's variables: narrowing them, and taking that back.
 */
#ifndef VA_DOMAINS_H
#define VA_DOMAINS_H

#include "program.h"

typedef struct Change
{
	int32_t variable;
	Span before;
} Change;

typedef struct Domains
{
	Program *program;
	int32_t n_changes;
	Change *trail;

	/* A ring of the constraints that are to be looked at. */
	int32_t *waiting;
	bool *is_waiting;
	int32_t head;
	int32_t n_waiting;
} Domains;

/* In the program's memory.  All constraints wait. */
extern Domains domains_create(Program *program);
extern void domains_free(Domains *domains);

extern void domains_narrow(Domains *domains, int32_t variable, Units lower, Units upper);
extern void domains_undo(Domains *domains, int32_t n_changes);

/* Narrows what the waiting constraints imply.  Returns false if one cannot hold. */
extern bool domains_propagate(Domains *domains);

/* The range of a constraint's sum within the present bounds. */
typedef struct Activity
{
	double least;
	double most;
	double widest;   /* of one variable's part in that */
	double rounding; /* of least, and of any sum near it */
	double rounding_most;
} Activity;

extern Activity domains_activity(const Program *program, int32_t constraint);

#endif /* VA_DOMAINS_H */
