"""Hansen's own CMA-ES as an entrant, with a doubled population at each restart. The argument is "lq" or "plain"."""

import math
import os
import sys
import tempfile
import warnings
from collections.abc import Iterable

import cma
import cma.fitness_models
import numpy

import eob


def search(run: eob.Run, has_model: bool) -> None:
    numpy.random.seed(run.seed % 2**32)
    worst = 0.0

    # Searching the unit cube leaves log scales, whole numbers and linear constraints to from_unit.
    def merit(unit: Iterable[float]) -> float:
        nonlocal worst
        seen = run.evaluate(run.from_unit(list(unit)[: len(run.task.variables)]))
        # The model cannot fit infinity, so a failure counts as worse than all that went before it.
        worst = worst if seen.failed else max(worst, seen.merit)
        return 2 * worst + 1 if seen.failed else seen.merit

    point = run.task.start
    options = {"bounds": [0, 1], "seed": math.nan, "verbose": -9}
    while True:
        # pycma needs two variables, so a single one gets a partner that does nothing.
        first = run.to_unit(point) + ([0.5] if len(point) == 1 else [])
        strategy = cma.CMAEvolutionStrategy(first, 1 / 6, options)
        surrogate = cma.fitness_models.SurrogatePopulation(merit)
        while not strategy.stop():
            offspring = strategy.ask()
            strategy.tell(offspring, surrogate(offspring) if has_model else [merit(member) for member in offspring])
            if has_model:
                strategy.inject([surrogate.model.xopt])
            if not run.task.fidelities[0].deterministic and not run.task.stochastic_constraints:
                run.recommendation = run.from_unit(strategy.result.xfavorite[: len(point)])
        point, options["popsize"] = run.sample(), 2 * strategy.popsize


if __name__ == "__main__":
    if sys.argv[1:] not in (["lq"], ["plain"]):
        sys.exit('pycma_es.py takes one argument, "lq" or "plain". Add it to "command" in the study file.')
    warnings.simplefilter("ignore")
    # The model writes logs into the working folder, which would be the study's.
    with tempfile.TemporaryDirectory() as logs:
        home = os.getcwd()
        os.chdir(logs)
        try:
            eob.serve(lambda run: search(run, has_model=sys.argv[1] == "lq"))
        finally:
            os.chdir(home)
