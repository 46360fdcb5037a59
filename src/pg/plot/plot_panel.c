/*
 * plot_panel.c
 *	  One chart of the plot: a frame with two axes, marks in it, a legend below.
 *
 * Whatever is called once for each point checks for interrupts.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "plot_panel.h"
#include "plot_text.h"

/* In pixels.  A panel is 450 wide, labels included. */
#define FRAME_LEFT 92
#define FRAME_WIDTH 336
#define FRAME_TOP 44
#define FRAME_BOTTOM 340
#define FRAME_MARGIN 14 /* between the frame and the outermost points */
#define LEGEND_TOP 406
#define LEGEND_ROW 19
#define DIGIT_WIDTH 7

void
plot_panel_init(PlotPanel *panel, StringInfo out, int offset)
{
	*panel = (PlotPanel){.out = out, .left = offset + FRAME_LEFT};
	plot_axis_init(&panel->x);
	plot_axis_init(&panel->y);
}

void
plot_panel_include(PlotPanel *panel, double x, double y)
{
	CHECK_FOR_INTERRUPTS();
	plot_axis_include(&panel->x, x);
	plot_axis_include(&panel->y, y);
}

static void
draw_grid(const PlotPanel *panel)
{
	StringInfo out = panel->out;

	appendStringInfoString(out, "<path class=\"grid\" stroke=\"#e4e8ec\" d=\"");
	for (int i = 0; i < panel->x.n_ticks; i++)
		appendStringInfo(out, "M%.1f %dV%d", panel->x.ticks[i].pixel, FRAME_TOP,
						 FRAME_BOTTOM);
	for (int i = 0; i < panel->y.n_ticks; i++)
		appendStringInfo(out, "M%d %.1fh%d", panel->left, panel->y.ticks[i].pixel,
						 FRAME_WIDTH);
	appendStringInfo(out,
					 "\"/>\n<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
					 "fill=\"none\" stroke=\"#818b98\"/>\n",
					 panel->left, FRAME_TOP, FRAME_WIDTH, FRAME_BOTTOM - FRAME_TOP);
}

static void
draw_tick_labels(const PlotPanel *panel)
{
	const PlotAxis *x = &panel->x;
	const PlotAxis *y = &panel->y;
	double free_from = 0;

	appendStringInfoString(panel->out, "<g font-size=\"11\" text-anchor=\"middle\">\n");
	for (int i = 0; i < x->n_ticks; i++)
	{
		const PlotTick *tick = &x->ticks[i];
		double half_width = (double) strlen(tick->label) * DIGIT_WIDTH / 2;

		if (tick->pixel - half_width < free_from)
			continue;
		free_from = tick->pixel + half_width;
		appendStringInfo(panel->out, "<text x=\"%.1f\" y=\"%d\">%s</text>\n", tick->pixel,
						 FRAME_BOTTOM + 16, tick->label);
	}
	for (int i = 0; i < y->n_ticks; i++)
		appendStringInfo(panel->out,
						 "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
						 panel->left - 6, y->ticks[i].pixel + 4, y->ticks[i].label);
	appendStringInfoString(panel->out, "</g>\n");
}

static int
longest_label(const PlotAxis *axis)
{
	size_t longest = 0;

	for (int i = 0; i < axis->n_ticks; i++)
		longest = Max(longest, strlen(axis->ticks[i].label));
	return (int) longest;
}

/* If the labels count from an origin, the title reads "name - origin". */
static void
draw_axis_title(StringInfo out, const PlotAxis *axis, const char *transform,
				const char *prefix, const char *name)
{
	int used = (int) (strlen(prefix) + strlen(axis->origin));

	appendStringInfo(out,
					 "<text transform=\"%s\" text-anchor=\"middle\" font-size=\"13\">%s",
					 transform, prefix);
	plot_append_name(out, name, FRAME_WIDTH / DIGIT_WIDTH - used);
	if (axis->origin[0] == '-')
		appendStringInfo(out, " + %s", axis->origin + 1);
	else if (axis->origin[0] != '\0')
		appendStringInfo(out, " &#x2212; %s", axis->origin);
	appendStringInfoString(out, "</text>\n");
}

