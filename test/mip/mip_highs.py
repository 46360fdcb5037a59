"""A model's optimum by HiGHS, which only proposes assignments: all figures are exact."""

from bisect import bisect_left
from math import inf, lcm

import highspy
from mip_model import meets
from mip_sums import Sum, add, sum_of_worst

TIME_LIMIT = 20.0
Status = highspy.HighsModelStatus


class Undecided(Exception):
    """HiGHS ended with neither an optimum nor a proof that there is none."""


def minimise(model, terms, rules, rows=None):
    """The assignment of these rows whose largest term is least, or None."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", TIME_LIMIT)
    highs.setOptionValue("threads", 1)
    most = inf if model.problem.has_quantities else 1
    n_rows = len(model.problem.rows)
    for i in range(n_rows):
        highs.addIntegral(
            0, most if i in (model.allowed if rows is None else rows) else 0
        )
    highs.addVariable(-inf, inf, 1)

    # HiGHS's tolerances are absolute, so the terms are made whole.
    values = [
        value
        for term in terms
        for value in (*term.factors.values(), *term.figures.values(), term.constant)
    ]
    unit = min(lcm(*(value.denominator for value in values)), 10**5)
    excesses = [add([term.times(unit), Sum({n_rows: -1})]) for term in terms]
    pending = rules + [(excess, -inf, 0) for excess in excesses]
    most_units = min(model.room(0), model.room(1)) if model.problem.has_quantities else 1
    columns = {}
    for amount, least, most in pending:
        if least > most:
            return None
        for figure in amount.figures:
            if figure not in columns:
                columns[figure] = highs.getNumCol()
                (highs.addIntegral if figure.is_whole else highs.addVariable)(
                    *figure.ends
                )
                pending.extend(figure.rules(most_units))
        factors = {**amount.factors, **{columns[f]: v for f, v in amount.figures.items()}}
        ends = (float(end - amount.constant) for end in (least, most))
        highs.addRow(
            *ends, len(factors), list(factors), list(map(float, factors.values()))
        )
    highs.run()

    status = highs.getModelStatus()
    if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
        return None
    if status != Status.kOptimal:
        raise Undecided(highs.modelStatusToString(status))
    units = enumerate(highs.getSolution().col_value[:n_rows])
    chosen = {i: round(value) for i, value in units if value > 0.5}
    if not meets(chosen, rules):
        raise Undecided("its answer breaks a rule")
    return chosen


def prepare(model):
    """Finds what the goal depends on.  Returns whether there is any assignment."""
    problem = model.problem
    fullest = minimise(model, [model.count.times(-1)], model.rules)
    if fullest is None:
        return False
    if problem.allow_partial and not problem.unassigned_cost:
        model.least_rows = model.count.of(fullest)
    if model.paid.figures:
        cheapest = minimise(model, [model.paid], model.hard_rules() + model.budgets)
        if cheapest is None:
            return False
        model.most_paid = model.paid.of(cheapest)
    if "regret" in problem.goal:
        rules = model.hard_rules()
        model.best = [total.of(minimise(model, [total], rules)) for total in model.totals]
    return True


def within_peak(model, peak):
    """The rules and the rows of assignments with no worse bottleneck."""
    rules = model.hard_rules() + [(model.count, int(peak < 0), inf)]
    return rules, {i for i in model.allowed if model.peak(i) <= peak}


def solve_in_stages(model):
    stages = terms = model.terms()
    if model.problem.goal == "leximin":
        stages = [sum_of_worst(terms, k + 1) for k in range(len(terms))]
    rules = model.hard_rules() + model.budgets
    best = None
    for stage in stages:
        best = minimise(model, [stage], rules)
        if best is None and stage is not stages[0]:
            raise Undecided("it has lost its own answer")
        if best is None:
            return None
        rules.append((stage, -inf, stage.of(best)))
    return best


def solve(model):
    if model.problem.goal in ("lexicographic", "leximin"):
        return solve_in_stages(model)
    if model.problem.goal != "bottleneck":
        return minimise(model, model.terms(), model.hard_rules() + model.budgets)

    def is_enough(peak):
        return minimise(model, [Sum({})], *within_peak(model, peak)) is not None

    peaks = sorted({0, *map(model.peak, model.allowed)})
    lowest = peaks[bisect_left(peaks, True, key=is_enough)]
    return minimise(model, model.terms(), *within_peak(model, lowest))


def is_dominated(model, chosen):
    rules, rows = model.hard_rules(), None
    if model.problem.goal == "bottleneck":
        rules, rows = within_peak(model, model.objective(chosen))
    rules += [(total, -inf, total.of(chosen)) for total in model.totals]
    everything = add(model.totals)
    rival = minimise(model, [everything], rules, rows)
    return rival is not None and everything.of(rival) < everything.of(chosen)
