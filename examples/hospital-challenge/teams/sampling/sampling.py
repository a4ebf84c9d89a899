"""Random points, then more replications of the best few, so that a lucky value is not taken for a good one."""

import eob

FINALISTS = 4


def search(run: eob.Run) -> None:
    seen = [run.evaluate(point) for point in run.samples(max(1, int(0.8 * run.remaining)))]
    finalists = sorted(seen, key=lambda one: one.merit)[:FINALISTS]
    totals = [one.merit for one in finalists]
    while True:
        run.recommendation = finalists[totals.index(min(totals))].point
        totals = [total + run.evaluate(one.point).merit for total, one in zip(totals, finalists)]


if __name__ == "__main__":
    eob.serve(search)
