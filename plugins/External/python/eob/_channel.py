"""The calls that eob sends to this program, and its answers."""

from __future__ import annotations

import json
import os
import sys
from typing import TextIO

from ._wire import Json


class RunOver(BaseException):
    """Raised inside the search when the run has ended. Like SystemExit, it passes through `except Exception`."""


def _free_standard_input() -> None:
    """A debugger or `input()` then reads the terminal in the foreground, and otherwise meets the end at once."""
    terminal = "CONIN$" if os.name == "nt" else "/dev/tty"
    try:
        source = os.open(terminal if os.environ.get("EOB_FOREGROUND") == "1" else os.devnull, os.O_RDONLY)
    except OSError:
        source = os.open(os.devnull, os.O_RDONLY)
    os.dup2(source, 0)
    os.close(source)


class Channel:
    """Takes standard input and output for the protocol. Prints, also those of C and of children, go to standard error."""

    def __init__(self) -> None:
        sys.stdout.flush()
        self._output: TextIO = os.fdopen(os.dup(1), "w", encoding="utf-8")
        os.dup2(2, 1)
        self._input = os.fdopen(os.dup(0), "rb")
        _free_standard_input()
        self._id = 0

    def receive(self) -> Json:
        line = self._input.readline()
        if not line:
            raise RunOver
        call: Json = json.loads(line)
        self._id = call["id"]
        return call

    def answer(self, reply: Json) -> Json:
        """Answer the last call, and return the next."""
        self._output.write(json.dumps({"eobReply": self._id, **reply}) + "\n")
        self._output.flush()
        return self.receive()
