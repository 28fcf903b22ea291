"""The trackers beside Melodia, aubio, Praat and pYIN: the same ten minutes, 50 to 2000 Hz, a hop of 10 ms, one core."""

import os
from functools import partial
from pathlib import Path

import aubio
import librosa
import numpy as np
import parselmouth
import soundfile

from akort_host.tracking.recording import Recording
from akort_host.tracking.trackers import TRACKER_NAMES, track_recording
from tests.benchmarks.material import best_time_s, melodia
from tests.players import SCENES, taksim
from tests.sounds import DATA, above, cents, noise, string, times

RATE, HOP, SECONDS = 44_100, 441, 600
SLOW = ("pYIN", "Melodia at its own hop")  # timed on one minute


def ours(samples, tracker):
    blocks = (samples[start : start + (1 << 20)] for start in range(0, len(samples), 1 << 20))
    track = track_recording(Recording(Path(), RATE, len(samples) / RATE, blocks), tracker=tracker)
    return track.times_s, track.hz


def yinfast(samples):
    detector = aubio.pitch("yinfast", 2048, HOP, RATE)
    blocks = samples[: len(samples) // HOP * HOP].reshape(-1, HOP)
    hz, confidence = np.array([(detector(block)[0], detector.get_confidence()) for block in blocks]).T
    return ((np.arange(len(hz)) + 1) * HOP - 1400) / RATE, hz * (confidence > 0.7)


def praat(samples):
    pitch = parselmouth.Sound(samples, RATE).to_pitch(HOP / RATE, 50, 2000)
    return pitch.xs(), pitch.selected_array["frequency"]


def pyin(samples):
    minutes = np.split(samples, range(60 * RATE, len(samples), 60 * RATE))  # or it needs many GB
    hz = np.concatenate(
        [librosa.pyin(part, fmin=50, fmax=2000, sr=RATE, hop_length=HOP)[0][: len(part) // HOP] for part in minutes]
    )
    return np.arange(len(hz)) * HOP / RATE, np.nan_to_num(hz)


def accuracy(method, samples, true_s, true_hz):
    times_s, hz = method(samples)
    hz, voiced = hz[np.rint(np.interp(true_s, times_s, np.arange(len(hz)))).astype(int)], true_hz > 0
    errors = cents(np.where(hz > 0, hz, np.nan)[voiced], true_hz[voiced])
    right = np.abs(errors) < 50
    if voiced.all():  # nothing is known of the rests, and a doubled melody is right in either octave
        return f"{right.mean():.1%}, or {np.mean(np.abs((errors + 600) % 1200 - 600) < 50):.1%} in any octave"
    return f"{right.mean():.1%} and {(right.sum() + np.sum(hz[~voiced] <= 0)) / len(hz):.1%}"


def generated():
    """Half a minute of plucks and vibrato with rests, 60 to 1500 Hz, 20 dB above noise; and its pitch."""
    rng, sounds, pitches = np.random.default_rng(5), [], []
    for seed in range(60):
        hz, t = 60 * 25 ** rng.random(), times(0.4, RATE)
        bend = (seed % 2) * 40 * np.sin(2 * np.pi * 6 * t)
        sounds += [string(hz, 0.4, rate=RATE, bend=bend, seed=seed), np.zeros(RATE // 10)]
        pitches += [above(hz, bend), np.zeros(RATE // 10)]
    sound = np.concatenate(sounds)
    return (
        (sound + noise(30, sound.std() / 10, rate=RATE)).astype(np.float32),
        times(30, 100),
        np.concatenate(pitches)[::HOP],
    )


def played():
    """Taksims on real notes, one of each kind. Only the first half second of a note is judged, as a string dies."""
    sounds, times_s, pitches_hz, start_s = [], [], [], 0
    for scene in SCENES:
        sound, _, _, melody = taksim(scene, "ussak", 30, seed=7)
        for first_s, last_s, hz in melody:
            times_s += [*start_s + np.arange(first_s + 0.02, min(last_s, first_s + 0.5) - 0.01, 0.01)]
            pitches_hz += [hz] * (len(times_s) - len(pitches_hz))
        sounds.append(sound)
        start_s += len(sound) / RATE
    return np.concatenate(sounds).astype(np.float32), np.array(times_s), np.array(pitches_hz)


def measure(_):
    cases = {"generated": generated()}
    if DATA.is_dir():
        sung = soundfile.read(DATA / "melody/vocadito_1.wav", dtype="float32")[0]
        cases["real singing"] = (sung, *np.loadtxt(DATA / "melody/vocadito_1.csv", delimiter=",").T)
        band = taksim("ensemble", "hicaz", 40).sound[: len(sung)]
        cases["singing over a band"] = (
            (sung + band * sung.std() / band.std() / 2).astype(np.float32),
            *cases["real singing"][1:],
        )
        cases["taksims"] = played()
    long = np.resize(np.concatenate([case[0] for case in cases.values()]), SECONDS * RATE)
    methods = {name: partial(ours, tracker=name) for name in TRACKER_NAMES} | {
        "Melodia": partial(melodia, hop=HOP),
        "Melodia at its own hop": melodia,
        "aubio": yinfast,
        "Praat": praat,
        "pYIN": pyin,
    }
    speeds, cores = {}, os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    if cores:
        os.sched_setaffinity(0, [min(cores)])
    for name, method in methods.items():
        scores = "; ".join(f"{case} {accuracy(method, *data)}" for case, data in cases.items())
        heard = long[: 60 * RATE] if name in SLOW else long
        speeds[name] = len(heard) / RATE / best_time_s(partial(method, heard), 1 if name in SLOW else 3)
        yield f"{name}: {speeds[name]:.0f} times real time; pitched and all windows right: {scores}"
    if cores:
        os.sched_setaffinity(0, cores)
    fastest_peer = max(speeds[name] for name in ("aubio", "Praat", "pYIN"))
    yield f"period against the fastest of aubio, Praat and pYIN: {speeds['period'] / fastest_peer:.2f}"
    yield f"melody against Melodia: {speeds['melody'] / speeds['Melodia']:.2f}"
