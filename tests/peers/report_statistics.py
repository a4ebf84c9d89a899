"""Statistics by SciPy, which shares no code with the reports.

Without arguments it prints the answers to the fixed cases of ExpensiveOptBench.Reports.Tests/StatisticsTests.cs. Given a JSON
report of one problem, it prints each entrant's spread, and paired tests of the best observed and of the assessed values.
"""

import itertools
import json
import sys
from pathlib import Path

import numpy as np
import scipy
from scipy import stats

SYMMETRIC: list[list[float]] = [[1, 2, 3, 4, 5], [-3, 1, 2, 4, 5, 9], [2, 7], [40, 41, 42, 43, 44, 45, 46, 47, 48, 49]]
SKEWED: list[float] = [0, 83, 85, 86, 87, 88, 90, 92, 95, 96]


def fixed_cases() -> None:
    print("SciPy", scipy.__version__)
    for sample in SYMMETRIC:
        interval = stats.t.interval(0.95, len(sample) - 1, np.mean(sample), stats.sem(sample))
        print("t", sample, stats.ttest_1samp(sample, 0).pvalue, interval)
    size, t = len(SKEWED), stats.t.ppf(0.975, len(SKEWED) - 1)
    shift = stats.skew(SKEWED, bias=False) * (2 * t**2 + 1) / (6 * size**0.5)
    print("skewed", np.mean(SKEWED) - (t - shift) * stats.sem(SKEWED), np.mean(SKEWED) + t * stats.sem(SKEWED))
    for freedom, level in [(1, 0.05), (4, 0.01), (9, 0.05 / 300), (1, 1e-8), (9999, 0.05)]:
        print("critical", freedom, level, stats.t.isf(level / 2, freedom))
    print("ranks", stats.rankdata([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5]))


def paired_tests(report: Path) -> None:
    runs = json.loads(report.read_text(encoding="utf-8"))["runs"]
    for measure in ("bestObserved", "value"):
        values: dict[str, list[float]] = {}
        for run in sorted(runs, key=lambda run: int(run["repeat"])):
            values.setdefault(run["optimiser"], []).append(run[measure])
        order = sorted(values, key=lambda label: float(np.mean(values[label])))
        for label in order:
            print(f"{measure}: {label} {np.mean(values[label]):.2f}, sd {np.std(values[label], ddof=1):.2f}")
        for first, second in itertools.combinations(order, 2):
            print(f"{measure}: {first} against {second}, p {stats.ttest_rel(values[first], values[second]).pvalue:.3g}")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        paired_tests(Path(sys.argv[1]))
    else:
        fixed_cases()
