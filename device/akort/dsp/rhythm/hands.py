"""Telling a player's düm from their tek: from a few examples of each, or from the take itself."""

from collections.abc import Sequence

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.onsets import Onset

_LEAST_APART_DB = 12.0  # two recordings of one real stroke differ by up to about this
_LEAST_APART_SPREADS = 4.0  # cutting one bell curve in two gives 2.7, and an even spread 3.5
_DEPTH_WEIGHTS = np.array([1 / 2, 1 / 2, -1 / 3, -1 / 3, -1 / 3, 0, 0])  # below 260 Hz, against from there to 2 kHz
_LEAST_DEEPER_DB = 8.0  # real claps differ by 6 dB, and a kudüm's two drums by 10
_AMPLE_STROKES = 10  # fewer fall into two groups by chance, so must lie further apart
_SHALLOWEST_DUM_DB = -8.0  # real düms are from 0 to 8 dB deep, and claps and most teks from -15 down
_HIDING_DB = 6.0  # a düm on top of another's ring reads up to this much shallower
_NO_RING_DB = 1.0  # taking away what still rang changed next to nothing
_DOUBTFUL_SHARE = 0.3  # of the way from one sound to the other, about its middle
_OWN_BASS_DB = 6.0  # a room's rumble wavers by less
_LEAST_TOLD_SHARE = 0.6  # with fewer strokes told, it would mislead to say that düm and tek were judged
_FEWEST_STROKES = 3  # two always fall into two groups


def sound_alike(colour: Floats, other: Floats) -> bool:
    return float(np.linalg.norm(colour - other)) <= _LEAST_APART_DB


class StrokeSounds:
    """A taught düm and tek."""

    def __init__(self, lows: Sequence[Floats], highs: Sequence[Floats]) -> None:
        self._low, self._high = np.mean(lows, axis=0), np.mean(highs, axis=0)
        self._apart_db = float(np.linalg.norm(self._low - self._high))
        axis = (self._low - self._high) / (self._apart_db + 1e-9)
        strays = np.concatenate((np.array(lows) - self._low, np.array(highs) - self._high)) @ axis
        self.distinct = self._apart_db > max(_LEAST_APART_DB, _LEAST_APART_SPREADS * float(strays.std()))
        """False if the two sound too much alike to be judged, as claps do."""

    def is_low(self, colour: Floats) -> bool | None:
        """None for a sound that is like neither, such as another drum's."""
        to_low, to_high = np.linalg.norm(colour - [self._low, self._high], axis=1).tolist()
        return to_low < to_high if min(to_low, to_high) < self._apart_db / 2 else None


def tell_strokes(onsets: Sequence[Onset], taught: StrokeSounds | None = None) -> list[bool | None]:
    """For each stroke, whether it is a düm, or None if that is doubtful. Empty if they cannot be told apart.

    The taught sounds decide if they are what was played.
    """
    if taught and taught.distinct and _enough(told := [taught.is_low(onset.colour) for onset in onsets]):
        return told
    return told if _enough(told := _by_depth(onsets)) else []


def _enough(told: list[bool | None]) -> bool:
    return sum(low is not None for low in told) >= _LEAST_TOLD_SHARE * len(told)


def _by_depth(onsets: Sequence[Onset]) -> list[bool | None]:
    """If the strokes fall into two clear groups, the deeper are the düms. What the usul asks for has no say."""
    if len(onsets) < _FEWEST_STROKES:
        return []
    depths_db = np.array([onset.colour for onset in onsets]) @ _DEPTH_WEIGHTS
    deep = depths_db > _best_cut(depths_db)
    # Bass that is not a stroke's own does not make it a düm, and a düm that still rings can hide the next one's.
    low = deep & [onset.bass_rise_db > _OWN_BASS_DB for onset in onsets]
    if 2 * low.sum() <= deep.sum() or (low_db := depths_db[low].mean()) < _SHALLOWEST_DUM_DB:
        return []
    whole_db = np.array([onset.whole_colour for onset in onsets]) @ _DEPTH_WEIGHTS
    high = ~deep & ((whole_db < low_db - _HIDING_DB) | (whole_db < depths_db + _NO_RING_DB))
    if not high.any():
        return []
    high_db = depths_db[high].mean()
    spread_db = np.r_[depths_db[low] - low_db, depths_db[high] - high_db].std()
    least_db = _LEAST_DEEPER_DB * max(1, np.sqrt(_AMPLE_STROKES / (low | high).sum()))
    if low_db - high_db < max(least_db, _LEAST_APART_SPREADS * spread_db):
        return []
    clear = np.abs(depths_db - (low_db + high_db) / 2) > _DOUBTFUL_SHARE / 2 * (low_db - high_db)
    return [bool(is_low) if sure else None for is_low, sure in zip(low, clear & (low | high), strict=True)]


def _best_cut(values: Floats) -> float:
    """The greatest of the lower group, of the two groups that leave the least variance within them."""
    ordered, below = np.sort(values), np.arange(1, len(values))
    sums = np.cumsum(ordered - ordered.mean())[:-1]
    return float(ordered[np.argmax(sums**2 / (below * (len(values) - below)))])
