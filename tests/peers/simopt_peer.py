"""Simulates points of the operations suite with SimOpt itself, which this Python must be able to import.

For each line "problem,x,n" of its input it prints "problem,x,n,mean,sd,seconds". The values of x are separated by spaces, and
the seconds are the CPU time of SimOpt's own Problem.simulate for all n replications. An argument, such as
'{"demand_mean": 60}', replaces factors of the model.
"""

import importlib
import json
import statistics
import sys
import time

from mrg32k3a.mrg32k3a import MRG32k3a
from simopt.base import Solution

CLASSES = {
    "activity-network": ("san", "SANLongestPath"),
    "continuous-inventory": ("sscont", "SSContMinCost"),
    "newsvendor": ("cntnv", "CntNVMaxProfit"),
    "gamma-likelihood": ("paramesti", "ParamEstiMaxLogLik"),
    "dynamic-newsvendor": ("dynamnews", "DynamNewsMaxProfit"),
    "iron-ore": ("ironore", "IronOreMaxRevCnt"),
    "ambulance-bases": ("ambulance", "AmbulanceMinAvgResponse"),
    "message-routing": ("network", "NetworkMinTotalCost"),
}


def simulate(name: str, x: list[float], replications: int, stream: int, factors: object) -> tuple[list[float], float]:
    module, problem_class = CLASSES[name]
    problem = getattr(importlib.import_module(f"simopt.models.{module}"), problem_class)(model_fixed_factors=factors)
    total = sum(x) if name == "message-routing" else 1
    solution = Solution(tuple(value / total for value in x), problem)
    solution.attach_rngs([MRG32k3a(s_ss_sss_index=[stream, source, 0]) for source in range(problem.model.n_rngs)], copy=False)
    began = time.process_time()
    while solution.n_reps < replications:
        try:
            problem.simulate(solution, replications - solution.n_reps)
        except OverflowError:
            # PARAMESTI takes the gamma function before its logarithm, which overflows in rare replications where x1 is large.
            print(f"{name}: SimOpt overflowed at {x}, so one replication is drawn again.", file=sys.stderr)
            for rng in solution.rng_list:
                rng.advance_subsubstream()
    seconds = time.process_time() - began
    return [float(objectives[0]) for objectives in solution.objectives], seconds


def main() -> None:
    factors = json.loads(sys.argv[1]) if sys.argv[1:] else {}
    for stream, line in enumerate(sys.stdin):
        name, x, count = line.strip().split(",")
        values, seconds = simulate(name, [float(value) for value in x.split()], int(count), stream, factors)
        print(f"{name},{x},{count},{statistics.fmean(values):.10g},{statistics.stdev(values):.6g},{seconds:.6g}", flush=True)


if __name__ == "__main__":
    main()
