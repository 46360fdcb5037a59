/*
 * kernels.c
 *	  The portable kernels, and their AVX2 and AVX-512 variants.
 *
 * The arithmetic is written once, in plain C that the compiler vectorises for
 * each target.  Only the comparison in find() needs intrinsics.
 */
#include "kernels.h"

#if defined(__x86_64__) && defined(__GNUC__)
#define HAVE_X86_KERNELS
#include <immintrin.h>
#endif

#define BODY static inline __attribute__((always_inline))

BODY void
weigh(double *out, const double *from, const Column *column, int32_t start, int32_t count,
	  double weight)
{
	const void *values = column->values;

	if (column->type == COLUMN_INT16)
		for (int32_t i = 0; i < count; i++)
			out[i] = from[i] + weight * ((const int16_t *) values + start)[i];
	else if (column->type == COLUMN_INT32)
		for (int32_t i = 0; i < count; i++)
			out[i] = from[i] + weight * ((const int32_t *) values + start)[i];
	else
		for (int32_t i = 0; i < count; i++)
			out[i] = from[i] + weight * ((const double *) values + start)[i];
}

BODY void
lower(double *restrict least, const double *restrict values, int32_t count, double shift)
{
#pragma GCC unroll 1
	for (int32_t i = 0; i < count; i++)
		least[i] = MIN(least[i], values[i] - shift);
}

BODY void
add_item(double *restrict to, const double *restrict from, int32_t start, int32_t end,
		 int32_t size, double loss)
{
	for (int32_t i = start; i < MIN(size, end); i++)
		to[i] = MIN(from[i], loss);
	for (int32_t i = MAX(size, start); i < end; i++)
		to[i] = MIN(from[i], from[i - size] + loss);
}

BODY void
lane_minima(double *restrict least, const double *restrict values, int32_t count)
{
	int32_t whole = count / LANES * LANES;

	for (int lane = 0; lane < LANES; lane++)
		least[lane] = INFINITY;
	for (int32_t i = 0; i < whole; i += LANES)
		lower(least, values + i, LANES, 0);
	lower(least, values + whole, count - whole, 0);
}

BODY double
least_lane(double *lanes)
{
	lower(lanes, lanes + 16, 16, 0);
	lower(lanes, lanes + 8, 8, 0);
	lower(lanes, lanes + 4, 4, 0);
	return MIN(MIN(lanes[0], lanes[1]), MIN(lanes[2], lanes[3]));
}

/* Ranks every lane against every other, which takes no branch. */
BODY double
nth_minimum(const double *values, int32_t count, int32_t n)
{
	double lanes[LANES];
	int64_t n_within[LANES] = {0};

	lane_minima(lanes, values, count);
	for (int other = 0; other < LANES; other++)
#pragma GCC unroll 1
		for (int lane = 0; lane < LANES; lane++)
			n_within[lane] += lanes[other] <= lanes[lane];
	for (int lane = 0; lane < LANES; lane++)
		lanes[lane] = n_within[lane] >= n ? lanes[lane] : INFINITY;
	return least_lane(lanes);
}

BODY double
minimum(const double *values, int32_t count)
{
	double lanes[LANES];

	lane_minima(lanes, values, count);
	return least_lane(lanes);
}

#define GAUGE_LANES 16

BODY double
gauge(const double *a, const double *b, int32_t count, bool is_absolute)
{
	double lanes[GAUGE_LANES] = {0};
	int32_t whole = count / GAUGE_LANES * GAUGE_LANES;

	for (int32_t i = 0; i < whole; i += GAUGE_LANES)
		for (int lane = 0; lane < GAUGE_LANES; lane++)
			lanes[lane] +=
				is_absolute ? fabs(a[i + lane] - b[i + lane])
							: (a[i + lane] - b[i + lane]) * (a[i + lane] - b[i + lane]);

	double sum = 0;

	for (int lane = 0; lane < 4; lane++)
		sum += (lanes[lane] + lanes[lane + 4]) + (lanes[lane + 8] + lanes[lane + 12]);
	for (int32_t i = whole; i < count; i++)
		sum += is_absolute ? fabs(a[i] - b[i]) : (a[i] - b[i]) * (a[i] - b[i]);
	return sum;
}

typedef float Partners __attribute__((vector_size(4 * PARTNERS), aligned(4), may_alias));

/* A distance is not negative, so its bits sort as it does.  The last name its subset. */
BODY void
propose_for(const Trading *trading, Proposals *proposals, size_t n_values)
{
	Partners *changes = (Partners *) trading->space;
	Partners *misses = changes + trading->n_chosen * n_values; /* by the subset's size */
	Partners before = {0};
	int32_t least[PARTNERS];

	for (int i = 0; i <= trading->n_chosen; i++)
		for (size_t k = 0; k < n_values; k++)
			changes[i * n_values + k] = ((const Partners *) trading->theirs[i])[k] -
										trading->own[i][k * PARTNERS];
	for (size_t k = 0; k < n_values; k++)
	{
		misses[k] *= -trading->share;
		before += misses[k] * misses[k];
	}
	for (int lane = 0; lane < PARTNERS; lane++)
		least[lane] = INT32_MAX;
	for (int32_t i = 0; i < trading->n_subsets; i++)
	{
		const Partners *change = changes + trading->subsets[i].last * n_values;
		Partners *miss = misses + trading->subsets[i].size * n_values;
		Partners squares = {0};
		int32_t bits[PARTNERS];

		for (size_t k = 0; k < n_values; k++)
		{
			Partners value = (miss - n_values)[k] + change[k];

			miss[k] = value;
			squares += value * value;
		}
		memcpy(bits, &squares, sizeof(bits));
#pragma GCC unroll 1
		for (int lane = 0; lane < PARTNERS; lane++)
			least[lane] = MIN(least[lane], (bits[lane] & -MOST_SUBSETS) | i);
	}
	memcpy(proposals->rises, least, sizeof(least));
	for (int lane = 0; lane < PARTNERS; lane++)
	{
		proposals->subsets[lane] = least[lane] & (MOST_SUBSETS - 1);
		proposals->rises[lane] -= before[lane];
	}
}

