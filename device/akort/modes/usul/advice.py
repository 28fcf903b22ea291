"""One sentence on what to work on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from akort.dsp.rhythm.scoring import Scored

_CLEAR_TEMPO_CHANGE = 0.05
_GOOD_SCORE = 90
_MOSTLY = 0.85  # more than playing every stroke as a tek gets wrong


class Advice(NamedTuple):
    key: str
    place: int | None = None
    """Which stroke of the cycle it is about."""

    @property
    def has_score(self) -> bool:
        """Whether the take's score says anything about the player."""
        return self.key not in ("silent", "hopeless", "drowned", "interrupted", "other_sounds")


def advise(scored: Scored, places: Sequence[int], *, lag_forgiven: bool = False, is_quiet: bool = True) -> Advice:
    """The gravest fault comes first: the pattern, then the sounds, the tempo, and the placing of one stroke.

    `lag_forgiven` says that the whole take was off the beat, which may have been the devices' doing.
    `is_quiet` says that nothing but strokes was heard, so that a fault in the pattern is the player's.
    """
    if not (is_quiet or scored.follows_pattern):
        return Advice("other_sounds")
    if not len(scored.onsets_s):
        return Advice("silent")
    if scored.hopeless:
        return Advice("hopeless")
    cycle_places, errors_s = np.array(places), scored.errors_s
    if scored.missed and scored.missed >= len(scored.extra_s):
        return Advice("missed", int(np.bincount(cycle_places[np.isnan(errors_s)]).argmax()))
    if len(scored.extra_s):
        follows = np.maximum(np.searchsorted(scored.due_s, scored.extra_s) - 1, 0)
        return Advice("extra", int(np.bincount(cycle_places[follows]).argmax()))
    if len(scored.wrong_sounds) > _MOSTLY * scored.sounds_judged:
        return Advice("swapped")
    if scored.wrong_sounds:
        return Advice("wrong_sound", int(np.bincount(cycle_places[list(scored.wrong_sounds)]).argmax()))
    if lag_forgiven:
        return Advice("delay_unknown")
    if abs(scored.tempo_change) > _CLEAR_TEMPO_CHANGE:
        return Advice("rushing" if scored.tempo_change > 0 else "dragging")
    if abs(lean_s := float(np.median(errors_s))) > scored.noticed_s:
        return Advice("behind" if lean_s > 0 else "ahead")
    leans_s = np.bincount(cycle_places, errors_s) / np.maximum(np.bincount(cycle_places), 1)
    if abs(leans_s[worst := int(np.abs(leans_s).argmax())]) > scored.noticed_s:
        return Advice("late" if leans_s[worst] > 0 else "early", worst)
    if scored.score < _GOOD_SCORE:
        return Advice("uneven")
    return Advice("good" if scored.sounds_judged else "well_timed")
