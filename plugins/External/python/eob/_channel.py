"""The calls that eob sends to this program, and its answers."""

from __future__ import annotations

import json
import os
import sys
from typing import TextIO

from ._wire import Json


class RunOver(BaseException):
    """Raised inside the search when the run has ended. Like SystemExit, it passes through `except Exception`."""


class Channel:
    """Takes standard output for the protocol. Prints, also those of C libraries and children, go to standard error."""

    def __init__(self) -> None:
        sys.stdout.flush()
        self._output: TextIO = os.fdopen(os.dup(1), "w", encoding="utf-8")
        os.dup2(2, 1)
        self._id = 0

    def receive(self) -> Json:
        line = sys.stdin.buffer.readline()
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
