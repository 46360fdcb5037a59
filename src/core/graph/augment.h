/*
 * augment.h
 *	  The cheapest circulation by shortest augmenting paths, from nearly right potentials.
 *
 * It is the Hungarian method on any network.  Where the potentials are wrong only
 * locally, so are its searches, while each pivot of the simplex method moves a share of
 * all nodes.
 */
#ifndef VA_AUGMENT_H
#define VA_AUGMENT_H

#include "circulation.h"

/*
 * The flow must be balanced, and the last node is a hub.  An arc that can take
 * VA_MAX_UNITS leads to a node that is the tail of no such arc.  The tails of those
 * search first, or against the direction their heads.
 */
extern void augment_optimise(Circulation *circulation, double *potential, int direction);

#endif /* VA_AUGMENT_H */
