"""A random solver for kurobako's protocol, as strict about its input as kurobako-py and as careless with discrete ranges."""

import json
import math
import random
import sys

mode = sys.argv[1]
capabilities = ["UNIFORM_CONTINUOUS", "UNIFORM_DISCRETE", "LOG_UNIFORM_CONTINUOUS", "LOG_UNIFORM_DISCRETE", "CATEGORICAL"]


def send(name, **fields):
    print("thinking...", end="")
    print(json.dumps({"type": name, **fields}))


def draw(variable):
    span = variable["range"]
    low, high = (0, len(span["choices"])) if span["type"] == "CATEGORICAL" else (span["low"], span["high"])
    assert low < high
    if variable["distribution"] == "LOG_UNIFORM":
        return math.exp(chance.uniform(math.log(low), math.log(high)))
    return high + 1 if mode == "outside" else chance.uniform(low, high)


send("SOLVER_SPEC_CAST", spec={"name": "random", "attrs": {}, "capabilities": capabilities[: 1 if mode == "narrow" else None]})
with open("told.txt", "w") as told:
    for call in map(json.loads, sys.stdin):
        if call["type"] == "CREATE_SOLVER_CAST":
            problem, chance = call["problem"], random.Random(call["random_seed"])
            assert {"name", "attrs", "params_domain", "values_domain", "steps", "reference_point"} <= problem.keys()
        elif call["type"] == "ASK_CALL" and mode == "error":
            send("ERROR_REPLY", kind="BUG", message="no idea")
        elif call["type"] == "ASK_CALL":
            number = call["next_trial_id"]
            step = [1, None, problem["steps"]][number % 3] if mode == "halving" else problem["steps"]
            step = 0 if mode == "warm" and number < 3 else step
            trial = {"id": number, "params": [draw(variable) for variable in problem["params_domain"]], "next_step": step}
            send("ASK_REPLY", trial=trial, next_trial_id=number + 1)
        else:
            print(json.dumps(call["trial"]), file=told, flush=True)
            send("TELL_REPLY")
