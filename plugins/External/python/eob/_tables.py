"""The stored tables of a results folder, read with whatever is at hand."""

from __future__ import annotations

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._tool import find_tool

_NAMES = ("runs", "evaluations", "recommendations", "iterations")


def read_tables(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A data frame for each table, by name."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError("eob.load_results needs pandas. Install it with `pip install pandas pyarrow`.") from error
    folder = Path(path)
    for name in _NAMES:
        if not (folder / f"{name}.parquet").is_file():
            raise InputError(f"{folder} has no {name}.parquet. Run the study into this folder again to write it.")
    try:
        return {name: pandas.read_parquet(folder / f"{name}.parquet") for name in _NAMES}
    except ImportError:
        return {name: pandas.DataFrame(table["data"], columns=table["columns"]) for name, table in _exported(folder).items()}


def _exported(folder: Path) -> dict[str, Any]:
    try:
        tool = find_tool()
    except FileNotFoundError as error:
        raise ImportError(f"Reading results needs pyarrow (`pip install pyarrow`), fastparquet or eob itself. {error}") from None
    with tempfile.TemporaryDirectory() as scratch:
        target = Path(scratch, "tables")
        command = [*tool, "export", str(folder.resolve()), "--format", "json", "--out", str(target)]
        export = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
        if export.returncode != 0:
            raise InputError(export.stderr.strip())
        return {name: json.loads((target / f"{name}.json").read_bytes()) for name in _NAMES}
