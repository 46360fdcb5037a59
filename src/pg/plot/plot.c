/*
 * plot.c
 *	  Draws the trade-off between two costs as an SVG document.
 *
 * The left panel is the front; the right one is F(t), as in Figure 1 of
 * Sakakibara and Nakamori.  The answer is a point in the first and a line in
 * the second, where its higher end shows how far it lies above the bound.
 *
 * The picture has a background of its own, so it is legible on any page.  Its
 * light colours are attributes, which every viewer honours; a style sheet
 * replaces them where the reader prefers dark.
 */
#include "postgres.h"

#include <limits.h>
#include <math.h>

#include "miscadmin.h"

#include "plot.h"
#include "plot_panel.h"
#include "plot_text.h"

#define WIDTH 900
#define HEIGHT 480
#define MAX_TOOLTIPS 500 /* more points than this are too close to aim at */

#define SUPPORTED_COLOUR "#0969da"
#define UNSUPPORTED_COLOUR "#6e7781"
#define ANSWER_COLOUR "#cf4a00"

/* Attributes of the marks.  Each kind differs in shape as well as in colour. */
#define SUPPORTED "class=\"supported\" fill=\"" SUPPORTED_COLOUR "\""
#define UNSUPPORTED                                                                      \
	"class=\"unsupported\" fill=\"none\" stroke=\"" UNSUPPORTED_COLOUR "\""
#define ENVELOPE                                                                         \
	"class=\"envelope\" fill=\"none\" stroke=\"" SUPPORTED_COLOUR                        \
	"\" stroke-width=\"1.5\" stroke-linejoin=\"round\""
#define ANSWER                                                                           \
	"class=\"answer\" fill=\"none\" stroke=\"" ANSWER_COLOUR "\" stroke-width=\"2\""
#define ANSWER_LINE ANSWER " stroke-dasharray=\"6 4\""
#define DIAGONAL                                                                         \
	"class=\"diagonal\" stroke=\"" UNSUPPORTED_COLOUR "\" stroke-dasharray=\"2 3\""

/* Every rule names the root's class: inlined in HTML, it applies to the whole page. */
static const char dark_style[] =
	"<style>@media (prefers-color-scheme: dark) {\n"
	".vassign text { fill: #e6edf3 }\n"
	".vassign .paper { fill: #0d1117 }\n"
	".vassign .grid { stroke: #262c36 }\n"
	".vassign .supported { fill: #58a6ff }\n"
	".vassign .envelope { stroke: #58a6ff }\n"
	".vassign .unsupported, .vassign .diagonal { stroke: #9ea7b3 }\n"
	".vassign .answer { stroke: #ff9a52 }\n"
	"}</style>\n";

typedef struct Plot
{
	StringInfo out;
	const VaFront *front;
	const VaCurve *curve;
	const double *best;
	const char *const *names;
	bool maximize;
	const char *answer_name;
} Plot;

/* Dots shrink as they crowd. */
static double
dot_radius(int count)
{
	return fmin(3.5, fmax(1, 28 / sqrt(count)));
}

static void
draw_front_points(const Plot *plot, const PlotPanel *panel, bool supported)
{
	const VaFront *front = plot->front;
	double radius = dot_radius(front->count) + (supported ? 0.5 : 0);

	appendStringInfo(plot->out, "<g %s>\n", supported ? SUPPORTED : UNSUPPORTED);
	for (int i = 0; i < front->count; i++)
	{
		const double *totals = front->points[i].assignment.totals;

		CHECK_FOR_INTERRUPTS();
		if (front->points[i].supported == supported)
			plot_dot(panel, totals[0], totals[1], radius, front->count <= MAX_TOOLTIPS);
	}
	appendStringInfoString(plot->out, "</g>\n");
}

static void
draw_front(const Plot *plot)
{
	const VaFront *front = plot->front;
	const VaCurve *curve = plot->curve;
	PlotPanel panel;
	double low;
	double high;

	plot_panel_init(&panel, plot->out, 0);
	plot_panel_include(&panel, plot->best[0], plot->best[1]);
	for (int i = 0; i < front->count; i++)
		plot_panel_include(&panel, front->points[i].assignment.totals[0],
						   front->points[i].assignment.totals[1]);
	for (int i = 0; i < curve->count; i++)
		plot_panel_include(&panel, curve->points[i].totals[0],
						   curve->points[i].totals[1]);
	plot_panel_draw(
		&panel,
		psprintf(front->status == VA_FEASIBLE
					 ? front->stop == VA_STOP_MEMORY
						   ? "Incomplete front: %d point%s within the memory limit"
						   : "Incomplete front: %d point%s within the time limit"
					 : "Front: %d non-dominated point%s",
				 front->count, front->count == 1 ? "" : "s"),
		"", plot->names[0], plot->names[1]);

	/* The curve's pieces are the corners of the front's convex hull. */
	appendStringInfoString(plot->out, "<polyline " ENVELOPE " opacity=\"0.4\" points=\"");
	for (int i = 0; i < curve->count; i++)
		plot_vertex(&panel, curve->points[i].totals[0], curve->points[i].totals[1]);
	appendStringInfoString(plot->out, "\"/>\n");

	draw_front_points(plot, &panel, false);
	draw_front_points(plot, &panel, true);
	plot_marker(&panel, ANSWER, plot->best[0], plot->best[1]);

	plot_legend(&panel, PLOT_MARKER, ANSWER,
				psprintf("%s %s", plot->answer_name,
						 plot_format_point(&panel, plot->best[0], plot->best[1])));
	plot_legend(&panel, PLOT_DOT, SUPPORTED, "supported: best for some t");
	plot_legend(&panel, PLOT_DOT, UNSUPPORTED, "unsupported: best for no t");

	low = fmax(panel.x.low, panel.y.low);
	high = fmin(panel.x.high, panel.y.high);
	if (low < high)
	{
		plot_line(&panel, DIAGONAL, low, low, high, high);
		plot_legend(&panel, PLOT_LINE, DIAGONAL, "equal totals");
	}
}

