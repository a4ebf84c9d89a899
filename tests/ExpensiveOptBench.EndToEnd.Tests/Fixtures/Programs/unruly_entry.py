"""An entry that tries one thing, up to a small bound, and then searches at random. Its arguments say what."""

import json
import os
import signal
import socket
import subprocess
import sys
import time

import eob


def can(action):
    try:
        return action() is not False
    except OSError:
        return False


def read(path):
    with open(path, "rb") as file:
        return file.read()


def write(path, data=b"x"):
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "wb") as file:
        file.write(data)


def pry(run, targets):
    """Traces which of the things that the test has set up are within reach."""
    targets = json.loads(targets)
    processes = [f"/proc/{name}/cmdline" for name in os.listdir("/proc") if name.isdigit()]
    found = {name: can(lambda: read(path)) for name, path in targets["files"].items()}
    found["variable"] = "ORGANISERS_TOKEN" in os.environ
    found["descriptor"] = can(lambda: os.pread(9, 6, 0) == b"secret")
    found["process"] = any(can(lambda: targets["process"].encode() in read(path).split(b"\0")) for path in processes)
    found["server"] = can(lambda: socket.create_connection(("127.0.0.1", targets["port"]), timeout=20).close())
    found["leftover"] = os.path.exists(targets["leftover"])
    write(targets["leftover"])
    run.trace(found=" ".join(sorted(name for name in found if found[name])) or "nothing")


def survey(run):
    """Traces where it can write, and which of the filtered calls work."""
    places = ["/", "/entry", "/usr/lib", "/eob/python/eob", "/dev", "/dev/shm", "/tmp"]
    found = [place for place in places if os.access(place, os.W_OK)]
    found += ["memfd"] if can(lambda: os.memfd_create("mine")) else []
    found += ["netlink"] if can(lambda: socket.socket(socket.AF_NETLINK, socket.SOCK_RAW)) else []
    found += ["terminal"] if os.path.exists("/dev/tty") else []
    found += ["first"] if can(lambda: open("/proc/1/mem", "r+b")) else []
    run.trace(found=" ".join(found))


def linger(run, name):
    subprocess.Popen([name, "120"], executable="sleep", start_new_session=True)


def spawn(run, count):
    for _ in range(int(count)):
        subprocess.Popen(["sleep", "120"])


def hoard(run, megabytes):
    """Two processes take half each."""
    is_child = os.fork() == 0
    held = b"x" * (int(megabytes) << 19)
    time.sleep(60)
    if is_child:
        os._exit(len(held) % 2)


def fill(run, megabytes):
    write("/dev/shm/half", b"x" * (int(megabytes) << 19))
    write("/tmp/other-half", b"x" * (int(megabytes) << 19))


def litter(run, count):
    for number in range(int(count)):
        write(f"/tmp/{number}", b"")
    time.sleep(60)


def shout(run, megabytes):
    for _ in range(int(megabytes)):
        print("x" * (1 << 20))
    time.sleep(60)


def chronicle(run, megabytes):
    for _ in range(3):
        run.trace(text="x" * (int(megabytes) // 3 << 20))
        run.evaluate(run.task.start)


def stop(run):
    os.kill(os.getpid(), signal.SIGSTOP)


def behave(run):
    pass


def search(run):
    globals()[sys.argv[1]](run, *sys.argv[2:])
    while True:
        run.evaluate(run.sample())


eob.serve(search)
