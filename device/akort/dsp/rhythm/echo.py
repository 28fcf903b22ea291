"""Finding the box's count-in in what the mic heard."""

from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.onsets import BandMeter

LONGEST_DELAY_S = 0.5
TICK_AND_ROOM_S = 0.12
CLOCK_DRIFT = 2e-4
"""How far the clocks of a cheap output and a cheap mic may differ."""
_CARRIED_HZ = (300, 5000)  # what even a small speaker gives
_EVENING_S = 0.02  # about a tick's length
_COMPARED_S = 0.05  # the direct sound and the first reflections
# With headphones, real drums that were played along with the ticks reached 0.22 and 8.
_AGREEMENT = 0.27  # a correlation
_CLEAR_PEAK = 9.0  # in standard deviations


class Echo(NamedTuple):
    delay_s: float
    gains: Floats
    """In energy, for each of the onset detector's bands."""


def whitened_correlation(later: Floats, earlier: Floats, rate_hz: float) -> Floats:
    """By lag in samples, the negative lags last. Every frequency weighs the same, and a perfect copy gives 1."""
    size = 1 << (len(later) + len(earlier)).bit_length()
    cross = np.fft.rfft(later, size) * np.fft.rfft(earlier, size).conj()
    hz = np.fft.rfftfreq(size, 1 / rate_hz)
    carried = (hz > _CARRIED_HZ[0]) & (hz < _CARRIED_HZ[1])
    correlation: Floats = np.fft.irfft(carried * cross / (np.abs(cross) + 1e-20)) / carried.mean()
    return correlation


def find_echo(played: Floats, heard: Floats, rate_hz: float, ticks_s: list[float]) -> Echo | None:
    """Both start at the same moment, and `heard` runs on for `LONGEST_DELAY_S` more.

    Each tick is a different burst of noise. Correlated with what was heard, each gives the same response of
    the speaker and the room, however it echoes. Anything else, such as a player who taps along, gives a different
    one each time.
    """

    def part(sound: Floats, start_s: float, seconds: float = TICK_AND_ROOM_S) -> Floats:
        return sound[round(start_s * rate_hz) :][: round(seconds * rate_hz)]

    def energy(sound: Floats, start_s: float) -> Floats:
        total: Floats = BandMeter(rate_hz).feed(part(sound, start_s)).sum(axis=0)
        return total

    sought_s = LONGEST_DELAY_S + TICK_AND_ROOM_S
    responses = [
        part(whitened_correlation(part(heard, tick_s, sought_s), part(played, tick_s), rate_hz), 0, sought_s)
        for tick_s in ticks_s
    ]
    if (delay := _shared_start(np.array(responses), rate_hz, ticks_s[-1] - ticks_s[0])) is None:
        return None
    late = heard[delay:]
    # The room's own noise is not the box's, and a tick is weak just where rooms rumble.
    quiet = np.min([energy(late, tick_s - TICK_AND_ROOM_S) for tick_s in ticks_s[1:]], axis=0)
    ratios = [np.maximum(energy(late, tick_s) - quiet, 0) / (energy(played, tick_s) + 1e-9) for tick_s in ticks_s]
    return Echo(delay / rate_hz, np.median(ratios, axis=0))


def _shared_start(responses: Floats, rate_hz: float, span_s: float) -> int | None:
    """The lag from which the responses agree, if they do: in one sharp peak, or all through an echo."""
    evening, compared, drift = (round(seconds * rate_hz) for seconds in (_EVENING_S, _COMPARED_S, CLOCK_DRIFT * span_s))
    # Evened out in level, so that a loud stroke weighs no more than the quiet beside it.
    even = np.array([each / np.sqrt(_running_mean(each**2, evening) + 1e-3 * each.var() + 1e-30) for each in responses])
    count, own = len(even), (even**2).sum(axis=0)

    def summed(rows: Floats, slip: int) -> Floats:
        total: Floats = np.sum([np.roll(row, round(slip * index / (count - 1))) for index, row in enumerate(rows)], 0)
        return total

    def evidence(slip: int) -> Floats:
        """At each lag; 1 is enough."""
        total = summed(even, slip)
        agreement = _running_mean(total**2 - own, compared) / (count * (count - 1))
        stronger: Floats = np.maximum(agreement / _AGREEMENT, np.abs(total) / np.sqrt(count) / _CLEAR_PEAK)
        return stronger

    slip = max(range(-drift, drift + 1, 2), key=lambda slip: evidence(slip).max())
    if (shown := evidence(slip)).max() < 1:
        return None
    shared = np.abs(summed(responses, slip)) * (shown > shown.max() / 2)
    # The direct sound comes first, though a reflection may be stronger.
    return min(int(np.argmax(shared >= 0.6 * shared.max())), round(LONGEST_DELAY_S * rate_hz))


def _running_mean(values: Floats, count: int) -> Floats:
    sums = np.cumsum(np.pad(values, (count // 2 + 1, count - count // 2 - 1)))
    means: Floats = (sums[count:] - sums[:-count]) / count
    return means
