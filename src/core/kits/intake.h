/*
 * intake.h
 *	  From the rows of a table to a stock, and back to the user's figures.
 */
#ifndef VA_INTAKE_H
#define VA_INTAKE_H

#include "core/input/scale.h"
#include "core/mixing/stock.h"

typedef struct Intake
{
	const Table *table; /* its pairs are the stock's rows */
	Scale *scales;
	Stock stock;
	double unit; /* a deviation inside is the user's times this */
} Intake;

/* Returns false, with the status and its culprit, if there can be no kits. */
extern bool intake_read(Arena *arena, Intake *intake, const VaKitOptions *options,
						VaKits *result);

/* Numbers the kits, and writes their rows, sums and errors. */
extern void intake_report(Arena *arena, const Intake *intake, const Batch *batch,
						  VaKits *result);

#endif /* VA_INTAKE_H */
