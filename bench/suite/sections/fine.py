"""Problems that are a matter of hitting a number.  No peer proves them."""

from functools import partial

from suite import cases, instances, rows
from suite.bench import Bench


def _opposed(seed: int) -> cases.Case:
    return cases.Case(instances.opposed(1000, 2, seed, top=1_000_000))


def errors(bench: Bench) -> None:
    sizes = [(12, 2), (12, 3), (12, 5), (20, 2), (20, 3), (200, 2), (200, 3)]
    for family in (cases.signed, cases.lens):
        for n, k in bench.sizes(sizes + [(14, 4)] * (family is cases.signed)):
            work = f"{family.__name__}, {k} errors, n = {n}"
            rows.against_clock(bench, "errors", work, partial(family, n, k), peer_limit=1)
    rotor = partial(cases.rotor, 40)
    rows.against_clock(
        bench, "errors", "rotor, n = 40, to 0.0001", rotor, "good_enough => 0.0001"
    )


def structured(bench: Bench) -> None:
    for n, k in bench.sizes(((300, 2), (300, 3), (1000, 2), (1000, 3))):
        rows.against_clock(
            bench,
            "structured",
            f"twins, {k} costs, n = {n:,}",
            partial(cases.twins, n, k),
        )
    for k in (2, 3):
        rows.against_clock(
            bench,
            "structured",
            f"additive, {k} costs, n = 100",
            partial(cases.additive, 100, k),
        )
    if not bench.options.quick:
        rows.against_clock(
            bench, "structured", "opposed, costs to 1,000,000, n = 1,000", _opposed
        )
