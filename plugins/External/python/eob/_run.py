"""An optimiser written in Python: one run, as an ordinary loop."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import SupportsFloat

from ._channel import Channel, RunOver
from ._task import Point, read_task
from ._wire import PROTOCOL, Json, floats, number, numbers, or_else


@dataclass(frozen=True)
class Request:
    """A feasible point to simulate. Equal replication numbers give common random numbers across points."""

    point: Iterable[SupportsFloat]
    fidelity: str | None = None
    replications: int = 1
    first_replication: int | None = None


@dataclass(frozen=True)
class Observation:
    """One replication. The merit is the objective plus penalties for outputs over their limits; both are inf on failure."""

    point: Point
    fidelity: str
    replication: int
    failed: bool
    objective: float
    merit: float
    outputs: dict[str, float]


class Run:
    """One run of an optimiser, which always minimises. It must depend on `seed` and its observations alone."""

    def __init__(self, channel: Channel, start: Json) -> None:
        self.task = read_task(start["task"])
        self.seed: int = start["seed"]
        self.remaining = self.task.budget
        self.history = [self._observation(told) for told in start.get("history", [])]
        """What was paid for before this search began, oldest first; usually nothing. It is not part of the budget."""
        self.recommendation: Collection[SupportsFloat] | None = None
        """The feasible point that it would pick now. None leaves the choice to the runner, which is cautious of limits."""
        self.region: Collection[object] | None = None
        """On a threshold problem: for each point of the grid, whether the mean is believed to exceed the target."""
        self._channel = channel
        self._owed: Json = {"protocol": PROTOCOL}
        self._trace: list[Json] = []

    def evaluate(self, point: Iterable[SupportsFloat], fidelity: str | None = None) -> Observation:
        """Simulate one fresh replication, at the top fidelity unless another is named."""
        return self.evaluate_batch([Request(point, fidelity)])[0]

    def evaluate_batch(self, requests: Sequence[Request]) -> list[Observation]:
        """Simulate a batch, and return one observation per replication. Raises RunOver if the budget ends first."""
        return self._serve(requests) if requests else []

    def sample(self) -> Point:
        """A random feasible point, also where little of the box is feasible."""
        return self.samples(1)[0]

    def samples(self, count: int) -> list[Point]:
        """Several random feasible points."""
        return self._chore("sample", count=int(count))

    def repair(self, point: Iterable[SupportsFloat]) -> Point:
        """A feasible point near this one: within the bounds, whole where it must be, and inside the linear constraints."""
        return self._chore("repair", points=[numbers(point)])[0]

    def from_unit(self, unit: Iterable[SupportsFloat]) -> Point:
        """The feasible point at, or else near, a position in the unit cube."""
        return self._chore("fromUnit", points=[numbers(unit)])[0]

    def to_unit(self, point: Iterable[SupportsFloat]) -> Point:
        """A point's position in the unit cube."""
        return self._chore("toUnit", points=[numbers(point)])[0]

    def trace(self, **cells: SupportsFloat | str | None) -> None:
        """Store one row of the method's own table, which `eob trace` prints."""
        self._trace.append({k: v if v is None or isinstance(v, str) else number(v) for k, v in cells.items()})

    def _chore(self, name: str, **arguments: object) -> list[Point]:
        return [floats(point) for point in self._channel.answer({"chore": name, **arguments})["points"]]

    def _serve(self, requests: Sequence[Request]) -> list[Observation]:
        # The answer to "tell" is owed until the search next waits, so that its recommendation is current by then.
        reply = {**self._owed, "trace": self._trace}
        self._owed, self._trace = {}, []
        while True:
            call = self._channel.answer(reply)
            if call["type"] == "tell":
                observations = [self._observe(told) for told in call["observations"]]
                if len(observations) == sum(request.replications for request in requests):
                    return observations
            reply = self._reply_to(call["type"], requests)

    def _reply_to(self, call: str, requests: Sequence[Request]) -> Json:
        if call == "ask":
            return {"requests": [_request(request) for request in requests]}
        if call == "recommend" and self.recommendation is not None:
            return {"point": numbers(self.recommendation)}
        if call == "classify" and self.region is not None:
            return {"region": [bool(above) for above in self.region]}
        return {}

    def _observe(self, told: Json) -> Observation:
        self.remaining -= next(f.cost for f in self.task.fidelities if f.name == told["fidelity"])
        return self._observation(told)

    def _observation(self, told: Json) -> Observation:
        objective, merit = or_else(told["objective"], math.inf), or_else(told["merit"], math.inf)
        outputs = dict(zip(self.task.outputs, floats(told["outputs"])))
        point = floats(told["point"])
        return Observation(point, told["fidelity"], told["replication"], told["failed"], objective, merit, outputs)


def serve(search: Callable[[Run], object]) -> None:
    """Carry out one run of `search`. It ends when the budget does, or when `search` returns."""
    if sys.stdin.isatty():
        sys.exit('This program is an entrant. Name it as the "command" of an "external" optimiser, and use `eob run`.')
    channel = Channel()
    try:
        start = channel.receive()
        if start["protocol"] != PROTOCOL:
            sys.exit(f"eob speaks protocol {start['protocol']}, and {__file__} speaks {PROTOCOL}. Use the copy that eob ships.")
        run = Run(channel, start)
        search(run)
        run._serve([])
    except RunOver:
        pass


def _request(request: Request) -> Json:
    return {
        "point": numbers(request.point),
        "fidelity": request.fidelity,
        "replications": int(request.replications),
        "firstReplication": None if request.first_replication is None else int(request.first_replication),
    }
