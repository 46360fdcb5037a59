/*
 * proof.c
 *	  Adding constraints up, with the rounding counted.
 */
#include "proof.h"

#include <float.h>

Proof
proof_create(Domain *domain)
{
	return (Proof){
		.domain = domain,
		.terms = TAKE(&domain->program->arena, ProofTerm, domain->program->n_variables)};
}

void
proof_begin(Proof *proof)
{
	memset(proof->terms, 0,
		   (size_t) proof->domain->program->n_variables * sizeof(ProofTerm));
	proof->most = (Sum){0};
	proof->n_added = proof->n_unlisted = 0;
}

void
proof_add(Proof *proof, const Constraint *constraint, double multiplier)
{
	const Program *program = proof->domain->program;

	if (!(fabs(multiplier) > 1e-200 && fabs(multiplier) < 1e200) ||
		!has_end(constraint, multiplier > 0))
		return;
	for (const Entry *entry = entries_begin(program, constraint);
		 entry < entries_end(program, constraint); entry++)
	{
		double value = multiplier * (double) entry->value;

		proof->terms[entry->index].value += value;
		proof->terms[entry->index].magnitude += fabs(value);
	}
	sum_add(&proof->most, multiplier * (double) constraint->ends[multiplier > 0]);
	proof->n_added++;
	proof->n_unlisted += constraint >= program->constraints + program->first_cut ||
						 constraint->mass >= LARGEST_MASS;
	env_tick(program->env, constraint->count / 2 + 4);
}

/* Bounds the rounding of a term's value.  Only its own constraints add to it. */
static inline double
error_of(const Proof *proof, int32_t variable)
{
	const Program *program = proof->domain->program;
	int32_t n_uses = program->first_use[variable + 1] - program->first_use[variable];

	return (MIN(n_uses + proof->n_unlisted, proof->n_added) + 4) * DBL_EPSILON *
		   proof->terms[variable].magnitude;
}

bool
proof_leaves_room(Proof *proof)
{
	const Domain *domain = proof->domain;
	int32_t n_variables = domain->program->n_variables;
	Sum least = {0};
	double error = 0;

	for (int32_t j = 0; j < n_variables; j++)
	{
		const Whole *bounds = domain->bounds[j];
		double value = proof->terms[j].value;
		double doubt = error_of(proof, j);
		Whole cheap = bounds[value < 0];

		if (cheap != 0)
			sum_add(&least, value * (double) cheap);
		if (fabs(value) <= doubt)
			error += doubt * reach_of(bounds);
		else
			error += doubt * fabs((double) cheap);
	}
	env_tick(domain->env, 2 * (int64_t) n_variables);
	proof->room = sum_value(&proof->most) - sum_value(&least) + error * (1 + 0x1p-20) +
				  4 * DBL_EPSILON * (proof->most.magnitude + least.magnitude);
	return !(proof->room < 0);
}

void
proof_narrow(const Proof *proof)
{
	Domain *domain = proof->domain;
	double room = proof->room * (1 + 4 * DBL_EPSILON);

	for (int32_t j = 0; j < domain->program->n_variables; j++)
	{
		Whole range = domain_range(domain, j);
		double value = proof->terms[j].value;

		if (!(fabs(value) * (double) range > room))
			continue;

		double rise = fabs(value) - error_of(proof, j);
		Whole left = rise * (double) range > room ? (Whole) (room / rise) : range;

		if (left < range)
			domain_change(domain,
						  (Literal){j, value > 0,
									value > 0 ? domain->bounds[j][LOWER] + left
											  : domain->bounds[j][UPPER] - left},
						  UNEXPLAINED);
	}
	env_tick(domain->env, domain->program->n_variables);
}

void
proof_explain(const Proof *proof)
{
	Domain *domain = proof->domain;
	const Program *program = domain->program;
	double excess = -proof->room;
	int32_t n_causes = 0;

	for (int32_t j = 0; j < program->n_variables; j++)
	{
		excess -= error_of(proof, j) * reach_of(program->variables[j].ends);
		if (proof->terms[j].value != 0)
			conflict_add_term(domain, &n_causes, j, proof->terms[j].value,
							  domain->n_changes);
	}
	env_tick(domain->env, 2 * (int64_t) program->n_variables);
	if (excess > 0)
		conflict_mark_causes(domain, n_causes, excess);
}
