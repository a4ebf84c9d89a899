"""Numbers as the protocols spell them: JSON has null where Python has inf and nan."""

from __future__ import annotations

import math
from collections.abc import Iterable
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
