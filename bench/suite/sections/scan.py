"""A whole call against one scan of its table, with its memory and its vector kernels."""

import math
from dataclasses import dataclass, replace

from suite import instances, timing
from suite.bench import PARAMETRIC, Bench, check_agree
from suite.database import Summary, peak_memory
from suite.results import Measure, Sample

PARAMETRIC_CALL = Measure("whole call / scan", 0.5)
EXACT_CALL = Measure("whole call / scan", 0.5)
VARIANT_CALL = replace(EXACT_CALL, target=0.8, table="tables")
BYTES = Measure("peak bytes a pair", 16, our_unit="bytes", their_unit="count")
TIME_GROWTH = Measure("growth in time", 12)
MEMORY_GROWTH = Measure("growth in memory", 12, our_unit="bytes", their_unit="bytes")
VECTOR = Measure("portable / vector, solve", speedup=True, table="vector")

VARIANT_N = 1000


@dataclass(frozen=True)
class Variant:
    """The table "costs" in another form, with the same optimum times scale."""

    name: str
    query: str
    key_aggregate: str = "sum"  # text and uuid have no sum, and count is the cheapest
    scale: float = 1


def _keyed(key: str) -> str:
    worker, job = key.format("worker"), key.format("job")
    return f"SELECT {worker} AS worker, {job} AS job, c1, c2 FROM costs"


VARIANTS = (
    Variant("text keys", _keyed("'{0}-' || {0}"), "count"),
    Variant("uuid keys", _keyed("md5('{0}' || {0})::uuid"), "count"),
    Variant(
        "`numeric(6, 2)` costs",
        "SELECT worker, job, (c1 * 0.01)::numeric(6, 2) AS c1,"
        " (c2 * 0.01)::numeric(6, 2) AS c2 FROM costs",
        scale=0.01,
    ),
    Variant(
        "shuffled rows",
        "SELECT * FROM costs ORDER BY hashint8(worker * 100003::int8 + job)",
    ),
)

JOINED = """
    CREATE VIEW joined AS
    SELECT w.badge AS worker, j.ticket AS job, c1, c2
    FROM costs JOIN workers w ON w.id = worker JOIN jobs j ON j.id = job
"""


def _call(
    bench: Bench,
    work: str,
    measure: Measure,
    source: str = "costs",
    options: str = "",
    key_aggregate: str = "sum",
) -> Summary:
    database = bench.database
    keys = f"{key_aggregate}(worker), {key_aggregate}(job)"
    scan = database.best(f"SELECT {keys}, sum(c1), sum(c2) FROM {source}")
    call = timing.best(lambda: database.summary(options, source))
    proven = call.proven or options == PARAMETRIC
    bench.record(work, measure, Sample(call.seconds, scan.seconds, "scan", proven=proven))
    return call


def _vector(bench: Bench, work: str, vector: Summary) -> None:
    with bench.database.configured({"vassign.simd": "off"}):
        portable = bench.database.solve()
    check_agree(vector, portable)
    proven = vector.proven and portable.proven
    bench.record(
        work, VECTOR, Sample(vector.solve, portable.solve, "portable", proven=proven)
    )


def _growth(bench: Bench, n: int, seed: int, large: Summary) -> None:
    """The loaded table, whose call was large, against one with a tenth of its rows."""
    work = f"uniform, 2 costs, n = {n:,}"
    _, large_peak = peak_memory()
    bench.record(work, BYTES, Sample(large_peak, n * n, "pairs:"))

    tenth = round(n / math.sqrt(10))
    bench.database.load(instances.uniform(tenth, 2, seed))
    small = timing.best(bench.database.summary)
    _, small_peak = peak_memory()
    work, peer = f"{work}, ten times the rows", f"n = {tenth:,}:"
    proven = large.proven and small.proven
    bench.record(
        work, TIME_GROWTH, Sample(large.seconds, small.seconds, peer, proven=proven)
    )
    bench.record(work, MEMORY_GROWTH, Sample(large_peak, small_peak, peer))


def plain(bench: Bench) -> None:
    database = bench.database
    for n in (1000, 3000):
        work = f"uniform, 2 costs, n = {n:,}"
        for seed in bench.seeds:
            database.load(instances.uniform(n, 2, seed))
            rough = _call(
                bench, f"{work}, `parametric`", PARAMETRIC_CALL, options=PARAMETRIC
            )
            exact = _call(bench, f"{work}, `exact`", EXACT_CALL)
            check_agree(exact, rough)
            _vector(bench, work, database.solve())
            if n == 3000:
                _growth(bench, n, seed, exact)
    for seed in bench.seeds:
        database.load(instances.geometric(1000, 1, seed))
        _vector(bench, "geometric, 1 cost, n = 1,000", database.solve())


def variants(bench: Bench) -> None:
    database = bench.database
    keys = f"FROM generate_series(1, {VARIANT_N}) AS id"
    database.derive("workers", f"SELECT id, 70000 + 13 * id AS badge {keys}")
    database.derive("jobs", f"SELECT id, 900000 - 7 * id AS ticket {keys}")
    for seed in bench.seeds:
        database.load(instances.uniform(VARIANT_N, 2, seed))
        reference = database.summary()
        for variant in VARIANTS:
            database.derive("variant", variant.query)
            call = _call(
                bench, variant.name, VARIANT_CALL, "variant", "", variant.key_aggregate
            )
            objective, bound = call.objective / variant.scale, call.bound / variant.scale
            check_agree(replace(call, objective=objective, bound=bound), reference)

        database.execute("ANALYZE costs")
        database.execute(JOINED)
        check_agree(_call(bench, "view over a join", VARIANT_CALL, "joined"), reference)

        for name, instance in (
            (
                "costs 1 to 1,000,000",
                instances.uniform(VARIANT_N, 2, seed, top=1_000_000),
            ),
            ("real costs", instances.reals(VARIANT_N, 2, seed)),
        ):
            database.load(instance)
            check_agree(_call(bench, name, VARIANT_CALL), database.summary(PARAMETRIC))
