"""Reading what vassign_export writes with other solvers.  None stands for no solution."""

import re
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import highspy
from mip_highs import Status, Undecided

SECONDS = 5


@contextmanager
def lp_file(lines):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem.lp"
        path.write_text("".join(f"{line}\n" for (line,) in lines))
        yield path


def by_highs(path, units=None):
    """With units, by the source's row from 1, it only evaluates that assignment."""
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError, (
        "HiGHS cannot read it"
    )
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("time_limit", float(SECONDS))
    highs.setOptionValue("threads", 1)
    model = highs.getLp()
    for column, (name, most) in enumerate(
        zip(model.col_names_, model.col_upper_, strict=True)
    ):
        if units is not None and re.fullmatch(r"x\d+", name):
            value = units.get(int(name[1:]), 0)
            assert value <= most, f"{name} is taken {value} times"
            highs.changeColBounds(column, value, value)
    highs.run()
    status = highs.getModelStatus()
    if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
        return None
    if status != Status.kOptimal:
        raise Undecided(highs.modelStatusToString(status))
    return highs.getObjectiveValue()


def by_cbc(path):
    report = path.with_suffix(".cbc")
    command = [
        "cbc",
        path,
        "seconds",
        str(SECONDS),
        "preprocess",
        "off",
        "solve",
        "solution",
        report,
    ]
    subprocess.run(command, check=True, capture_output=True)
    assert report.exists(), "CBC cannot read it"
    verdict = report.read_text().splitlines()[0]
    if verdict.startswith("Stopped"):
        raise Undecided(verdict)
    return float(verdict.split()[-1]) if verdict.startswith("Optimal") else None


def by_glpk(path):
    report = path.with_suffix(".glpk")
    command = ["glpsol", "--lp", path, "--tmlim", str(SECONDS), "--write", report]
    log = subprocess.run(command, check=False, capture_output=True, text=True)
    assert log.returncode == 0, f"GLPK cannot read it: {log.stdout}"
    if "TIME LIMIT" in log.stdout:
        raise Undecided("GLPK's time limit")
    if "OPTIMAL" not in log.stdout or "HAS NO" in log.stdout:
        return None
    return float(re.findall(r"^s .* (\S+)$", report.read_text(), re.MULTILINE)[0])
