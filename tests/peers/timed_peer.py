"""The peer named on the command line, with its defaults, as an entrant that notes its own CPU time.

Neither Python's start, nor imports, nor the protocol is charged to it. Variables must be continuous.
"""

import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path

import eob

Objective = Callable[[eob.Point], float]


def optuna_search(sampler: str, run: eob.Run, objective: Objective) -> None:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=getattr(optuna.samplers, sampler)(seed=run.seed))
    while True:
        trial = study.ask()
        study.tell(trial, objective([trial.suggest_float(v.name, v.min, v.max) for v in run.task.variables]))


def hyperopt_search(run: eob.Run, objective: Objective) -> None:
    import hyperopt
    import numpy

    space = [hyperopt.hp.uniform(v.name, v.min, v.max) for v in run.task.variables]
    random = numpy.random.default_rng(run.seed)
    hyperopt.fmin(objective, space, hyperopt.tpe.suggest, int(run.task.budget), rstate=random, verbose=False)


def bayesian_optimization_search(run: eob.Run, objective: Objective) -> None:
    import bayes_opt

    bounds = {v.name: (v.min, v.max) for v in run.task.variables}
    search = bayes_opt.BayesianOptimization(
        lambda **x: -objective([x[name] for name in bounds]),
        bounds,
        random_state=run.seed,
        verbose=0,
        allow_duplicate_points=True,
    )
    search.maximize(init_points=5, n_iter=int(run.task.budget) - 5)


# Each peer's search, and the modules that it loads.
PEERS: dict[str, tuple[Callable[[eob.Run, Objective], None], list[str]]] = {
    "optuna-tpe": (lambda run, objective: optuna_search("TPESampler", run, objective), ["optuna", "scipy.stats"]),
    "optuna-gp": (lambda run, objective: optuna_search("GPSampler", run, objective), ["optuna", "scipy.stats", "torch"]),
    "hyperopt": (hyperopt_search, ["hyperopt"]),
    "bayesian-optimization": (bayesian_optimization_search, ["bayes_opt"]),
}


def timed(peer: str, run: eob.Run) -> None:
    search, modules = PEERS[peer]
    for module in modules:
        importlib.import_module(module)
    began = time.process_time()

    def objective(point: eob.Point) -> float:
        nonlocal began
        paused = time.process_time()
        try:
            return run.evaluate(point).merit
        finally:
            began += time.process_time() - paused

    try:
        search(run, objective)
    finally:
        with Path(f"{peer}-{len(run.task.variables)}.seconds").open("a") as log:
            print(time.process_time() - began, file=log)


if __name__ == "__main__":
    eob.serve(lambda run: timed(sys.argv[1], run))
