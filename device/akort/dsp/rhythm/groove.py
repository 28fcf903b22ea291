"""Drumming that never ends."""

import math
from dataclasses import dataclass, field

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.loops import Player
from akort.dsp.rhythm.drums import Drumming, Hit, stroke_sound


@dataclass(frozen=True, eq=False)
class Groove:
    """A count-in from `start_s` on the box's clock, and then the same hits every `cycle_s`."""

    start_s: float
    kit: str
    count_in: tuple[Hit, ...] = field(repr=False)
    cycle: tuple[Hit, ...] = field(repr=False)
    """The first one, timed from `start_s` too."""
    cycle_s: float

    def player(self, rate_hz: int) -> Player:
        return _GroovePlayer(self, rate_hz)


class _GroovePlayer(Player):
    """Each cycle is placed from the start, so no rounding adds up."""

    def __init__(self, groove: Groove, rate_hz: int) -> None:
        self._start_s, self._rate_hz = groove.start_s, rate_hz
        self._count_in = Drumming(0, groove.kit, groove.count_in).player(rate_hz)
        self._cycle = Drumming(0, groove.kit, groove.cycle).player(rate_hz)
        self._period = groove.cycle_s * rate_hz
        self._rung_out = groove.cycle[-1].time_s * rate_hz + len(stroke_sound(groove.kit, "low", rate_hz))
        self._first_hit = math.floor(groove.cycle[0].time_s * rate_hz)
        self._position = 0

    def begin(self, clock_s: float) -> None:
        self._position = round((clock_s - self._start_s) * self._rate_hz)

    def render(self, count: int) -> Floats:
        first, self._position = self._position, self._position + count
        oldest = max(0, math.ceil((first - self._rung_out) / self._period))
        newest = math.floor((self._position - self._first_hit) / self._period)
        cycles = [(self._cycle, round(number * self._period)) for number in range(oldest, newest + 1)]
        block = np.zeros(count)
        for player, start in [(self._count_in, 0), *cycles]:
            player.begin((first - start) / self._rate_hz)
            block += player.render(count)
        return block
