"""The melody of real playing, by harmonic salience (after Salamon and Gómez, 2012).

When strings still ring, or several people play, the sound as a whole has no period. But each note still has
its row of partials. Every pitch is scored by the partials that lie on its harmonics, and the melody is the
likeliest path through the best scores.
"""

from functools import cache

import numpy as np

from akort.dsp.arrays import Floats, parabola_top
from akort.music.pitch import cents_between
from akort_host.tracking.partials import LOWEST_PARTIAL_HZ, PartialFinder, Partials, row_peaks
from akort_host.tracking.path import likeliest_path
from akort_host.tracking.periods import HIGHEST_HZ, LOWEST_HZ, Candidates, best_of_each

_STEP_CENTS = 20.0  # enough to choose a note; its exact pitch comes from its partials
_HIGHEST_PARTIAL_HZ = 7500.0  # over the usable band at any rate that the decimator gives
_PARTIAL_STEPS = int(cents_between(_HIGHEST_PARTIAL_HZ, LOWEST_PARTIAL_HZ) / _STEP_CENTS)
_PITCHES_CENTS = np.arange(
    cents_between(LOWEST_HZ, LOWEST_PARTIAL_HZ) - 50, cents_between(HIGHEST_HZ, LOWEST_PARTIAL_HZ), _STEP_CENTS
)

_HARMONICS = 14
_HARMONIC_DECAY = 0.84  # steeper hears an oud's weak first partial an octave up; flatter hears a drone's octave
_HARMONIC_REACH_CENTS = 45.0
_BETWEEN_PENALTY = 0.1  # a partial midway between two harmonics speaks for the octave below
_COMPRESSION = 0.7  # so that many partials outvote one loud one
_RINGING_SHARE = 0.5  # what a partial that was there already counts for, against a fresh one
_BASS_HZ = 100.0  # hum and drums lie under this, and a low note has its upper partials to speak for it

_CANDIDATES = 5
_LEAST_SALIENCE = 0.4  # of the window's best
_OWN_PARTIAL_RATIO = 0.02  # 34 cents
_WHOLENESS, _LEAST_LEFT_OVER = 0.08, 0.001  # a fifth more salience for leaving a tenth as much unexplained
_MEASURED_HARMONICS = 4  # stiffness pushes the higher ones sharp

_REST_REWARD = 0.5  # against 1 for the most salient pitch
_SILENCE_DB = -36.0  # against the recording's loud passages; no pitch then earns as much as the best
_NOISE_CLARITY = 0.25  # likewise. White noise reaches about 0.2, and a melody in a band 0.5 or more
_STEP_COST, _OCTAVE_COST = 0.2, 0.8  # for any change of a semitone or more, and for each octave of it


class SalienceFinder:
    def __init__(self, hop_s: float) -> None:
        self._hop_s = hop_s
        self._partials: PartialFinder | None = None

    def __call__(self, windows: Floats, rate_hz: float) -> Candidates:
        """Each candidate's merit is its salience, and its clarity its share of the window's amplitude."""
        self._partials = self._partials or PartialFinder(windows.shape[1], rate_hz, self._hop_s)
        partials, level = self._partials.find(windows)
        return _measured(_most_salient(_salience(partials, len(windows)), level), partials)


def melody_path(candidates: Candidates) -> tuple[Floats, Floats]:
    """The pitch in Hz, 0 for none, and its confidence, for each window."""
    best = np.maximum(candidates.merit.max(axis=1), 1e-9)
    level_db = 20 * np.log10(best / max(float(np.percentile(best, 95)), 1e-4)) / _COMPRESSION
    faint = np.clip((_SILENCE_DB - level_db) / 12 + 1, 0, 4)
    noisy = np.clip((_NOISE_CLARITY - candidates.clarity.max(axis=1)) / 0.15 + 1, 0, 4)
    return likeliest_path(
        candidates,
        np.where(candidates.merit > 0, candidates.merit / best[:, None], -1),
        _REST_REWARD + (1 - _REST_REWARD) * (faint + noisy),
        lambda leap: _STEP_COST * np.minimum(12 * leap, 1) + _OCTAVE_COST * leap,
    )


