"""Runs a peer in a child process, under a time cap that it cannot overrun.

Some peers have no time limit and others look at theirs only between phases, so the
parent ends the child.  The clock starts once the peer's input is built.
"""

import math
import multiprocessing
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection
from typing import Generic, TypeVar

from suite import timing

Input = TypeVar("Input")


class PeerError(Exception):
    """A peer crashed."""


@dataclass(frozen=True)
class Outcome:
    """The optimum is between bound and objective.  Unless proven, seconds is a floor."""

    seconds: float
    proven: bool = False
    objective: float = math.inf
    bound: float = -math.inf
    peer: str = ""

    @property
    def gap(self) -> float:
        """As vassign defines it, and 1 for a peer without an answer or a bound."""
        if math.isinf(self.objective) or math.isinf(self.bound):
            return 1.0
        return (self.objective - self.bound) / max(abs(self.objective), abs(self.bound))


# Builds the peer's input for a time limit, and returns the solve, ready to run.
Peer = Callable[[Input, float], Callable[[], Outcome]]


def _child(peer: Peer[Input], problem: Input, cap: float, pipe: Connection) -> None:
    def once() -> Outcome:
        solve = peer(problem, cap)
        pipe.send(None)
        outcome = solve()
        pipe.send(outcome)
        return outcome

    timing.repeats(once)


def run(
    name: str, peer: Peer[Input], problem: Input, cap: float, grace: float = 0.5
) -> Outcome:
    """Past the cap, the peer has grace seconds to stop and hand back its bounds."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(peer, problem, cap, writer))
    child.start()
    writer.close()
    outcomes: list[Outcome] = []
    try:
        while not outcomes or outcomes[-1].proven:
            reader.recv()
            outcomes.append(reader.recv() if reader.poll(cap + grace) else Outcome(cap))
    except EOFError:
        child.join()
        if child.exitcode != 0:
            raise PeerError(f"{name} failed with exit code {child.exitcode}") from None
    finally:
        child.kill()
        child.join()
        reader.close()
    return replace(min(outcomes, key=_merit), peer=name)


def _merit(outcome: Outcome) -> tuple[bool, float]:
    """Proofs rank by time, and after them the others by how near they came."""
    return not outcome.proven, outcome.seconds if outcome.proven else outcome.gap


class Race(Generic[Input]):
    """The fastest of several peers on a series of like problems.

    All run on the first problem, each capped at the best time so far.  Unless every_time
    is set, only the winner goes on, with the first peer: that is the usual winner, and
    one easy problem must not put it out.
    """

    def __init__(self, peers: Mapping[str, Peer[Input]], every_time: bool) -> None:
        self._peers = dict(peers)
        self._every_time = every_time

    def run(self, problem: Input, cap: float) -> Outcome:
        outcomes: list[Outcome] = []
        for name, peer in self._peers.items():
            limit = min([cap] + [o.seconds for o in outcomes if o.proven])
            outcomes.append(run(name, peer, problem, limit))
        winner = min(outcomes, key=_merit)
        if not self._every_time:
            kept = outcomes[0].peer, winner.peer
            self._peers = {name: self._peers[name] for name in kept}
        return winner
