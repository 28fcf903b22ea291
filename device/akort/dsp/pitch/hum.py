"""Telling mains hum by its frequencies."""

import math
from collections.abc import Sequence

import numpy as np

from akort.dsp.pitch.line import Line

_MAINS_HZ = (50.0, 60.0)
HIGHEST_HUM_ROW_HZ = 2.2 * max(_MAINS_HZ)
"""No whole row of partials that starts higher is hum, however roughly it was measured."""
_MAINS_CENTS = 5.0  # the grid wanders by less
_HUM_HARMONICS = 9  # any one of them may be all that a mic picks up


def mains_reach_cents(error_cents: float) -> float:
    return _MAINS_CENTS + 3 * error_cents


def _is_on_mains(pitches_hz: Sequence[float], reach_cents: float, highest: int) -> bool:
    """Whether they all lie on harmonics of one mains frequency, up to the `highest`."""
    reach = reach_cents * math.log(2) / 1200
    for mains_hz in _MAINS_HZ:
        for hz in pitches_hz:
            if abs(hz / mains_hz / min(max(round(hz / mains_hz), 1), highest) - 1) > reach:
                break
        else:
            return True
    return False


def is_hum_pitch(hz: float, line: Line, reach_cents: float) -> bool:
    """A whole row of partials may be hum at the mains' frequency or twice it, and a lone one at any harmonic."""
    return _is_on_mains([hz], reach_cents, 2 if line.is_rich else _HUM_HARMONICS)


def is_only_hum(line: Line) -> bool:
    """Whether all that was found of a note's partials might be hum."""
    if line.hz * line.partial_count > (_HUM_HARMONICS + 1) * max(_MAINS_HZ):
        return False
    found_hz = line.partials_hz[np.isfinite(line.offsets_cents)].tolist()
    return _is_on_mains(found_hz, mains_reach_cents(line.error_cents), _HUM_HARMONICS)
