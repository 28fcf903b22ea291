"""Music to measure on, and what several benchmarks measure with."""

import time

import numpy as np
import soundfile
from scipy.signal import resample_poly

from tests.sounds import DATA, above, labels, noise, string


def melody(seconds, rate=48_000):
    """Plucks on 17 pitches, two or three a second, in a little noise."""
    rng = np.random.default_rng(0)
    notes = [string(above(147, 141 * step), 0.7, rate=rate, seed=step) for step in range(17)]
    parts = [notes[rng.integers(17)][: int(rate * rng.uniform(0.25, 0.7))] for _ in range(4 * round(seconds))]
    return (np.concatenate(parts)[: round(seconds * rate)] + noise(seconds, 1e-3, rate=rate)).astype(np.float32)


def mono_record(path, rate):
    samples, own_rate = soundfile.read(path, always_2d=True)
    return resample_poly(samples.mean(axis=1), rate, own_rate).astype(np.float32)


def music(seconds, rate):
    """A real performance, repeated; or, without the recordings, a generated melody."""
    if not DATA.is_dir():
        return melody(seconds, rate)
    return 0.7 * np.resize(mono_record(labels("records")[1]["path"], rate), seconds * rate)


def melodia(samples, hop=128):
    """Times and Hz by Essentia's Melodia, from 44.1 kHz, over Akort's range and otherwise as it comes."""
    import essentia.standard as essentia

    tracker = essentia.PredominantPitchMelodia(hopSize=hop, minFrequency=50, maxFrequency=2000)
    hz = tracker(essentia.EqualLoudness()(samples.astype(np.float32)))[0]
    return np.arange(len(hz)) * hop / 44_100, hz


def best_time_s(work, runs=3):
    times_s = []
    for _ in range(runs):
        began_s = time.perf_counter()
        work()
        times_s.append(time.perf_counter() - began_s)
    return min(times_s)
