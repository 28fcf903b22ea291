"""Listening on after each pluck, for how clean its course is."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from akort.box.listener import Listener
from akort.dsp.pitch import PLUCK_S, Estimate, Pluck
from akort.dsp.pitch.beats import PartialBands, Spread, spread_of, with_far_string

_RINGING_S = 1.3  # a kanun has died by then
_CLICK_S = 0.01  # before the next onset, which may have been placed late
_LOUD_POWER = 0.5  # of the pluck's own; other people's notes stay under it


class RungOut(NamedTuple):
    pluck: Pluck
    spread: Spread | None
    """None where it cannot be told."""


def _is_loud_new_note(estimate: Estimate, pluck: Pluck) -> bool:
    """It ends a pluck's ringing even if it gets no verdict itself."""
    return estimate.start_s > pluck.start_s + PLUCK_S and estimate.amplitude**2 > _LOUD_POWER * pluck.line.power


class UnisonListener:
    """Only the screens that need a spread have one, so it costs the others nothing."""

    def __init__(self, listener: Listener, on_rung_out: Callable[[RungOut], None]) -> None:
        self._listener, self._on_rung_out = listener, on_rung_out
        self._ringing: deque[Pluck] = deque()
        self._next_note_s = math.inf
        self._work: Iterator[None] = iter(())

    def add(self, pluck: Pluck) -> None:
        """The pluck before it rings out at once."""
        list(self._work)
        self._ringing.append(pluck)
        while len(self._ringing) > 1:
            list(self._ring_out())

    def first_spread(self, pluck: Pluck) -> Spread | None:
        """What is known when the pluck is judged, which is only whether its strings are far apart."""
        spread = self._spread(pluck, self._bands(pluck, pluck.start_s + PLUCK_S))
        return spread if spread and spread.is_rough else None

    def update(self, estimate: Estimate) -> None:
        """Call for each estimate. It does a little at a time, so that no call holds up the screen."""
        if self._ringing and _is_loud_new_note(estimate, self._ringing[0]):
            self._next_note_s = min(self._next_note_s, estimate.start_s)
        for _ in self._work:
            return
        # An onset that is still to be judged may be the next pluck, whose sound is no part of this one's.
        judged_s, is_cut = estimate.t_s - estimate.unjudged_s, math.isfinite(self._next_note_s)
        if self._ringing and (is_cut or judged_s > self._ringing[0].start_s + _RINGING_S):
            self._work = self._ring_out()

    def finish(self) -> None:
        """The sound has ended: use as much of it as was heard."""
        list(self._work)
        while self._ringing:
            list(self._ring_out())

    def _ring_out(self) -> Iterator[None]:
        pluck = self._ringing.popleft()
        next_s, self._next_note_s = min([self._next_note_s, *(later.start_s for later in self._ringing)]), math.inf
        bands = self._bands(pluck, min(pluck.start_s + _RINGING_S, next_s - _CLICK_S))
        yield from (None, None)
        self._on_rung_out(RungOut(pluck, self._spread(pluck, bands)))

    def _bands(self, pluck: Pluck, end_s: float) -> PartialBands | None:
        listener = self._listener
        if any(pluck.start_s < t_s < end_s for t_s in listener.clipped_s):
            return None  # clipping makes partials of its own, which beat with the string's
        samples, rate_hz = listener.recording_between(pluck.start_s, end_s)
        return PartialBands.of(samples, rate_hz * (1 + listener.clock_error_ppm / 1e6), pluck.line)

    @staticmethod
    def _spread(pluck: Pluck, bands: PartialBands | None) -> Spread | None:
        spread = spread_of(bands) if bands else None
        return with_far_string(spread, pluck.line.hz, pluck.far_string.hz) if pluck.far_string else spread
