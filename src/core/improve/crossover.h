/*
 * crossover.h
 *	  Mixing assignments that tie in the weighted cost, to even out their totals.
 *
 * The parametric bound is a mixture of such assignments.  With coarse costs they
 * differ by very many small cycles, and the right share of those attains it.
 */
#ifndef VA_CROSSOVER_H
#define VA_CROSSOVER_H

#include "core/bound/cuts.h"

extern bool crossover_suits(const Form *form);

/* Mixes the cuts' kept plans into the oracle's, in the solver's memory. */
extern Plan *crossover_mix(const Cuts *cuts);

#endif /* VA_CROSSOVER_H */
