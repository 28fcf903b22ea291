"""The likeliest path through each window's candidates, after Boersma (1993)."""

from collections.abc import Callable

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort_host.tracking.periods import OCTAVE_COST, Candidates

_VOICED_CLARITY = 0.52
_SILENCE_DB = -36.0  # against the recording's loud passages
_UNSMOOTHED_CLARITY = 0.65
_HISS_HZ = 700.0
_JUMP_COST = 1.0  # per octave
_SWITCH_COST = 0.45  # between a pitch and none
_LANE_WINDOWS = 400
_LANE_MARGIN = 50


def best_path(candidates: Candidates) -> tuple[Floats, Floats]:
    """The pitch in Hz, 0 for none, and its confidence, for each window."""
    octaves = np.log2(candidates.hz)
    strongest = candidates.clarity.argmax(axis=1)[:, None]
    # Counted from the clearest candidate, so that a low note is no less voiced than a high one.
    voiced = candidates.clarity + OCTAVE_COST * (octaves - np.take_along_axis(octaves, strongest, axis=1))
    # Breath and hiss look periodic over a very short period, so a high pitch has to be clearer.
    voiced -= np.clip(octaves - np.log2(_HISS_HZ), 0, 1) * (1 - candidates.clarity)
    loud = max(float(np.percentile(candidates.level, 98)), 1e-6)
    level_db = 20 * np.log10(np.maximum(candidates.level / loud, 1e-6))
    unvoiced = _VOICED_CLARITY + np.clip((_SILENCE_DB + 12 - level_db) / 12, 0, 3) * (1 - _VOICED_CLARITY)

    return likeliest_path(candidates, voiced, unvoiced, lambda leap: _JUMP_COST * leap)


def likeliest_path(
    candidates: Candidates, rewards: Floats, rest_rewards: Floats, leap_cost: Callable[[Floats], Floats]
) -> tuple[Floats, Floats]:
    """Pitch and confidence, from each candidate's reward, that of no pitch, and the cost of a leap in octaves."""
    octaves = np.c_[np.zeros_like(rest_rewards), np.log2(candidates.hz)]
    choice = _viterbi(np.c_[rest_rewards, rewards], octaves, leap_cost)
    picked = np.maximum(choice - 1, 0)[:, None]
    hz, clarity = (np.take_along_axis(column, picked, axis=1)[:, 0] for column in candidates[:2])
    return np.where(choice > 0, hz, 0), np.where(choice > 0, np.maximum(clarity, 0), 0)


def first_choice(candidates: Candidates) -> tuple[Floats, Floats]:
    """Likewise with no smoothing: each window's best candidate, if it is clear and loud enough."""
    loud = candidates.level > np.percentile(candidates.level, 98) * 10 ** (_SILENCE_DB / 20)
    pitched = loud & (candidates.clarity[:, 0] > _UNSMOOTHED_CLARITY)
    return np.where(pitched, candidates.hz[:, 0], 0), np.where(pitched, candidates.clarity[:, 0], 0)


def _viterbi(reward: Floats, octaves: Floats, leap_cost: Callable[[Floats], Floats]) -> Ints:
    """The best state of each window; state 0 is no pitch.

    A choice hangs only on its neighbourhood, so the track is cut into overlapping lanes that are all
    solved side by side, as arrays.
    """
    count = len(reward)
    starts = np.arange(0, count, _LANE_WINDOWS)
    places = np.clip(np.arange(-_LANE_MARGIN, _LANE_WINDOWS + _LANE_MARGIN)[:, None] + starts, 0, count - 1)
    reward, octaves = reward[places], octaves[places]  # (steps, lanes, states)

    total = reward[0]
    came_from = np.zeros(reward.shape, dtype=np.int8)
    for step in range(1, len(places)):
        cost = leap_cost(np.abs(octaves[step][:, :, None] - octaves[step - 1][:, None, :]))
        cost[:, 0, 1:] = cost[:, 1:, 0] = _SWITCH_COST
        options = total[:, None, :] - cost
        came_from[step] = options.argmax(axis=2)
        total = options.max(axis=2) + reward[step]

    choice = np.zeros(places.shape, dtype=np.intp)
    choice[-1] = total.argmax(axis=1)
    lanes = np.arange(len(starts))
    for step in range(len(places) - 1, 0, -1):
        choice[step - 1] = came_from[step, lanes, choice[step]]
    return choice[_LANE_MARGIN:-_LANE_MARGIN].T.ravel()[:count]
