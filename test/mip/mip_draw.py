"""Random problems.  Bounds are drawn round some assignment, so most can be met."""

from collections import Counter
from fractions import Fraction
from random import Random

from mip_problem import Limit, Problem, Row

FAMILIES = ("uniform", "tied", "signed", "coarse", "opposed", "effects", "symmetric")
FAMILIES += ("twins", "additive", "residues")
GOALS = ("minmax", "minmax", "minmax", "regret", "relative_regret", "bottleneck")
GOALS += ("sum", "absolute")
WEIGHTS = ("0", "1", "1", "2", "3", "0.5", "0.1", "1.25")
GROUPINGS = ((), ("worker",), ("worker",), ("job",), ("team",), ("topic",), ("tag",))
GROUPINGS += (("job", "team"), ("worker", "topic"), ("team", "topic"), ("worker", "job"))


def draw_costs(random, family, n_costs, keys, salt):
    worker, job = keys
    if family == "symmetric":
        random = Random(f"{min(keys)} {max(keys)} {salt}")
    if family == "twins":
        random = Random(f"{worker % 3} {job % 4} {salt}")
    low, high = {"tied": (0, 3), "signed": (-60, 40)}.get(family, (1, 100))
    costs = [random.randint(low, high) for _ in range(n_costs)]
    if family == "coarse":
        costs[0] = costs[0] // 34 * 50
    elif family == "opposed":
        costs[-1] = 101 - costs[0] + random.randint(0, 20)
    elif family == "effects":
        costs = [cost // 4 + 7 * ((job + 5 * k) % 13) for k, cost in enumerate(costs)]
    elif family == "additive":
        own, other = Random(f"w {worker} {salt}"), Random(f"j {job} {salt}")
        costs = [own.randint(-20, 20) + other.randint(-20, 20) for _ in costs]
    elif family == "residues":
        shared = Random(salt)
        costs = [shared.choice([1, 2, 3, 17]) * (cost // 8 - 6) + 1 for cost in costs]
        costs[-1] -= shared.choice([0, 1]) * costs[0] * (n_costs > 1)
    return tuple(costs)


def draw_rows(random, family, n_costs, most):
    n_workers = random.randint(most // 3 + 1, most)
    n_jobs = random.choice([n_workers, random.randint(2, most), min(most, 4)])
    is_regular = family in ("twins", "additive")
    density = 1 if is_regular else random.choice([1, 1, 0.7, 4 / max(n_jobs, 6)])
    copies = (1,) if is_regular else random.choice([(1,), (1,), (1, 1, 1, 2)])
    sizes = random.choice([(1, 9), (1, 9), (5, 40), (-5, 9)])
    salt = random.random()

    def row(worker, job):
        costs = draw_costs(random, family, n_costs, (worker, job), salt)
        if is_regular:
            return Row(worker, job, costs, worker % 3, job % 2, 0, 1 + job % 4)
        return Row(
            worker,
            job,
            costs if random.random() < 0.98 or worker == job == 0 else None,
            worker % 3,
            job // 2,
            random.choice([0, 1, 2, None]),
            random.randint(*sizes) if random.random() < 0.95 else None,
        )

    return [
        row(worker, job)
        for worker in range(n_workers)
        for job in range(n_jobs)
        if random.random() < density or worker == job == 0
        for _ in range(random.choice(copies))
    ]


def draw_capacities(random, rows, side, scale, has_range):
    keys = sorted({row[side] for row in rows})
    share = len({row[1 - side] for row in rows}) // len(keys)
    low, high = random.choice([(1, 1), (1, 1), (0, 3), (0, 2 * share + 1), (2, 2)])

    def draw():
        if not has_range:
            return 0, random.randint(low * scale, high * scale)
        least = random.choice([0, 0, 0, random.randint(0, share * scale)])
        most = least + random.randint(share * scale // 2, (share + 2) * scale)
        return least, None if side == 1 and random.random() < 0.3 else most

    common = draw() if random.random() < 0.5 else None
    return {key: common or draw() for key in keys}


def draw_assignment(random, problem):
    """Units by row number, within the mosts."""
    rooms = [
        {key: 10**9 if most is None else most for key, (_, most) in side.items()}
        for side in problem.capacities
    ]
    chosen = {}
    for i in random.sample(range(len(problem.rows)), len(problem.rows)):
        row = problem.rows[i]
        units = min(rooms[0][row.worker], rooms[1][row.job]) if row.costs else 0
        chosen[i] = units if problem.has_quantities else min(units, 1)
        rooms[0][row.worker] -= chosen[i]
        rooms[1][row.job] -= chosen[i]
    return chosen


def draw_limit(random, problem, chosen):
    columns = random.choice(GROUPINGS)
    sums_size = random.random() < 0.5
    ends = random.choice([(False, True), (False, True), (True, False), (True, True)])
    share = random.choice([1, 1, 0.3]) / (4 if columns == ("worker", "job") else 1)
    amounts = Counter()
    for i, units in chosen.items():
        row = problem.rows[i]
        amounts[row.group(columns)] += units * ((row.size or 0) if sums_size else 1)
    if columns and random.random() < 0.1:
        amounts[(99,) * len(columns)] = random.choice([0, 0, 0, 1])
    slack = random.choice([(0, 0), (0, 2), (0, 2), (0, 6), (-1, 2)])
    bounds = [
        (
            group,
            amount - random.randint(*slack) if ends[0] else None,
            amount + random.randint(*slack) if ends[1] else None,
        )
        for group, amount in amounts.items()
        for _ in range(random.choice([1] * 9 + [2]))
        if None not in group and random.random() < share
    ]
    return Limit(columns, sums_size, bounds)


def draw_budgets(random, problem, chosen):
    budgets = []
    for k in range(len(problem.weights)):
        total = sum(n * problem.rows[i].costs[k] for i, n in chosen.items() if n)
        cut = abs(total) * random.uniform(0, 0.5) * (-1 if problem.maximize else 1)
        budgets.append(random.choice([round(total - cut), None]))
    return budgets


def draw_options(random, problem):
    n_costs = len(problem.weights)
    problem.maximize = problem.goal != "absolute" and random.random() < 0.3
    problem.allow_partial = random.random() < 0.4
    if random.random() < 0.4:
        problem.weights = [Fraction(random.choice(WEIGHTS)) for _ in range(n_costs)]
        problem.weights[random.randrange(n_costs)] = Fraction(1)
    if problem.goal in ("minmax", "absolute") and random.random() < 0.5:
        sign = -1 if problem.goal == "absolute" else 1
        problem.offsets = [sign * random.randint(-50, 300) for _ in range(n_costs)]
    if problem.goal != "bottleneck" and not problem.totals_by and random.random() < 0.2:
        problem.unassigned_cost = random.choice(
            [r.costs for r in problem.rows if r.costs]
        )


def draw_problem(seed, is_tiny=False, is_small=False):
    random = Random(seed)
    family = random.choice(FAMILIES)
    goal = "absolute" if family == "residues" else random.choice(GOALS)
    n_costs = random.choice([1, 1, 2, 2, 2, 3, 3, 4, 5])
    n_limits = random.choice([0, 0, 1, 1, 2, 3])
    has_groups = goal in ("minmax", "sum", "absolute") and random.random() < 0.4
    has_quantities = random.random() < 0.2
    most = {1: 60, 2: 40, 3: 24}.get(n_costs, 14)
    if n_limits or has_groups or has_quantities or goal == "absolute":
        most = 8 if goal == "absolute" or has_quantities else 14
    if is_small:
        most = min(most, 9)
    if is_tiny:
        most = 3 if has_quantities else 5
    rows = draw_rows(random, family, n_costs, most)
    scale = random.choice([1, 5, 1000]) if has_quantities and not is_tiny else 1
    has_ranges = [random.random() < 0.35 for _ in range(2)]
    problem = Problem(
        family,
        rows,
        [draw_capacities(random, rows, side, scale, has_ranges[side]) for side in (0, 1)],
        has_ranges,
        [Fraction(1)] * n_costs,
        steps_per_unit=random.choice([1, 1, 100]),
        has_quantities=has_quantities,
        goal=goal,
        totals_by=random.choice(GROUPINGS[1:]) if has_groups else (),
    )
    draw_options(random, problem)
    chosen = draw_assignment(random, problem)
    problem.limits = [draw_limit(random, problem, chosen) for _ in range(n_limits)]
    if goal != "bottleneck" and random.random() < 0.3:
        problem.budgets = draw_budgets(random, problem, chosen)
    return problem
