"""What the rules of a limit mean, as docs/reference.md has them.

Every point of a range is spelt out, and every bound of every group has its own variables.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import inf

from mip_problem import CONTAINERS
from mip_sums import Missed, Sum, Used, add


def points(row, column):
    value = getattr(row, column)
    if value is None:
        return ()
    return value.points if column in CONTAINERS else (value,)


def groups_of(rows, rule, line):
    """The row numbers of each group that the line holds for."""
    listed = [
        i
        for i, row in rows.items()
        if all(v in points(row, c) for c, v in zip(rule.columns, line.group, strict=True))
    ]
    each = [column for column, flag in zip(rule.each, line.flags, strict=True) if flag]
    if not each:
        return [listed]
    groups = defaultdict(list)
    for i in listed:
        for combination in product(*(points(rows[i], column) for column in each)):
            groups[combination].append(i)
    return list(groups.values())


def measure_of(rows, group, measure):
    if measure == "rows":
        return Sum(dict.fromkeys(group, 1))
    if measure in ("size", "third"):
        unit = Fraction(1, 3) if measure == "third" else 1
        return Sum({i: unit * (rows[i].size or 0) for i in group})
    cells = defaultdict(list)
    for i in group:
        for value in points(rows[i], measure):
            cells[value].append(i)
    return Sum({}, 0, {Used(tuple(cell)): 1 for cell in cells.values()})


def spell_out(rows, rules):
    """Returns the hard rules, and each amount that is paid for with its price."""
    hard, paid = [], []
    for rule in rules:
        for line in rule.lines:
            for group in groups_of(rows, rule, line):
                used = Sum({}, 0, {Used(tuple(group)): 1})
                amount = measure_of(rows, group, rule.measure)
                if line.open_cost:
                    paid.append((used, line.open_cost))
                for sign, bound, price in (
                    (-1, line.least, line.under_cost),
                    (1, line.most, line.over_cost),
                ):
                    if bound is None:
                        continue
                    given = used.times(-bound) if line.or_none else Sum({}, -bound)
                    excess = add([amount, given]).times(sign)
                    if price:
                        paid.append((Sum({}, 0, {Missed(excess): 1}), price))
                    else:
                        hard.append((excess, -inf, 0))
    return hard, paid
