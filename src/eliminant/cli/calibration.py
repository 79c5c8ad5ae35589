"""Fits the weights in `costs` to a run: python -m eliminant.cli.calibration auto-calibration"""

import sys
from collections import defaultdict
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from eliminant.algos.auto import costs
from eliminant.algos.auto.resultants import Pair
from eliminant.algos.auto.shape import Shape
from eliminant.model.elements import sparse
from eliminant.runner.experiment import stored_experiment
from eliminant.runner.instances import generate
from eliminant.stored.results import Run, open_run

SHORTEST = 3e-4
"""Shorter times are mostly overhead, and no choice depends on them."""


def fit(run: Run) -> dict[str, tuple[list[float], float]]:
    """For each method, the weights with the least squared error in log time, and the factor within which
    nine estimates in ten then lie."""
    experiment, equations = stored_experiment(run), defaultdict(list)
    for record in run.records:
        method = record["algorithm"]
        if method not in costs.WEIGHTS or record["status"] != "ok" or record["time"] < SHORTEST:
            continue
        problem = generate(experiment.registry.generators[record["generator"]], record, experiment.spec.seed, {})
        if record["task"] == "det":
            counts = costs.operations(method, Shape.of(sparse(problem.matrix), problem.ring))
        elif method == "flint" and problem.variable is not None:
            counts = Pair.of(problem.f, problem.g, problem.variable, problem.ring).flint_operations()
        else:
            continue
        equations[method].append(np.array(counts) / record["time"])
    return {method: _fitted(np.array(rows)) for method, rows in equations.items()}


def _fitted(shares: Any) -> tuple[list[float], float]:
    start = -np.log(np.median(shares, axis=0) * shares.shape[1])
    # The mild pull towards the start keeps a weight that the data barely constrains from drifting to zero.
    found = least_squares(lambda logs: [*np.log(shares @ np.exp(logs)), *(0.1 * (logs - start))], start)
    return np.exp(found.x).tolist(), float(np.exp(np.quantile(abs(found.fun[: len(shares)]), 0.9)))


if __name__ == "__main__":
    for name, (found, factor) in fit(open_run(sys.argv[1])).items():
        print(f'"{name}": ({", ".join(f"{weight:.2g}" for weight in found)}),  # nine in ten within {factor:.1f} times')
