"""The one timing rule that vassign and every peer are held to."""

import time
from collections.abc import Callable
from typing import Protocol, TypeVar

MAX_REPEATS = 3
REPEAT_WITHIN = 1.0  # seconds


class Timed(Protocol):
    @property
    def seconds(self) -> float: ...


T = TypeVar("T")
TimedT = TypeVar("TimedT", bound=Timed)


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    result = work()
    return result, time.perf_counter() - start


def repeats(run: Callable[[], TimedT]) -> list[TimedT]:
    """Runs short work again, because its first run pays for cold caches."""
    runs = [run()]
    while len(runs) < MAX_REPEATS and sum(r.seconds for r in runs) < REPEAT_WITHIN:
        runs.append(run())
    return runs


def best(run: Callable[[], TimedT]) -> TimedT:
    return min(repeats(run), key=lambda r: r.seconds)
