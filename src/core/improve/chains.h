/*
 * chains.h
 *	  Ejection chains: cycles of moves that lower a cost plus penalties on broken rows.
 */
#ifndef VA_CHAINS_H
#define VA_CHAINS_H

#include "walk.h"

/*
 * Looks for a cycle that starts with this open step and gains.  Takes it, if it finds
 * one.  The walk's costs are with prices.
 */
extern bool chains_improve(Walk *walk, int32_t step, Units units);

#endif /* VA_CHAINS_H */
