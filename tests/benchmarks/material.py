"""Generated music to measure on."""

import time

import numpy as np

from tests.sounds import above, noise, string


def melody(seconds, rate=48_000):
    """Plucks on 17 pitches, two or three a second, in a little noise."""
    rng = np.random.default_rng(0)
    notes = [string(above(147, 141 * step), 0.7, rate=rate, seed=step) for step in range(17)]
    parts = [notes[rng.integers(17)][: int(rate * rng.uniform(0.25, 0.7))] for _ in range(4 * round(seconds))]
    return (np.concatenate(parts)[: round(seconds * rate)] + noise(seconds, 1e-3, rate=rate)).astype(np.float32)


def best_time_s(work, runs=3):
    times_s = []
    for _ in range(runs):
        began_s = time.perf_counter()
        work()
        times_s.append(time.perf_counter() - began_s)
    return min(times_s)
