"""The sections of the suite, in the order of their rows."""

from collections.abc import Callable

from suite.bench import Bench
from suite.sections import (
    fine,
    flows,
    front,
    general,
    groups,
    growth,
    kits,
    lap,
    lists,
    loads,
    mip,
    paper,
    parts,
    rules,
    scan,
    sizes,
)

SECTIONS: dict[str, Callable[[Bench], None]] = {
    "scan": scan.plain,
    "mip": mip.families,
    "wpi": mip.wpi,
    "patient": mip.to_the_end,
    "shapes": general.run,
    "idle": general.idle_limits,
    "rules": rules.run,
    "kits": kits.run,
    "parts": parts.run,
    "flows": flows.run,
    "gap": loads.generalized,
    "balance": loads.balance,
    "errors": fine.errors,
    "structured": fine.structured,
    "ranked": lists.ranked,
    "fronts": lists.fronts,
    "lap": lap.dense,
    "sparse": lap.sparse,
    "pgrouting": lap.pgrouting,
    "front": front.uniform,
    "groups": groups.run,
    "tables": scan.variants,
    "opposed": front.opposed,
    "many": mip.many_costs,
    "paper": paper.run,
    "growth": growth.run,
    "sizes": sizes.run,
}
