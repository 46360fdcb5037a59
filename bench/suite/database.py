"""A session on the throw-away server: loading instances, and timing queries."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import psycopg

from suite import timing
from suite.instances import Array, Instance

TIMEOUT = 300  # seconds for a statement
SETTINGS = {
    "jit": "off",
    "max_parallel_workers_per_gather": "0",
    "statement_timeout": f"{TIMEOUT}s",
    "work_mem": "256MB",
    "vassign.max_memory": "16GB",
}

COPY_HEADER = b"PGCOPY\n\xff\r\n\0" + bytes(8)
COPY_TRAILER = b"\xff\xff"
COPY_BATCH = 1 << 16


@dataclass(frozen=True)
class Reply:
    """A query's first row, and the time until the client had it."""

    row: tuple[Any, ...]
    seconds: float


@dataclass(frozen=True)
class Summary:
    """A vassign_summary call.  read and solve are parts of its seconds."""

    seconds: float
    status: str
    objective: float
    bound: float
    gap: float
    read: float
    solve: float

    @property
    def proven(self) -> bool:
        return self.status == "optimal"


class Database:
    def __init__(self, host: str | None = None) -> None:
        # Without prepared statements, every run of a query does the same work.
        self._connection = psycopg.connect(
            host=host, autocommit=True, prepare_threshold=None
        )
        self.execute("CREATE EXTENSION IF NOT EXISTS vassign")
        self.execute("CREATE EXTENSION IF NOT EXISTS pg_prewarm")
        self.configure(SETTINGS)

    def close(self) -> None:
        self._connection.close()

    def execute(self, statement: str) -> None:
        self._connection.execute(statement.encode())

    def rows(self, query: str, *values: object) -> list[tuple[Any, ...]]:
        return self._connection.execute(query.encode(), values or None).fetchall()

    def ask(self, query: str, *values: object) -> Reply:
        rows, seconds = timing.timed(lambda: self.rows(query, *values))
        return Reply(rows[0], seconds)

    def best(self, query: str) -> Reply:
        return timing.best(lambda: self.ask(query))

    def configure(self, settings: Mapping[str, str]) -> None:
        for name, value in settings.items():
            self.ask("SELECT set_config(%s, %s, false)", name, value)

    @contextmanager
    def configured(self, settings: Mapping[str, str]) -> Iterator[None]:
        before = {name: self.ask(f"SHOW {name}").row[0] for name in settings}
        self.configure(settings)
        try:
            yield
        finally:
            self.configure(before)

    @contextmanager
    def listening(self) -> Iterator[list[str]]:
        """Collects the server's messages."""
        messages: list[str] = []

        def collect(notice: psycopg.errors.Diagnostic) -> None:
            messages.append(notice.message_primary or "")

        self._connection.add_notice_handler(collect)
        try:
            yield messages
        finally:
            self._connection.remove_notice_handler(collect)

    def summary(self, options: str = "", source: str = "costs") -> Summary:
        """One call.  options are named arguments, as SQL."""
        reply = self.ask(
            "SELECT status, objective, bound, gap, read_ms / 1000, solve_ms / 1000"
            f" FROM vassign_summary(%s{', ' if options else ''}{options})",
            source,
        )
        return Summary(reply.seconds, *reply.row)

    def beyond_reading(self, call: str, bound: str) -> Summary:
        """For a function without a summary: its solve is what it takes beyond reading."""
        reply = self.best(f"SELECT min(status), max(objective), {bound} FROM {call}")
        reads = timing.repeats(lambda: self.summary("worker_capacity => '0'"))
        read = min(summary.read for summary in reads)
        status, objective, lowest = reply.row
        gap = abs(objective - lowest) / objective
        return Summary(
            reply.seconds, status, objective, lowest, gap, read, reply.seconds - read
        )

    def solve(self, options: str = "", source: str = "costs") -> Summary:
        """The repeat with the quickest solve."""
        return min(
            timing.repeats(lambda: self.summary(options, source)), key=lambda s: s.solve
        )

    def load(self, instance: Instance, more: Mapping[str, Array] | None = None) -> None:
        """Makes the instance the table "costs", with keys from 1."""
        keys = {"worker": instance.workers + 1, "job": instance.jobs + 1}
        costs = {f"c{k}": column for k, column in enumerate(instance.costs, 1)}
        self.store("costs", {**keys, **costs, **(more or {})})

    def store(self, table: str, columns: Mapping[str, Array]) -> None:
        """Replaces a table by a binary COPY, as integer and double precision columns."""
        real = {name: values.dtype.kind == "f" for name, values in columns.items()}
        definition = ", ".join(
            f"{name} {'float8' if real[name] else 'int4'}" for name in real
        )
        layout = [("fields", ">i2")]
        for name in columns:
            layout += [(f"{name} size", ">i4"), (name, ">f8" if real[name] else ">i4")]

        self.execute(f"DROP TABLE IF EXISTS {table} CASCADE")
        with self._connection.transaction(), self._connection.cursor() as cursor:
            self.execute(f"CREATE UNLOGGED TABLE {table} ({definition})")
            with cursor.copy(
                f"COPY {table} FROM STDIN (FORMAT binary, FREEZE)".encode()
            ) as copy:
                copy.write(COPY_HEADER)
                count = len(next(iter(columns.values())))
                for start in range(0, count, COPY_BATCH):
                    batch = np.empty(min(COPY_BATCH, count - start), dtype=layout)
                    batch["fields"] = len(columns)
                    for name, values in columns.items():
                        batch[f"{name} size"] = batch[name].itemsize
                        batch[name] = values[start : start + COPY_BATCH]
                    copy.write(batch.tobytes())
                copy.write(COPY_TRAILER)
        self.execute(f"SELECT pg_prewarm('{table}')")

    def derive(self, table: str, query: str) -> None:
        """Replaces a table by a query's result, frozen, analysed and in memory."""
        self.execute(f"DROP TABLE IF EXISTS {table} CASCADE")
        self.execute(f"CREATE UNLOGGED TABLE {table} AS {query}")
        self.execute(f"SELECT pg_prewarm('{table}')")
        self.execute(f"VACUUM (FREEZE, ANALYZE) {table}")

    def memory(self, field: str) -> int:
        """A size in bytes from the kernel's account of this session's backend."""
        (status,) = self.ask("SELECT pg_read_file('/proc/self/status')").row
        return 1024 * int(re.findall(rf"{field}:\s*(\d+) kB", status)[0])


def peak_memory(
    options: str = "", source: str = "costs", timeout: float = TIMEOUT
) -> tuple[Summary, int]:
    """One call in a new backend, and by how many bytes it raised the resident set."""
    database = Database()
    try:
        # Shared buffers and code count as resident once touched, so touch them first.
        database.summary(source="SELECT 1 AS worker, 1 AS job, 1 AS c1, 1 AS c2")
        if source.isidentifier():
            database.ask(f"SELECT count(*) FROM {source}")
        database.configure({"statement_timeout": f"{timeout}s"})
        before = database.memory("VmRSS")
        summary = database.summary(options, source)
        return summary, database.memory("VmHWM") - before
    finally:
        database.close()
