/*
 * plot_text.h
 *	  Puts names from the user's table into an SVG document.
 */
#ifndef VASSIGN_PLOT_TEXT_H
#define VASSIGN_PLOT_TEXT_H

#include "lib/stringinfo.h"

/*
 * Appends name as XML character data.  If it is wider than about room digits,
 * an ellipsis replaces its middle.  INT_MAX keeps all of it.
 */
extern void plot_append_name(StringInfo out, const char *name, int room);

#endif /* VASSIGN_PLOT_TEXT_H */
