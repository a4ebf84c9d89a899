"""A simulator written in Python: one process that serves many replications."""

from __future__ import annotations

import faulthandler
import math
import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ._channel import Channel, RunOver
from ._imports import local_modules
from ._wire import PROTOCOL, Json, plain

Simulate = Callable[[dict[str, Any], int, str], object]

_SHAPES = 'Return a number, or a dict such as {"objective": y, "outputs": {"wait": w}}.'


class _NoResult(Exception):
    """The simulator returned, but with nothing that can be stored."""


def serve_problem(simulate: Simulate, variables: Iterable[Mapping[str, object]] | None = None, **statement: object) -> None:
    """Answer eob's calls with `simulate(point, seed, fidelity)`, until the study has no more.

    The point is a dict by variable name. The result is a number, or a dict with "objective" and the outputs, which may stand
    beside it or under "outputs". None or NaN fails that replication. `variables` and the other keywords (goal, outputs,
    constraints, linear_constraints, fidelities, deterministic, target, grid_points) are written as in a study file.
    """
    if sys.stdin.isatty():
        sys.exit('This program is a simulator. Name it as the "command" of an "external" problem, and use `eob run`.')
    statement["variables"] = variables
    stated = {_camel_case(key): value for key, value in statement.items() if value is not None}
    channel = Channel()
    _show_the_stack_at_a_crash()
    try:
        call = channel.answer(_greeting(channel.receive(), stated))
        while True:
            call = channel.answer(_replicate(simulate, call))
    except RunOver:
        pass
    except KeyboardInterrupt:
        sys.exit(130)


def _camel_case(key: str) -> str:
    first, *rest = key.split("_")
    return first + "".join(word.title() for word in rest)


def _show_the_stack_at_a_crash() -> None:
    faulthandler.enable(2)
    # eob sends this signal to a program that has stalled.
    if sys.platform != "win32" and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        faulthandler.register(signal.SIGTERM, 2, chain=True)


def _greeting(call: Json, stated: Json) -> Json:
    if call["type"] != "describe":
        sys.exit('This program is a simulator, since it calls eob.serve_problem. List it under "problems", not "optimisers".')
    return {"protocol": PROTOCOL, "problem": plain(stated), "imports": local_modules(call.get("folder", "."))}


def _replicate(simulate: Simulate, call: Json) -> Json:
    try:
        result = simulate(call["point"], call["seed"], call["fidelity"])
    except (Exception, SystemExit) as error:
        # pdb is quit by one of these, depending on Python's version. Importing bdb for the test would slow every start.
        if os.environ.get("EOB_FOREGROUND") == "1" and type(error).__name__ in ("BdbQuit", "SystemExit"):
            raise SystemExit(error.code if isinstance(error, SystemExit) else "The debugger was quit.") from None
        own_frames = error.__traceback__ and error.__traceback__.tb_next
        cause = traceback.format_exception_only(type(error), error)[-1].strip().partition("\n")[0]
        stack = "".join(traceback.format_exception(type(error), error, own_frames)).rstrip()
        # The exception may have left the model's globals half changed, which would spoil later values.
        return {"error": f"{cause}\n{stack}", "restart": True}
    try:
        return _answer(result)
    except _NoResult as fault:
        return {"error": str(fault)}


def _answer(result: Any) -> Json:
    if hasattr(result, "keys"):
        values = dict(result)
    elif hasattr(result, "objective"):
        values = {"objective": result.objective, "outputs": getattr(result, "outputs", {})}
    else:
        return {"objective": _objective(result)}
    if "objective" not in values:
        raise _NoResult(f'simulate returned no "objective", only {", ".join(map(repr, values)) or "an empty dict"}. {_SHAPES}')
    objective = values.pop("objective")
    nested = dict(values.pop("outputs")) if hasattr(values.get("outputs"), "keys") else {}
    outputs = {**values, **nested}
    # Only eob knows which outputs the study wants, so it is left to complain of one that is no number.
    return {"objective": _objective(objective), "outputs": {str(name): _finite(value) for name, value in outputs.items()}}


def _objective(value: object) -> float:
    number = _finite(value)
    if number is None:
        raise _NoResult(f"simulate gave {value!r:.200} as the objective, which is not a finite number. {_SHAPES}")
    return number


def _finite(value: Any) -> float | None:
    if type(value) is float:
        return value if math.isfinite(value) else None
    # float() would also parse text, and drop the imaginary part of a NumPy number.
    if isinstance(value, (str, bytes)) or getattr(getattr(value, "dtype", None), "kind", "") in ("c", "U", "S"):
        return None
    try:
        if getattr(value, "mask", False):
            return None
        number = float(value.item() if getattr(value, "ndim", 0) else value)
    except (TypeError, ValueError, OverflowError, AttributeError):
        return None
    return number if math.isfinite(number) else None
