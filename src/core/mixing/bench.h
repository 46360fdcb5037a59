/*
 * bench.h
 *	  Kits while they are being mixed, and the exchanges between them.
 *
 * Each kit has an energy, which rises steeply as its error nears the bar: the error that
 * all must get under.  An exchange keeps the total of two kits' sums, so it is best if it
 * leaves them alike.  That is a search for the nearest point, which a kernel makes for
 * several partners at once, on a copy of the values in single precision.  The copy only
 * proposes, and the energies decide.
 */
#ifndef VA_BENCH_H
#define VA_BENCH_H

#include "core/base/kernels.h"
#include "stock.h"

#define SHELF (-1)     /* as a partner: spare parts, and other ways to use a kit's own */
#define MOST_CHOSEN 32 /* slots that one exchange looks at */

/* A row that leaves a kit, and the one that comes for it from the partner. */
typedef struct Trade
{
	int32_t slot;
	int32_t
		other; /* the partner's slot; on the shelf the spare's place, or -1 for a way */
	int32_t gives;
	int32_t gets;
} Trade;

typedef struct Exchange
{
	int32_t kit;
	int32_t partner;
	int count;
	Trade trades[MOST_CHOSEN];
} Exchange;

/* Whoever has further rules.  It is asked last, so an exchange that it allows is made. */
typedef struct Referee
{
	bool (*allows)(struct Referee *referee, const Exchange *exchange);
	void (*notes_best)(
		struct Referee *referee); /* the present batch is the best so far */
} Referee;

typedef struct Bench
{
	Env *env;
	const Kernels *kernels;
	const Stock *stock;
	Referee *referee; /* or NULL */
	uint64_t seed;

	Batch batch;
	int32_t *spares;   /* parts; a bin's start at its first part */
	int32_t *n_spares; /* by bin */
	int32_t *slots;    /* all, in an order that keeps changing */

	/* By kit. */
	double *sums;
	double *energies;
	double *weights;

	/* The kits that are not under the bar. */
	int32_t n_over;
	int32_t *over;
	int32_t *place_over; /* by kit, or -1 */

	/* What the energy is measured by. */
	double bar;
	double *centre;
	double *steepness; /* by value: 1 over the distance from the mean kit to the bar */
	double temperature;
	double margin; /* by which the copy may find an exchange worse, for it to be tried */

	/* The copy.  A block has the partners' values for each slot, and then their sums. */
	double *origin;  /* of the sums */
	double *factors; /* by value */
	double *axis;    /* along which the values are stretched too; it may be all 0 */
	float *images;   /* by row */
	float *blocks;

	/* Work space. */
	float *lanes;
	double *scratch;
} Bench;

static inline int32_t
bench_draw(Bench *bench, int32_t count)
{
	return scramble_below(bench->seed++, count);
}

static inline double *
bench_sums(const Bench *bench, int32_t kit)
{
	return bench->sums + (size_t) kit * bench->stock->n_values;
}

/* Where a kit's lane starts for a slot, or for its sums after the last slot. */
static inline float *
bench_cell(const Bench *bench, int32_t kit, int32_t slot)
{
	const Stock *stock = bench->stock;

	return bench->blocks + kit % PARTNERS +
		   ((size_t) (kit / PARTNERS) * (stock->n_slots + 1) + slot) * stock->n_values *
			   PARTNERS;
}

/* bench.c */

/* With all parts spare. */
extern Bench bench_create(Arena *arena, const Stock *stock, Referee *referee);

/* Makes one more kit, of these rows or of any spare parts; or takes one apart. */
extern void bench_load(Bench *bench, const Batch *batch);
extern void bench_add_kit(Bench *bench);
extern void bench_drop_kit(Bench *bench, int32_t kit);

extern double bench_energy(const Bench *bench, const double *sums);
extern void bench_project(const Bench *bench, const double *values, const double *origin,
						  float *image, int stride);
extern void bench_put(Bench *bench, int32_t kit, int32_t slot, int32_t row);

/* Follows a change of the kit's sums. */
extern void bench_rate(Bench *bench, int32_t kit);

/* Moves the bar and the centre, and brings all else up to date. */
extern void bench_aim(Bench *bench, double bar, const double *centre);

/* exchange.c */

/* All sets of up to some of the first slots, as the kernel takes them. */
typedef struct Reach
{
	int n_chosen;
	int32_t count;
	Subset *subsets;
} Reach;

extern Reach reach_create(Arena *arena, int n_chosen, int depth);

/* Tries a kit with the block of a partner, or the shelf.  Returns whether it has changed.
 */
extern bool bench_exchange(Bench *bench, const Reach *reach, int32_t kit,
						   int32_t partner);

#endif /* VA_BENCH_H */
