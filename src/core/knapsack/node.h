/*
 * node.h
 *	  The knapsack relaxation, for a tree on any program.
 */
#ifndef VA_KNAPSACK_NODE_H
#define VA_KNAPSACK_NODE_H

#include "core/search/tree.h"

extern const Relaxation knapsack_relaxation;

#endif /* VA_KNAPSACK_NODE_H */
