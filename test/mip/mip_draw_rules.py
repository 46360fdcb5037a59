"""Random problems with rules, prices and the goals that compare vectors."""

from fractions import Fraction
from random import Random

from mip_draw import draw_assignment, draw_problem
from mip_problem import CONTAINERS, RANGES, Container, Line, Rule
from mip_rules import groups_of, measure_of, points

EACH = ((), ("worker",), ("worker",), ("worker",), ("job",), ("team",), ("tag",))
EACH += (("members",), ("team", "members"), ("worker", "during"), ("worker", "during"))
EACH += (("during",), ("spells", "team"), ("worker", "job"), ("during", "spells"))
EACH += (("members", "during"), ("job", "tag"))
LISTED = ((), (), (), (), ("worker",), ("topic",), ("members",), ("during",))
LISTED += (("spells", "team"), ("members", "during"), ("tag", "job"))
MEASURES = ("rows", "rows", "rows", "size", "size", "third", "worker", "job", "tag")
LAST_POINT = 24
MOST_TERMS = 12  # of a goal that HiGHS solves one by one


def draw_members(random):
    members = random.choices([*range(6), None], k=random.choice([0, 1, 2, 2, 3]))
    text = ",".join("NULL" if m is None else str(m) for m in members)
    return Container(f"{{{text}}}", frozenset(members) - {None})


def draw_during(random):
    """A numrange.  Its points are in halves, so that open ends leave some out."""
    start = random.randint(0, LAST_POINT // 2 - 1)
    end = min(start + random.choice([0, 1, 2, 3, 8]), LAST_POINT // 2)
    opens, closes = random.choice(["[)", "[)", "[]", "()", "(]"])
    first, last = 2 * start + (opens == "("), 2 * end - (closes == ")")
    if random.random() < 0.05:
        return Container(f"(,{end}{closes}", frozenset(range(-1, last + 1)))
    if random.random() < 0.05:
        return Container(f"{opens}{start},)", frozenset(range(first, LAST_POINT + 2)))
    return Container(f"{opens}{start},{end}{closes}", frozenset(range(first, last + 1)))


def draw_spells(random):
    starts = random.sample(range(12), random.choice([0, 1, 2, 2]))
    spells = [range(start, start + random.randint(1, 4)) for start in starts]
    text = ",".join(f"[{spell.start},{spell.stop})" for spell in spells)
    return Container(f"{{{text}}}", frozenset().union(*spells))


def dress_rows(random, problem):
    by_job = problem.family in ("twins", "additive") or random.random() < 0.5
    salt = random.random()

    def dress(row):
        own = Random(f"{row.job} {salt}") if by_job else random
        values = draw_members(own), draw_during(own), draw_spells(own)
        values = (value if own.random() < 0.95 else None for value in values)
        return row._replace(**dict(zip(CONTAINERS, values, strict=True)))

    problem.rows = [dress(row) for row in problem.rows]


def draw_price(random, problem):
    count = 1 if problem.pays_first() else len(problem.weights)
    return tuple(random.choice([0, 1, 3, 10, 25, 90]) for _ in range(count))


def draw_line(random, problem, rule, line, chosen):
    """Hard bounds are drawn round what the assignment has, and soft ones further in."""
    rows = {i: row for i, row in enumerate(problem.rows) if row.costs}
    on_ranges = any(c in RANGES for c, f in zip(rule.each, line.flags, strict=True) if f)
    or_none = random.choice([None, False, False, True])
    amounts = [
        measure_of(rows, group, rule.measure).of(chosen)
        for group in groups_of(rows, rule, line)
        if not or_none or any(i in chosen for i in group)
    ] or [1]
    if on_ranges:
        most = max(*amounts, 0) + random.choice([0, 0, 0, 1, -1])
        return line._replace(most=most, or_none=or_none)
    is_soft = [rule.measure == "third" or random.random() < 0.45 for _ in range(2)]
    shifts = [
        random.choice([0, -1, -2, -5, Fraction(-1, 2)] if soft else [0, 0, 1, 2, -1])
        for soft in is_soft
    ]
    ends = random.choice([(False, True), (False, True), (True, False), (True, True)])
    return line._replace(
        least=min(amounts) - shifts[0] if ends[0] else None,
        most=max(amounts) + shifts[1] if ends[1] else None,
        or_none=or_none,
        under_cost=draw_price(random, problem) if is_soft[0] else None,
        over_cost=draw_price(random, problem) if is_soft[1] else None,
        open_cost=draw_price(random, problem) if random.random() < 0.25 else None,
    )


def draw_rule(random, problem, chosen, is_exact):
    rule = Rule(random.choice(LISTED), random.choice(EACH), random.choice(MEASURES), [])
    if rule.measure == "third" and (is_exact or set(rule.each) & set(RANGES)):
        rule = rule._replace(measure="size")
    values = [
        sorted({point for row in problem.rows for point in points(row, column)}) or [0]
        for column in rule.columns
    ]
    for _ in range(random.choice([1, 1, 2, 3]) * (3 if rule.columns else 1)):
        group = tuple(99 if random.random() < 0.02 else random.choice(v) for v in values)
        group = tuple(
            min(value, LAST_POINT + 1) if column == "during" else value
            for column, value in zip(rule.columns, group, strict=True)
        )
        flags = tuple(random.choice([True] * 8 + [False, None]) for _ in rule.each)
        rule.lines.append(draw_line(random, problem, rule, Line(group, flags), chosen))
    return rule


def draw_ruled_problem(seed, is_tiny=False):
    """Tiny ones have no thirds, whose rounding would order the ties of a list."""
    random = Random(f"rules {seed}")
    problem = draw_problem(seed + 10**6, is_tiny, is_small=True)
    n_terms = len({row.group(problem.totals_by) for row in problem.rows}) * len(
        problem.weights
    )
    if problem.goal == "minmax" and n_terms <= MOST_TERMS and random.random() < 0.7:
        is_free = problem.offsets or problem.totals_by
        problem.goal = random.choice(
            ["leximin", "leximin" if is_free else "lexicographic"]
        )
    if problem.has_quantities or random.random() < 0.7:
        problem.limits = problem.limits[:1] if random.random() < 0.3 else []
    if random.random() < 0.7:
        problem.budgets = None
    dress_rows(random, problem)
    chosen = {i: n for i, n in draw_assignment(random, problem).items() if n}
    problem.rules = [
        draw_rule(random, problem, chosen, is_tiny)
        for _ in range(random.choice([0, 1, 1, 1, 2, 2, 3]))
    ]
    return problem
