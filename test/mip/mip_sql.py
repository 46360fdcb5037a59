"""Asking vassign about a problem, through SQL."""

from collections import defaultdict

from mip_problem import CONTAINERS, LABELS

OPTIONS = """cost_columns => '{costs}', worker_column => 'worker', job_column => 'job',
    worker_capacity => %(workers)s, job_capacity => %(jobs)s, maximize => %(maximize)s,
    allow_partial => %(allow_partial)s,
    unassigned_cost => %(unassigned_cost)s::float8[]"""
ALL_OPTIONS = f"""{OPTIONS}, goal => %(goal)s, weights => %(weights)s::float8[],
    offsets => %(offsets)s::float8[], budgets => %(budgets)s::float8[],
    method => %(method)s, limits => %(limits)s::text[],
    totals_by => %(totals_by)s::text[], time_limit => '20 s'"""


def create_table(db):
    labels = ", ".join(f"{label} int" for label in LABELS)
    db.execute(f"""
        CREATE EXTENSION IF NOT EXISTS vassign;
        CREATE TEMP TABLE costs (
            number int, worker int, job int, costs float8[], {labels}, size int,
            members int[], during numrange, spells int4multirange,
            third float8 GENERATED ALWAYS AS (size / 3.0::float8) STORED)""")


def load(db, problem):
    db.execute("TRUNCATE costs")
    with db.cursor().copy("COPY costs FROM STDIN") as copy:
        for number, row in enumerate(problem.rows):
            texts = (value and value.text for value in row[-len(CONTAINERS) :])
            plain = row[3 : -len(CONTAINERS)]
            copy.write_row(
                (number, *row[:2], problem.in_units(row.costs), *plain, *texts)
            )


def as_query(columns, rows):
    def literal(row):
        return "(" + ", ".join("NULL::int" if v is None else str(v) for v in row) + ")"

    values = ", ".join(map(literal, rows or [[0] * len(columns)]))
    return f"SELECT * FROM (VALUES {values}) v({', '.join(columns)}) WHERE {bool(rows)}"


def capacity(problem, side):
    ranges = problem.capacities[side]
    has_range = problem.has_ranges[side]
    least, most = next(iter(ranges.values()))
    if len(set(ranges.values())) == 1:
        return f"{least}..{'' if most is None else most}" if has_range else str(most)
    rows = [(key, *ends[not has_range :]) for key, ends in ranges.items()]
    return as_query("abc"[: len(rows[0])], rows)


def limit_query(limit):
    ends = [f"{'size_' * limit.sums_size}at_{end}" for end in ("least", "most")]
    return as_query(
        [*limit.columns, *ends], [(*group, *rest) for group, *rest in limit.bounds]
    )


def rule_query(problem, rule):
    def number(value):
        return "NULL::float8" if value is None else f"{float(value)!r}::float8"

    def price(steps):
        units = problem.in_units(steps)
        if problem.pays_first() or len(problem.weights) == 1:
            return number(units and units[0])
        return f"ARRAY{units}::float8[]" if units else "NULL::float8[]"

    def flag(value):
        return "NULL::bool" if value is None else str(value)

    def literal(line):
        group = zip(rule.columns, line.group, strict=True)
        words = [
            str(value / 2 if column == "during" else value) for column, value in group
        ]
        words += [*map(flag, line.flags), number(line.least), number(line.most)]
        return f"({', '.join([*words, flag(line.or_none), *map(price, line[-3:])])})"

    measure = {"rows": "", "size": "size_", "third": "third_"}.get(
        rule.measure, f"distinct_{rule.measure}_"
    )
    names = [f"{c}_has" if c in CONTAINERS else c for c in rule.columns]
    names += [f"each_{column}" for column in rule.each]
    names += [f"{measure}at_least", f"{measure}at_most", *rule.lines[0]._fields[-4:]]
    values = ", ".join(map(literal, rule.lines))
    return f"SELECT * FROM (VALUES {values}) v({', '.join(names)})"


def arguments(problem, method="exact"):
    return {
        "workers": capacity(problem, 0),
        "jobs": capacity(problem, 1),
        "maximize": problem.maximize,
        "allow_partial": problem.allow_partial,
        "unassigned_cost": problem.in_units(problem.unassigned_cost),
        "goal": problem.goal,
        "weights": [float(weight) for weight in problem.weights],
        "offsets": problem.in_units(problem.offsets),
        "budgets": problem.in_units(problem.budgets),
        "method": method,
        "limits": [limit_query(limit) for limit in problem.limits]
        + [rule_query(problem, rule) for rule in problem.rules],
        "totals_by": list(problem.totals_by),
    }


def transport(db, problem, values):
    """Rows that look the same cannot be told apart here; then there is no assignment."""
    numbers = defaultdict(list)
    for number, row in enumerate(problem.rows):
        numbers[str(row.worker), str(row.job), str(problem.in_units(row.costs))].append(
            number
        )
    rows = db.execute(
        f"SELECT * FROM vassign_transport('costs', {ALL_OPTIONS})", values
    ).fetchall()
    if not rows:
        return None, None, None, {}
    found = [(numbers[worker, job, str(costs)], n) for worker, job, n, costs, *_ in rows]
    is_clear = all(len(alike) == 1 for alike, _ in found)
    *_, objective, bound, status = rows[0]
    return (
        status,
        objective,
        bound,
        {alike[0]: n for alike, n in found} if is_clear else None,
    )


def solve(db, problem, method):
    """Returns the status, the objective, the bound and the assignment, or raises."""
    values = arguments(problem, method)
    if problem.has_quantities:
        return transport(db, problem, values)
    query = f"SELECT number FROM vassign_rows(NULL::costs, {ALL_OPTIONS})"
    chosen = {number: 1 for (number,) in db.execute(query, values)}
    query = (
        f"SELECT status, objective, bound FROM vassign_summary('costs', {ALL_OPTIONS})"
    )
    return *db.execute(query, values).fetchone(), chosen


def count_nodes(db, problem):
    query = f"SELECT nodes FROM vassign_summary('costs', {ALL_OPTIONS})"
    return db.execute(query, arguments(problem)).fetchone()[0]


def export(db, problem):
    query = f"SELECT vassign_export('costs', {ALL_OPTIONS}, quantities => %(quantities)s)"
    values = arguments(problem) | {"quantities": problem.has_quantities}
    return db.execute(query, values).fetchall()


def ranked(db, problem, count):
    query = f"SELECT * FROM vassign_ranked('costs', {count}, {ALL_OPTIONS})"
    return db.execute(query, arguments(problem)).fetchall()


def front(db, problem):
    query = f"SELECT * FROM vassign_pareto('costs', {OPTIONS})"
    return db.execute(query, arguments(problem)).fetchall()