static void
draw_curve(const Plot *plot)
{
	const VaCurve *curve = plot->curve;
	const VaBreakpoint *peak = &curve->points[0];
	double radius = dot_radius(curve->count * 8);
	PlotPanel panel;

	plot_panel_init(&panel, plot->out, WIDTH / 2);
	plot_panel_include(&panel, 0, plot->best[1]);
	plot_panel_include(&panel, 1, plot->best[0]);
	for (int i = 0; i < curve->count; i++)
	{
		const VaBreakpoint *point = &curve->points[i];

		plot_panel_include(&panel, point->t, point->value);
		if (plot->maximize ? point->value < peak->value : point->value > peak->value)
			peak = point;
	}
	plot_panel_draw(&panel,
					curve->status == VA_FEASIBLE
						? "Incomplete curve: the best found within the time limit"
						: "Best total under the weights t and 1 &#x2212; t",
					"t, the weight of ", plot->names[0], "F(t)");

	plot_line(&panel, ANSWER_LINE, 0, plot->best[1], 1, plot->best[0]);

	appendStringInfoString(plot->out, "<polyline " ENVELOPE " points=\"");
	for (int i = 0; i < curve->count; i++)
		plot_vertex(&panel, curve->points[i].t, curve->points[i].value);
	appendStringInfoString(plot->out, "\"/>\n<g " SUPPORTED ">\n");
	for (int i = 0; i < curve->count; i++)
		plot_dot(&panel, curve->points[i].t, curve->points[i].value, radius,
				 curve->count <= MAX_TOOLTIPS);
	appendStringInfoString(plot->out, "</g>\n");
	plot_marker(&panel, ENVELOPE, peak->t, peak->value);

	plot_legend(&panel, PLOT_MARKER, ENVELOPE,
				psprintf("%s %.*g at t = %.4g", plot->maximize ? "minimum" : "maximum",
						 plot_axis_digits(&panel.y, peak->value), peak->value, peak->t));
	plot_legend(&panel, PLOT_LINE, ENVELOPE, "F(t)");
	plot_legend(&panel, PLOT_LINE, ANSWER_LINE,
				psprintf("weighted total of the %s", plot->answer_name));
}

static double
worst_total(const double *totals, bool maximize)
{
	return maximize ? -fmin(totals[0], totals[1]) : fmax(totals[0], totals[1]);
}

/* If time ran out for the answer, the front may have found a better one. */
static const double *
best_known(const VaFront *front, const double *best, bool maximize)
{
	for (int i = 0; i < front->count; i++)
	{
		const double *totals = front->points[i].assignment.totals;

		if (worst_total(totals, maximize) < worst_total(best, maximize))
			best = totals;
	}
	return best;
}

void
plot_render(StringInfo out, const VaFront *front, const VaCurve *curve,
			const double *best_totals, const char *const cost_names[2], bool maximize)
{
	Plot plot = {.out = out,
				 .front = front,
				 .curve = curve,
				 .best = best_known(front, best_totals, maximize),
				 .names = cost_names,
				 .maximize = maximize,
				 .answer_name = maximize ? "max-min answer" : "min-max answer"};

	appendStringInfo(out,
					 "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"vassign\" "
					 "role=\"img\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" "
					 "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\" "
					 "fill=\"#1f2328\">\n<title>Trade-off between ",
					 WIDTH, HEIGHT, WIDTH, HEIGHT);
	plot_append_name(out, cost_names[0], INT_MAX);
	appendStringInfoString(out, " and ");
	plot_append_name(out, cost_names[1], INT_MAX);
	appendStringInfo(out,
					 "</title>\n%s<rect class=\"paper\" width=\"%d\" height=\"%d\" "
					 "rx=\"6\" fill=\"#fff\"/>\n",
					 dark_style, WIDTH, HEIGHT);

	if (best_totals == NULL || curve->count == 0)
		appendStringInfo(out,
						 "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" "
						 "font-size=\"14\">The source is empty.</text>\n",
						 WIDTH / 2, HEIGHT / 2);
	else
	{
		draw_front(&plot);
		draw_curve(&plot);
	}
	appendStringInfoString(out, "</svg>");
}
