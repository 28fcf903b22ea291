"""From a master's recording of an usul to a pack that the box can teach from."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats, faded
from akort.dsp.resample import resample
from akort.dsp.rhythm.hands import StrokeSounds
from akort.dsp.rhythm.onsets import STROKE_RATE_HZ, Onset, find_onsets
from akort.dsp.rhythm.scoring import quarter_note_s
from akort.errors import AkortError
from akort.files.names import printable
from akort.packs import Clip, Frame, Pack
from akort.packs.model import LONGEST_RHYTHM_S, MOST_RHYTHM_STROKES, Rhythm
from akort.ui.plurals import counted
from akort_host.tracking.recording import read_spans

_MARGIN_S = (0.1, 0.35)
_RING_S = 0.25


def make_rhythm_pack(
    source: str | os.PathLike[str],
    *,
    start_s: float = 0.0,
    end_s: float | None = None,
    strokes_s: Sequence[float] | None = None,
) -> Pack:
    """Find the strokes and the tempo in up to a minute of solo drumming, or take the times that are given.

    The pack's one frame is the ring of the deepest stroke, to tune a drum to.
    """
    path = Path(source)
    until_s = min(end_s or np.inf, start_s + LONGEST_RHYTHM_S + 1)
    (samples,), rate_hz = read_spans(path, [(start_s, until_s)])
    if len(samples) > LONGEST_RHYTHM_S * rate_hz:
        raise AkortError(f"{path} is longer than {LONGEST_RHYTHM_S:g} s. Choose a few cycles with --start and --end.")
    times_s = find_strokes_s(samples, rate_hz) if strokes_s is None else tuple(t - start_s for t in strokes_s)
    rhythm, ring = rhythm_of(samples, rate_hz, times_s, str(path))
    return Pack(name=printable(path.stem), source=printable(path.name), rhythm=rhythm, frames=(ring,))


def find_strokes_s(samples: Floats, rate_hz: int) -> tuple[float, ...]:
    return tuple(onset.time_s for onset in find_onsets([samples], rate_hz))


def rhythm_of(samples: Floats, rate_hz: int, strokes_s: Sequence[float], name: str) -> tuple[Rhythm, Frame]:
    """The lesson, and the ring of its deepest stroke."""
    times_s = np.unique(np.round([t for t in strokes_s if 0 <= t < len(samples) / rate_hz - 0.001], 3))
    if not 3 <= len(times_s) <= MOST_RHYTHM_STROKES:
        found = counted(len(times_s), "stroke|strokes")
        raise AkortError(f"Found {found} in {name}, and 3 to {MOST_RHYTHM_STROKES} are needed. Use a drum alone.")

    first_s = max(0.0, times_s[0] - _MARGIN_S[0])
    excerpt = samples[round(first_s * rate_hz) : round((times_s[-1] + _MARGIN_S[1]) * rate_hz)]
    rhythm = Rhythm(
        tempo=round(60 / quarter_note_s(times_s), 1),
        strokes_s=tuple(np.round(times_s - first_s, 4).tolist()),
        lows=_lows(find_onsets([samples], rate_hz), times_s),
        clip=Clip.encode(faded(resample(excerpt, rate_hz, STROKE_RATE_HZ), 24), STROKE_RATE_HZ, LONGEST_RHYTHM_S),
    )
    return rhythm, Frame(name="Düm", hz=_deepest_ring_hz(samples, rate_hz, times_s))


def _lows(onsets: list[Onset], times_s: Floats) -> tuple[bool, ...]:
    """Which strokes are düms, if their colours fall into two clear groups; otherwise nothing."""
    if len(onsets) < 4:
        return ()
    heard_s = np.array([onset.time_s for onset in onsets])
    colours = np.array([onsets[np.abs(heard_s - time_s).argmin()].colour for time_s in times_s])
    depth = colours[:, :2].sum(axis=1) - colours[:, 3:].mean(axis=1)
    ordered = np.sort(depth)
    low = depth > ordered[np.diff(ordered).argmax()]
    return tuple(low.tolist()) if low.any() and StrokeSounds(colours[low], colours[~low]).distinct else ()


def _deepest_ring_hz(samples: Floats, rate_hz: int, times_s: Floats) -> float:
    count, hz = round(_RING_S * rate_hz), np.fft.rfftfreq(4 * rate_hz, 1 / rate_hz)
    peaks_hz = []
    for time_s in times_s[:24]:
        ring = samples[round(time_s * rate_hz) :][:count]
        peaks_hz.append(
            hz[np.argmax(np.abs(np.fft.rfft(ring * np.hanning(len(ring)), 4 * rate_hz)) * ((hz > 45) & (hz < 2000)))]
        )
    return max(45.0, float(np.percentile(peaks_hz, 15, method="lower")))
