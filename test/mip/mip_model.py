"""A problem as integer programs for HiGHS.

HiGHS only proposes assignments, as lists of row numbers; their totals and objectives are
worked out exactly.  Everything is signed so that less is better.
"""

from bisect import bisect_left
from collections import Counter
from fractions import Fraction

import highspy
from mip_problem import Problem

TIME_LIMIT = 30.0
Status = highspy.HighsModelStatus


class Undecided(Exception):
    """HiGHS ended with neither an optimum nor a proof that there is none."""


class Model:
    def __init__(self, problem: Problem):
        self.problem = problem
        self.n_costs = len(problem.weights)
        self.counted = [k for k, weight in enumerate(problem.weights) if weight > 0]
        sign = -1 if problem.maximize else 1
        self.goal_sign = 1 if "regret" in problem.goal else sign

        def signed(values, default):
            values = values or [None] * self.n_costs
            return [default if value is None else sign * value for value in values]

        self.costs = [signed(row.costs, 0) for row in problem.rows]
        self.unassigned = signed(problem.unassigned_cost, 0)
        self.offsets = signed(problem.offsets, 0)
        self.budgets = signed(problem.budgets, highspy.kHighsInf)
        self.units = [sum(side.values()) for side in problem.capacities]

        self.least_rows = 0
        if problem.unassigned_cost is None:
            self.least_rows = (
                self.most_rows() if problem.allow_partial else min(self.units)
            )
        self.best = [self.best_total(k) for k in range(self.n_costs)]

    def totals(self, chosen: list[int]) -> list[int]:
        out = self.units[0] - len(chosen)
        return [
            sum(self.costs[i][k] for i in chosen) + out * self.unassigned[k]
            for k in range(self.n_costs)
        ]

    def terms(self) -> list[tuple[int, Fraction, Fraction]]:
        """The goal is the largest of factor * total k + constant."""
        terms = []
        for k in self.counted:
            factor = self.problem.weights[k]
            if self.problem.goal == "relative_regret":
                factor *= Fraction(self.problem.steps_per_unit, abs(self.best[k]))
            is_regret = "regret" in self.problem.goal
            terms.append(
                (k, factor, -factor * self.best[k] if is_regret else self.offsets[k])
            )
        return terms

    def minmax(self, chosen: list[int]) -> Fraction:
        totals = self.totals(chosen)
        return max(factor * totals[k] + constant for k, factor, constant in self.terms())

    def peak(self, row: int) -> Fraction:
        return max(self.problem.weights[k] * self.costs[row][k] for k in self.counted)

    def objective(self, chosen: list[int]) -> Fraction:
        if self.problem.goal == "bottleneck":
            return max(map(self.peak, chosen), default=Fraction(0))
        return self.minmax(chosen)

    def reported(self, objective: Fraction) -> float:
        return float(self.goal_sign * objective / self.problem.steps_per_unit)

    def is_undefined(self) -> bool:
        is_relative = self.problem.goal == "relative_regret"
        return is_relative and any(self.best[k] == 0 for k in self.counted)

    def is_legal(self, chosen: list[int]) -> bool:
        rows = [self.problem.rows[i] for i in set(chosen)]
        return (
            len(rows) == len(chosen) >= self.least_rows
            and all(
                load <= self.problem.capacities[side][key]
                for side in (0, 1)
                for key, load in Counter(row[side] for row in rows).items()
            )
            and all(
                t <= b for t, b in zip(self.totals(chosen), self.budgets, strict=True)
            )
        )

    def optimise(self, row_costs=None, ceilings=None, peak=None) -> list[int] | None:
        """Minimises the sum of row_costs, or else the goal's largest term."""
        highs = highspy.Highs()
        highs.silent()
        for option in ("mip_rel_gap", "mip_abs_gap"):
            highs.setOptionValue(option, 0.0)
        highs.setOptionValue("time_limit", TIME_LIMIT)
        rows = range(len(self.costs))
        x = [
            highs.addIntegral(0, int(peak is None or self.peak(i) <= peak)) for i in rows
        ]

        for side, capacities in enumerate(self.problem.capacities):
            for key, capacity in capacities.items():
                own = [x[i] for i in rows if self.problem.rows[i][side] == key]
                highs.addConstr(highs.qsum(own) <= capacity)
        highs.addConstr(highs.qsum(x) >= self.least_rows)
        totals = [
            highs.qsum((self.costs[i][k] - out) * x[i] for i in rows)
            + self.units[0] * out
            for k, out in enumerate(self.unassigned)
        ]
        for total, ceiling in zip(totals, ceilings or [], strict=False):
            highs.addConstr(total <= ceiling)

        if row_costs is not None:
            highs.minimize(highs.qsum(row_costs[i] * x[i] for i in rows))
        else:
            # HiGHS's tolerances are absolute, so no factor may be small.
            worst = highs.addVariable(-highspy.kHighsInf)
            least = min(factor for _, factor, _ in self.terms())
            for k, factor, constant in self.terms():
                term = float(factor / least) * totals[k] + float(constant / least)
                highs.addConstr(term <= worst)
            highs.minimize(worst)

        status = highs.getModelStatus()
        if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
            return None
        if status != Status.kOptimal:
            raise Undecided(highs.modelStatusToString(status))
        return [i for i, value in enumerate(highs.vals(x)) if value > 0.5]

    def most_rows(self, peak=None) -> int:
        return len(self.optimise([-1] * len(self.costs), peak=peak) or [])

    def best_total(self, k: int) -> int | None:
        chosen = self.optimise([costs[k] - self.unassigned[k] for costs in self.costs])
        return None if chosen is None else self.totals(chosen)[k]

    def solve(self) -> list[int] | None:
        if self.best[0] is None:
            return None
        if self.problem.goal != "bottleneck":
            return self.optimise(ceilings=self.budgets)
        peaks = sorted(set(map(self.peak, range(len(self.costs)))))
        lowest = bisect_left(peaks, self.least_rows, key=self.most_rows)
        return self.optimise(peak=peaks[lowest])

    def is_dominated(self, chosen: list[int]) -> bool:
        totals = self.totals(chosen)
        peak = self.objective(chosen) if self.problem.goal == "bottleneck" else None
        sums = [sum(costs) - sum(self.unassigned) for costs in self.costs]
        rival = self.optimise(sums, totals, peak)
        return rival is not None and sum(self.totals(rival)) < sum(totals)
