/*
 * vassign_kits.h
 *	  The public interface for kits of measured parts.
 */
#ifndef VASSIGN_KITS_H
#define VASSIGN_KITS_H

#include "vassign.h"

#define VA_MAX_KIT_ROWS 10000000

typedef enum VaKitGoal
{
	VA_KITS_WORST,
	VA_KITS_SPREAD,
	VA_KITS_YIELD
} VaKitGoal;

typedef enum VaNorm
{
	VA_NORM_MAX,
	VA_NORM_RMS
} VaNorm;

/* The caller has checked these, and their combination.  Pointers may be NULL. */
typedef struct VaKitOptions
{
	int32_t size;   /* parts from each bin */
	int32_t n_kits; /* -1 for as many as the bins allow */
	VaKitGoal goal;
	VaNorm norm;
	const double *target;
	const double *weights;
	double tolerance;
	double time_limit;
	double max_gap;
	const double *good_enough;
} VaKitOptions;

typedef struct VaKits
{
	VaStatus status; /* VA_BLOCKED if a bin has too few parts; VA_UNKNOWN for an unproven
						none */
	VaStop stop;
	int32_t culprit;    /* that bin's rank; with VA_OVERFLOW, the value */
	int32_t n_parts;    /* that it has */
	int32_t shared_key; /* the rank of a key that is in two bins, or -1 */
	bool has_ways;      /* some part has several rows */

	double objective;
	double bound;
	double gap;
	int32_t count;
	VaAssignment parts; /* kit by kit, each by bin and key */
	double *sums;       /* by kit */
	double *errors;
} VaKits;

/* The pairs' workers are the bins, and their jobs the parts' keys.  Rows are numbered. */
extern VaKits va_kits(VaPairs *pairs, const VaSide *bins, const VaSide *keys,
					  const VaKitOptions *options);

#endif /* VASSIGN_KITS_H */
