"""Random problems of pairs from one pool."""

from fractions import Fraction
from itertools import combinations
from math import dist
from random import Random

from mip_problem import Container, Line, Problem, Row, Rule

FAMILIES = ("plane", "clusters", "uniform", "ties", "product")


def draw_cost(random, family, count):
    """Returns a function of two members.  Clusters of three make nested odd sets."""
    places = [(random.randint(0, 99), random.randint(0, 99)) for _ in range(count)]
    if family == "clusters":
        places = [
            (places[i // 3][0] * 9 + x // 9, places[i // 3][1] * 9 + y // 9)
            for i, (x, y) in enumerate(places)
        ]
    return {
        "uniform": lambda _a, _b: random.randint(-20, 99),
        "ties": lambda _a, _b: random.randint(1, 3),
        "product": lambda a, b: places[a][0] * places[b][0],
    }.get(family, lambda a, b: round(dist(places[a], places[b])))


def draw_rows(random, family, count, n_costs):
    costs = [draw_cost(random, family, count) for _ in range(n_costs)]
    density = random.choice([1, 1, 0.5, 3 / count])
    pairs = [p for p in combinations(range(count), 2) if random.random() < density]
    if random.random() < 0.2:
        pairs += [(a, a) for a in range(0, count, 3)]
    return [
        Row(
            a,
            b,
            tuple(cost(a, b) + 40 * (a == b) for cost in costs),
            tag=(a + b) % 2,
            members=Container(f"{{{a},{b}}}", frozenset((a, b))),
        )
        for a, b in pairs or [(0, 1)]
    ]


def draw_pool(seed):
    """Returns the problem, and whether it is a matching and no more."""
    random = Random(f"pools {seed}")
    family = random.choice(FAMILIES)
    twist = random.choice([None] * 8 + ["two costs", "quota", "bottleneck"])
    count = random.randint(3, 12 if twist else 22 if family == "ties" else 40)
    n_costs = 1 + (twist == "two costs")
    rows = draw_rows(random, family, count, n_costs)
    sides = [sorted({row[side] for row in rows}) for side in (0, 1)]
    kind = random.choice(
        ["most pairs", "most pairs", "best total", "all", "some", "priced"]
    )
    problem = Problem(
        f"pool, {family}, {kind}",
        rows,
        [dict.fromkeys(keys, (0, 1)) for keys in sides],
        [kind != "most pairs"] * 2,
        [Fraction(1)] * n_costs,
        steps_per_unit=random.choice([1, 1, 100]),
        maximize=random.random() < (0.8 if kind == "best total" else 0.2),
        allow_partial=kind == "most pairs",
        goal="bottleneck" if twist == "bottleneck" else "minmax",
    )
    price = (random.choice([2, 10, 60]),) * n_costs if kind == "priced" else None
    least = 1 if kind in ("all", "priced") else None
    line = Line((), (True,), least, 1, under_cost=price)
    problem.rules = [Rule((), ("members",), "rows", [line])]
    if kind == "some":
        lines = [Line((member,), (), 1) for member in range(0, count, 2)]
        problem.rules.append(Rule(("members",), (), "rows", lines))
    if twist == "quota":
        problem.rules.append(Rule(("tag",), (), "rows", [Line((1,), (), None, 2)]))
    return problem, twist is None and len(rows) > 2 * count
