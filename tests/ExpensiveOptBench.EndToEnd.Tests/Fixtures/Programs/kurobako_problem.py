"""A problem for kurobako's protocol, whose last parameter chooses how it behaves."""

import json
import sys


def send(name, **fields):
    print(json.dumps({"type": name, **fields}))


def variable(name, kind, distribution="UNIFORM", **span):
    return {"name": name, "range": {"type": kind, **span}, "distribution": distribution, "constraint": None}


moods = ["well", "refuses", "empty", "nan", "dies"]
params = [
    variable("x", "CONTINUOUS", "LOG_UNIFORM", low=0.5, high=10),
    variable("y", "DISCRETE", low=-3, high=3),
    variable("mood", "CATEGORICAL", choices=moods),
]
values = [variable(name, "CONTINUOUS") for name in ["loss", "step", "seed"]]
spec = {"name": "square", "attrs": {}, "params_domain": params, "values_domain": values, "steps": json.loads(sys.argv[1])}
send("PROBLEM_SPEC_CAST", spec=spec)

seeds, evaluators = {}, {}
for call in map(json.loads, sys.stdin):
    if call["type"] == "CREATE_PROBLEM_CAST":
        assert not seeds and not evaluators
        seeds[call["problem_id"]] = call["random_seed"]
    elif call["type"] == "DROP_PROBLEM_CAST":
        del seeds[call["problem_id"]]
    elif call["type"] == "DROP_EVALUATOR_CAST":
        del evaluators[call["evaluator_id"]]
    elif call["type"] == "CREATE_EVALUATOR_CALL":
        x, y, mood = call["params"]
        if moods[mood] == "refuses":
            send("ERROR_REPLY", kind="UNEVALUABLE_PARAMS")
        else:
            evaluators[call["evaluator_id"]] = (x * x + y, moods[mood], seeds[call["problem_id"]])
            send("CREATE_EVALUATOR_REPLY")
    else:
        loss, mood, seed = evaluators[call["evaluator_id"]]
        if mood == "dies":
            sys.exit("out of luck")
        result = [] if mood == "empty" else [float("nan") if mood == "nan" else loss, call["next_step"], seed]
        send("EVALUATE_REPLY", current_step=call["next_step"], values=result)
