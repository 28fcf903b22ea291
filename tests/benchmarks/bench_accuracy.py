"""The live engine's error and delay."""

import numpy as np
import soundfile
from scipy.signal import resample_poly

from tests.dsp.test_engine_faults import share_following_talk
from tests.sounds import DATA, RATE, cents, held, in_a_room, labels, readings, real_note, string, times


def errors(make, hz, after_s, lead_s=0.2):
    sound = make(hz)
    t, shown = readings(in_a_room(sound, rms=sound.std() / 10**1.5, lead_s=lead_s))
    return t[t > lead_s + after_s] - lead_s, np.nan_to_num(np.abs(cents(shown, hz)), nan=9999)[t > lead_s + after_s]


def measure(_):
    rng, pitches_hz = np.random.default_rng(0), np.geomspace(50, 2000, 60)

    def pluck(hz):
        return string(hz, 1.2, stiffness=rng.uniform(2e-5, 3e-4), seed=rng.integers(999))

    for name, make, after_s in (("steady tone", lambda hz: held(hz, 1.5), 0.6), ("stiff string", pluck, 0.3)):
        worst = np.percentile(np.concatenate([errors(make, hz, after_s)[1] for hz in pitches_hz]), 95)
        yield f"generated {name}, 30 dB above noise: {worst:.3f} cent, 95th percentile"
    runs = [errors(pluck, hz, 0, rng.uniform(0.2, 0.22)) for hz in np.geomspace(110, 1320, 60)]
    settled_ms = [1000 * t[np.flatnonzero(error > 1)[-1] + 1] for t, error in runs]
    yield f"within 1 cent, 110 to 1320 Hz: median {np.median(settled_ms):.0f} ms, worst {max(settled_ms):.0f}"
    t, shown = readings(held(294, 2, bend=20 * times(2)))
    yield f"behind a turning peg: {1000 * np.median((t - cents(shown, 294) / 20)[t > 0.5]):.0f} ms"
    if DATA.is_dir():
        right = []
        for note in labels("notes"):
            t, shown = readings(*real_note(note["path"], 0.45))
            right += list(np.abs(cents(shown[t > 0.15], float(note["nominal_hz"]))) < 70)
        yield f"real notes, right note and octave from 0.15 to 0.45 s: {np.mean(right):.1%}"
        talk, rate = soundfile.read(DATA / "noise/speech.wav")
        talk = resample_poly(0.2 * talk / np.abs(talk).max(), RATE, rate)
        yield f"loud real talk after a note, shown: {share_following_talk(talk, 330):.1%} of the time"
