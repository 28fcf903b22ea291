"""Generated performances, as tracks and as sound."""

import numpy as np

from akort_host.analysis import Track
from tests.sounds import above, held, in_a_room, save

USSAK = (0, 150, 294, 498, 702, 792, 996)


def performance(degrees=USSAK, tonic_hz=220.0, notes=120, seed=0, scatter_cents=3):
    """Half a second of each of many notes, ending on the tonic."""
    rng = np.random.default_rng(seed)
    cents = np.repeat([*rng.choice(degrees, notes), 0, 0], 50) + rng.normal(0, scatter_cents, 50 * (notes + 2))
    return track_of(above(tonic_hz, cents))


def track_of(hz):
    return Track(0.01, np.asarray(hz, dtype=float), np.ones(len(hz)), np.ones(len(hz)))


def recorded(path, degrees=USSAK, tonic_hz=220.0, seconds=0.6):
    """Each degree once, with a breath after it."""
    notes = [np.r_[held(above(tonic_hz, c), seconds, seed=i), np.zeros(4800)] for i, c in enumerate(degrees)]
    return save(path, in_a_room(*notes))
