"""What `breakpoint()` does in a program that eob has started, whose standard input is not the terminal."""

from __future__ import annotations

import os
import pdb
import sys

ADVICE = (
    "To get a prompt, start `eob run --foreground --problem LABEL --optimiser LABEL` in a terminal, "
    "or `eob eval LABEL --study FILE --foreground`."
)


def enter(*_: object, **__: object) -> None:
    caller = sys._getframe(1)
    if os.environ.get("EOB_FOREGROUND") == "1":
        keyboard, screen = ("CONIN$", "CONOUT$") if os.name == "nt" else ("/dev/tty", "/dev/tty")
        try:
            debugger = pdb.Pdb(stdin=open(keyboard), stdout=open(screen, "w", buffering=1), nosigint=True)
        except OSError:
            pass
        else:
            debugger.set_trace(caller)
            return
    place = f"{os.path.basename(caller.f_code.co_filename)}:{caller.f_lineno}"
    # Unlike an error, this passes through the program's own `except Exception`.
    raise SystemExit(f"breakpoint() at {place} has no terminal. {ADVICE}")
