"""Numbers as the protocols spell them: JSON has null where Python has inf and nan."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Mapping
from typing import Any, SupportsFloat

PROTOCOL = 1

Json = dict[str, Any]


def or_else(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else float(value)


def floats(values: Iterable[float]) -> list[float]:
    return [float(value) for value in values]


def number(value: SupportsFloat) -> float | None:
    return float(value) if math.isfinite(value) else None


def numbers(values: Iterable[SupportsFloat]) -> list[float | None]:
    return [number(value) for value in values]


def plain(value: Any) -> Any:
    """The value in types that `json` can write, where it holds NumPy's numbers and arrays, ranges or paths."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, (set, frozenset)):
        raise TypeError(f"The set {value!r} has no order. Use a list.")
    if isinstance(value, Iterable):
        return [plain(item) for item in value]
    if isinstance(value, SupportsFloat):
        return float(value)
    raise TypeError(f"{value!r} cannot be sent to eob. Use numbers, text, lists and dicts.")
