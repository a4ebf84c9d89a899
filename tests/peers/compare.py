"""Runs our optimisers and Optuna on the same problems, budgets and machine, and prints quality and time as ratios.

Run it with a Python that has Optuna, after building eob in Release. Peers that cannot be installed beside it are taken from
earlier measurements, kept in yardsticks: multiples of the time of a fixed job, which is timed here to carry them over.
"""

import argparse
import heapq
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


class Recorded(NamedTuple):
    value: float
    yardsticks: float


PROBLEMS = [Problem("branin", 50, 2, "median"), Problem("hartmann6", 100, 6, "median"), Problem("hospital", 200, 29, "mean")]
PEER_OF = {"tpe": "Optuna TPE", "gp-bo": "Optuna 5 GP (recorded)", "rre": "NumPy RRE (recorded)"}
RECORDED = {
    ("gp-bo", "branin"): Recorded(0.3979, 3.0),
    ("gp-bo", "hartmann6"): Recorded(-3.322, 8.6),
    ("gp-bo", "hospital"): Recorded(12.00, 43),
    ("rre", "hospital"): Recorded(12.66, 1.0),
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


def race(program: str, folder: Path, repeats: int) -> dict[tuple[str, str], Any]:
    optuna = {"use": "external", "as": "optuna", "options": {"command": [sys.executable, str(HERE / "optuna_timed.py")]}}
    study = {
        "seed": 2021,
        "repeats": repeats,
        "assessment": {"checkpoints": 1},
        "problems": [{"use": problem.name, "budget": problem.budget} for problem in PROBLEMS],
        "optimisers": [*PEER_OF, optuna],
    }
    (folder / "peers.json").write_text(json.dumps(study))
    eob(program, "run", str(folder / "peers.json"), "--out", str(folder / "out"), "--workers", "1")
    cells = json.loads(eob(program, "report", str(folder / "out"), "--format", "json"))["cells"]
    return {(cell["optimiser"], cell["problem"]): cell for cell in cells}


def print_optimisers(program: str, repeats: int, unit: float) -> None:
    print("| Problem | Ours | Peer | Our value | Peer's | Gap to the best known, ours/peer's | Our time | Peer's/ours |")
    print("|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        cells = race(program, Path(scratch), repeats)
        for problem in PROBLEMS:
            best = json.loads(eob(program, "list", problem.name, "--format", "json"))["problems"][0]["anchors"]["best"]
            timings = (Path(scratch) / f"optuna-{problem.dimension}.seconds").read_text().split()
            optuna = Recorded(cells["optuna", problem.name][problem.summary], statistics.mean(map(float, timings)) / unit)
            for name, peer_name in PEER_OF.items():
                ours, peer = cells[name, problem.name], optuna if name == "tpe" else RECORDED.get((name, problem.name))
                if peer is not None:
                    value, seconds = ours[problem.summary], ours["optimiserSeconds"]
                    # The recorded values have four digits, so smaller gaps cannot be compared.
                    gap = f"{(value - best) / (peer.value - best):.2f}" if peer.value - best > 1e-3 else "-"
                    print(
                        f"| {problem.name} | {name} | {peer_name} | {value:.4g} | {peer.value:.4g} | {gap}"
                        f" | {1000 * seconds:.0f} ms | {peer.yardsticks * unit / seconds:.1f} |"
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
    options = parser.parse_args()
    unit = yardstick()
    print(f"One yardstick is {unit:.2f} s here.\n")
    print_optimisers(options.eob, options.repeats, unit)
    print()
    print_simulators(options.eob, unit)


if __name__ == "__main__":
    main()
