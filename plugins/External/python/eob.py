"""Enter an optimiser written in Python in an ExpensiveOptBench study.

    import eob

    def search(run: eob.Run) -> None:
        while True:
            run.evaluate(run.sample())

    eob.serve(search)

The `external` optimiser puts this module on the program's path. It needs Python 3.9 and nothing else.
"""

from __future__ import annotations

import json
import math
import os
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, SupportsFloat, TextIO

PROTOCOL = 1

Point = list[float]
"""One number per variable, in the task's order. A category is its index."""

_Json = dict[str, Any]


@dataclass(frozen=True)
class Variable:
    """One decision. Bounds are inclusive, and equal bounds make a constant."""

    name: str
    type: Literal["continuous", "integer", "categorical"]
    min: float
    max: float
    scale: Literal["linear", "log"]
    choices: list[str]


@dataclass(frozen=True)
class LinearConstraint:
    """lower <= coefficients . x <= upper. Either bound may be infinite."""

    name: str
    coefficients: list[float]
    lower: float
    upper: float


@dataclass(frozen=True)
class StochasticConstraint:
    """The mean of an output must be at most a limit."""

    output: str
    limit: float
    penalty: float | None


@dataclass(frozen=True)
class Fidelity:
    """One way to simulate, and the budget that one replication of it takes."""

    name: str
    cost: float
    deterministic: bool


@dataclass(frozen=True)
class Threshold:
    """A level of the objective, and the points to classify as above it or not."""

    target: float
    grid: list[Point]


@dataclass(frozen=True)
class PlanningModel:
    """A mixed integer programme, to be minimised, over the task's variables followed by the extra ones."""

    extra_variables: list[Variable]
    costs: list[float]
    fixed_cost: float
    constraints: list[LinearConstraint]


@dataclass(frozen=True)
class Task:
    """All that an optimiser may know of a problem. The top fidelity comes first."""

    budget: float
    variables: list[Variable]
    linear_constraints: list[LinearConstraint]
    start: Point
    fidelities: list[Fidelity]
    outputs: list[str]
    stochastic_constraints: list[StochasticConstraint]
    threshold: Threshold | None
    planning_model: PlanningModel | None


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


class RunOver(BaseException):
    """Raised inside the search when the run has ended. Like SystemExit, it passes through `except Exception`."""


class Run:
    """One run of an optimiser, which always minimises. It must depend on `seed` and its observations alone."""

    def __init__(self, channel: _Channel, start: _Json) -> None:
        self.task = _task(start["task"])
        self.seed: int = start["seed"]
        self.remaining = self.task.budget
        self.history = [self._observation(told) for told in start.get("history", [])]
        """What was paid for before this search began, oldest first; usually nothing. It is not part of the budget."""
        self.recommendation: Collection[SupportsFloat] | None = None
        """The feasible point that it would pick now. None leaves the choice to the runner, which is cautious of limits."""
        self.region: Collection[object] | None = None
        """On a threshold problem: for each point of the grid, whether the mean is believed to exceed the target."""
        self._channel = channel
        self._owed: _Json = {"protocol": PROTOCOL}
        self._trace: list[_Json] = []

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
        return self._chore("repair", points=[_numbers(point)])[0]

    def from_unit(self, unit: Iterable[SupportsFloat]) -> Point:
        """The feasible point at, or else near, a position in the unit cube."""
        return self._chore("fromUnit", points=[_numbers(unit)])[0]

    def to_unit(self, point: Iterable[SupportsFloat]) -> Point:
        """A point's position in the unit cube."""
        return self._chore("toUnit", points=[_numbers(point)])[0]

    def trace(self, **cells: SupportsFloat | str | None) -> None:
        """Store one row of the method's own table, which `eob trace` prints."""
        self._trace.append({k: v if v is None or isinstance(v, str) else _number(v) for k, v in cells.items()})

    def _chore(self, name: str, **arguments: object) -> list[Point]:
        return [_floats(point) for point in self._channel.answer({"chore": name, **arguments})["points"]]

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

    def _reply_to(self, call: str, requests: Sequence[Request]) -> _Json:
        if call == "ask":
            return {"requests": [_request(request) for request in requests]}
        if call == "recommend" and self.recommendation is not None:
            return {"point": _numbers(self.recommendation)}
        if call == "classify" and self.region is not None:
            return {"region": [bool(above) for above in self.region]}
        return {}

    def _observe(self, told: _Json) -> Observation:
        self.remaining -= next(f.cost for f in self.task.fidelities if f.name == told["fidelity"])
        return self._observation(told)

    def _observation(self, told: _Json) -> Observation:
        objective, merit = _or(told["objective"], math.inf), _or(told["merit"], math.inf)
        outputs = dict(zip(self.task.outputs, _floats(told["outputs"])))
        point = _floats(told["point"])
        return Observation(point, told["fidelity"], told["replication"], told["failed"], objective, merit, outputs)


