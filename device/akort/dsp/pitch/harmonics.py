"""Which note a set of spectral peaks belongs to, and which of the peaks are its partials."""

import numpy as np

from akort.dsp.arrays import Floats, Ints

LOWEST_HZ = 46.0
HIGHEST_HZ = 2150.0
MOST_PARTIALS = 12

_SEEDS = 5
_DIVISORS = 1 / np.arange(1, 8)
_SCORED_HARMONICS = 20
# Higher harmonics count for less, so that a subharmonic has to explain more to win.
_HARMONIC_WEIGHT = np.r_[0, np.arange(1, _SCORED_HARMONICS + 1) ** -0.38, 0]
_REACH = np.minimum(0.02 * np.arange(1, _SCORED_HARMONICS + 3), 0.16)  # in units of the fundamental
_MATCH_RATIO = 0.015  # 26 cents
_STIFFEST = 3e-4


def guess_fundamental(hz: Floats, amplitude: Floats, lowest_hz: float) -> tuple[float, float] | None:
    """The fundamental that best explains the peaks, and the power that it explains.

    Candidates are the strongest peaks and their subharmonics, so the first partial may be missing.
    """
    seeds = hz[amplitude.argsort()[: -_SEEDS - 1 : -1]]
    candidates = (seeds[:, None] * _DIVISORS).ravel()
    candidates = candidates[(candidates >= LOWEST_HZ) & (candidates <= HIGHEST_HZ)]
    if not len(candidates):
        return None
    ratio = hz / candidates[:, None]
    number = np.minimum(ratio + 0.5, _SCORED_HARMONICS + 1).astype(np.intp)
    miss = (ratio - number) / _REACH[number]
    fit = np.maximum(1 - miss * miss, 0)
    best = ((fit * _HARMONIC_WEIGHT[number]) @ np.sqrt(amplitude)).argmax()
    if candidates[best] < lowest_hz:
        return None
    power = amplitude * amplitude * (fit[best] > 0)
    # A low harmonic places the note better than a high one, which stiffness has pushed sharp.
    weight = power / np.maximum(number[best], 1) ** 2 * (number[best] > 0)
    total = weight.sum()
    if total <= 0:
        return None
    return float(weight @ (hz / np.maximum(number[best], 1)) / total), float(power.sum())


def match_partials(hz: Floats, amplitude: Floats, near_hz: float) -> tuple[Ints, Ints]:
    """The partial numbers present for a note at about `near_hz`, and the index of each one's peak."""
    strongest: dict[int, tuple[float, int]] = {}
    for index, (ratio, level) in enumerate(zip((hz / near_hz).tolist(), amplitude.tolist(), strict=True)):
        number = round(ratio)
        if not 1 <= number <= MOST_PARTIALS:
            continue
        sharp = ratio / number - 1
        fits = -_MATCH_RATIO < sharp < _MATCH_RATIO + _STIFFEST / 2 * number * number
        if fits and level > strongest.get(number, (0.0, 0))[0]:
            strongest[number] = (level, index)
    indices = [index for _, index in strongest.values()]
    return np.array(list(strongest), dtype=np.intp), np.array(indices, dtype=np.intp)
