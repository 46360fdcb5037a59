"""The ranking and the front of a tiny problem, against all its assignments."""

from collections import Counter
from dataclasses import replace
from math import inf, isclose

import highspy
import mip_highs
import mip_sql
from mip_model import Model, meets

MOST_ASSIGNMENTS = 20000


def all_assignments(model):
    rows = list(model.allowed.items())
    rooms = [
        {key: inf if most is None else most for key, (_, most) in side.items()}
        for side in model.problem.capacities
    ]
    found = []

    def extend(start, chosen):
        found.append(chosen)
        if len(found) > MOST_ASSIGNMENTS:
            raise mip_highs.Undecided("too many to list")
        for place, (i, row) in enumerate(rows[start:], start + 1):
            if rooms[0][row.worker] > 0 and rooms[1][row.job] > 0:
                rooms[0][row.worker] -= 1
                rooms[1][row.job] -= 1
                extend(place, {**chosen, i: 1})
                rooms[0][row.worker] += 1
                rooms[1][row.job] += 1

    extend(0, {})
    rules = model.hard_rules() + model.budgets
    return [chosen for chosen in found if meets(chosen, rules)]


def totals_of(model, chosen):
    totals = model.problem.in_units([model.sign * t.of(chosen) for t in model.totals])
    return tuple(map(float, totals))


def pairs_of(model, chosen):
    return tuple(sorted(model.allowed[i][:2] for i in chosen))


def check_ranking(db, model, count):
    terms = model.terms()
    distinct = {}
    for chosen in all_assignments(model):
        look = tuple(sorted(model.allowed[i][:3] for i in chosen))
        entry = (
            model.vector(chosen, terms),
            totals_of(model, chosen),
            pairs_of(model, chosen),
        )
        distinct[look] = min(distinct.get(look, entry), entry)
    expected = sorted(distinct.values())[:count]
    left = Counter(distinct.values())
    rows = mip_sql.ranked(db, model.problem, count)
    assert len(rows) == len(expected), f"{len(rows)} ranks of {len(expected)}"
    for (rank, objective, totals, workers, jobs, status), (value, *_) in zip(
        rows, expected, strict=True
    ):
        assert status == "optimal", f"rank {rank} is {status}"
        assert isclose(
            objective, model.reported(value[0]), rel_tol=1e-12, abs_tol=1e-12
        ), f"rank {rank} has {objective}, and not {model.reported(value[0])}"
        entry = (
            value,
            tuple(totals),
            tuple(zip(map(int, workers), map(int, jobs), strict=True)),
        )
        left[entry] -= 1
        assert left[entry] >= 0, f"rank {rank} does not exist, or repeats another"


def is_supported(point, points):
    highs = highspy.Highs()
    highs.silent()
    places = list(range(len(point)))
    for _ in places:
        highs.addVariable(0, 1)
    highs.addRow(1, 1, len(point), places, [1] * len(point))
    for other in points:
        highs.addRow(
            0, inf, len(point), places, [a - b for a, b in zip(other, point, strict=True)]
        )
    highs.run()
    return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal


def check_front(db, problem):
    plain = {
        "goal": "minmax",
        "limits": [],
        "rules": [],
        "budgets": None,
        "totals_by": (),
    }
    model = Model(replace(problem, **plain))
    if not mip_highs.prepare(model):
        return
    pairs = {}
    for chosen in all_assignments(model):
        point = tuple(total.of(chosen) for total in model.totals)
        pairs.setdefault(point, set()).add(pairs_of(model, chosen))
    points = []
    for point in sorted(pairs):
        if not any(all(map(int.__le__, other, point)) for other in points):
            points.append(point)
    rows = mip_sql.front(db, model.problem)
    assert len(rows) == len(points), f"{len(rows)} points of {len(points)}"
    for (totals, supported, workers, jobs, complete), point in zip(
        rows, points[:: model.sign], strict=True
    ):
        assert complete and totals == problem.in_units([model.sign * t for t in point])
        assert tuple(zip(map(int, workers), map(int, jobs), strict=True)) in pairs[point]
        assert supported == is_supported(point, points), (
            f"{totals}: supported is {supported}"
        )