def serve(search: Callable[[Run], object]) -> None:
    """Carry out one run of `search`. It ends when the budget does, or when `search` returns."""
    if sys.stdin.isatty():
        sys.exit('This program is an entrant. Name it as the "command" of an "external" optimiser, and use `eob run`.')
    channel = _Channel()
    try:
        start = channel.receive()
        if start["protocol"] != PROTOCOL:
            sys.exit(f"eob speaks protocol {start['protocol']}, and {__file__} speaks {PROTOCOL}. Use the copy that eob ships.")
        run = Run(channel, start)
        search(run)
        run._serve([])
    except RunOver:
        pass


class _Channel:
    """Takes standard output for the protocol. Prints, also those of C libraries and children, go to standard error."""

    def __init__(self) -> None:
        sys.stdout.flush()
        self._output: TextIO = os.fdopen(os.dup(1), "w", encoding="utf-8")
        os.dup2(2, 1)
        self._id = 0

    def receive(self) -> _Json:
        line = sys.stdin.buffer.readline()
        if not line:
            raise RunOver
        call: _Json = json.loads(line)
        self._id = call["id"]
        return call

    def answer(self, reply: _Json) -> _Json:
        """Answer the last call, and return the next."""
        self._output.write(json.dumps({"eobReply": self._id, **reply}) + "\n")
        self._output.flush()
        return self.receive()


def _or(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else float(value)


def _floats(values: Iterable[float]) -> list[float]:
    return [float(value) for value in values]


def _number(value: SupportsFloat) -> float | None:
    return float(value) if math.isfinite(value) else None


def _numbers(values: Iterable[SupportsFloat]) -> list[float | None]:
    return [_number(value) for value in values]


def _request(request: Request) -> _Json:
    return {
        "point": _numbers(request.point),
        "fidelity": request.fidelity,
        "replications": int(request.replications),
        "firstReplication": None if request.first_replication is None else int(request.first_replication),
    }


def _variables(rows: list[_Json]) -> list[Variable]:
    return [Variable(v["name"], v["type"], float(v["min"]), float(v["max"]), v["scale"], v["choices"]) for v in rows]


def _constraints(rows: list[_Json]) -> list[LinearConstraint]:
    return [
        LinearConstraint(c["name"], _floats(c["coefficients"]), _or(c["lower"], -math.inf), _or(c["upper"], math.inf))
        for c in rows
    ]


def _planning_model(model: _Json) -> PlanningModel:
    return PlanningModel(
        _variables(model["extraVariables"]),
        _floats(model["costs"]),
        float(model["fixedCost"]),
        _constraints(model["constraints"]),
    )


def _task(task: _Json) -> Task:
    threshold, model = task["threshold"], task["planningModel"]
    return Task(
        budget=float(task["budget"]),
        variables=_variables(task["variables"]),
        linear_constraints=_constraints(task["linearConstraints"]),
        start=_floats(task["start"]),
        fidelities=[Fidelity(f["name"], float(f["cost"]), f["deterministic"]) for f in task["fidelities"]],
        outputs=task["outputs"],
        stochastic_constraints=[
            StochasticConstraint(c["output"], c["limit"], c["penalty"]) for c in task["stochasticConstraints"]
        ],
        threshold=Threshold(float(threshold["target"]), [_floats(x) for x in threshold["grid"]]) if threshold else None,
        planning_model=_planning_model(model) if model else None,
    )
