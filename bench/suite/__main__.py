"""The command line.  bench/run installs the peers and starts the servers first."""

import argparse
import sys
import time
from collections.abc import Iterable
from pathlib import Path

import psycopg

from suite import chart, machine, report
from suite.bench import Bench, Options, WrongResultError, progress
from suite.database import Database
from suite.peers.runner import PeerError
from suite.results import Results
from suite.sections import SECTIONS

BENCH = Path(__file__).resolve().parents[1]
PAGE = BENCH.parent / "docs" / "performance.md"
CHART = PAGE.with_suffix(".svg")
RESULTS = BENCH / "results"

FULL_SEEDS = 5


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run",
        description="Measures vassign against other solvers; see docs/performance.md.",
        epilog="BENCH_VENV names a virtual environment to use in place of bench/.venv.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--quick", action="store_true", help="small sizes, one seed and a short cap")
    add("--only", nargs="+", choices=SECTIONS, metavar="NAME", help=", ".join(SECTIONS))
    add("--seeds", type=int, metavar="N", help="instances for each row (default 5)")
    add(
        "--cap",
        type=float,
        metavar="SECONDS",
        help="base of the time limits (default 15)",
    )
    add("--minutes", type=float, help="mip gets what is left of these (default 60)")
    add("--race-all", action="store_true", help="run every peer on every seed")
    add("--no-peers", action="store_true", help="compare with the peers' saved times")
    add("--report", action="store_true", help="write the saved results into the docs")
    arguments = parser.parse_args()
    for name, quick, full in (
        ("seeds", 1, FULL_SEEDS),
        ("cap", 3, 15),
        ("minutes", 5, 60),
    ):
        if getattr(arguments, name) is None:
            setattr(arguments, name, quick if arguments.quick else full)
        elif not getattr(arguments, name) > 0:
            parser.error(f"--{name} must be above 0")
    if arguments.report and (arguments.quick or arguments.no_peers or arguments.only):
        parser.error("--report takes no other option")
    return arguments


def folder(options: Options) -> str:
    """Lesser runs are kept apart, so that they never reach the docs."""
    if not options.peers:
        return "tuning"
    return "quick" if options.quick or options.seeds < FULL_SEEDS else "full"


def load(paths: Iterable[Path]) -> Results:
    results = Results()
    for path in filter(Path.exists, paths):
        results.include(path)
    return results


def measure(name: str, options: Options, path: Path) -> bool:
    """Runs a section and saves it.  One that fails leaves no results, old or new."""
    progress(f"{name}:")
    start = time.monotonic()
    saved = load(RESULTS / kind / path.name for kind in ("quick", "full")).outcomes
    path.unlink(missing_ok=True)
    bench = Bench(options, Database(), saved)
    try:
        bench.results.setup = machine.describe(bench.database, options)
        SECTIONS[name](bench)
    except (WrongResultError, PeerError, psycopg.Error) as error:
        progress(f"{name} FAILED: {error}")
        return False
    finally:
        bench.database.close()
    bench.results.save(path)
    progress(f"{name} took {time.monotonic() - start:.0f} s")
    return True


def show(results: Results) -> None:
    for name, table in report.tables(results, with_targets=True).items():
        print(f"\n## {name}\n\n{table}", end="")


def publish(paths: list[Path]) -> None:
    """The page gets all sections or none, so that no miss can drop out of it."""
    missing = [path.stem for path in paths if not path.exists()]
    if missing:
        sys.exit(
            f"bench/run: results are missing: run bench/run --only {' '.join(missing)}"
        )
    results = load(paths)
    PAGE.write_text(report.rewrite(PAGE.read_text(), report.tables(results)))
    CHART.write_text(chart.draw(results.points))
    show(results)


def main() -> None:
    arguments = parse_arguments()
    options = Options(
        arguments.quick,
        arguments.seeds,
        arguments.cap,
        not arguments.no_peers,
        arguments.race_all,
        time.monotonic() + 60 * arguments.minutes,
    )
    names = arguments.only or SECTIONS
    paths = {name: RESULTS / folder(options) / f"{name}.json" for name in names}
    if arguments.report:
        publish(list(paths.values()))
        return
    # mip takes whatever time the others leave.
    order = sorted(paths, key=lambda name: name == "mip")
    failed = [name for name in order if not measure(name, options, paths[name])]
    show(load(paths.values()))
    if failed:
        sys.exit(f"bench/run: failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
