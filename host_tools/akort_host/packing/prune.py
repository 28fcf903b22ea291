"""From every take in a recording to one group of takes for each pitch that was really played."""

import math
from dataclasses import dataclass

import numpy as np

from akort_host.analysis.stable import Take

_NARROWEST_CENTS = 5.0
_WIDEST_CENTS = 16.0
_SAME_PITCH_CENTS = 14.0
_NEIGHBOUR_CENTS = 62.0
_LONGEST_COUNTED_S = 2.0
_RARE_SHARE = 0.02
_MOST_PITCHES = 120


@dataclass(frozen=True)
class Pitch:
    """The takes of one pitch."""

    takes: tuple[Take, ...]

    @property
    def weight(self) -> float:
        return sum(map(_weight, self.takes))

    @property
    def cents(self) -> float:
        """The weighted median of the takes."""
        ordered = sorted(self.takes, key=lambda take: take.cents)
        running = np.cumsum([_weight(take) for take in ordered])
        return ordered[int(np.searchsorted(running, running[-1] / 2))].cents

    @property
    def spread_cents(self) -> float:
        """The standard deviation between takes."""
        return float(np.std([take.cents for take in self.takes]))

    def best_takes(self) -> list[Take]:
        """Best first: long, steady, clear, loud, and typical of the others."""
        middle, loudest = self.cents, max(take.level for take in self.takes)

        def merit(take: Take) -> float:
            fault_cents = take.wobble_cents / 2 + abs(take.cents - middle)
            clear = take.confidence**3 * float((take.level / loudest) ** 0.25)
            return math.sqrt(min(take.duration_s, 1.2)) * clear / (4 + fault_cents)

        return sorted(self.takes, key=merit, reverse=True)


def group_takes(takes: list[Take]) -> list[Pitch]:
    """The pitches that were played, from low to high, without strays."""
    if not takes:
        return []
    # How finely pitches can be told apart depends on the player: a fret repeats itself, a voice does not.
    blur_cents = float(np.clip(1.5 * np.median([take.wobble_cents for take in takes]), _NARROWEST_CENTS, _WIDEST_CENTS))
    kept: list[Pitch] = []
    for pitch in sorted(_modes(takes, blur_cents), key=lambda pitch: pitch.weight, reverse=True):
        if not any(_is_stray(pitch, stronger, blur_cents) for stronger in kept):
            kept.append(pitch)
    return sorted(kept[:_MOST_PITCHES], key=lambda pitch: pitch.cents)


def _weight(take: Take) -> float:
    return min(take.duration_s, _LONGEST_COUNTED_S) * take.confidence


def _modes(takes: list[Take], blur_cents: float) -> list[Pitch]:
    """Group takes by the hill of their smoothed histogram on which they stand."""
    cents = np.array([take.cents for take in takes])
    reach = round(4 * blur_cents)
    places = np.rint(cents - cents.min()).astype(int) + reach
    histogram = np.bincount(places, [_weight(take) for take in takes], minlength=places.max() + reach + 1)
    density = np.convolve(histogram, np.exp(-0.5 * (np.arange(-reach, reach + 1) / blur_cents) ** 2), "same")
    valleys = np.flatnonzero((density[1:-1] < density[:-2]) & (density[1:-1] <= density[2:])) + 1
    hills: dict[int, list[Take]] = {}
    for take, hill in zip(takes, np.searchsorted(valleys, places).tolist(), strict=True):
        hills.setdefault(hill, []).append(take)
    return [Pitch(tuple(group)) for group in hills.values()]


def _is_stray(pitch: Pitch, stronger: Pitch, blur_cents: float) -> bool:
    """Whether a pitch is only a slip beside a stronger one, or too rare to count in such company."""
    share = pitch.weight / stronger.weight
    apart_cents = abs(pitch.cents - stronger.cents)
    if apart_cents < _NEIGHBOUR_CENTS:
        scatter_cents = max(pitch.spread_cents, stronger.spread_cents, 0.8 * blur_cents)
        distinct = apart_cents > max(_SAME_PITCH_CENTS, 3.5 * scatter_cents)
        meant = (len(pitch.takes) >= 2 and share >= 0.12) or (len(stronger.takes) == 1 and share >= 0.4)
        return not (distinct and meant)
    return share < _RARE_SHARE
