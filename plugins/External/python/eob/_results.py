"""A results folder as data frames, with variables and outputs by name."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._wire import Json

if TYPE_CHECKING:
    from pandas import DataFrame

_FORMAT = 1


@dataclass(frozen=True, repr=False, eq=False)
class Results:
    """The tables of docs/results.md. Each row has its run's `problem`, `optimiser` and `repeat`."""

    manifest: Json
    runs: DataFrame
    evaluations: DataFrame
    recommendations: DataFrame
    iterations: DataFrame

    def __repr__(self) -> str:
        return f"<eob.Results {self.manifest['name']!r}: {len(self.runs)} runs, {len(self.evaluations)} evaluations>"


def load_results(folder: str | os.PathLike[str], problem: str | None = None) -> Results:
    """Read a results folder, or the rows of one of its problems. It needs pandas.

    In `evaluations` and `recommendations`, each variable and output has a column. Where its name is taken, the column is
    `variable.NAME` or `output.NAME`. A cell is empty if its variable is inactive, or belongs to another problem.
    """
    from ._columns import name_columns
    from ._tables import read_tables

    manifest = _manifest(os.fspath(folder))
    problems = [entry for entry in manifest["problems"] if problem in (None, entry["label"])]
    if not problems:
        labels = ", ".join(entry["label"] for entry in manifest["problems"])
        raise InputError(f'{os.fspath(folder)} has no problem "{problem}". It has {labels}.')
    tables = read_tables(folder)
    runs = tables.pop("runs")
    runs = runs[runs["problem"].isin([entry["label"] for entry in problems])].reset_index(drop=True)
    joined = {name: _with_labels(table, runs) for name, table in tables.items()}
    evaluations, recommendations = name_columns([joined["evaluations"], joined["recommendations"]], problems)
    return Results(manifest, runs, evaluations, recommendations, joined["iterations"])


def _manifest(folder: str) -> Json:
    path = os.path.join(folder, "manifest.json")
    try:
        with open(path, "rb") as file:
            manifest: Json = json.load(file)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{folder} has no manifest.json. Name the folder that `eob run` wrote, such as results/NAME.") from None
    except ValueError as error:
        raise InputError(f"{path} is damaged ({error}). Restore it.") from None
    if not isinstance(manifest, dict) or manifest.get("formatVersion") != _FORMAT:
        raise InputError(f"{path} is not of format {_FORMAT}. If a later eob wrote it, install that one's Python package.")
    return manifest


def _with_labels(table: Any, runs: Any) -> Any:
    rows, by_id = table[table["run_id"].isin(runs["run_id"])].reset_index(drop=True), runs.set_index("run_id")
    for place, label in enumerate(("problem", "optimiser", "repeat"), start=1):
        rows.insert(place, label, by_id[label].reindex(rows["run_id"]).to_numpy())
    return rows
