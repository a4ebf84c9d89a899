"""A problem of the tool, called from Python."""

from __future__ import annotations

import copy
import json
import math
import operator
import os
from _thread import allocate_lock
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, SupportsIndex

from ._errors import InputError, SimulationError
from ._wire import Json, plain

if TYPE_CHECKING:
    from ._tool import Server


class Entry(dict[str, Any]):
    """A dict as a study file would have it, whose keys can also be read as attributes."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(f'There is no "{key}", only {", ".join(self)}.')
        return self[key]


@dataclass(frozen=True)
class Outcome:
    """One replication, in the problem's own units and sign."""

    objective: float
    outputs: dict[str, float]
    infeasible: str | None = None
    """The linear constraint that the point breaks, in words; None if it keeps them all."""


class Problem:
    """Any problem that eob knows, in a process of its own: `with eob.Problem("hospital") as problem: ...`.

    Other keywords are the problem's options. With `study`, the name is a label in that file. Threads take turns; a fork, a
    copy or a pickle starts another process.
    """

    def __init__(
        self,
        name: str,
        /,
        *,
        instance: int = 0,
        study: str | os.PathLike[str] | None = None,
        plugins: str | os.PathLike[str] | Iterable[str | os.PathLike[str]] = (),
        **options: object,
    ) -> None:
        # These bring in many standard modules, which a script that only serves would pay for, or may have hidden by its own.
        from ._tool import find_tool

        paths = [plugins] if isinstance(plugins, (str, os.PathLike)) else plugins
        flags = [
            *(("--set", f"{key}={_text(plain(value))}") for key, value in options.items() if value is not None),
            *(("--plugins", os.fspath(path)) for path in paths),
            *([("--instance", str(instance))] if instance else []),
            *([("--study", os.fspath(study))] if study else []),
        ]
        self.name = name
        self._command = [*find_tool(), "serve", *(word for flag in flags for word in flag), "--", name]
        self._folder, self._lock, self._is_closed = os.getcwd(), allocate_lock(), False
        self._server: Server | None = None
        self._statement: Json | None = None
        self.statement = copy.deepcopy(self._running().statement)
        """The whole problem, in the keys of a study file, and so as `serve_problem` takes it."""
        self.variables = [Entry(variable) for variable in self.statement["variables"]]
        self.fidelities = [Entry(fidelity) for fidelity in self.statement["fidelities"]]
        self.constraints = [Entry(constraint) for constraint in self.statement["constraints"]]
        self.linear_constraints = [Entry(constraint) for constraint in self.statement["linearConstraints"]]
        self.outputs: list[str] = self.statement["outputs"]
        self.goal: str = self.statement["goal"]

    @property
    def start(self) -> dict[str, Any]:
        """A feasible point, as a new dict."""
        return {variable["name"]: variable["start"] for variable in self.variables}

    def simulate(
        self, point: Mapping[str, object] | Iterable[object], seed: SupportsIndex = 0, fidelity: str | None = None
    ) -> Outcome:
        """One replication, at the top fidelity unless another is named. Equal seeds give common random numbers.

        The point has values by name, or in the order of `variables`. Raises InputError for a wrong point or fidelity, and
        SimulationError if the replication fails.
        """
        if not hasattr(seed, "__index__"):
            raise InputError(f"{self.name}: the seed is {seed!r}, but must be a whole number.")
        call = {"type": "simulate", "point": self._by_name(point), "seed": operator.index(seed), "fidelity": fidelity}
        if self._server is not None and self._server.owner != os.getpid():
            self._server, self._lock = None, allocate_lock()
        with self._lock:
            reply = self._running().call(call)
        if "error" in reply:
            raise (InputError if reply.get("refused") else SimulationError)(f"{self.name}: {reply['error']}")
        outputs = {name: float(value) for name, value in reply["outputs"].items()}
        return Outcome(float(reply["objective"]), outputs, reply.get("infeasible"))

    def close(self) -> None:
        """End the process. Leaving a `with` block does so too."""
        self._is_closed = True
        if self._server is not None:
            self._server.close()

    def __enter__(self) -> Problem:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getstate__(self) -> Json:
        return {**self.__dict__, "_server": None, "_lock": None}

    def __setstate__(self, state: Json) -> None:
        self.__dict__.update(state, _lock=allocate_lock())

    def __repr__(self) -> str:
        return f"<eob.Problem {self.name!r} of {len(self.variables)} variables>"

    def _running(self) -> Server:
        if self._is_closed:
            raise InputError(f'The problem "{self.name}" has been closed. Make a new eob.Problem.')
        if self._server is None or not self._server.close.alive:
            from ._tool import Server

            server = Server(self._command, self._folder)
            if self._statement not in (None, server.statement):
                server.close()
                raise InputError(f'The problem "{self.name}" has changed since it was opened. Make a new eob.Problem.')
            self._server, self._statement = server, server.statement
        return self._server

    def _by_name(self, point: Any) -> Json:
        if isinstance(point, Set):
            raise InputError(f"{self.name}: the point is a set, which has no order. Give a dict or a list.")
        if hasattr(point, "_asdict"):
            point = point._asdict()
        elif getattr(getattr(point, "dtype", None), "names", None):
            point = {name: point[name] for name in point.dtype.names}
        elif not hasattr(point, "keys"):
            values = list(point)
            if len(values) != len(self.variables):
                raise InputError(f"{self.name}: the point has {len(values)} values, but {len(self.variables)} are needed.")
            point = dict(zip((variable["name"] for variable in self.variables), values))
        return {name: _finite(name, value) for name, value in point.items()}


def _finite(name: str, value: object) -> Any:
    setting = plain(value)
    if isinstance(setting, float) and not math.isfinite(setting):
        raise InputError(f'"{name}" is {setting}, but it must be a finite number.')
    return setting


def _text(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value)
