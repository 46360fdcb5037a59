"""The n best assignments, and fronts of three costs or more."""

from functools import partial

from suite import cases, duel, instances, units
from suite.bench import Bench, progress, require
from suite.database import Summary
from suite.peers import murty, runner
from suite.results import Measure, Sample

MURTY = Measure("Murty / solve", 100, speedup=True, table="ranked")
PROOFS = Measure("solve / one proof", 50, table="ranked")
FRONTS = (
    "kirlik/AP_p-3_n-20_ins-1",
    "kirlik/AP_p-3_n-50_ins-1",
    "kirlik/AP_p-3_n-50_ins-2",
    "daechert/AP-p_4-n_20_highdim",
    "daechert/AP-p_5-n_10_highdim",
)


def _rank(bench: Bench, instance: instances.Instance, wanted: int) -> Summary:
    bench.database.load(instance)
    return bench.database.beyond_reading(
        f"vassign_ranked('costs', {wanted})", "max(objective)"
    )


def ranked(bench: Bench) -> None:
    """Murty's partition takes a minute, so it runs on one seed."""
    wanted = 30 if bench.options.quick else 1000
    work, instance = (
        f"the {wanted:,} best, uniform, n = 200",
        instances.uniform(200, 1, 1),
    )
    run = partial(
        runner.run,
        "Murty",
        partial(murty.ranking, wanted),
        instance,
        10 * bench.options.cap,
    )
    ours = _rank(bench, instance, wanted)
    duel.record(bench, f"{work}, 1 cost", MURTY, ours, bench.peer(work, run))
    for seed in bench.seeds:
        ours = _rank(bench, instances.uniform(200, 2, seed), wanted)
        sample = Sample(
            ours.solve, bench.database.solve().solve, "one proof", proven=ours.proven
        )
        bench.record(f"{work}, 2 costs", PROOFS, sample)


def fronts(bench: Bench) -> None:
    if not instances.DATA.is_dir():
        progress(f"  skipped: there is no {instances.DATA}")
        return
    for name in bench.sizes(FRONTS):
        case = cases.published(name)
        case.load(bench.database)
        reply = bench.database.best(
            "SELECT count(*), bool_and(complete) FROM vassign_pareto('costs')"
        )
        require(reply.row[1], f"the front of {name} is not complete")
        row = {
            "Instance": name,
            "Costs": str(len(case.instance.costs)),
            "n": str(case.instance.n_jobs),
        }
        bench.tabulate(
            "fronts",
            row
            | {
                "Points": units.count(reply.row[0]),
                "Whole call": units.seconds(reply.seconds),
            },
        )
