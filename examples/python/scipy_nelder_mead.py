"""SciPy's Nelder-Mead as an entrant, restarted from a random point whenever it converges."""

from collections.abc import Iterable

from scipy.optimize import minimize

import eob


def search(run: eob.Run) -> None:
    # Searching the unit cube leaves log scales, whole numbers and linear constraints to from_unit.
    def merit(unit: Iterable[float]) -> float:
        return run.evaluate(run.from_unit(unit)).merit

    point = run.task.start
    while True:
        first = run.to_unit(point)
        # SciPy's own first simplex is so small that noise would swamp it.
        others = [[(u + 0.3) % 1 if i == j else u for i, u in enumerate(first)] for j in range(len(first))]
        minimize(merit, first, method="Nelder-Mead", bounds=[(0, 1)] * len(first), options={"initial_simplex": [first, *others]})
        point = run.sample()


if __name__ == "__main__":
    eob.serve(search)
