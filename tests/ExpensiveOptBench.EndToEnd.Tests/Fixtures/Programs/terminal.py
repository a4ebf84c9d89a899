"""Runs a command on a terminal of its own. Usage: terminal.py AWAITED TYPED COMMAND..., which types once it has seen a text."""

import os
import pty
import sys

awaited, typed, *command = sys.argv[1:]
child, terminal = pty.fork()
if child == 0:
    os.execv(command[0], command)
seen = b""
while True:
    try:
        chunk = os.read(terminal, 65536)
    except OSError:
        break
    if not chunk:
        break
    seen += chunk
    if typed and awaited.encode() in seen:
        os.write(terminal, typed.encode())
        typed = ""
sys.stdout.buffer.write(seen)
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
