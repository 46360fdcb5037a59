/*
 * simplex.c
 *	  Runs the core's dual simplex method alone on a linear program.
 *
 * The input is numbers, in the order in which they are read here.  Rows and bounds come
 * in stages, as they do in a search, and each solve starts from the basis of the one
 * before.  The output is a line for each stage: the status, and the columns' values.
 */
#include <stdio.h>
#include <stdlib.h>

#include "core/lp/lp.h"
#include "driver.h"

#define MOST_COLUMNS 1000
#define MOST_PIVOTS 1000000

static void
read_row(Lp *lp)
{
	static int32_t index[MOST_COLUMNS];
	static double value[MOST_COLUMNS];
	int count = read_int();
	double least = read_number();
	double most = read_number();

	for (int i = 0; i < count; i++)
	{
		index[i] = read_int();
		value[i] = read_number();
	}
	lp_add_row(lp, index, value, count, least, most);
}

static void
run_stage(Lp *lp)
{
	for (int j = 0; j < lp->n_columns; j++)
	{
		double lower = read_number();

		lp_set_bounds(lp, j, lower, read_number());
	}
	for (int n_rows = read_int(); n_rows > 0; n_rows--)
		read_row(lp);

	LpStatus status = lp_solve(lp, INFINITY, MOST_PIVOTS, INT64_MAX / 2);

	printf("%s", status == LP_OPTIMAL      ? "optimal"
				 : status == LP_INFEASIBLE ? "infeasible"
										   : "unfinished");
	for (int j = 0; j < lp->n_columns; j++)
		printf(" %.17g", lp->value[j]);
	printf("\n");
}

int
main(void)
{
	static double cost[MOST_COLUMNS];
	int n_columns = read_int();

	if (n_columns > MOST_COLUMNS)
		return EXIT_FAILURE;
	for (int j = 0; j < n_columns; j++)
		cost[j] = read_number();

	Lp lp = lp_create(env_create(&plain_host), n_columns, cost, 1e-9);

	for (int n_stages = read_int(); n_stages > 0; n_stages--)
		run_stage(&lp);
	lp_free(&lp);
	return EXIT_SUCCESS;
}
