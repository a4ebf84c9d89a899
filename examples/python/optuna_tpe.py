"""Optuna's TPE sampler as an entrant."""

from functools import partial

import optuna

import eob


def suggest(trial: optuna.Trial, variable: eob.Variable) -> float:
    log = variable.scale == "log"
    if variable.type == "categorical":
        return variable.choices.index(str(trial.suggest_categorical(variable.name, variable.choices)))
    if variable.type == "integer":
        return float(trial.suggest_int(variable.name, int(variable.min), int(variable.max), log=log))
    return float(trial.suggest_float(variable.name, variable.min, variable.max, log=log))


def search(run: eob.Run) -> None:
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    # The constant liar steers new trials away from those that are still running.
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=run.seed, constant_liar=run.parallel > 1))

    def tell(trial: optuna.Trial, observation: eob.Observation) -> None:
        study.tell(trial, observation.merit)

    while True:
        trial = study.ask()
        # Optuna knows nothing of linear constraints, so it learns the value of a feasible point near its own.
        point = run.repair([suggest(trial, variable) for variable in run.task.variables])
        run.submit(point, then=partial(tell, trial))


if __name__ == "__main__":
    eob.serve(search, asks_ahead=True)
