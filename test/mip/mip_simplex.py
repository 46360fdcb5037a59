"""The simplex method alone against HiGHS, on degenerate and badly scaled programs."""

import os
import subprocess
from random import Random

import highspy
from mip_highs import Status, Undecided

KINDS = ("covering", "transport", "dense", "badly scaled", "dependent")
STAGES = 4


def draw_values(random, kind, n_columns):
    """A row, as its values by column."""
    if kind == "transport":
        side = int(n_columns**0.5)
        key, by_worker = random.randrange(side), random.random() < 0.5
        return {j: 1 for j in range(n_columns) if divmod(j, side)[by_worker] == key}
    length = n_columns if kind == "dense" else random.randint(2, min(8, n_columns))
    columns = sorted(random.sample(range(n_columns), length))
    if kind == "covering":
        return dict.fromkeys(columns, 1)
    spread = 2 if kind == "badly scaled" else 0
    unit = 10.0 ** random.randint(-3 * spread, 3 * spread)
    return {
        j: random.choice((-3, -1, 1, 2, 7)) * unit * 10 ** random.randint(0, 2 * spread)
        for j in columns
    }


def draw_row(random, kind, point, earlier):
    """Most rows pass through the one point, which makes it a degenerate corner."""
    values = draw_values(random, kind, len(point))
    if kind == "dependent" and earlier and random.random() < 0.5:
        first, second = (random.choice(earlier)[0] for _ in range(2))
        sums = {j: first.get(j, 0) + second.get(j, 0) for j in sorted(first | second)}
        values = {j: value for j, value in sums.items() if value} or values
    at_point = sum(value * point[j] for j, value in values.items())
    size = max(map(abs, values.values()))
    below, above = (size * random.choice((0, 0, 1, 50)) for _ in range(2))
    return values, at_point - below, at_point + above


def draw_stages(random, kind, n_columns):
    point = [random.randint(0, 1) for _ in range(n_columns)]
    rows = []
    for stage in range(STAGES):
        bounds = [(0, random.choice((1, 1, 3))) for _ in point]
        for j in random.sample(range(n_columns), stage * n_columns // 12):
            value = point[j] if random.random() < 0.9 else 1 - point[j]
            bounds[j] = (value, value)
        n_old = len(rows)
        for _ in range(random.randint(1, n_columns // 3)):
            rows.append(draw_row(random, kind, point, rows))
        yield bounds, list(rows), n_old


def solve_ours(costs, stages):
    words = [len(costs), *costs, len(stages)]
    for bounds, rows, n_old in stages:
        words += [*(end for ends in bounds for end in ends), len(rows) - n_old]
        for values, *ends in rows[n_old:]:
            words += [len(values), *ends, *(x for entry in values.items() for x in entry)]
    output = subprocess.check_output(
        os.environ["SIMPLEX_PROGRAM"], input=" ".join(map(str, words)), text=True
    )
    lines = map(str.split, output.splitlines())
    return [(status, list(map(float, point))) for status, *point in lines]


def solve_theirs(costs, bounds, rows):
    """None if there is no solution.  Its tolerances are absolute, so rows are scaled."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("primal_feasibility_tolerance", 1e-9)
    for cost, ends in zip(costs, bounds, strict=True):
        highs.addVariable(*ends, cost)
    for values, least, most in rows:
        size = max(map(abs, values.values()))
        scaled = [value / size for value in values.values()]
        highs.addRow(least / size, most / size, len(values), list(values), scaled)
    highs.run()
    status = highs.getModelStatus()
    if status not in (Status.kOptimal, Status.kInfeasible):
        raise Undecided(highs.modelStatusToString(status))
    return highs.getObjectiveValue() if status == Status.kOptimal else None


def violation(point, bounds, rows):
    excesses = [max(a - x, x - b) for x, (a, b) in zip(point, bounds, strict=True)]
    for values, least, most in rows:
        total = sum(value * point[j] for j, value in values.items())
        excesses.append(max(least - total, total - most) / max(map(abs, values.values())))
    return max(excesses)


def describe(seed):
    return KINDS[seed % len(KINDS)]


def check(seed):
    """Within its tolerance ours may beat the optimum, or find one where none is."""
    random = Random(seed)
    n_columns = random.choice((9, 25, 64, 144))
    most_cost = random.choice((1, 3, 1000))
    costs = [random.randint(-most_cost, most_cost) / most_cost for _ in range(n_columns)]
    stages = list(draw_stages(random, describe(seed), n_columns))
    for (bounds, rows, _), (status, point) in zip(
        stages, solve_ours(costs, stages), strict=True
    ):
        optimum = solve_theirs(costs, bounds, rows)
        if status == "infeasible":
            assert optimum is None, f"infeasible, but HiGHS has {optimum}"
            continue
        assert status == "optimal", status
        assert violation(point, bounds, rows) < 1e-6, "the solution breaks a row"
        objective = sum(cost * x for cost, x in zip(costs, point, strict=True))
        assert optimum is None or objective < optimum + 1e-5, f"{objective} > {optimum}"
