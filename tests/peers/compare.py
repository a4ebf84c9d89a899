"""Runs our optimisers and their peers on the same problems, budgets and machine, and prints quality and time as ratios.

Build eob in Release first. It runs the peers that this Python has. Some others are taken from earlier measurements, kept in
yardsticks: multiples of the time of a fixed job, which is timed here to carry them over.
"""

import argparse
import heapq
import importlib.metadata
import importlib.util
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
BUILT = HERE.parents[1] / "src/ExpensiveOptBench.Cli/bin/Release/net10.0/ExpensiveOptBench.Cli"


class Problem(NamedTuple):
    name: str
    budget: int
    dimension: int
    summary: str


class Peer(NamedTuple):
    """A rival, our entrant that answers to it, and the package and any other module that it needs."""

    title: str
    ours: dict[str, Any]
    package: str | None = None
    module: str | None = None
    least_major_version: int = 0
    most_variables: int = 1000

    def version(self) -> str | None:
        """None if it cannot run here."""
        if self.package is None or (self.module is not None and importlib.util.find_spec(self.module) is None):
            return None
        try:
            version = importlib.metadata.version(self.package)
        except importlib.metadata.PackageNotFoundError:
            return None
        return version if int(version.split(".")[0]) >= self.least_major_version else None


class Figures(NamedTuple):
    value: float
    yardsticks: float


PROBLEMS = [Problem("branin", 50, 2, "median"), Problem("hartmann6", 100, 6, "median"), Problem("hospital", 200, 29, "mean")]
PEERS = {
    "optuna-tpe": Peer("Optuna TPE", {"use": "tpe"}, "optuna"),
    "optuna-gp": Peer("Optuna GP", {"use": "gp-bo"}, "optuna", "torch", least_major_version=4),
    "numpy-rre": Peer("NumPy RRE", {"use": "rre"}),
    "hyperopt": Peer("Hyperopt", {"use": "tpe", "options": {"preset": "hyperopt"}}, "hyperopt"),
    # One of its runs on hospital takes over five minutes.
    "bayesian-optimization": Peer(
        "bayesian-optimization",
        {"use": "gp-bo", "options": {"preset": "bayesian-optimization"}},
        "bayesian-optimization",
        most_variables=10,
    ),
}
RECORDED = {
    "optuna-gp": {"branin": Figures(0.3979, 3.0), "hartmann6": Figures(-3.322, 8.6), "hospital": Figures(12.00, 43)},
    "numpy-rre": {"hospital": Figures(12.66, 1.0)},
}
# What to simulate, and the original simulator's time for it in yardsticks.
ORIGINALS = {
    "hospital, one simulation": (["hospital", "--fidelity", "single", "--replications", "200000"], 0.8),
    "homeless-care at scale 0.1": (["homeless-care", "--set", "scale=0.1", "--replications", "20000"], 6.0),
}


def yardstick() -> float:
    """CPU seconds for a million hold operations on a heap of a thousand events: the least of three tries."""
    times = []
    for _ in range(3):
        draws, began = random.Random(1), time.process_time()
        calendar = sorted((draws.random(), event) for event in range(1000))
        for _ in range(1_000_000):
            due, event = heapq.heappop(calendar)
            heapq.heappush(calendar, (due + draws.expovariate(1), event))
        times.append(time.process_time() - began)
    return min(times)


def eob(program: str, *arguments: str) -> str:
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run([program, *arguments], check=True, stdout=subprocess.PIPE, text=True, env=one_thread).stdout


def race(program: str, folder: Path, repeats: int, problems: list[Problem], entrants: list[Any]) -> dict[tuple[str, str], Any]:
    study = {
        "seed": 2021,
        "repeats": repeats,
        "assessment": {"checkpoints": 1},
        "problems": [{"use": problem.name, "budget": problem.budget} for problem in problems],
        "optimisers": entrants,
    }
    (folder / "peers.json").write_text(json.dumps(study))
    eob(program, "run", str(folder / "peers.json"), "--out", str(folder / "out"), "--workers", "1")
    cells = json.loads(eob(program, "report", str(folder / "out"), "--format", "json"))["cells"]
    return {(cell["optimiser"], cell["problem"]): cell for cell in cells}


def print_peer(program: str, name: str, repeats: int, unit: float) -> None:
    peer, figures = PEERS[name], dict(RECORDED.get(name, {}))
    version = peer.version()
    if version is None and not figures:
        print(f"{peer.title} is not installed, and is left out.", file=sys.stderr)
        return

    problems = [problem for problem in PROBLEMS if problem.dimension <= peer.most_variables]
    command = [sys.executable, str(HERE / "timed_peer.py"), name]
    rivals = [{"use": "external", "as": "peer", "options": {"command": command}}] if version else []
    with tempfile.TemporaryDirectory() as scratch:
        cells = race(program, Path(scratch), repeats, problems, [{**peer.ours, "as": "ours"}, *rivals])
        for problem in problems if version else []:
            timings = (Path(scratch) / f"{name}-{problem.dimension}.seconds").read_text().split()
            figures[problem.name] = Figures(
                cells["peer", problem.name][problem.summary], statistics.mean(map(float, timings)) / unit
            )

    label = peer.ours["use"] + (" preset" if "options" in peer.ours else "")
    for problem in (problem for problem in problems if problem.name in figures):
        best = json.loads(eob(program, "list", problem.name, "--format", "json"))["problems"][0]["anchors"]["best"]
        ours, theirs = cells["ours", problem.name], figures[problem.name]
        value, seconds = ours[problem.summary], ours["optimiserSeconds"]
        # Values are shown to four digits, so smaller gaps are not compared.
        gap = f"{(value - best) / (theirs.value - best):.2f}" if theirs.value - best > 1e-3 else "-"
        print(
            f"| {problem.name} | {label} | {peer.title} {version or '(recorded)'} | {value:.4g} | {theirs.value:.4g} | {gap}"
            f" | {1000 * seconds:.0f} ms | {theirs.yardsticks * unit / seconds:.1f} |",
            flush=True,
        )


def print_simulators(program: str, unit: float) -> None:
    print("| Simulator | Our time | Original's (recorded)/ours |\n|---|---|---|")
    for name, (arguments, yardsticks) in ORIGINALS.items():
        point = json.loads(eob(program, "eval", *arguments, "--format", "json"))[0]
        seconds = point["seconds"] / point["replications"]
        print(f"| {name} | {1e6 * seconds:.0f} µs | {yardsticks * unit / seconds:,.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--eob", default=str(BUILT), help="the eob program")
    parser.add_argument("--repeats", type=int, default=20)
    parser.add_argument("--peers", nargs="*", choices=list(PEERS), default=list(PEERS), help="by default, all")
    options = parser.parse_args()
    unit = yardstick()
    print(f"One yardstick is {unit:.2f} s here.\n")
    print("| Problem | Ours | Peer | Our value | Peer's | Gap to the best known, ours/peer's | Our time | Peer's/ours |")
    print("|---|---|---|---|---|---|---|---|")
    for name in options.peers:
        print_peer(options.eob, name, options.repeats, unit)
    print()
    print_simulators(options.eob, unit)


if __name__ == "__main__":
    main()
