"""Knowing the box's strokes from a player's by a mark that no drum can make.

Every other stroke of each voice is played upside down, which sounds the same. A skin is always pushed the same
way, so two strokes that are mirror images came from the speaker, whatever the room, the level and the delay.
"""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.drums import Hit
from akort.dsp.rhythm.echo import CLOCK_DRIFT, whitened_correlation

_LEAD_S, _COMPARED_S = 0.02, 0.1  # a stroke's attack and the first reflections
_ROUNDING_S = 0.0001  # a couple of samples
_SAME_STROKE_S = 0.03
_MIRRORED = 0.4  # pairs of real strokes reached 0.32, and none was asked to come at the exact interval
_MOST_PAIRS = 200  # keeps a long take's verdict prompt


def alternated(hits: Iterable[Hit]) -> tuple[Hit, ...]:
    seen: Counter[str] = Counter()
    marked = []
    for hit in hits:
        marked.append(hit._replace(gain=hit.gain * (-1) ** seen[hit.voice]))
        seen[hit.voice] += 1
    return tuple(marked)


def has_mirror_images(sound: Floats, rate_hz: float, strokes_s: Floats, hits: Iterable[Hit]) -> bool:
    """Whether some of the strokes that were found in the sound are the box's, which played these hits."""
    apart_s = strokes_s - strokes_s[:, None]
    pairs_s = [
        (float(strokes_s[first]), gap_s)
        for gap_s in _mirror_gaps_s(hits)
        for first in np.flatnonzero((np.abs(apart_s - gap_s) < _SAME_STROKE_S).any(axis=1))
    ]
    spread = pairs_s[:: len(pairs_s) // _MOST_PAIRS + 1]
    return any(_mirror_likeness(sound, rate_hz, start_s, gap_s) > _MIRRORED for start_s, gap_s in spread)


def _mirror_gaps_s(hits: Iterable[Hit]) -> list[float]:
    """The intervals from a hit to the next of its voice."""
    last_s: dict[str, float] = {}
    gaps_s = set()
    for hit in hits:
        if hit.voice in last_s:
            gaps_s.add(round(hit.time_s - last_s[hit.voice], 5))
        last_s[hit.voice] = hit.time_s
    return sorted(gaps_s)


def _mirror_likeness(sound: Floats, rate_hz: float, start_s: float, gap_s: float) -> float:
    """1 if what comes `gap_s` later is the stroke upside down; 0 or less if it is another stroke, or the same."""
    count, drift = round(_COMPARED_S * rate_hz), round((CLOCK_DRIFT * gap_s + _ROUNDING_S) * rate_hz)
    starts = (max(round((t_s - _LEAD_S) * rate_hz), 0) for t_s in (start_s, start_s + gap_s))
    first, second = (sound[start : start + count] for start in starts)
    if len(second) < count:
        return 0.0
    fade = np.minimum(np.hanning(count) * 8, 1)
    correlation = whitened_correlation(second * fade, first * fade, rate_hz)
    peak = int(np.abs(correlation).argmax())
    return -float(correlation[peak]) if min(peak, len(correlation) - peak) <= drift else 0.0
