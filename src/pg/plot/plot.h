/*
 * plot.h
 *	  Draws the trade-off between two costs as an SVG document.
 */
#ifndef VASSIGN_PLOT_H
#define VASSIGN_PLOT_H

#include "lib/stringinfo.h"

#include "core/vassign.h"

/*
 * Appends the document to out.  best_totals are those of the min-max answer.
 * For an empty source, front and curve have no points and best_totals is NULL.
 * cost_names are in the database encoding; the document is plain ASCII.
 */
extern void plot_render(StringInfo out, const VaFront *front, const VaCurve *curve,
						const double *best_totals, const char *const cost_names[2],
						bool maximize);

#endif /* VASSIGN_PLOT_H */
