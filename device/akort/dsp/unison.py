"""The separate strings of a course, from one pluck.

Two strings 4 cents apart at 220 Hz beat once in two seconds, but their eighth partials beat eight times as
fast. So each partial is split into damped sinusoids (ESPRIT), and a split is believed only where the
partial really swells and fades, and where several partials show the same gaps in cents.
"""

from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Complexes, Floats

MOST_STRINGS = 3
CLOSEST_CENTS = 2.0
"""Strings nearer than this count as one."""

_POINTS = 56
_REACH_CENTS = 30.0
_CENTS_PER_RATIO = 1200 / np.log(2)
_FAINTEST_STRING = 0.02  # in energy, against the strongest
_WORST_FIT = 0.03
_UNLIKE_DECAY = 0.4  # the difference in decay that strings may have, per radian of their beat
_BEATING_DB = 1.0
_SMOOTH_DB = 0.5
_AGREEMENT_CENTS = 0.8
_TELLING_BEATS = 1.0  # a partial shows strings to be together only if 4 cents would have beaten this often
_USUAL_STRETCH_CENTS = 0.15  # per n² - 1


@dataclass(frozen=True)
class Split:
    """What one partial shows."""

    number: int
    cents: tuple[float, ...]
    """Its components, rising, from `number` times the course's rough pitch. Empty if it shows nothing."""


def split_partial(samples: Floats, rate_hz: float, rough_hz: float, number: int, partial_hz: float) -> Split:
    """Look at the partial near `partial_hz`, in a pluck's sound from just after its attack."""
    hop = int(min(len(samples) / (_POINTS + 2), rate_hz * _CENTS_PER_RATIO / (2 * _REACH_CENTS * partial_hz)))
    count = 3 * hop
    if count < 4 * rate_hz / rough_hz:
        count = round(4 * rate_hz / rough_hz)  # or the neighbouring partials would leak in
    windows = np.lib.stride_tricks.sliding_window_view(samples, count)[::hop][:_POINTS]
    turn = -2j * np.pi * partial_hz / rate_hz
    kernel = np.hanning(count) * np.exp(turn * np.arange(count))
    series = (windows @ kernel.real + 1j * (windows @ kernel.imag)) * np.exp(turn * hop * np.arange(len(windows)))
    hop_s = hop / rate_hz

    def in_cents(offsets_hz: Floats) -> tuple[float, ...]:
        return tuple(np.sort(1200 * np.log2((partial_hz + offsets_hz) / (number * rough_hz))).tolist())

    ripple_db = _ripple_db(series)
    beats_at_4_cents = 4 / _CENTS_PER_RATIO * partial_hz * len(series) * hop_s
    if ripple_db < _SMOOTH_DB and beats_at_4_cents >= _TELLING_BEATS:
        offset_hz = np.angle(np.vdot(series[:-1], series[1:])) / (2 * np.pi * hop_s)
        return Split(number, in_cents(np.array([offset_hz])))
    if ripple_db > _BEATING_DB and (poles := _string_poles(series)) is not None:
        cents = in_cents(np.angle(poles) / (2 * np.pi * hop_s))
        if cents[-1] - cents[0] < CLOSEST_CENTS:
            return Split(number, (float(np.mean(cents)),))
        if min(np.diff(cents)) >= CLOSEST_CENTS:
            return Split(number, cents)
    return Split(number, ())


def _ripple_db(series: Complexes) -> float:
    """How far the level strays from a smooth decay. A glide or a double decay leaves it low; beats do not."""
    level = np.abs(series) + 1e-12
    time = np.linspace(-1, 1, len(series))
    basis = np.vander(time, 3)
    weight = np.exp(time * (time @ np.log(level)) / (time @ time) / 2)  # the louder end counts for more
    fit = np.linalg.lstsq(basis * weight[:, None], np.log(level) * weight)[0]
    return float(np.sqrt(np.average((np.log(level) - basis @ fit) ** 2, weights=weight**4)) * 20 / np.log(10))


def _string_poles(series: Complexes) -> Complexes | None:
    """The two or three damped sinusoids that make up the series; none if no such few do."""
    hankel = np.lib.stride_tricks.sliding_window_view(series, len(series) // 2)
    strengths, vectors = np.linalg.eigh(hankel.T @ hankel.conj())
    strengths, vectors = strengths[::-1], vectors[:, ::-1]
    order = int(np.sum(strengths[:MOST_STRINGS] > max(6 * strengths[MOST_STRINGS], 1e-6 * strengths[0])))
    if order < 2:
        return None
    space = vectors[:, :order]
    poles = np.linalg.eigvals(np.linalg.lstsq(space[:-1], space[1:])[0])
    if np.abs(poles).max() > 1.01:
        return None
    basis = poles ** np.arange(len(series))[:, None]
    parts = basis * np.linalg.lstsq(basis, series)[0]
    energy, total = (np.abs(parts) ** 2).sum(axis=0), float(np.vdot(series, series).real)
    misfit = float((np.abs(series - parts.sum(axis=1)) ** 2).sum())
    strings: Complexes = poles[energy > _FAINTEST_STRING * energy.max()]
    # Parts that are larger than their sum are cancelling each other to imitate something else.
    if len(strings) < 2 or misfit > _WORST_FIT * total or energy.sum() > 3 * total:
        return None
    # A part that dies within one beat of the others is a single string's prompt sound and glide.
    return strings if np.ptp(np.log(np.abs(strings))) < _UNLIKE_DECAY * np.ptp(np.angle(strings)) else None


def agree(splits: list[Split]) -> tuple[float, ...]:
    """Each string's first partial in cents from the rough pitch: one if they are together, none if unsure."""
    single = [split for split in splits if len(split.cents) == 1]
    for count in range(MOST_STRINGS, 1, -1):
        alike = [split for split in splits if len(split.cents) == count]
        shapes = np.array([np.subtract(split.cents, np.mean(split.cents)) for split in alike]).reshape(-1, count)
        close = np.abs(shapes[:, None] - shapes).max(axis=2, initial=0) < _AGREEMENT_CENTS
        needed = max(2, 0.42 * len(splits), 0.7 * len(alike), 2 * len(single))
        if close.sum(axis=1).max(initial=0) >= needed:
            chosen = np.flatnonzero(close[close.sum(axis=1).argmax()])
            # One partial that shows a further string is too little to believe, but enough to doubt.
            if any(len(split.cents) > count for split in splits) and len(chosen) < 4:
                return ()
            return tuple((np.median(shapes[chosen], axis=0) + _first_partial([alike[i] for i in chosen])).tolist())
    if len(single) >= 2 and len(single) > 3 * sum(len(split.cents) > 1 for split in splits):
        return (_first_partial(single),)
    return ()


def _first_partial(splits: list[Split]) -> float:
    """The partials' centres, with the stretch that stiffness gives them taken out."""
    x = np.array([split.number**2 - 1.0 for split in splits])
    y = np.array([np.mean(split.cents) for split in splits])
    spread = x - x.mean()
    slope = (spread @ y + 0.1 * _USUAL_STRETCH_CENTS) / (spread @ spread + 0.1)
    return float(np.median(y - slope * x))
