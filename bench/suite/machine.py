"""The hardware, versions and options that a run's figures belong to."""

import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

from suite.bench import Options
from suite.database import Database

PYTHON_PEERS = ("highspy", "ortools", "lap", "scipy")
DEBIAN_PEERS = ("coinor-cbc", "liblemon-dev", "postgresql-*-pgrouting")


def _output(*command: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    except FileNotFoundError:
        return ""
    return done.stdout.strip()


def _hardware() -> str:
    cpus = Path("/proc/cpuinfo").read_text()
    models = re.findall(r"model name\s*: (.*)", cpus) or [platform.machine()]
    vectors = [
        name for flag, name in (("avx2", "AVX2"), ("avx512f", "AVX-512")) if flag in cpus
    ]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    virtual = ["virtual machine"] if "hypervisor" in cpus else []
    return ", ".join(
        [models[0], *vectors, f"{os.cpu_count()} cores", f"{memory:.0f} GiB", *virtual]
    )


def _peers() -> str:
    debian = _output("dpkg-query", "-W", "-f=${Package} ${Version}\n", *DEBIAN_PEERS)
    installed = [" ".join(found) for found in re.findall(r"(\S+) ([\d.]+)", debian)]
    return ", ".join([f"{name} {version(name)}" for name in PYTHON_PEERS] + installed)


def describe(database: Database, options: Options) -> dict[str, str]:
    (server,) = database.ask("SHOW server_version").row
    (buffers,) = database.ask("SHOW shared_buffers").row
    return {
        "Hardware": _hardware(),
        "Server": f"PostgreSQL {server.split()[0]}, `shared_buffers` {buffers}",
        "Compiler": _output(os.environ.get("CC", "cc"), "--version").partition("\n")[0],
        "Peers": _peers() if options.peers else "saved times of an earlier run",
        "Options": f"`--seeds {options.seeds} --cap {options.cap:g}`",
    }
