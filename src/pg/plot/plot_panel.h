/*
 * plot_panel.h
 *	  One chart of the plot: a frame with two axes, marks in it, a legend below.
 *
 * Coordinates are in the data's units.  A style is a string of SVG attributes.
 * Styles, headings and legends are markup; only names are escaped.
 */
#ifndef VASSIGN_PLOT_PANEL_H
#define VASSIGN_PLOT_PANEL_H

#include "lib/stringinfo.h"

#include "plot_axis.h"

typedef struct PlotPanel
{
	StringInfo out;
	int left; /* of the frame, in pixels */
	PlotAxis x;
	PlotAxis y;
	int n_legend_rows;
} PlotPanel;

typedef enum PlotSymbol
{
	PLOT_DOT,
	PLOT_MARKER,
	PLOT_LINE
} PlotSymbol;

/* Start with init, include every point that must show, then draw the frame. */
extern void plot_panel_init(PlotPanel *panel, StringInfo out, int offset);
extern void plot_panel_include(PlotPanel *panel, double x, double y);
extern void plot_panel_draw(PlotPanel *panel, const char *heading, const char *x_prefix,
							const char *x_name, const char *y_name);

/* A dot takes its style from the enclosing group; a vertex goes in a polyline. */
extern void plot_dot(const PlotPanel *panel, double x, double y, double radius,
					 bool tooltip);
extern void plot_vertex(const PlotPanel *panel, double x, double y);
extern void plot_marker(const PlotPanel *panel, const char *style, double x, double y);
extern void plot_line(const PlotPanel *panel, const char *style, double x1, double y1,
					  double x2, double y2);
extern void plot_legend(PlotPanel *panel, PlotSymbol symbol, const char *style,
						const char *text);

extern char *plot_format_point(const PlotPanel *panel, double x, double y);

#endif /* VASSIGN_PLOT_PANEL_H */
