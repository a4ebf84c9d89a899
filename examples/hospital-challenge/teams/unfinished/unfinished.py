"""A broken entry: it reads a file that its team forgot to send."""

import json
from pathlib import Path

import eob


def search(run: eob.Run) -> None:
    for point in json.loads(Path("tuned-points.json").read_text()):
        run.evaluate(point)


if __name__ == "__main__":
    eob.serve(search)