def _salience(partials: Partials, window_count: int) -> Floats:
    """Shaped (windows, pitches)."""
    amplitude = _RINGING_SHARE * partials.amplitude + (1 - _RINGING_SHARE) * partials.fresh
    votes = (amplitude * partials.hz**2 / (partials.hz**2 + _BASS_HZ**2)) ** _COMPRESSION
    upper_share, step = np.modf(1200 / _STEP_CENTS * np.log2(partials.hz / LOWEST_PARTIAL_HZ))
    places, size = partials.window * _PARTIAL_STEPS + step.astype(int), window_count * _PARTIAL_STEPS
    spectra = np.bincount(places, votes * (1 - upper_share), size) + np.bincount(places + 1, votes * upper_share, size)
    return spectra.reshape(window_count, -1).astype(np.float32) @ _harmonic_combs()


@cache
def _harmonic_combs() -> Floats:
    """Shaped (partials' steps, pitches): how much a partial there speaks for each pitch."""
    above_cents = _STEP_CENTS * np.arange(_PARTIAL_STEPS)[:, None] - _PITCHES_CENTS
    combs = np.zeros(above_cents.shape, dtype=np.float32)
    for number in np.arange(1, _HARMONICS + 0.5, 0.5):
        weight = _HARMONIC_DECAY ** (np.ceil(number) - 1) * (-_BETWEEN_PENALTY if number % 1 else 1)
        miss = (above_cents - 1200 * np.log2(number)) / _HARMONIC_REACH_CENTS
        near = np.abs(miss) < 1
        combs[near] += weight * np.cos(np.pi / 2 * miss[near]) ** 2
    return combs


def _most_salient(salience: Floats, level: Floats) -> Candidates:
    best = salience.max(axis=1)
    window, place, left, top, right = row_peaks(salience, _LEAST_SALIENCE * best)
    shift, _ = parabola_top(left, top, right)
    hz = LOWEST_PARTIAL_HZ * 2 ** ((_PITCHES_CENTS[place] + _STEP_CENTS * shift) / 1200)
    ranked = best_of_each(window, hz, top, top / best[window], level, _CANDIDATES)
    return ranked._replace(merit=ranked.clarity)


def _measured(rough: Candidates, partials: Partials) -> Candidates:
    """Each candidate moved to where its own partials put it, by their power."""
    ratio = partials.hz[:, None].astype(np.float32) / rough.hz[partials.window]
    number = np.maximum(np.rint(ratio), 1)
    miss = ratio / number - 1
    fit = np.maximum(1 - (miss / _OWN_PARTIAL_RATIO) ** 2, 0)
    places = (partials.window[:, None] * _CANDIDATES + np.arange(_CANDIDATES)).ravel()

    def total(values: Floats) -> Floats:
        return np.bincount(places, values.ravel(), rough.hz.size).reshape(rough.hz.shape).astype(np.float32)

    power = np.square(partials.amplitude)[:, None]
    weight = power * fit * (number <= _MEASURED_HARMONICS)
    hz = rough.hz * (1 + total(weight * miss) / (total(weight) + 1e-30))
    own_power = total(power * (fit > 0))
    clarity = np.minimum(np.sqrt(own_power / 2) / rough.level[:, None], 1)

    # A note with weak odd partials is more salient an octave up, but only its true pitch accounts for them all.
    # So would any subharmonic of a chord, which is why the first partial must be there.
    all_power = np.bincount(partials.window, power[:, 0], len(rough.hz))[:, None] + 1e-30
    left_over = 1 - own_power / all_power + _LEAST_LEFT_OVER
    has_first = total(fit * (number == 1)) > 0
    bonus = np.where(has_first, np.maximum(left_over[:, :1] / left_over, 1) ** _WHOLENESS, 1)
    used = rough.merit > 0
    return Candidates(
        hz, np.where(used, clarity, -1), rough.level, np.where(used, rough.merit * bonus, -1).astype(np.float32)
    )
