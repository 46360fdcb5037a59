"""Random problems with random options.  All figures are whole numbers of steps."""

from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import NamedTuple

FAMILIES = ("uniform", "tied", "signed", "coarse", "opposed", "effects", "symmetric")
GOALS = ("minmax", "minmax", "minmax", "regret", "relative_regret", "bottleneck")
WEIGHTS = ("0", "1", "1", "2", "3", "0.5", "0.1", "1.25")


class Row(NamedTuple):
    worker: int
    job: int
    costs: list[int]


@dataclass
class Problem:
    family: str
    rows: list[Row]
    capacities: list[dict[int, int]]  # of the workers and of the jobs
    steps_per_unit: int
    maximize: bool
    allow_partial: bool
    goal: str
    weights: list[Fraction] = field(default_factory=list)
    unassigned_cost: list[int] | None = None
    offsets: list[int] | None = None
    budgets: list[int | None] | None = None

    def in_units(self, steps):
        if steps is None:
            return None
        return [None if value is None else value / self.steps_per_unit for value in steps]

    def describe(self) -> str:
        options = ("maximize", "allow_partial", "unassigned_cost", "offsets", "budgets")
        size = " x ".join(str(len(side)) for side in (*self.capacities, self.weights))
        chosen = [name for name in options if getattr(self, name)]
        return ", ".join([f"{self.family} {size}", self.goal, *chosen])


def draw_costs(random: Random, family: str, n_costs: int, worker: int, job: int):
    if family == "symmetric":
        random = Random(f"{min(worker, job)} {max(worker, job)} {n_costs}")
    low, high = {"tied": (0, 3), "signed": (-60, 40)}.get(family, (1, 100))
    costs = [random.randint(low, high) for _ in range(n_costs)]
    if family == "coarse":
        costs[0] = costs[0] // 34 * 50
    elif family == "opposed":
        costs[-1] = 101 - costs[0] + random.randint(0, 20)
    elif family == "effects":
        costs = [cost // 4 + 7 * ((job + 5 * k) % 13) for k, cost in enumerate(costs)]
    return costs


def draw_table(random: Random, family: str, n_costs: int):
    """Returns the rows, and the capacities of the keys that they name."""
    most = {1: 80, 2: 50, 3: 30}.get(n_costs, 16)
    n_workers = random.randint(10, most)
    n_jobs = random.choice([n_workers, random.randint(10, most), random.randint(3, 10)])
    density = random.choice([1, 1, 0.5, 3 / max(n_jobs, 6)])
    copies = random.choice([(1,), (1,), (1, 1, 1, 2)])
    rows = [
        Row(worker, job, draw_costs(random, family, n_costs, worker, job))
        for worker in range(n_workers)
        for job in range(n_jobs)
        if random.random() < density or worker == job == 0
        for _ in range(random.choice(copies))
    ]
    ranges = [
        random.choice([(1, 1), (1, 1), (1, 1), (0, 3)]),
        random.choice([(1, 1), (1, 1), (0, 2 * n_workers // n_jobs + 1)]),
    ]
    capacities = [
        {
            key: random.randint(*ranges[side])
            for key in sorted({row[side] for row in rows})
        }
        for side in (0, 1)
    ]
    return rows, capacities


def draw_budgets(random: Random, problem: Problem):
    """Budgets lie between the totals of the best rows and those of average ones."""
    size = min(sum(side.values()) for side in problem.capacities)
    budgets = []
    for k in range(len(problem.weights)):
        costs = sorted((row.costs[k] for row in problem.rows), reverse=problem.maximize)
        best, average = sum(costs[:size]), sum(costs) * size / len(costs)
        budget = round(best + (average - best) * random.uniform(0.2, 1))
        budgets.append(random.choice([budget, None]))
    return budgets


def draw_problem(seed: int) -> Problem:
    random = Random(seed)
    family = random.choice(FAMILIES)
    n_costs = random.choice([1, 2, 2, 2, 3, 3, 4, 5])
    problem = Problem(
        family,
        *draw_table(random, family, n_costs),
        steps_per_unit=random.choice([1, 1, 100]),
        maximize=random.random() < 0.3,
        allow_partial=random.random() < 0.6,
        goal=random.choice(GOALS),
        weights=[Fraction(1)] * n_costs,
    )
    if random.random() < 0.4:
        problem.weights = [Fraction(random.choice(WEIGHTS)) for _ in range(n_costs)]
        problem.weights[random.randrange(n_costs)] = Fraction(1)
    if problem.goal == "minmax" and random.random() < 0.4:
        problem.offsets = [random.randint(-50, 200) for _ in range(n_costs)]
    if problem.goal != "bottleneck" and random.random() < 0.25:
        problem.unassigned_cost = random.choice(problem.rows).costs
    if problem.goal != "bottleneck" and random.random() < 0.4:
        problem.budgets = draw_budgets(random, problem)
    return problem
