"""A problem with all its options.  Costs are whole numbers of steps."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

LABELS = ("team", "topic", "tag")
RANGES = ("during", "spells")
CONTAINERS = ("members", *RANGES)


class Container(NamedTuple):
    text: str
    points: frozenset[int]


class Row(NamedTuple):
    worker: int
    job: int
    costs: tuple[int, ...] | None  # None forbids it
    team: int = 0  # the same for each worker
    topic: int = 0  # the same for each job
    tag: int | None = 0
    size: int | None = 0
    members: Container | None = None
    during: Container | None = None
    spells: Container | None = None

    def group(self, columns):
        return tuple(getattr(self, column) for column in columns)


class Limit(NamedTuple):
    columns: tuple[str, ...]
    sums_size: bool
    bounds: list[tuple[tuple, int | None, int | None]]  # group, least, most


class Line(NamedTuple):
    """A row of a rule.  Prices are in steps."""

    group: tuple[int, ...]
    flags: tuple[bool | None, ...]
    least: int | Fraction | None = None
    most: int | Fraction | None = None
    or_none: bool | None = None
    under_cost: tuple[int, ...] | None = None
    over_cost: tuple[int, ...] | None = None
    open_cost: tuple[int, ...] | None = None


class Rule(NamedTuple):
    columns: tuple[str, ...]  # a container's are points that it has
    each: tuple[str, ...]
    measure: str  # "rows"; "size" or "third" to sum; or a column for its distinct values
    lines: list[Line]

    def has_prices(self):
        return any(any(line[-3:]) for line in self.lines)


@dataclass
class Problem:
    family: str
    rows: list[Row]
    capacities: list[dict[int, tuple[int, int | None]]]  # by side and key: least, most
    has_ranges: list[bool]
    weights: list[Fraction]
    steps_per_unit: int = 1
    maximize: bool = False
    allow_partial: bool = False
    has_quantities: bool = False
    goal: str = "minmax"
    unassigned_cost: tuple[int, ...] | None = None
    offsets: list[int] | None = None
    budgets: list[int | None] | None = None
    limits: list[Limit] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    totals_by: tuple[str, ...] = ()

    def pays_first(self):
        return bool(self.totals_by) or self.goal in ("absolute", "bottleneck")

    def in_units(self, steps):
        if steps is None:
            return None
        return [None if value is None else value / self.steps_per_unit for value in steps]

    def describe(self) -> str:
        options = ("maximize", "allow_partial", "has_quantities", "unassigned_cost")
        options += ("offsets", "budgets", "limits", "rules", "totals_by")
        size = " x ".join(str(len(side)) for side in (*self.capacities, self.weights))
        chosen = [name for name in options if getattr(self, name)]
        chosen += ["ranges"] * any(self.has_ranges)
        return ", ".join([f"{self.family} {size}", self.goal, *chosen])
