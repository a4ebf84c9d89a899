"""What an optimiser is told about a problem."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from ._wire import Json, floats, or_else

Point = list[float]
"""One number per variable, in the task's order. A category is its index."""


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


def _variables(rows: list[Json]) -> list[Variable]:
    return [Variable(v["name"], v["type"], float(v["min"]), float(v["max"]), v["scale"], v["choices"]) for v in rows]


def _constraints(rows: list[Json]) -> list[LinearConstraint]:
    return [
        LinearConstraint(c["name"], floats(c["coefficients"]), or_else(c["lower"], -math.inf), or_else(c["upper"], math.inf))
        for c in rows
    ]


def _planning_model(model: Json) -> PlanningModel:
    return PlanningModel(
        _variables(model["extraVariables"]),
        floats(model["costs"]),
        float(model["fixedCost"]),
        _constraints(model["constraints"]),
    )


def read_task(task: Json) -> Task:
    threshold, model = task["threshold"], task["planningModel"]
    return Task(
        budget=float(task["budget"]),
        variables=_variables(task["variables"]),
        linear_constraints=_constraints(task["linearConstraints"]),
        start=floats(task["start"]),
        fidelities=[Fidelity(f["name"], float(f["cost"]), f["deterministic"]) for f in task["fidelities"]],
        outputs=task["outputs"],
        stochastic_constraints=[
            StochasticConstraint(c["output"], c["limit"], c["penalty"]) for c in task["stochasticConstraints"]
        ],
        threshold=Threshold(float(threshold["target"]), [floats(x) for x in threshold["grid"]]) if threshold else None,
        planning_model=_planning_model(model) if model else None,
    )
