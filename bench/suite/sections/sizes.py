"""The chart's points: solve time against n, for vassign and each peer."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from statistics import median

from suite import chart, instances, units
from suite.bench import Bench, check_agree, progress
from suite.instances import Instance
from suite.peers import lap, mip, model, runner
from suite.peers.runner import Input, Outcome, Peer
from suite.results import Point


def _panel(
    bench: Bench,
    k: int,
    sizes: Sequence[int],
    peers: Mapping[str, Peer[Input]],
    problem_of: Callable[[Instance], Input],
) -> None:
    """A peer's line ends at the first size where its median is a floor."""
    panel, cap = f"Uniform, {units.costs(k)}", bench.options.cap / 3
    running = dict(peers)
    for n in sizes:
        runs: dict[str, list[Outcome]] = {chart.OURS: []}
        for seed in bench.seeds_within(cap):
            instance = instances.uniform(n, k, seed)
            bench.database.load(instance)
            ours = bench.database.solve()
            runs[chart.OURS].append(Outcome(ours.solve, ours.proven))
            for name, peer in running.items():
                run = partial(runner.run, name, peer, problem_of(instance), cap)
                if theirs := bench.peer(f"{panel}, n = {n}, seed {seed}, {name}", run):
                    check_agree(ours, theirs)
                    runs.setdefault(name, []).append(theirs)
        for name, outcomes in runs.items():
            floor = 2 * sum(not outcome.proven for outcome in outcomes) >= len(outcomes)
            seconds = median(outcome.seconds for outcome in outcomes)
            bench.results.points.append(Point(panel, name, n, seconds, floor))
            sign = "≥ " if floor else ""
            progress(f"  {panel}, n = {n}: {name} {sign}{units.seconds(seconds)}")
            if floor:
                running.pop(name, None)


def run(bench: Bench) -> None:
    _panel(
        bench,
        2,
        bench.sizes((10, 30, 100, 300, 1000, 3000), quick=3),
        mip.PEERS,
        model.minmax,
    )
    _panel(
        bench, 1, bench.sizes((30, 100, 300, 1000, 3000), quick=3), lap.DENSE, lambda i: i
    )
