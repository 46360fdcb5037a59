"""What a section measures, and how that is kept between runs."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from statistics import median

from suite.peers.runner import Outcome


@dataclass(frozen=True)
class Measure:
    """A speed-up is theirs / ours, and any other ratio ours / theirs."""

    name: str
    target: float | None = None
    speedup: bool = False
    table: str = "peers"
    our_unit: str = "seconds"
    their_unit: str = "seconds"


@dataclass(frozen=True)
class Sample:
    """Both sides on one instance."""

    ours: float
    theirs: float | None = None  # None in a run without peers
    peer: str = ""
    floor: bool = False  # the peer was stopped, so it needs more than this
    proven: bool = True  # false if vassign was asked for a proof and gave none


@dataclass
class Ratio:
    work: str
    measure: Measure
    samples: list[Sample] = field(default_factory=list)

    def _ranked(self) -> list[tuple[float, bool]]:
        """Each sample's theirs / ours, rising, and whether it is a floor."""
        return sorted(
            (s.theirs / s.ours, s.floor) for s in self.samples if s.theirs is not None
        )

    @property
    def value(self) -> float | None:
        ranked = self._ranked()
        if not ranked:
            return None
        return median(lead if self.measure.speedup else 1 / lead for lead, _ in ranked)

    @property
    def floor(self) -> bool:
        """Whether more time for the peer could move the median."""
        ranked = self._ranked()
        return any(floor for _, floor in ranked[: len(ranked) // 2 + 1])

    @property
    def unproven(self) -> int:
        return sum(not sample.proven for sample in self.samples)

    @property
    def verdict(self) -> str:
        """Empty without a target, and "open" for a floor that is short of it."""
        value, target = self.value, self.measure.target
        if target is not None and self.unproven:
            return "missed"
        if value is None or target is None:
            return ""
        if value >= target if self.measure.speedup else value <= target:
            return "met"
        return "open" if self.floor else "missed"


@dataclass(frozen=True)
class Point:
    """One point of the chart."""

    panel: str
    series: str
    n: int
    seconds: float
    floor: bool


@dataclass
class Results:
    ratios: list[Ratio] = field(default_factory=list)
    tables: dict[str, list[dict[str, str]]] = field(
        default_factory=dict
    )  # rows by heading
    points: list[Point] = field(default_factory=list)
    setup: dict[str, str] = field(default_factory=dict)
    outcomes: dict[str, Outcome] = field(default_factory=dict)  # the peers', by problem

    def save(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(asdict(self), indent=1))

    def include(self, path: Path) -> None:
        """Adds a saved section.  Where set-ups differ, each one is named."""
        saved = json.loads(path.read_text())
        for ratio in saved["ratios"]:
            samples = [Sample(**sample) for sample in ratio["samples"]]
            self.ratios.append(Ratio(ratio["work"], Measure(**ratio["measure"]), samples))
        self.tables |= saved["tables"]
        self.points += [Point(**point) for point in saved["points"]]
        self.outcomes |= {key: Outcome(**o) for key, o in saved["outcomes"].items()}
        for name, value in saved["setup"].items():
            known = self.setup.setdefault(name, value)
            if value not in known.split("; "):
                self.setup[name] = f"{known}; {value}"
