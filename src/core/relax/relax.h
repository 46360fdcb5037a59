/*
 * relax.h
 *	  The relaxations that a tree on any program can have.
 */
#ifndef VA_RELAX_H
#define VA_RELAX_H

#include "core/search/tree.h"

/* linear.c: the linear program, with cuts at the root and reliable branching. */
extern const Relaxation linear_relaxation;

/* The same, but it heads for a solution and not for a proof. */
extern const Relaxation diving_relaxation;

/* propagation.c: none at all.  The conflicts steer the search, as in a SAT solver. */
extern const Relaxation no_relaxation;

/* For a linear tree whose root is settled: about the least objective that it leaves. */
extern void linear_note(Tree *tree); /* writes the last solve into the program */
extern double linear_objective(const Tree *tree);

#endif /* VA_RELAX_H */