void
plot_panel_draw(PlotPanel *panel, const char *heading, const char *x_prefix,
				const char *x_name, const char *y_name)
{
	int middle = panel->left + FRAME_WIDTH / 2;
	int y_title_at;

	plot_axis_lay_out(&panel->x, panel->left, panel->left + FRAME_WIDTH, FRAME_MARGIN);
	plot_axis_lay_out(&panel->y, FRAME_BOTTOM, FRAME_TOP, FRAME_MARGIN);
	y_title_at = panel->left - 14 - longest_label(&panel->y) * DIGIT_WIDTH;

	appendStringInfo(panel->out,
					 "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" font-size=\"14\" "
					 "font-weight=\"bold\">%s</text>\n",
					 middle, FRAME_TOP - 14, heading);
	draw_grid(panel);
	draw_tick_labels(panel);
	draw_axis_title(panel->out, &panel->x,
					psprintf("translate(%d %d)", middle, FRAME_BOTTOM + 37), x_prefix,
					x_name);
	draw_axis_title(panel->out, &panel->y,
					psprintf("translate(%d %d) rotate(-90)", y_title_at,
							 (FRAME_TOP + FRAME_BOTTOM) / 2),
					"", y_name);
}

char *
plot_format_point(const PlotPanel *panel, double x, double y)
{
	return psprintf("(%.*g, %.*g)", plot_axis_digits(&panel->x, x), x,
					plot_axis_digits(&panel->y, y), y);
}

void
plot_dot(const PlotPanel *panel, double x, double y, double radius, bool tooltip)
{
	CHECK_FOR_INTERRUPTS();
	appendStringInfo(panel->out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\"",
					 plot_axis_pixel(&panel->x, x), plot_axis_pixel(&panel->y, y),
					 radius);
	if (tooltip)
		appendStringInfo(panel->out,
						 " pointer-events=\"all\"><title>%s</title></circle>\n",
						 plot_format_point(panel, x, y));
	else
		appendStringInfoString(panel->out, "/>\n");
}

void
plot_vertex(const PlotPanel *panel, double x, double y)
{
	CHECK_FOR_INTERRUPTS();
	appendStringInfo(panel->out, " %.1f,%.1f", plot_axis_pixel(&panel->x, x),
					 plot_axis_pixel(&panel->y, y));
}

static void
draw_diamond(StringInfo out, const char *style, double x, double y, int size)
{
	appendStringInfo(out, "<path %s d=\"M%.1f %.1fl%d %d %d %d %d %dz\"/>\n", style, x,
					 y - size, size, size, -size, size, -size, -size);
}

static void
draw_segment(StringInfo out, const char *style, double x1, double y1, double x2,
			 double y2)
{
	appendStringInfo(out, "<path %s d=\"M%.1f %.1fL%.1f %.1f\"/>\n", style, x1, y1, x2,
					 y2);
}

void
plot_marker(const PlotPanel *panel, const char *style, double x, double y)
{
	draw_diamond(panel->out, style, plot_axis_pixel(&panel->x, x),
				 plot_axis_pixel(&panel->y, y), 10);
}

void
plot_line(const PlotPanel *panel, const char *style, double x1, double y1, double x2,
		  double y2)
{
	draw_segment(panel->out, style, plot_axis_pixel(&panel->x, x1),
				 plot_axis_pixel(&panel->y, y1), plot_axis_pixel(&panel->x, x2),
				 plot_axis_pixel(&panel->y, y2));
}

void
plot_legend(PlotPanel *panel, PlotSymbol symbol, const char *style, const char *text)
{
	int x = panel->left + 8;
	int y = LEGEND_TOP + LEGEND_ROW * panel->n_legend_rows++;

	switch (symbol)
	{
		case PLOT_DOT:
			appendStringInfo(panel->out, "<circle %s cx=\"%d\" cy=\"%d\" r=\"3.5\"/>\n",
							 style, x, y);
			break;
		case PLOT_MARKER:
			draw_diamond(panel->out, style, x, y, 6);
			break;
		case PLOT_LINE:
			draw_segment(panel->out, style, x - 8, y, x + 8, y);
			break;
	}
	appendStringInfo(panel->out, "<text x=\"%d\" y=\"%d\">%s</text>\n", x + 16, y + 4,
					 text);
}
