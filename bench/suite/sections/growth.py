"""Time and memory as the rows grow tenfold, up to the largest sizes."""

from collections.abc import Callable, Iterable
from statistics import median

from psycopg.errors import QueryCanceled

from suite import instances, units
from suite.bench import PARAMETRIC, Bench
from suite.database import Summary, peak_memory

TALL_JOBS = 50

# Makes an instance of size n from a seed, and returns its source and its count of pairs.
Prepare = Callable[[int, int], tuple[str, int]]


def _dense_query(n: int, seed: int) -> tuple[str, int]:
    """Uniform costs from a hash of the pair, so that no table has to hold them."""
    costs = ", ".join(
        f"1 + (hashint4extended(worker * {n} + job, {2 * seed + k})"
        f" & 2147483647)::int4 % 1000 AS c{k}"
        for k in (1, 2)
    )
    keys = f"generate_series(1, {n}) AS worker, generate_series(1, {n}) AS job"
    return f"SELECT worker, job, {costs} FROM {keys}", n * n


def _row(runs: list[tuple[Summary, int]], n_pairs: int) -> dict[str, str]:
    summaries, peak = [summary for summary, _ in runs], median(peak for _, peak in runs)
    return {
        "Read": units.seconds(median(s.read for s in summaries)),
        "Solve": units.seconds(median(s.solve for s in summaries)),
        "Peak": units.megabytes(peak),
        "Bytes a pair": units.number(peak / n_pairs),
        "Seeds": str(len(runs)),
        "Proven": str(sum(s.proven for s in summaries)),
        "Gap": units.percent(median(s.gap for s in summaries)),
    }


def _series(
    bench: Bench, work: str, sizes: Iterable[int], make: Prepare, options: str
) -> None:
    """A time limit waits for the first assignment, so there is a timeout as well."""
    timeout = 5 * bench.options.cap
    for n in sizes:
        runs = []
        try:
            for seed in bench.seeds_within(bench.options.cap / 3):
                source, n_pairs = make(n, seed)
                runs.append(
                    peak_memory(options.format(share=n // TALL_JOBS), source, timeout)
                )
            figures = _row(runs, n_pairs)
        except QueryCanceled:
            figures = {"Solve": f"cancelled after {timeout:g} s"}
        head = {"Work": work, "Workers": units.count(n), "Pairs": units.count(n_pairs)}
        bench.tabulate("growth", head | figures)


def run(bench: Bench) -> None:
    def stored(instance: instances.Instance) -> tuple[str, int]:
        bench.database.load(instance)
        return "costs", instance.n_pairs

    def sparse(k: int) -> Prepare:
        return lambda n, seed: stored(instances.sparse(n, k, seed))

    def tall(n: int, seed: int) -> tuple[str, int]:
        return stored(instances.tall(n, TALL_JOBS, 2, seed))

    limit = f"time_limit => '{2 * bench.options.cap} s'"
    dense_sizes = bench.sizes((1000, 3162, 10_000), quick=2)
    sparse_sizes = bench.sizes((10_000, 100_000, 1_000_000), quick=2)
    tall_sizes = bench.sizes((1000, 10_000, 100_000), quick=2)
    _series(bench, "dense, 2 costs, from a query", dense_sizes, _dense_query, limit)
    _series(bench, "sparse, 1 cost", sparse_sizes, sparse(1), limit)
    rough = f"{limit}, {PARAMETRIC}"
    _series(bench, "sparse, 2 costs, `parametric`", sparse_sizes[:2], sparse(2), rough)
    ranges = f"{limit}, worker_capacity => '1..3', job_capacity => '2'"
    _series(bench, "sparse, 1 cost, ranges", sparse_sizes[:2], sparse(1), ranges)
    work = f"{TALL_JOBS} jobs, 2 costs"
    _series(bench, work, tall_sizes, tall, limit)
    shared = f"{limit}, job_capacity => '{{share}}'"
    _series(bench, f"{work}, capacities for all workers", tall_sizes, tall, shared)
