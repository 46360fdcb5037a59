/*
 * witness.h
 *	  A known optimum, against which a build with assertions checks every reduction.
 *
 * Whatever step discards assignments asserts that the witness is not among them, for as
 * long as it is within the ceilings.  So a wrong step fails where it is, even if some
 * other optimum would have survived it.
 */
#ifndef VA_WITNESS_H
#define VA_WITNESS_H

#include "collector.h"

/*
 * The form's witness, if it has one that the collector would want within these ceilings.
 */
static inline const Plan *
witness_within(const Collector *collector, const double *ceilings)
{
	const Form *form = collector->goal->form;
	const Plan *witness = form->witness;

	if (!witness || (collector->wants && !collector->wants(collector, witness->totals)))
		return NULL;
	for (int32_t row = 0; row < form->n_rows; row++)
		if (witness->totals[row] > MIN(ceilings[row], collector->ceilings[row]))
			return NULL;
	return witness;
}

/*
 * Carries the instance's witness through the form's stages, and asserts that none of them
 * loses it or changes its totals.  The form's goal must be the witness's own.
 */
extern void witness_attach(Form *form);

#endif /* VA_WITNESS_H */
