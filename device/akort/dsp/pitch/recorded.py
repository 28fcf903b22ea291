"""The engine's measure of a note in a recording, whose place and rough pitch are already known."""

import math

import numpy as np

from akort.dsp.arrays import Floats, History
from akort.dsp.pitch.background import sound_before
from akort.dsp.pitch.line import fit_line
from akort.dsp.pitch.measurement import Measurement
from akort.dsp.pitch.onsets import NoteOnsets
from akort.dsp.pitch.peaks import RATE_HZ, find_peaks
from akort.dsp.pitch.plucks import PLUCK_S, HeardOnset, Pluck, judge_pluck
from akort.dsp.resample import Decimator


def recorded_pluck(samples: Floats, rate_hz: float, near_hz: float, span_s: tuple[float, float]) -> Pluck | None:
    """The last pluck of that note that begins within `span_s`. Other notes may be louder."""
    decimator = Decimator(rate_hz, RATE_HZ)
    detector, count = NoteOnsets(decimator.rate_hz), round(PLUCK_S * decimator.rate_hz)
    samples, rate_hz = decimator.process(samples.astype(float)), decimator.rate_hz
    history, onsets = History(2 * len(samples) + count), []
    for end in range(detector.step, len(samples) + 1, detector.step):
        history.extend(samples[end - detector.step : end])
        if detector.update(history, 0) and span_s[0] < end / rate_hz < span_s[1]:
            onsets.append(end - detector.step // 2)
    if not onsets or (at := onsets[-1]) + count > history.total:
        return None
    attack = detector.attack((history.total - at) / rate_hz)._replace(room_db=-math.inf)
    before = sound_before(history, at, rate_hz)
    onset = HeardOnset(at / rate_hz, before, attack, samples[at : at + count], rate_hz, may_be_apart=False)
    return judge_pluck(onset, np.array([near_hz]), near_hz)


def recorded_line(samples: Floats, rate_hz: float, near_hz: float) -> Measurement | None:
    """From the middle of a note, however it began."""
    decimator = Decimator(rate_hz, RATE_HZ)
    spare = max(len(samples) - round(PLUCK_S * rate_hz), 0) // 2
    line = fit_line(
        find_peaks(decimator.process(samples[spare : len(samples) - spare].astype(float)), decimator.rate_hz), near_hz
    )
    return Measurement(line.hz, line.error_cents) if line else None
