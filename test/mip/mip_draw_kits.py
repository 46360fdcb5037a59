"""Random problems whose groups of totals_by are kits, with any limits and rules."""

from random import Random

from mip_draw_rules import draw_ruled_problem


def draw_kit_problem(seed):
    """A pair's first row has its job's first values, a second row the next, and so on."""
    random = Random(f"kits {seed}")
    problem = draw_ruled_problem(seed + 5000)
    problem.goal = random.choice(["absolute", "absolute", "minmax"])
    problem.totals_by = random.choice([("worker",), ("worker",), ("team",)])
    problem.maximize &= problem.goal == "minmax"
    problem.unassigned_cost = problem.budgets = None
    seen = []

    def as_part(row):
        own = Random(f"{seed} {row.job} {seen.count(row[:2])}")
        seen.append(row[:2])
        return row._replace(
            costs=row.costs and tuple(own.randint(-30, 40) for _ in row.costs)
        )

    def paid_first(line):
        prices = (price and price[:1] for price in line[-3:])
        return line._replace(**dict(zip(line._fields[-3:], prices, strict=True)))

    problem.rows = [as_part(row) for row in problem.rows]
    problem.rules = [
        rule._replace(lines=list(map(paid_first, rule.lines))) for rule in problem.rules
    ]
    return problem
