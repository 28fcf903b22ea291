"""One pitched sound, followed from window to window."""

import math
from collections import deque
from itertools import islice

from akort.dsp.pitch.hum import is_only_hum
from akort.dsp.pitch.line import Line, fit_line
from akort.dsp.pitch.peaks import USUAL_WINDOW_S, Peaks
from akort.dsp.pitch.plucks import Pluck
from akort.dsp.pitch.smoothing import Smoother
from akort.music.pitch import cents_between, transpose

HOP_S = 0.02  # 50 readings a second, which is about one for each frame of the screen

_FADING_POWER = 0.5  # of its peak, which a bowed or sung note does not lose while it holds its pitch
_HELD_POWER = 0.8  # of its peak, which no plucked string keeps for long
VAGUE_CENTS = 3.0  # a dying string's partials disagree by more than this once noise or hum has taken them over
_SPENT_POWER = 3e-5  # of its peak; strings that ring in sympathy are then as loud
_FASTEST_CENTS_PER_S = 150.0  # with the wavering of a hop, as fast as a peg moves a ringing string
_PLUCK_HOPS = 16  # a pluck's reading is averaged over no more, so that a nudge of the peg shows before it dies
REMEMBERED_HOPS = 50


class FollowedTone:
    def __init__(self, start_s: float, now_s: float, line: Line, *, struck: bool) -> None:
        self.start_s = start_s
        self.struck = struck
        """Whether it began with an onset."""
        self.line = line
        """The latest window's measurement."""
        self.hz, self.error_cents = line.hz, line.error_cents
        """The reading, and its ±."""
        self.pluck: Pluck | None = None
        self.peak_power = line.power
        self.is_heard = True
        """Whether the latest window held it."""
        self.heard_s = now_s
        self.recent_cents = deque([0.0], maxlen=REMEMBERED_HOPS)
        self.recent_powers = deque([line.power], maxlen=REMEMBERED_HOPS)
        self._origin_hz = line.hz
        self._smoother = Smoother()

    @property
    def is_fading(self) -> bool:
        return self.struck and self.line.power < _FADING_POWER * self.peak_power

    def take_pluck(self, pluck: Pluck) -> None:
        """From now on the reading is the pluck's pitch, and as much more as its partials have moved together."""
        self.pluck, self.struck, self.is_heard = pluck, True, True
        self.hz, self.error_cents = pluck.pitch
        self._origin_hz, self._smoother = self.hz, Smoother(_PLUCK_HOPS)
        self.recent_cents.clear()

    def follow(self, peaks: Peaks, near_hz: float, now_s: float) -> None:
        """Measure it in the next window, where it is at about `near_hz`."""
        pluck = self.pluck
        line = fit_line(peaks, near_hz, pluck.line.offsets_cents if pluck else None)
        is_vague = bool(pluck and line and self._is_vague(line))
        self.is_heard = line is not None and (not pluck or self._may_be_the_string(line, now_s, is_vague=is_vague))
        if line is None or not self.is_heard:
            return
        self.line, self.heard_s, self.peak_power = line, now_s, max(self.peak_power, line.power)
        self.recent_cents.append(cents_between(line.hz, self._origin_hz))
        self.recent_powers.append(line.power)
        if is_vague:
            return
        if pluck and len(self.recent_cents) == _PLUCK_HOPS and line.power > _HELD_POWER * self.peak_power:
            self.pluck, self._smoother.longest_hops = None, REMEMBERED_HOPS  # it is bowed or blown, after all
        if not pluck and peaks.window_s < USUAL_WINDOW_S - HOP_S / 2:
            self._smoother = Smoother()  # such short windows are not worth remembering
        cents = self._smoother.add(self.recent_cents[-1], line.error_cents, math.ceil(peaks.window_s / HOP_S))
        if not pluck:
            self.error_cents += (line.error_cents - self.error_cents) / min(len(self.recent_cents) - 1, 8)
        elif self.hz == pluck.line.hz and abs(cents) < self._wavering_cents(pluck):
            return
        else:
            self.error_cents = max(self.error_cents, line.error_cents)
        self.hz = transpose(self._origin_hz, cents)

    def _is_vague(self, line: Line) -> bool:
        """Too little is left of a pluck to measure it by."""
        fewest = 3 if line.power < _SPENT_POWER * self.peak_power else 2
        return line.partial_count < fewest or line.error_cents > VAGUE_CENTS

    def _may_be_the_string(self, line: Line, now_s: float, *, is_vague: bool) -> bool:
        """A string that was plucked neither leaps nor swells, but another sound on its partials does.

        What is left of it may show that it is still where it was, and cannot show that it has moved.
        """
        reach_cents = 2 * VAGUE_CENTS + (0 if is_vague else _FASTEST_CENTS_PER_S * (now_s - self.heard_s))
        if abs(cents_between(line.hz, self.hz if is_vague else self.line.hz)) > reach_cents:
            return False
        if min(self.recent_powers) < _FADING_POWER**4 * self.peak_power and is_only_hum(line):
            return False
        return line.power * _FADING_POWER**2 < max(islice(reversed(self.recent_powers), _PLUCK_HOPS))

    def _wavering_cents(self, pluck: Pluck) -> float:
        """Until it has moved further than this, a pluck's figure stands. A rough course wavers most, early on."""
        hops, roughness_cents = len(self.recent_cents), max(pluck.line.error_cents, 1.1 * pluck.wander_cents)
        wavering_cents = min(roughness_cents**3, VAGUE_CENTS) * (1 + _PLUCK_HOPS / 2 / hops)
        return max(wavering_cents, 4 * self.line.error_cents / hops**0.5)
