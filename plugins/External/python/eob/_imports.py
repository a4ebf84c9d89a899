"""The user's own modules, which eob hashes along with the script so that an edit to one is noticed."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator


def local_modules(folder: str) -> list[str]:
    """The files under `folder` or beside the script that are imported now or in a function, relative to `folder`."""
    study, searched = os.path.realpath(folder), [os.path.realpath(path or ".") for path in sys.path if isinstance(path, str)]
    # The script may have put a folder of its own ahead of itself.
    script = os.path.dirname(os.path.realpath(getattr(sys.modules["__main__"], "__file__", "script")))
    homes = tuple(os.path.join(home, "") for home in (study, script, *searched[:1]))
    roots = {script, *(path for path in searched if os.path.join(path, "").startswith(homes))}
    prefixes = [os.path.join(os.path.realpath(path), "") for path in (sys.prefix, sys.base_prefix, os.path.dirname(__file__))]
    # Python itself, or a virtual environment, may lie in the study's folder. The reverse, as in /usr/src/app, hides nothing.
    libraries = tuple(prefix for prefix in prefixes if not any(home.startswith(prefix) for home in homes))

    def is_own(path: str) -> bool:
        is_installed = path.startswith(libraries) or not {"site-packages", "dist-packages"}.isdisjoint(path.split(os.sep))
        return path.startswith(homes) and not is_installed and os.path.isfile(path)

    # getattr would wake a module that loads lazily.
    loaded = (object.__getattribute__(module, "__dict__") for module in list(sys.modules.values()) if type(module) is type(sys))
    waiting = [members["__file__"] for members in loaded if isinstance(members.get("__file__"), str)]
    found: set[str] = set()
    while waiting:
        path = waiting.pop()
        path = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
        if path not in found and is_own(path):
            found.add(path)
            waiting.extend(_named_in(path, roots))
    return sorted(_relative(path, study) for path in found)


def _relative(path: str, folder: str) -> str:
    is_on_another_drive = os.path.splitdrive(path)[0].lower() != os.path.splitdrive(folder)[0].lower()
    return (path if is_on_another_drive else os.path.relpath(path, folder)).replace(os.sep, "/")


def _named_in(path: str, roots: set[str]) -> Iterator[str]:
    """Every file that an import statement of this one could mean."""
    import ast

    try:
        with open(path, "rb") as source:
            nodes = list(ast.walk(ast.parse(source.read()))) if path.endswith(".py") else []
    except (SyntaxError, ValueError, RecursionError):
        return
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield from _files_of(roots, alias.name)
        elif isinstance(node, ast.ImportFrom):
            starts = {os.path.normpath(os.path.join(path, *[os.pardir] * node.level))} if node.level else roots
            for alias in node.names:
                yield from _files_of(starts, f"{node.module}.{alias.name}" if node.module else alias.name)


def _files_of(roots: set[str], dotted_name: str) -> Iterator[str]:
    for folder in roots:
        for part in dotted_name.split("."):
            folder = os.path.join(folder, part)
            yield from (folder + ".py", os.path.join(folder, "__init__.py"))
