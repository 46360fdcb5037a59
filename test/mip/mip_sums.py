"""Linear sums over an assignment, which is a dict of units by row number.

A sum may also have figures that follow from the assignment.  Each says what it is, and
how an integer program can bound it from below.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import NamedTuple


class Sum(NamedTuple):
    factors: dict[int, int | Fraction]  # by row number
    constant: int | Fraction = 0
    figures: dict = {}  # noqa: RUF012

    def of(self, chosen):
        total = sum(self.factors.get(i, 0) * n for i, n in chosen.items())
        return (
            self.constant + total + sum(v * f.of(chosen) for f, v in self.figures.items())
        )

    def times(self, factor, plus=0):
        return Sum(
            {i: factor * value for i, value in self.factors.items()},
            factor * self.constant + plus,
            {figure: factor * value for figure, value in self.figures.items()},
        )


def add(sums):
    factors, figures = defaultdict(int), defaultdict(int)
    for one in sums:
        for i, value in one.factors.items():
            factors[i] += value
        for figure, value in one.figures.items():
            figures[figure] += value
    return Sum(factors, sum(one.constant for one in sums), figures)


def alone(figure, factor=1):
    return Sum({}, 0, {figure: factor})


@dataclass(frozen=True)
class Used:
    rows: tuple[int, ...]
    ends = (0, 1)
    is_whole = True

    def of(self, chosen):
        return int(any(i in chosen for i in self.rows))

    def rules(self, most_units):
        yield Sum(dict.fromkeys(self.rows, 1), 0, {self: -1}), 0, inf
        for i in self.rows:
            yield Sum({i: 1}, 0, {self: -most_units}), -inf, 0


@dataclass(frozen=True, eq=False)
class Missed:
    excess: Sum
    ends = (0, inf)
    is_whole = False

    def of(self, chosen):
        return max(self.excess.of(chosen), 0)

    def rules(self, _most_units):
        yield add([self.excess, alone(self, -1)]), -inf, 0


@dataclass(frozen=True, eq=False)
class Level:
    """The k-th largest of some sums.  The program is free to choose it."""

    terms: list[Sum]
    k: int
    ends = (-inf, inf)
    is_whole = False

    def of(self, chosen):
        return sorted(term.of(chosen) for term in self.terms)[-self.k]

    def rules(self, _most_units):
        return ()


def sum_of_worst(terms, k):
    level = Level(terms, k)
    return add(
        [alone(level, k), *(alone(Missed(add([t, alone(level, -1)]))) for t in terms)]
    )
