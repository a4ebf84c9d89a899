"""Prints SciPy's answers to the fixed cases of ExpensiveOptBench.Reports.Tests/StatisticsTests.cs.

It also measures how often the percentile bootstrap covers a mean, for docs/scoring.md.
"""

import numpy as np
import numpy.typing as npt
import scipy
from scipy import stats

SMALL: dict[str, list[float]] = {
    "one sign": [1, 2, 3, 4, 5],
    "mixed": [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75],
    "zeros": [0, 0, 1.5, -2.5, 3.5, 4.5, 0, 5.5, 6.5, 7.5],
    "ties": [1, 1, -1, 2, 2, 2, -3, 4, 4, 5, 5, 5],
    "ties and zeros": [0, 2, 2, -2, 0, 3, 3, 1, -1, 4, 4, 0, 6],
    "all equal": [3, 3, 3, 3],
    "balanced": [1, -1, 2, -2],
    "tiny": [1e-18, 2e-18, -3e-18, 4e-18, 5e-18, 6e-18, 7e-18],
}


def positive_ranks(differences: npt.NDArray[np.float64]) -> float:
    return float(stats.rankdata(abs(differences))[differences > 0].sum())


def exact_p(differences: list[float]) -> float:
    """SciPy's exact `wilcoxon` ignores ties, so tied cases go through all sign patterns with `permutation_test`."""
    non_zero = np.array([d for d in differences if d != 0])
    if len(set(abs(non_zero))) == len(non_zero):
        return float(stats.wilcoxon(non_zero, method="exact").pvalue)
    return float(stats.permutation_test((non_zero,), positive_ranks, permutation_type="samples", n_resamples=np.inf).pvalue)


def coverage(repeats: int, studies: int = 10_000) -> float:
    """How often the 95% interval from normal samples holds their true mean."""
    random = np.random.default_rng(1)
    weights = random.multinomial(repeats, np.full(repeats, 1 / repeats), size=4_000) / repeats
    intervals = (np.quantile(weights @ random.normal(size=repeats), [0.025, 0.975]) for _ in range(studies))
    return sum(bool(low < 0 < high) for low, high in intervals) / studies


def main() -> None:
    print("SciPy", scipy.__version__)
    for name, differences in SMALL.items():
        print("wilcoxon", name, stats.wilcoxon(differences, method="approx").statistic, exact_p(differences))
    for count, modulus, shift in [(50, 101, 40.25), (51, 101, 40.25), (80, 11, 4), (400, 23, 10)]:
        sample = [i * 37 % modulus - shift for i in range(count)]
        result = stats.wilcoxon(sample, method="exact" if count <= 50 else "approx")
        print("wilcoxon", count, modulus, shift, result.statistic, result.pvalue)
    print("ranks", stats.rankdata([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5]))
    skewed = [(i * 37 % 101) ** 2 / 100 for i in range(20)]
    bootstrap = stats.bootstrap((skewed,), np.mean, n_resamples=1_000_000, method="percentile", random_state=1)
    print("bootstrap", bootstrap.confidence_interval)
    print("coverage", {repeats: coverage(repeats) for repeats in (5, 10, 20)})


if __name__ == "__main__":
    main()
