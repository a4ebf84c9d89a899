"""One of SciPy's local solvers as an entrant, restarted from a random point whenever it converges. The argument names it."""

import sys
from collections.abc import Iterable

from scipy.optimize import minimize, show_options

import eob

METHODS = ["COBYLA", "COBYQA", "L-BFGS-B", "Nelder-Mead", "Powell", "SLSQP"]

# SciPy's own first steps do not suit the unit cube. This is the first step of the built-in methods.
STEP = 0.2


def options_for(method: str, first: list[float]) -> dict[str, object]:
    if method == "Nelder-Mead":
        moved = [u + STEP if u + STEP <= 1 else u - STEP for u in first]
        others = [[*first[:j], moved[j], *first[j + 1 :]] for j in range(len(first))]
        return {"initial_simplex": [first, *others], "xatol": 1e-8}
    if method == "COBYQA":
        return {"initial_tr_radius": STEP, "final_tr_radius": 1e-8}
    return {"rhobeg": STEP, "tol": 1e-8} if method == "COBYLA" else {}


def search(run: eob.Run, method: str) -> None:
    # Searching the unit cube leaves log scales, whole numbers and linear constraints to from_unit.
    def merit(unit: Iterable[float]) -> float:
        # After a failure a solver may ask for NaN, which the centre stands in for.
        return run.evaluate(run.from_unit(min(max(u, 0), 1) if u == u else 0.5 for u in unit)).merit

    point = run.task.start
    while True:
        first = run.to_unit(point)
        minimize(merit, first, method=method, bounds=[(0, 1)] * len(first), options=options_for(method, first))
        point = run.sample()


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in METHODS:
        sys.exit(f'scipy_minimize.py takes one argument, out of {", ".join(METHODS)}. Add it to "command" in the study file.')
    try:
        show_options("minimize", sys.argv[1], disp=False)
    except ValueError:
        sys.exit(f"This SciPy has no {sys.argv[1]}. Upgrade it, or choose another method.")
    eob.serve(lambda run: search(run, sys.argv[1]))
