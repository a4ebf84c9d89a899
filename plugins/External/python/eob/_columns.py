"""Turns the stored lists `x`, `outputs` and `outputs_se` into a column for each name."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._wire import Json

_Names = dict[str, dict[str, str]]


def name_columns(tables: list[Any], problems: list[Json]) -> list[Any]:
    """A name has the same column in all the tables."""
    taken = {column for table in tables for column in table.columns} - {"x", "outputs", "outputs_se"}
    outputs = [name for problem in problems for name in problem["outputs"]]
    names = {"x": _claim((variable["name"] for problem in problems for variable in problem["variables"]), "variable", taken)}
    names["outputs"] = _claim(outputs, "output", taken)
    errors = _claim((f"{column}_se" for column in names["outputs"].values()), "error", taken)
    names["outputs_se"] = dict(zip(names["outputs"], errors.values()))
    return [_spread(table, problems, names) for table in tables]


def _claim(names: Iterable[str], kind: str, taken: set[str]) -> dict[str, str]:
    wanted = list(dict.fromkeys(names))
    columns = {name: name for name in wanted if name not in taken}
    taken.update(columns)
    for name in wanted:
        if name not in columns:
            column = name
            while column in taken:
                column = f"{kind}.{column}"
            columns[name] = column
            taken.add(column)
    return {name: columns[name] for name in wanted}


def _spread(table: Any, problems: list[Json], names: _Names) -> Any:
    import pandas

    pieces: dict[str, list[Any]] = {column: [] for stored in names if stored in table for column in names[stored].values()}
    for problem in problems:
        rows = table[table["problem"] == problem["label"]]
        for stored in (stored for stored in names if stored in table):
            cells = _settings(rows["x"], problem["variables"]) if stored == "x" else _numbers(rows[stored], problem["outputs"])
            for name, column in cells.items():
                pieces[names[stored][name]].append(column)
    columns = {}
    for stored in table.columns:
        if stored in names:
            columns.update({column: _joined(pieces[column], table.index) for column in names[stored].values()})
        else:
            columns[stored] = table[stored]
    return pandas.DataFrame(columns, index=table.index)


def _joined(pieces: list[Any], index: Any) -> Any:
    import pandas

    # Whole numbers stay whole only in a type that can also be empty.
    column = pandas.concat([piece for piece in pieces if len(piece)] or pieces[:1])
    if len(column) < len(index) and column.dtype.kind in "ib":
        column = column.astype("Int64" if column.dtype.kind == "i" else "boolean")
    return column.reindex(index)


def _numbers(lists: Any, names: list[str]) -> dict[str, Any]:
    """The rows that have a list, as a series for each name. That of a failed replication is empty."""
    import numpy
    import pandas

    full = lists[numpy.array([hasattr(cells, "__len__") and len(cells) == len(names) for cells in lists], dtype=bool)]
    matrix = numpy.array(list(full), dtype=float).reshape(len(full), len(names))
    return {name: pandas.Series(matrix[:, j], index=full.index) for j, name in enumerate(names)}


def _settings(points: Any, variables: list[Json]) -> dict[str, Any]:
    """The rows in which each variable is active."""
    by_name = {variable["name"]: variable for variable in variables}
    held = _numbers(points, list(by_name))

    def is_active(name: str) -> Any:
        rows = held[name].notna()
        for parent, settings in by_name[name].get("when", {}).items():
            rows &= held[parent].isin(_coordinates(by_name[parent], settings)) & is_active(parent)
        return rows

    return {name: _values(variable, held[name][is_active(name)]) for name, variable in by_name.items()}


def _choices(variable: Json) -> list[Any]:
    return list(variable.get("values") or variable.get("choices") or [])


def _coordinates(variable: Json, settings: list[Any]) -> list[float]:
    # In Python, true equals 1.
    keys = [(isinstance(choice, bool), choice) for choice in _choices(variable)]
    return [keys.index((isinstance(setting, bool), setting)) for setting in settings] if keys else settings


def _values(variable: Json, held: Any) -> Any:
    import pandas

    choices = _choices(variable)
    if choices:
        return pandas.Series(choices).take(held.to_numpy(dtype=int)).set_axis(held.index)
    levels = variable.get("levels")
    is_whole = all(level == int(level) and abs(level) < 1e15 for level in levels) if levels else variable["type"] == "integer"
    return held.astype("int64") if is_whole and (held % 1 == 0).all() else held
