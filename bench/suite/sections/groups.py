"""Many small problems in one query: on one core, in two workers and on two shards."""

import os
from contextlib import ExitStack, closing

import numpy as np

from suite import instances
from suite.bench import Bench, require
from suite.database import Database, Reply
from suite.instances import Array
from suite.peers import mip, model, runner
from suite.results import Measure, Sample

N_GROUPS = 10_000
N = 10
WORK = f"{N_GROUPS:,} groups of {N} by {N}, 2 costs"

AGGREGATE = Measure("`vassign_agg` / grouped `sum`", 3)
SPEEDUP = Measure("one backend / this", speedup=True, table="parallel")

# The outer queries keep the groups' rows from travelling, and use all that they hold.
# postgres_fdw sends the aggregate to the shards only if its cast is written out.
SUMS = """
    SELECT sum(w + j + a + b)
    FROM (SELECT sum(worker) w, sum(job) j, sum(c1) a, sum(c2) b FROM lots GROUP BY lot) g
"""
SOLVE = """
    SELECT bool_and((r).status = 'optimal'), sum((r).objective)
    FROM (SELECT lot, vassign_agg(worker, job, ARRAY[c1, c2]::float8[]) r
          FROM {} GROUP BY lot) g
"""

SHARD_OPTIONS = "-c jit=off -c max_parallel_workers_per_gather=0 -c work_mem=256MB"
PARTITIONWISE = {"enable_partitionwise_aggregate": "on"}
TWO_WORKERS = PARTITIONWISE | {
    "max_parallel_workers_per_gather": "2",
    "parallel_leader_participation": "off",
}


def _columns(seed: int) -> dict[str, Array]:
    """One tall matrix, cut into a lot for each N workers."""
    whole = instances.tall(N_GROUPS * N, N, 2, seed)
    lot, worker = np.divmod(whole.workers, N)
    return {"lot": lot, "worker": worker, "job": whole.jobs} | dict(
        zip(("c1", "c2"), whole.costs, strict=True)
    )


def _check_lot(database: Database, columns: dict[str, Array], lot: int) -> None:
    rows = {name: values[columns["lot"] == lot] for name, values in columns.items()}
    instance = instances.Instance(
        rows["worker"], rows["job"], np.stack([rows["c1"], rows["c2"]])
    )
    theirs = runner.run("HiGHS", mip.highs, model.minmax(instance), 10)
    _, ours = database.ask(SOLVE.format(f"lots WHERE lot = {lot}")).row
    require(round(theirs.objective) == ours, f"lot {lot}: {ours} against {theirs}")


def _connect_shards(database: Database, hosts: list[str]) -> None:
    database.execute("CREATE EXTENSION IF NOT EXISTS postgres_fdw")
    for i, host in enumerate(hosts):
        database.execute(
            f"CREATE SERVER shard{i} FOREIGN DATA WRAPPER postgres_fdw"
            f" OPTIONS (host '{host}', options '{SHARD_OPTIONS}',"
            " extensions 'vassign', async_capable 'true', fetch_size '10000')"
        )
        database.execute(f"CREATE USER MAPPING FOR CURRENT_USER SERVER shard{i}")


def _partition(
    database: Database, shards: list[Database], columns: dict[str, Array]
) -> None:
    """Splits the lots in two: "halves" has them here, and "sharded" on the shards."""
    for table in ("halves", "sharded"):
        database.execute(f"DROP TABLE IF EXISTS {table}")
        database.execute(f"CREATE TABLE {table} (LIKE lots) PARTITION BY RANGE (lot)")
    for i, shard in enumerate(shards):
        low, high = i * N_GROUPS // 2, (i + 1) * N_GROUPS // 2
        within = (low <= columns["lot"]) & (columns["lot"] < high)
        for server in (database, shard):
            server.store(
                f"half{i}", {name: values[within] for name, values in columns.items()}
            )
            server.execute(f"ANALYZE half{i}")
        bounds = f"FOR VALUES FROM ({low}) TO ({high})"
        database.execute(f"ALTER TABLE halves ATTACH PARTITION half{i} {bounds}")
        database.execute(
            f"CREATE FOREIGN TABLE remote{i} PARTITION OF sharded {bounds}"
            f" SERVER shard{i} OPTIONS (table_name 'half{i}')"
        )
    database.execute("ANALYZE halves, sharded")


def _solve(
    database: Database, table: str, settings: dict[str, str], *steps: str
) -> Reply:
    """Times the aggregate, once its plan is seen to hold these steps."""
    query = SOLVE.format(table)
    with database.configured(settings):
        plan = "\n".join(line for (line,) in database.rows(f"EXPLAIN {query}"))
        require(all(step in plan for step in steps), f"no {steps} in this plan:\n{plan}")
        return database.best(query)


def _measure(bench: Bench, shards: list[Database], seed: int) -> None:
    database, columns = bench.database, _columns(seed)
    database.store("lots", columns)
    database.execute("ANALYZE lots")
    sums, whole = database.best(SUMS), _solve(database, "lots", {})
    if bench.options.peers:
        _check_lot(database, columns, seed * 997 % N_GROUPS)
    proven = whole.row[0]
    bench.record(
        WORK, AGGREGATE, Sample(whole.seconds, sums.seconds, "`sum`", proven=proven)
    )

    _partition(database, shards, columns)
    serial = _solve(database, "halves", PARTITIONWISE)
    for work, table, settings, steps in (
        ("two workers", "halves", TWO_WORKERS, ("Workers Planned: 2", "Parallel Append")),
        ("two shards", "sharded", PARTITIONWISE, ("Async Foreign Scan", "Aggregate on")),
    ):
        spread = _solve(database, table, settings, *steps)
        require(
            spread.row == serial.row == whole.row, f"{work}: {spread} against {whole}"
        )
        sample = Sample(spread.seconds, serial.seconds, "one backend", proven=proven)
        bench.record(work, SPEEDUP, sample)


def run(bench: Bench) -> None:
    hosts = os.environ["BENCH_SHARDS"].split(os.pathsep)
    with ExitStack() as stack:
        shards = [stack.enter_context(closing(Database(host))) for host in hosts]
        _connect_shards(bench.database, hosts)
        for seed in bench.seeds:
            _measure(bench, shards, seed)
