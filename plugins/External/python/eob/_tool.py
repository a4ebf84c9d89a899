"""A running `eob serve`, and the calls made to it."""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import sys
import threading
import weakref
from pathlib import Path
from typing import IO

from ._errors import InputError, SimulationError
from ._wire import PROTOCOL, Json

_BAD_INPUT = 2
_SECONDS_TO_LEAVE = 5


def find_tool() -> list[str]:
    """$EOB, else the eob on the path, else the one that ships this copy of the package."""
    named = os.environ.get("EOB")
    if named:
        command = _command(shutil.which(named) or os.path.expanduser(named))
        if command is None:
            raise FileNotFoundError(f'$EOB is "{named}", which is not a program. Set it to the full path of eob, or unset it.')
        return command
    shipped = Path(__file__).resolve().parent.joinpath(*[os.pardir] * 4, "ExpensiveOptBench.Cli").resolve()
    for candidate in (shutil.which("eob"), f"{shipped}.exe", str(shipped), f"{shipped}.dll"):
        command = _command(candidate) if candidate else None
        if command:
            return command
    raise FileNotFoundError("eob was not found. Put it on the path, or set the environment variable EOB to its full path.")


def _command(path: str) -> list[str] | None:
    if not os.path.isfile(path):
        return None
    return ["dotnet", os.path.abspath(path)] if path.endswith(".dll") else [os.path.abspath(path)]


class Server:
    """The process ends when it is closed or collected, and when Python ends in any way, since its input then closes."""

    def __init__(self, command: list[str], folder: str) -> None:
        pipe = subprocess.PIPE
        self._process = process = subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, stderr=pipe)
        assert process.stdin and process.stdout and process.stderr
        self._input, self._output, self._id = process.stdin, process.stdout, 0
        self.owner = os.getpid()
        self.close = weakref.finalize(self, _end, process, self.owner)
        self._errors = _Errors(process.stderr)
        greeting = self.call({"type": "describe", "protocol": PROTOCOL})
        self._errors.pass_on()
        self.statement: Json = greeting["problem"]

    def call(self, message: Json) -> Json:
        """Any exception, also Ctrl-C, ends the process, so that its late answer is never taken for that of another call."""
        self._id += 1
        line = json.dumps({"id": self._id, **message}).encode() + b"\n"
        try:
            with contextlib.suppress(OSError):
                self._input.write(line)
                self._input.flush()
            return self._reply()
        except BaseException:
            self._process.terminate()
            self.close()
            raise

    def _reply(self) -> Json:
        # A native library may print on the same stream.
        mark = b'{"eobReply":%d,' % self._id
        for line in self._output:
            if mark in line:
                reply: Json = json.loads(line[line.index(mark):].decode())
                return reply
        code, said = self._process.wait(), self._errors.at_end()
        raise InputError(said) if code == _BAD_INPUT else SimulationError(f"eob ended with exit code {code}. {said}".strip())


class _Errors:
    """What the tool says: held back while it starts, as the text of a possible exception, and passed on after that."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._held: list[str] = []
        self._is_holding, self._lock = True, threading.Lock()
        self._reader = threading.Thread(target=self._read, args=(stream,), daemon=True)
        self._reader.start()

    def pass_on(self) -> None:
        with self._lock:
            print(end="".join(self._held), file=sys.stderr)
            self._held, self._is_holding = [], False

    def at_end(self) -> str:
        self._reader.join(_SECONDS_TO_LEAVE)
        return "".join(self._held).strip()

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            for line in stream:
                with self._lock:
                    self._held.append(line.decode(errors="replace"))
                if not self._is_holding:
                    self.pass_on()


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    assert process.stdin and process.stdout
    # A fork shares the pipes, so closing them alone would not end the process, and only its parent may ask it to.
    with contextlib.suppress(OSError), process.stdin:
        if os.getpid() == owner:
            process.stdin.write(b'{"type": "end"}\n')
    if os.getpid() == owner:
        try:
            process.wait(_SECONDS_TO_LEAVE)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
    process.stdout.close()
