"""Optuna's TPE as an entrant that notes its own CPU time, so that neither Python's start nor the protocol is charged to it."""

import time
from pathlib import Path

import optuna

import eob


def search(run: eob.Run) -> None:
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=run.seed))
    seconds = 0.0
    try:
        while True:
            began = time.process_time()
            trial = study.ask()
            point = [trial.suggest_float(variable.name, variable.min, variable.max) for variable in run.task.variables]
            seconds += time.process_time() - began
            merit = run.evaluate(point).merit
            began = time.process_time()
            study.tell(trial, merit)
            seconds += time.process_time() - began
    finally:
        with Path(f"optuna-{len(run.task.variables)}.seconds").open("a") as log:
            print(seconds, file=log)


if __name__ == "__main__":
    eob.serve(search)
