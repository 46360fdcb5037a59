"""Problems of many kinds, as SQL, each with what a general solver made of it.

They are not in this repository: they are looked for in ../shared/shapes.
"""

import tomllib
from dataclasses import dataclass
from typing import Any

import psycopg
from psycopg import sql

from suite import instances, timing
from suite.database import Database

FOLDER = instances.DATA.parent / "shapes"
NO_ANSWER = {"VA001": "infeasible", "VA002": "unknown"}


@dataclass(frozen=True)
class Result:
    seconds: float
    status: str
    objective: float | None

    @property
    def settled(self) -> bool:
        return self.status in ("optimal", "infeasible")


def ask(database: Database, options: str, has_quantities: bool, limit: float) -> Result:
    """The whole call, on the table "costs"."""
    function = "vassign_transport" if has_quantities else "vassign_solve"
    arguments = filter(None, ("'costs'", options, f"time_limit => '{limit} s'"))
    query = f"SELECT min(status), min(objective) FROM {function}({', '.join(arguments)})"

    def run() -> tuple[Any, ...]:
        try:
            return database.rows(query)[0]
        except psycopg.Error as error:
            if error.sqlstate not in NO_ANSWER:
                raise
            return NO_ANSWER[error.sqlstate], None

    (status, objective), seconds = timing.timed(run)
    return Result(seconds, status, objective)


@dataclass(frozen=True)
class Shape:
    name: str
    setup: str
    options: str
    has_quantities: bool
    maximize: bool
    theirs: Result

    def load(self, database: Database) -> None:
        database.execute("DROP SCHEMA IF EXISTS shape CASCADE; CREATE SCHEMA shape")
        database.configure({"search_path": "shape, public"})
        database.execute((FOLDER / "draw.sql").read_text() + self.setup)


def as_arguments(options: dict[str, Any]) -> str:
    return ", ".join(f"{name} => {sql.quote(value)}" for name, value in options.items())


def _shape(entry: dict[str, Any]) -> Shape:
    options = entry.get("options", {})
    return Shape(
        entry["name"],
        entry["setup"],
        as_arguments(options),
        entry.get("quantities", False),
        options.get("maximize", False),
        Result(entry["peer_s"], entry["status"], entry.get("optimum")),
    )


def read(name: str) -> list[Shape]:
    path = FOLDER / f"{name}.toml"
    return (
        list(map(_shape, tomllib.loads(path.read_text())["shape"]))
        if path.exists()
        else []
    )
