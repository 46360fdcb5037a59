"""What a problem means, as linear sums over its rows.  It follows docs/reference.md.

Signs are such that less is better.
"""

from fractions import Fraction
from math import inf

from mip_rules import spell_out
from mip_sums import Sum, add


class Model:
    """Set least_rows under allow_partial, most_paid where that comes first, and best
    under a regret."""

    def __init__(self, problem):
        self.problem = problem
        self.sign = -1 if problem.maximize else 1
        self.goal_sign = 1 if "regret" in problem.goal else self.sign
        self.allowed = {i: row for i, row in enumerate(problem.rows) if row.costs}
        self.counted = [k for k, weight in enumerate(problem.weights) if weight > 0]
        self.count = Sum(dict.fromkeys(self.allowed, 1))
        hard, self.payments = spell_out(self.allowed, problem.rules)
        self.totals = [self.total(k, self.allowed) for k in range(len(problem.weights))]
        self.rules = [*self.capacity_rules(), *self.limit_rules(), *hard]
        self.paid = self.payment(0) if problem.pays_first() else Sum({})
        self.most_paid = inf
        self.budgets = [
            (total, -inf, self.sign * budget)
            for total, budget in zip(self.totals, problem.budgets or [], strict=False)
            if budget is not None
        ]
        self.least_rows = 0
        self.best = None

    def room(self, side):
        mosts = self.problem.capacities[side].values()
        return sum(inf if most is None else most for _, most in mosts)

    def total(self, k, rows):
        unassigned = self.problem.unassigned_cost
        out = self.sign * unassigned[k] if unassigned else 0
        factors = {i: self.sign * self.allowed[i].costs[k] - out for i in rows}
        total = Sum(factors, out and out * self.room(0))
        return total if self.problem.pays_first() else add([total, self.payment(k)])

    def payment(self, k):
        return add([amount.times(price[k]) for amount, price in self.payments])

    def rows_by(self, columns):
        groups = {row.group(columns): [] for row in self.problem.rows}
        for i, row in self.allowed.items():
            groups[row.group(columns)].append(i)
        return {group: rows for group, rows in groups.items() if None not in group}

    def capacity_rules(self):
        problem = self.problem
        for side, column in enumerate(("worker", "job")):
            is_full = not (
                problem.allow_partial
                or problem.unassigned_cost
                or problem.has_ranges[side]
            ) and (problem.has_ranges[1 - side] or self.room(side) <= self.room(1 - side))
            for (key,), rows in self.rows_by([column]).items():
                least, most = problem.capacities[side][key]
                load = Sum(dict.fromkeys(rows, 1))
                yield load, most if is_full else least, inf if most is None else most

    def limit_rules(self):
        for limit in self.problem.limits:
            groups = self.rows_by(limit.columns)
            for group, least, most in limit.bounds:
                amounts = {
                    i: (self.allowed[i].size or 0) if limit.sums_size else 1
                    for i in groups.get(group, [])
                }
                yield (
                    Sum(amounts),
                    -inf if least is None else least,
                    inf if most is None else most,
                )

    def hard_rules(self):
        stages = (self.count, self.least_rows, inf), (self.paid, -inf, self.most_paid)
        return [*self.rules, *stages]

    def terms_of(self, totals):
        problem = self.problem
        terms = []
        for k in self.counted:
            weight = problem.weights[k]
            if problem.goal == "relative_regret":
                weight *= Fraction(problem.steps_per_unit, abs(self.best[k]))
            offset = self.sign * problem.offsets[k] if problem.offsets else 0
            terms.append(
                totals[k].times(weight, -weight * self.best[k] if self.best else offset)
            )
        if problem.goal == "absolute":
            return terms + [term.times(-1) for term in terms]
        return [add(terms)] if problem.goal == "sum" else terms

    def terms(self):
        """The objective is the largest of these, but for a bottleneck."""
        if not self.problem.totals_by:
            return self.terms_of(self.totals)
        return [
            term
            for rows in list(self.rows_by(self.problem.totals_by).values()) or [[]]
            for term in self.terms_of(
                [self.total(k, rows) for k in range(len(self.totals))]
            )
        ]

    def peak(self, i):
        costs = self.allowed[i].costs
        return max(self.problem.weights[k] * self.sign * costs[k] for k in self.counted)

    def minmax(self, chosen):
        return max(term.of(chosen) for term in self.terms())

    def objective(self, chosen):
        if self.problem.goal == "bottleneck":
            return max(map(self.peak, chosen), default=Fraction(0))
        if self.problem.goal == "lexicographic":
            return self.terms()[0].of(chosen)
        return self.minmax(chosen)

    def vector(self, chosen, terms=None):
        """All that the goal compares, starting with the objective."""
        if self.problem.goal == "bottleneck":
            return (self.objective(chosen),)
        values = [term.of(chosen) for term in terms or self.terms()]
        if self.problem.goal == "lexicographic":
            return tuple(values)
        values.sort(reverse=True)
        return tuple(values if self.problem.goal == "leximin" else values[:1])

    def reported(self, objective):
        return float(self.goal_sign * objective / self.problem.steps_per_unit)

    def is_undefined(self):
        is_relative = self.problem.goal == "relative_regret"
        return is_relative and any(self.best[k] == 0 for k in self.counted)

    def is_legal(self, chosen):
        return (
            all(i in self.allowed and n > 0 for i, n in chosen.items())
            and (self.problem.has_quantities or all(n == 1 for n in chosen.values()))
            and meets(chosen, self.hard_rules() + self.budgets)
        )


def meets(chosen, rules):
    return all(least <= amount.of(chosen) <= most for amount, least, most in rules)
