/*
 * extra_list.h
 *	  Building the list of an instance's extras.
 */
#ifndef VA_EXTRA_LIST_H
#define VA_EXTRA_LIST_H

#include "instance.h"

/* Returns its number.  Its price is 0. */
extern int32_t extras_append(VaInstance *instance, Extra extra);
extern void extras_append_term(VaInstance *instance, ExtraTerm term);

/* Adds the price of so much of a measure to that of the extra's unit. */
extern void extras_raise_price(VaInstance *instance, int32_t extra, const double *price,
							   double amount);
extern bool price_is_zero(const double *price, int n_prices);

/* Sorts the terms by their extra, and notes what has a price. */
extern void extras_close(VaInstance *instance);

#endif /* VA_EXTRA_LIST_H */
