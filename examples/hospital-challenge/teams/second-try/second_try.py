"""Random steps in a few variables at a time, from the best of some random points."""

import random

import eob

STEP = 0.3
SHARE_MOVED = 0.2


def search(run: eob.Run) -> None:
    rng = random.Random(run.seed)
    opening = [run.evaluate(point) for point in run.samples(max(1, int(run.remaining / 4)))]
    best = min(opening, key=lambda one: one.merit)
    while True:
        run.recommendation = best.point
        moved = [unit + rng.gauss(0, STEP) if rng.random() < SHARE_MOVED else unit for unit in run.to_unit(best.point)]
        best = min(best, run.evaluate(run.from_unit(moved)), key=lambda one: one.merit)


if __name__ == "__main__":
    eob.serve(search)