/* Short loops are much faster if the compiler knows their length. */
BODY void
propose(const Trading *trading, Proposals *proposals)
{
	if (trading->n_values == 1)
		propose_for(trading, proposals, 1);
	else if (trading->n_values == 2)
		propose_for(trading, proposals, 2);
	else if (trading->n_values == 3)
		propose_for(trading, proposals, 3);
	else if (trading->n_values == 4)
		propose_for(trading, proposals, 4);
	else
		propose_for(trading, proposals, trading->n_values);
}

/* Turns a mask of eight comparisons into places. */
BODY int32_t
list_bits(int32_t *found, int32_t n_found, int32_t start, unsigned mask)
{
	for (; mask != 0; mask &= mask - 1)
		found[n_found++] = start + __builtin_ctz(mask);
	return n_found;
}

BODY unsigned
compare_portable(const double *values, double limit)
{
	unsigned mask = 0;

	for (int i = 0; i < 8; i++)
		mask |= (unsigned) (values[i] <= limit) << i;
	return mask;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the target is an attribute */
#define DEFINE_KERNELS(variant, target)                                                  \
	static target void weigh_##variant(double *out, const double *from,                  \
									   const Column *column, int32_t start,              \
									   int32_t count, double weight)                     \
	{                                                                                    \
		weigh(out, from, column, start, count, weight);                                  \
	}                                                                                    \
	static target double nth_minimum_##variant(const double *values, int32_t count,      \
											   int32_t n)                                \
	{                                                                                    \
		return nth_minimum(values, count, n);                                            \
	}                                                                                    \
	static target double minimum_##variant(const double *values, int32_t count)          \
	{                                                                                    \
		return minimum(values, count);                                                   \
	}                                                                                    \
	static target void lower_##variant(double *least, const double *values,              \
									   int32_t count, double shift)                      \
	{                                                                                    \
		lower(least, values, count, shift);                                              \
	}                                                                                    \
	static target void add_item_##variant(double *to, const double *from, int32_t start, \
										  int32_t end, int32_t size, double loss)        \
	{                                                                                    \
		add_item(to, from, start, end, size, loss);                                      \
	}                                                                                    \
	static target int32_t find_##variant(int32_t *found, const double *values,           \
										 int32_t count, double limit)                    \
	{                                                                                    \
		int32_t n_found = 0;                                                             \
		int32_t i = 0;                                                                   \
                                                                                         \
		for (; i + 8 <= count; i += 8)                                                   \
			n_found =                                                                    \
				list_bits(found, n_found, i, compare_##variant(values + i, limit));      \
		for (; i < count; i++)                                                           \
			n_found = list_bits(found, n_found, i, values[i] <= limit);                  \
		return n_found;                                                                  \
	}                                                                                    \
	static target double gauge_##variant(const double *a, const double *b,               \
										 int32_t count, bool is_absolute)                \
	{                                                                                    \
		return is_absolute ? gauge(a, b, count, true) : gauge(a, b, count, false);       \
	}                                                                                    \
	static target void propose_##variant(const Trading *trading, Proposals *proposals)   \
	{                                                                                    \
		propose(trading, proposals);                                                     \
	}                                                                                    \
	static const Kernels variant##_kernels = {                                           \
		#variant,          weigh_##variant, nth_minimum_##variant,                       \
		minimum_##variant, lower_##variant, add_item_##variant,                          \
		find_##variant,    gauge_##variant, propose_##variant}
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_KERNELS(portable, );

#ifdef HAVE_X86_KERNELS
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl")))

BODY AVX2 unsigned
compare_avx2(const double *values, double limit)
{
	__m256d limits = _mm256_set1_pd(limit);
	int low =
		_mm256_movemask_pd(_mm256_cmp_pd(_mm256_loadu_pd(values), limits, _CMP_LE_OQ));
	int high = _mm256_movemask_pd(
		_mm256_cmp_pd(_mm256_loadu_pd(values + 4), limits, _CMP_LE_OQ));

	return (unsigned) (low | high << 4);
}

BODY AVX512 unsigned
compare_avx512(const double *values, double limit)
{
	return _mm512_cmp_pd_mask(_mm512_loadu_pd(values), _mm512_set1_pd(limit), _CMP_LE_OQ);
}

DEFINE_KERNELS(avx2, AVX2);
DEFINE_KERNELS(avx512, AVX512);
#endif

const Kernels *
kernels_choose(bool simd)
{
#ifdef HAVE_X86_KERNELS
	if (simd && __builtin_cpu_supports("avx512bw") &&
		__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
		return &avx512_kernels;
	if (simd && __builtin_cpu_supports("avx2"))
		return &avx2_kernels;
#endif
	(void) simd;
	return &portable_kernels;
}

const char *
va_kernel_name(bool simd)
{
	return kernels_choose(simd)->name;
}
