/*
 * extra_list.c
 *	  An instance's extras, with their prices and their terms in the rows.
 */
#include "extra_list.h"

#include "core/base/order.h"

int32_t
extras_append(VaInstance *instance, Extra extra)
{
	Extras *extras = &instance->extras;
	size_t n_prices = (size_t) extras->n_prices;

	if (extras->count == VA_MAX_PAIRS)
		env_refuse(instance->env);
	RESERVE(instance->env, extras->items, extras->count + 1);
	RESERVE(instance->env, extras->prices, ((size_t) extras->count + 1) * n_prices);
	memset(extras->prices + extras->count * n_prices, 0, n_prices * sizeof(double));
	extras->items[extras->count] = extra;
	env_tick(instance->env, 16 + extras->n_prices);
	return extras->count++;
}

void
extras_append_term(VaInstance *instance, ExtraTerm term)
{
	Extras *extras = &instance->extras;

	if (extras->n_terms == VA_MAX_PAIRS)
		env_refuse(instance->env);
	RESERVE(instance->env, extras->terms, extras->n_terms + 1);
	extras->terms[extras->n_terms++] = term;
	env_tick(instance->env, 8);
}

void
extras_raise_price(VaInstance *instance, int32_t extra, const double *price,
				   double amount)
{
	Extras *extras = &instance->extras;
	double *own = extras->prices + (size_t) extra * (size_t) extras->n_prices;

	for (int k = 0; k < extras->n_prices; k++)
		own[k] = MIN(decimal_sum(own[k], decimal_product(price[k], amount)), DBL_MAX);
	env_tick(instance->env, 64 * (int64_t) extras->n_prices);
}

bool
price_is_zero(const double *price, int n_prices)
{
	bool is_zero = true;

	for (int k = 0; k < n_prices; k++)
		is_zero &= price[k] == 0;
	return is_zero;
}

static bool
term_precedes(const void *context, int32_t a, int32_t b)
{
	const ExtraTerm *terms = context;

	return terms[a].extra < terms[b].extra;
}

void
extras_close(VaInstance *instance)
{
	Extras *extras = &instance->extras;

	sort_records(instance->env, extras->terms, sizeof(ExtraTerm), extras->n_terms,
				 term_precedes);
	for (int32_t e = 0; e < extras->count; e++)
	{
		env_tick(instance->env, extras->n_prices);
		if (price_is_zero(extras->prices + (size_t) e * (size_t) extras->n_prices,
						  extras->n_prices))
			continue;
		extras->has_prices = true;
		extras->has_real_prices |= !extras->items[e].is_whole;
		extras->most_units += extras->items[e].most;
	}
}
