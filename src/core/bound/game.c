/*
 * game.c
 *	  Solving the matrix game.
 *
 * With two rows the columns are lines, and the answer is where the rising ones
 * meet the falling ones, as in the paper.  With more, it is the dual of
 *
 *		maximise sum(y)  such that  (1 + payoffs / unit) y <= 1,  y >= 0,
 *
 * which the revised simplex method takes up again after each new column.
 */
#include "game.h"

Game
game_create(Arena *arena, int n_rows)
{
	Game game = {.env = arena->env, .n_rows = n_rows};

	if (n_rows > 2)
	{
		game.inverse = TAKE(arena, double, ((size_t) n_rows * (size_t) n_rows));
		game.values = TAKE(arena, double, n_rows);
		game.prices = TAKE(arena, double, n_rows);
		game.entering = TAKE(arena, double, n_rows);
	}
	return game;
}

void
game_free(Game *game)
{
	env_free(game->env, game->payoffs);
}

void
game_reset(Game *game, double unit)
{
	int n = game->n_rows;

	game->n_columns = 0;
	game->unit = unit;
	for (int i = 0; n > 2 && i < n; i++)
	{
		for (int k = 0; k < n; k++)
			game->inverse[i * n + k] = i == k;
		game->values[i] = 1;
		game->prices[i] = 0;
	}
}

static inline double *
column_of(const Game *game, int32_t column)
{
	return game->payoffs + (size_t) column * (size_t) game->n_rows;
}

void
game_add(Game *game, const double *payoffs)
{
	RESERVE(game->env, game->payoffs,
			((size_t) game->n_columns + 1) * (size_t) game->n_rows);

	double *column = column_of(game, game->n_columns++);

	for (int k = 0; k < game->n_rows; k++)
		column[k] = game->n_rows > 2
						? 1 + MAX(MIN(payoffs[k] / game->unit, GAME_WIDEST), -GAME_WIDEST)
						: payoffs[k];
	env_tick(game->env, game->n_rows);
}

/* Works with the odds t / (1 - t), which keep their precision near both ends. */
static void
intersect_lines(const Game *game, double *mixture)
{
	double odds = 0;

	for (int32_t i = 0; i < game->n_columns; i++)
	{
		const double *rising = column_of(game, i);
		double first = INFINITY;

		if (rising[0] <= rising[1])
			continue;
		for (int32_t j = 0; j < game->n_columns; j++)
		{
			const double *falling = column_of(game, j);

			if (falling[0] <= falling[1] && falling[0] < rising[0])
				first = MIN(first, (falling[1] - rising[1]) / (rising[0] - falling[0]));
		}
		odds = MAX(odds, first);
		env_tick(game->env, game->n_columns);
	}
	mixture[0] = isinf(odds) ? 1 : odds / (1 + odds);
	mixture[1] = 1 / (1 + odds);
}

/* Four sums at a time, which the compiler can vectorise. */
static double
dot(const double *a, const double *b, int count)
{
	double sums[4] = {0};
	int k = 0;

	for (; k + 4 <= count; k += 4)
		for (int lane = 0; lane < 4; lane++)
			sums[lane] += a[k + lane] * b[k + lane];
	for (; k < count; k++)
		sums[0] += a[k] * b[k];
	return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Finds the column or slack that gains most, and returns its gain. */
static double
choose_entering(Game *game)
{
	int n = game->n_rows;
	double gain = GAME_NEGLIGIBLE;
	int32_t column = -1;
	int slack = -1;

	for (int k = 0; k < n; k++)
		if (-game->prices[k] > gain)
		{
			gain = -game->prices[k];
			slack = k;
		}
	for (int32_t j = 0; slack < 0 && j < game->n_columns; j++)
	{
		double its_gain = 1 - dot(game->prices, column_of(game, j), n);

		if (its_gain > gain)
		{
			gain = its_gain;
			column = j;
		}
		env_tick(game->env, n / 2 + 1);
	}
	if (column < 0 && slack < 0)
		return 0;
	for (int i = 0; i < n; i++)
	{
		const double *row = game->inverse + (size_t) i * (size_t) n;

		game->entering[i] =
			slack >= 0 ? row[slack] : dot(row, column_of(game, column), n);
	}
	return gain;
}

static bool
pivot(Game *game, double gain)
{
	int n = game->n_rows;
	const double *entering = game->entering;
	double step = INFINITY;
	int leaving = -1;

	for (int i = 0; i < n; i++)
		if (entering[i] > GAME_NEGLIGIBLE &&
			game->values[i] + GAME_NEGLIGIBLE < step * entering[i])
		{
			step = (game->values[i] + GAME_NEGLIGIBLE) / entering[i];
			leaving = i;
		}
	if (leaving < 0)
		return false;

	double *pivot_row = game->inverse + (size_t) leaving * (size_t) n;

	game->values[leaving] /= entering[leaving];
	for (int k = 0; k < n; k++)
	{
		pivot_row[k] /= entering[leaving];
		game->prices[k] += gain * pivot_row[k];
	}
	for (int i = 0; i < n; i++)
		if (i != leaving)
		{
			for (int k = 0; k < n; k++)
				game->inverse[i * n + k] -= entering[i] * pivot_row[k];
			game->values[i] =
				MAX(game->values[i] - entering[i] * game->values[leaving], 0);
		}
	env_tick(game->env, (int64_t) n * n);
	return true;
}

static void
run_simplex(Game *game, double *mixture)
{
	int n = game->n_rows;
	double sum = 0;

	for (int round = 0; round < GAME_PIVOTS * n; round++)
	{
		double gain = choose_entering(game);

		if (gain == 0 || !pivot(game, gain))
			break;
	}
	for (int k = 0; k < n; k++)
	{
		mixture[k] = game->prices[k] > 1e-14 ? game->prices[k] : 0;
		sum += mixture[k];
	}
	for (int k = 0; k < n; k++)
		mixture[k] = sum > 0 && isfinite(sum) ? mixture[k] / sum : 1.0 / n;
}

double
game_solve(Game *game, double *mixture)
{
	double value = INFINITY;

	if (game->n_rows == 2)
		intersect_lines(game, mixture);
	else
		run_simplex(game, mixture);
	for (int32_t j = 0; j < game->n_columns; j++)
	{
		value = MIN(value, dot(mixture, column_of(game, j), game->n_rows));
		env_tick(game->env, game->n_rows / 2);
	}
	return game->n_rows == 2 ? value : (value - 1) * game->unit;
}
