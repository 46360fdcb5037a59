"""Giving a problem and a known optimum to witness.c, which has the format."""

import subprocess
from itertools import chain

from mip_problem import CONTAINERS, LABELS, RANGES, Line, Rule

GOALS = ("minmax", "regret", "relative_regret", "bottleneck", "sum", "absolute")
GOALS += ("lexicographic", "leximin")
COLUMNS = {"worker": -1, "job": -2, **{label: i for i, label in enumerate(LABELS)}}
COLUMNS |= {name: len(LABELS) + i for i, name in enumerate(CONTAINERS)}
SUMS = {"rows": -3, "used": -4, "size": len(COLUMNS) - 2, "third": len(COLUMNS) - 1}
N_VALUES = 100  # of each label; and of the points of a container, which start at -1
NO_MOST = 2**63 - 1


def vector(values):
    return [0] if values is None else [1, *("nan" if v is None else v for v in values)]


def write_groups(problem, columns, listed, each=()):
    ranks = [{key: i for i, key in enumerate(side)} for side in problem.capacities]

    def rank(column, value):
        if column in CONTAINERS:
            return min(value + 1, N_VALUES - 1)
        keys = ranks[column == "job"]
        return value if column in LABELS else keys.get(value, len(keys))

    words = [
        len(columns),
        len(each),
        *(COLUMNS[c] for c in (*columns, *each)),
        len(listed),
    ]
    return words + [
        rank(*pair) for group in listed for pair in zip(columns, group, strict=True)
    ]


def write_limit(problem, rule, flags, measure, lines):
    each = [column for column, flag in zip(rule.each, flags, strict=True) if flag]
    no_price = ["nan"] * (1 if problem.pays_first() else len(problem.weights))
    words = write_groups(problem, rule.columns, [line.group for line in lines], each)
    words += [SUMS.get(measure, COLUMNS.get(measure)), int(measure not in SUMS)]
    for line in lines:
        words += ["-inf" if line.least is None else float(line.least)]
        words += [
            "inf" if line.most is None else float(line.most),
            int(bool(line.or_none)),
        ]
        for price in (line.under_cost, line.over_cost):
            words += problem.in_units(price) or no_price
    return words


def write_limits(problem):
    rules = [
        Rule(
            limit.columns,
            (),
            "size" if limit.sums_size else "rows",
            [Line(group, (), *ends) for group, *ends in limit.bounds],
        )
        for limit in problem.limits
    ]
    for rule in rules + problem.rules:
        for flags in sorted({tuple(map(bool, line.flags)) for line in rule.lines}):
            lines = [line for line in rule.lines if tuple(map(bool, line.flags)) == flags]
            yield write_limit(problem, rule, flags, rule.measure, lines)
            opened = [
                Line(line.group, flags, most=0, over_cost=line.open_cost)
                for line in lines
                if line.open_cost
            ]
            if opened:
                yield write_limit(problem, rule, flags, "used", opened)


def write_contents(values, are_ranges):
    words = [len(values), int(are_ranges)]
    for points in values:
        starts = [point + 1 for point in points if point - 1 not in points]
        ends = [point + 2 for point in points if point + 1 not in points]
        words += [len(starts), *chain(*zip(sorted(starts), sorted(ends), strict=True))]
    return words


def write(problem, witness):
    ranks = [{key: i for i, key in enumerate(side)} for side in problem.capacities]
    rows = {i: row for i, row in enumerate(problem.rows) if row.costs}
    words = [len(problem.weights), len(LABELS), len(CONTAINERS), N_VALUES]
    values = {}
    for column in CONTAINERS:
        given = (getattr(row, column) for row in rows.values())
        values[column] = list(dict.fromkeys(value.points for value in given if value))
        words += write_contents(values[column], column in RANGES)
    words.append(len(rows))
    for i, row in rows.items():
        words += [ranks[0][row.worker], ranks[1][row.job], *problem.in_units(row.costs)]
        words += [-1 if value is None else value for value in row.group(LABELS)]
        for column, value in zip(CONTAINERS, row.group(CONTAINERS), strict=True):
            words.append(values[column].index(value.points) if value else -1)
        words += [row.size or 0, (row.size or 0) / 3, witness.get(i, 0)]
    for side, has_range in zip(problem.capacities, problem.has_ranges, strict=True):
        words += [len(side), int(has_range)]
        for least, most in side.values():
            words += [least, NO_MOST if most is None else most]
    words += map(int, (problem.maximize, problem.allow_partial, problem.has_quantities))
    words += [
        int(problem.pays_first()),
        *vector(problem.in_units(problem.unassigned_cost)),
    ]
    limits = list(write_limits(problem))
    words += [len(limits), *chain(*limits)]
    occurring = {row.group(problem.totals_by) for row in problem.rows}
    words += write_groups(
        problem, problem.totals_by, sorted(g for g in occurring if None not in g)
    )
    words += [GOALS.index(problem.goal), *vector([float(w) for w in problem.weights])]
    words += vector(problem.in_units(problem.offsets))
    words += vector(problem.in_units(problem.budgets))
    return " ".join(map(str, words))


def solve(program, problem, witness):
    """Returns whether the answer is proven, and its objective."""
    text = write(problem, witness)
    run = subprocess.run(
        [program], input=text, capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, f"{program}: {run.stderr.strip()[:2000]}"
    is_optimal, objective = run.stdout.split()
    return is_optimal == "1", float(objective)
