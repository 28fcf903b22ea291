"""A whole kanun tuned by the screen, with real notes; and what other people's playing leaves on its map."""

import tempfile
from pathlib import Path

import numpy as np

from tests.journeys.kanun_player import hicaz_kanun, marks_while_pausing, tune_by_the_map
from tests.sounds import DATA

_SEEDS, _PERFORMANCES = range(100, 106), range(18)


def measure(_):
    if not DATA.is_dir():
        yield "needs the real notes"
        return
    with tempfile.TemporaryDirectory() as folder:

        def kanun():
            return hicaz_kanun(Path(tempfile.mkdtemp(dir=folder)))

        for others_db in (None, -12, -6):
            plucks, errors, strays = zip(*(tune_by_the_map(kanun(), seed, others_db) for seed in _SEEDS), strict=True)
            yield (
                f"others at {others_db} dB: {min(plucks)} to {max(plucks)} plucks, worst course "
                f"{np.abs(errors).max():.1f} cents, {sum(map(len, strays))} marked before their turn"
            )
        for others_db in (-12, -6):
            marked = [marks_while_pausing(kanun(), seed, others_db)[0] for seed in _PERFORMANCES]
            strays, own = sum(len(each - {12}) for each in marked), sum(12 in each for each in marked)
            yield f"one pluck and a pause, others at {others_db} dB: {own} of 18 marked, and {strays} other courses"
