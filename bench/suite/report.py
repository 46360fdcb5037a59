"""Results as Markdown tables, and the regions of docs/performance.md that hold them."""

import re
from statistics import median

from suite import units
from suite.results import Ratio, Results

Row = dict[str, str]

REGION = re.compile(r"(<!-- bench:(\S+) -->\n).*?(<!-- /bench -->)", re.DOTALL)


def _row(ratio: Ratio) -> Row:
    measure, samples, value = ratio.measure, ratio.samples, ratio.value
    better = "≥" if measure.speedup else "≤"
    ours = units.BY_NAME[measure.our_unit](median(s.ours for s in samples))
    if ratio.unproven:
        ours += f", {ratio.unproven} of {len(samples)} not proven"
    theirs = figure = ""
    if value is not None:
        peers = "/".join(dict.fromkeys(s.peer for s in samples))
        amount = median(s.theirs for s in samples if s.theirs is not None)
        sign = "≥ " if ratio.floor else ""
        theirs = f"{peers} {sign}{units.BY_NAME[measure.their_unit](amount)}"
        figure = f"{better} {units.number(value)}" if ratio.floor else units.number(value)
    return {
        "Work": ratio.work,
        "Measure": measure.name,
        "vassign": ours,
        "Against": theirs,
        "Ratio": figure,
    }


def _judged(ratio: Ratio) -> Row:
    measure = ratio.measure
    better = "≥" if measure.speedup else "≤"
    target = "" if measure.target is None else f"{better} {measure.target:g}"
    return _row(ratio) | {"Target": target, "Result": ratio.verdict}


def one_line(ratio: Ratio) -> str:
    row = _row(ratio)
    if not row["Against"]:
        return f"{row['Work']}: {row['vassign']}"
    return "{Work}: {vassign}, {Against}; {Measure} = {Ratio}".format_map(row)


def markdown(rows: list[Row]) -> str:
    """A table without its empty columns, aligned so that it reads in a terminal too."""
    if not rows:
        return "None.\n"
    widths = {
        heading: max(3, len(heading), *(len(row.get(heading, "")) for row in rows))
        for heading in dict.fromkeys(heading for row in rows for heading in row)
        if any(row.get(heading) for row in rows)
    }
    head = [{h: h for h in widths}, {h: "-" * width for h, width in widths.items()}]
    return "".join(
        "| "
        + " | ".join(row.get(h, "").ljust(width) for h, width in widths.items())
        + " |\n"
        for row in head + rows
    )


def tables(results: Results, with_targets: bool = False) -> dict[str, str]:
    """Every table, by the name of its region.  The targets are for developers."""
    rows = {
        "setup": [{"What": name, "Used": value} for name, value in results.setup.items()]
    }
    for ratio in results.ratios:
        rows.setdefault(ratio.measure.table, []).append(
            (_judged if with_targets else _row)(ratio)
        )
    rows |= results.tables
    return {name: markdown(table) for name, table in rows.items()}


def rewrite(page: str, regions: dict[str, str]) -> str:
    """Fills the page's regions.  One without results keeps what it holds."""

    def fill(match: re.Match[str]) -> str:
        opening, name, closing = match.groups()
        return f"{opening}\n{regions[name]}\n{closing}" if name in regions else match[0]

    return REGION.sub(fill, page)
