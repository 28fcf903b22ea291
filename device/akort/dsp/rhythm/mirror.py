"""Knowing the box's strokes from a player's when the count-in has not shown that the mic hears them.

Every other stroke of each voice is played upside down, which sounds the same. A skin is always pushed the same
way, so two strokes that are mirror images came from the speaker, whatever the room, the level and the delay.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.drums import Drumming, Hit, stroke_sound
from akort.dsp.rhythm.echo import CLOCK_DRIFT, whitened_correlation
from akort.dsp.rhythm.onsets import Onset, usual_strength

_LEAD_S, _COMPARED_S = 0.02, 0.1  # a stroke's attack and the first reflections
_ROUNDING_S = 0.0001  # a couple of samples
_SAME_STROKE_S = 0.03  # an echo blurs a stroke's start by up to this
_LATEST_S = 1.0  # twice the delay that the count-in can find
_MIRRORED = 0.4  # pairs of real strokes reached 0.32, at whatever interval suited them best
_COPIED = 0.45  # real strokes reached 0.37 against the box's
_SOFT = 0.3  # of the usual stroke; a louder speaker is heard in the count-in, whatever is played over it
_MOST_PAIRS = 200  # keeps a long take's verdict prompt


def alternated(hits: Iterable[Hit]) -> tuple[Hit, ...]:
    seen: Counter[str] = Counter()
    marked = []
    for hit in hits:
        marked.append(hit._replace(gain=hit.gain * (-1) ** seen[hit.voice]))
        seen[hit.voice] += 1
    return tuple(marked)


def has_mirror_images(sound: Floats, rate_hz: float, onsets: Sequence[Onset], drumming: Drumming) -> bool:
    """Whether some of the strokes that were found in the sound are the box's, whose hits were `alternated`."""
    strokes_s = np.array([onset.time_s for onset in onsets])
    pairs_s = [
        (start_s, gap_s)
        for hit_s, gap_s in _mirror_gaps_s(drumming.hits)
        for start_s in strokes_s[(strokes_s > hit_s) & (strokes_s < hit_s + _LATEST_S)].tolist()
        if np.abs(strokes_s - start_s - gap_s).min() < _SAME_STROKE_S
    ]
    spread = pairs_s[:: len(pairs_s) // _MOST_PAIRS + 1]
    return any(_mirror_likeness(sound, rate_hz, start_s, gap_s) > _MIRRORED for start_s, gap_s in spread)


def has_faint_copy(sound: Floats, rate_hz: float, onsets: Sequence[Onset], drumming: Drumming) -> bool:
    """Whether a stroke far softer than the rest is one of the box's, heard through a gap in the playing."""
    usual = usual_strength(onsets)
    soft = [onset for onset in onsets if onset.strength < _SOFT * usual][:_MOST_PAIRS]
    voices = {hit.voice for hit in drumming.hits}
    own = [_stroke_at(stroke_sound(drumming.kit, voice, round(rate_hz)), rate_hz, 0) for voice in voices]
    heard = (_stroke_at(sound, rate_hz, onset.time_s) for onset in soft)
    return any(np.abs(whitened_correlation(each, copy, rate_hz)).max() > _COPIED for each in heard for copy in own)


def _mirror_gaps_s(hits: Iterable[Hit]) -> Iterator[tuple[float, float]]:
    """Each hit's time, and the interval to the next of its voice."""
    last_s: dict[str, float] = {}
    for hit in hits:
        if hit.voice in last_s:
            yield last_s[hit.voice], hit.time_s - last_s[hit.voice]
        last_s[hit.voice] = hit.time_s


def _mirror_likeness(sound: Floats, rate_hz: float, start_s: float, gap_s: float) -> float:
    """1 if what comes `gap_s` later is the stroke upside down; 0 or less if it is another stroke, or the same."""
    later, earlier = (_stroke_at(sound, rate_hz, time_s) for time_s in (start_s + gap_s, start_s))
    correlation = whitened_correlation(later, earlier, rate_hz)
    peak = int(np.abs(correlation).argmax())
    on_the_dot = min(peak, len(correlation) - peak) <= (CLOCK_DRIFT * gap_s + _ROUNDING_S) * rate_hz
    return -float(correlation[peak]) if on_the_dot else 0.0


def _stroke_at(sound: Floats, rate_hz: float, time_s: float) -> Floats:
    """Faded at both ends, since two cuts would be alike."""
    count, start = round(_COMPARED_S * rate_hz), round((time_s - _LEAD_S) * rate_hz)
    part = np.pad(sound[max(start, 0) : max(start + count, 0)], (max(-start, 0), count))[:count]
    faded: Floats = part * np.minimum(8 * np.hanning(count), 1)
    return faded
