"""Scoring a take in which the mic also heard talk, singing or other sounds that are not strokes."""

from collections.abc import Callable, Sequence

import numpy as np

from akort.dsp.rhythm.onsets import Onset
from akort.dsp.rhythm.scoring import Scored

# Real strokes leap by 20 to 60 dB, and nine syllables in ten by less than this. So does a soft tek in a noisy room,
# which is why a sound is doubted only once the take has one too many.
_SUDDEN_DB = 15.0


def score_sure_strokes(onsets: Sequence[Onset], score: Callable[[Sequence[Onset]], Scored]) -> tuple[Scored, bool]:
    """The score, and whether a fault in it may be blamed on the player.

    An extra sound that began too gently for a stroke shows that something else was sounding. Only the sudden ones
    count then, and what is wrong with those may still be its doing.
    """
    scored = score(onsets)
    is_extra = np.isin(scored.onsets_s, scored.extra_s)
    if any(extra and onset.leap_db < _SUDDEN_DB for onset, extra in zip(onsets, is_extra, strict=True)):
        return score([onset for onset in onsets if onset.leap_db >= _SUDDEN_DB]), False
    return scored, True
