"""Checks the start point, and recommends it."""

import eob


def search(run: eob.Run) -> None:
    run.recommendation = run.evaluate(run.task.start).point


if __name__ == "__main__":
    eob.serve(search)
