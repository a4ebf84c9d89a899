"""An optimiser written in Python: one run, as an ordinary loop."""

from __future__ import annotations

import math
import sys
from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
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


@dataclass(frozen=True, eq=False)
class _Flight:
    """A replication whose result is still to come. It has no number if the runner is to choose one."""

    point: Point
    fidelity: str
    replication: int | None
    arrive: Callable[[Observation], object]


class Run:
    """One run of an optimiser, which always minimises. It must depend on `seed` and its observations alone."""

    def __init__(self, channel: Channel, start: Json, asks_ahead: bool = False) -> None:
        self.task = read_task(start["task"])
        self.seed: int = start["seed"]
        self.remaining = self.task.budget
        self.parallel: int = start.get("parallel", 1)
        """How many replications can be in flight at once."""
        self.history = [self._observation(told) for told in start.get("history", [])]
        """What was paid for before this search began, oldest first; usually nothing. It is not part of the budget."""
        self.recommendation: Collection[SupportsFloat] | None = None
        """The feasible point that it would pick now. None leaves the choice to the runner, which is cautious of limits."""
        self.region: Collection[object] | None = None
        """On a threshold problem: for each point of the grid, whether the mean is believed to exceed the target."""
        self._channel = channel
        self._owed: Json = {"protocol": PROTOCOL}
        self._overlaps = asks_ahead and self.parallel > 1
        if self._overlaps:
            self._owed["asksAhead"] = True
        self._trace: list[Json] = []
        self._unsent: list[Json] = []
        self._flights: deque[_Flight] = deque()
        self._is_asked = self._is_telling = False

    @property
    def pending(self) -> list[Point]:
        """The point of each replication that has been submitted and has no result yet, oldest first."""
        return [flight.point for flight in self._flights]

    def evaluate(self, point: Iterable[SupportsFloat], fidelity: str | None = None) -> Observation:
        """Simulate one fresh replication, at the top fidelity unless another is named."""
        return self.evaluate_batch([Request(point, fidelity)])[0]

    def evaluate_batch(self, requests: Sequence[Request]) -> list[Observation]:
        """Simulate a batch, and return one observation per replication. Raises RunOver if the budget ends first."""
        results: dict[int, Observation] = {}
        count = self._launch(requests, results.__setitem__)
        self._serve(lambda: len(results) == count and not self._unsent)
        return [results[place] for place in range(count)]

    def submit(self, what: Request | Iterable[SupportsFloat], then: Callable[[Observation], object]) -> None:
        """Start a point or a request, and return when a slot is free. `then` is given each result when it arrives."""
        self._launch([what if isinstance(what, Request) else Request(what)], lambda _, observation: then(observation))
        self._serve(lambda: not self._unsent and (self._is_asked or not self._flights))

    def wait(self) -> None:
        """Return when all that was submitted has its result."""
        self._serve(lambda: not self._flights)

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

    def _launch(self, requests: Sequence[Request], arrive: Callable[[int, Observation], object]) -> int:
        costs = {fidelity.name: fidelity.cost for fidelity in self.task.fidelities}
        count = 0
        for message in map(_request, requests):
            self._unsent.append(message)
            fidelity, first = message["fidelity"] or self.task.fidelities[0].name, message["firstReplication"]
            for k in range(message["replications"]):
                replication = None if first is None else first + k
                self._flights.append(_Flight(message["point"], fidelity, replication, partial(arrive, count)))
                self.remaining -= costs.get(fidelity, 0)
                count += 1
        return count

    def _serve(self, is_over: Callable[[], bool]) -> None:
        if self._is_telling:
            raise RuntimeError("A function that was given to submit must not evaluate, submit or wait. Do that in the loop.")
        # The answer to the last call is owed until the search next waits, so that it can hold what the search did meanwhile.
        while not is_over():
            reply = {**self._owed, "trace": self._trace}
            if self._is_asked:
                reply["requests"], self._unsent = self._unsent, []
            self._trace = []
            call = self._channel.answer(reply)
            self._is_asked = call["type"] in ("ask", "askAhead")
            self._owed = self._reply_to(call["type"])
            for told in call.get("observations", []):
                self._deliver(self._observation(told))

    def _deliver(self, result: Observation) -> None:
        flight = self._flights[0]
        if self._overlaps:
            alike = [one for one in self._flights if (one.point, one.fidelity) == (result.point, result.fidelity)]
            flight = next(one for wanted in (result.replication, None) for one in alike if one.replication == wanted)
        self._flights.remove(flight)
        self._is_telling = True
        try:
            flight.arrive(result)
        finally:
            self._is_telling = False

    def _reply_to(self, call: str) -> Json:
        if call == "recommend" and self.recommendation is not None:
            return {"point": numbers(self.recommendation)}
        if call == "classify" and self.region is not None:
            return {"region": [bool(above) for above in self.region]}
        return {}

    def _observation(self, told: Json) -> Observation:
        objective, merit = or_else(told["objective"], math.inf), or_else(told["merit"], math.inf)
        outputs = {name: or_else(value, math.nan) for name, value in zip(self.task.outputs, told["outputs"])}
        point = floats(told["point"])
        return Observation(point, told["fidelity"], told["replication"], told["failed"], objective, merit, outputs)


def serve(search: Callable[[Run], object], *, asks_ahead: bool = False) -> None:
    """Carry out one run of `search`. It ends when the budget does, or when `search` returns.

    With `asks_ahead`, `Run.submit` returns as soon as a slot is free. Without it, it waits for the results.
    """
    if sys.stdin.isatty():
        sys.exit('This program is an entrant. Name it as the "command" of an "external" optimiser, and use `eob run`.')
    channel = Channel()
    try:
        start = channel.receive()
        if start["type"] != "start":
            sys.exit('eob.serve makes this program an entrant. List it under "optimisers", or call eob.serve_problem.')
        if start["protocol"] != PROTOCOL:
            sys.exit(f"eob speaks protocol {start['protocol']}, and {__file__} speaks {PROTOCOL}. Use the copy that eob ships.")
        run = Run(channel, start, asks_ahead)
        search(run)
        run._serve(lambda: False)
    except RunOver:
        pass


def _request(request: Request) -> Json:
    return {
        "point": numbers(request.point),
        "fidelity": request.fidelity,
        "replications": int(request.replications),
        "firstReplication": None if request.first_replication is None else int(request.first_replication),
    }
