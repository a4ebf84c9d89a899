"""ExpensiveOptBench from Python. To enter an optimiser in a study:

    import eob

    def search(run: eob.Run) -> None:
        while True:
            run.evaluate(run.sample())

    eob.serve(search)

The tool puts this package on the path of the programs that it starts. It needs Python 3.9 and nothing else.
"""

from ._channel import RunOver
from ._client import Outcome, Problem
from ._errors import InputError, SimulationError
from ._problem import serve_problem
from ._results import Results, load_results
from ._run import Observation, Request, Run, serve
from ._task import Fidelity, LinearConstraint, PlanningModel, Point, StochasticConstraint, Task, Threshold, Variable
from ._wire import PROTOCOL

__all__ = [
    "PROTOCOL",
    "Fidelity",
    "InputError",
    "LinearConstraint",
    "Observation",
    "Outcome",
    "PlanningModel",
    "Point",
    "Problem",
    "Request",
    "Results",
    "Run",
    "RunOver",
    "SimulationError",
    "StochasticConstraint",
    "Task",
    "Threshold",
    "Variable",
    "load_results",
    "serve",
    "serve_problem",
]
