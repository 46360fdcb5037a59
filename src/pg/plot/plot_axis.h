/*
 * plot_axis.h
 *	  A linear scale with round ticks, for any finite values.
 */
#ifndef VASSIGN_PLOT_AXIS_H
#define VASSIGN_PLOT_AXIS_H

#define PLOT_MAX_TICKS 12
#define PLOT_NUMBER_SIZE 32

typedef struct PlotTick
{
	double pixel;
	char label[PLOT_NUMBER_SIZE];
} PlotTick;

typedef struct PlotAxis
{
	double low; /* the range of the data */
	double high;
	double low_pixel; /* where its two ends are drawn */
	double high_pixel;
	int exponent; /* ticks are 1, 2 or 5 times 10^exponent apart */
	int n_ticks;
	PlotTick ticks[PLOT_MAX_TICKS];
	char origin[PLOT_NUMBER_SIZE]; /* what the labels count from; empty for zero */
} PlotAxis;

/* Start with init, include one value or more, and end with lay_out. */
extern void plot_axis_init(PlotAxis *axis);
extern void plot_axis_include(PlotAxis *axis, double value);
extern void plot_axis_lay_out(PlotAxis *axis, double from_pixel, double to_pixel,
							  double margin);

extern double plot_axis_pixel(const PlotAxis *axis, double value);

/* Enough significant digits to tell value from its neighbours on this axis. */
extern int plot_axis_digits(const PlotAxis *axis, double value);

#endif /* VASSIGN_PLOT_AXIS_H */
