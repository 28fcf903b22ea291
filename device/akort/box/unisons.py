"""Listening on after each pluck, for how clean its course is."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from akort.box.listener import Listener
from akort.dsp.courses import PartialBands, Spread, spread_of, with_far_string
from akort.dsp.pitch import Pluck

_RINGING_S = 1.3  # a kanun has died by then
_CLICK_S = 0.01  # before the next onset, which may have been placed late


class RungOut(NamedTuple):
    pluck: Pluck
    spread: Spread | None
    """None where it cannot be told."""


def first_spread(pluck: Pluck) -> Spread | None:
    """What is known at once, which is only a string that is far out."""
    return with_far_string(None, pluck.line.hz, pluck.far_string.hz) if pluck.far_string else None


class UnisonListener:
    """Only the screens that show a spread have one, so it costs the others nothing."""

    def __init__(self, listener: Listener, on_rung_out: Callable[[RungOut], None]) -> None:
        self._listener, self._on_rung_out = listener, on_rung_out
        self._ringing: deque[Pluck] = deque()
        self._work: Iterator[None] = iter(())

    def add(self, pluck: Pluck) -> None:
        self._ringing.append(pluck)

    def update(self, now_s: float) -> None:
        """Call for each estimate. It does a little at a time, so that no call holds up the screen."""
        for _ in self._work:
            return
        if len(self._ringing) > 1 or (self._ringing and now_s > self._ringing[0].start_s + _RINGING_S):
            self._work = self._measure()

    def finish(self) -> None:
        """The sound has ended: use as much of it as was heard."""
        list(self._work)
        while self._ringing:
            list(self._measure())

    def _measure(self) -> Iterator[None]:
        pluck, listener = self._ringing.popleft(), self._listener
        end_s = min([pluck.start_s + _RINGING_S, *(later.start_s - _CLICK_S for later in self._ringing)])
        # Clipping makes partials of its own, which beat with the string's.
        is_clipped = any(pluck.start_s < t_s < end_s for t_s in listener.clipped_s)
        samples, rate_hz = listener.recording_between(pluck.start_s, end_s)
        bands = PartialBands.of(samples, rate_hz * (1 + listener.clock_error_ppm / 1e6), pluck.line)
        yield from (None, None)
        spread = spread_of(bands) if bands and not is_clipped else None
        if pluck.far_string:
            spread = with_far_string(spread, pluck.line.hz, pluck.far_string.hz)
        self._on_rung_out(RungOut(pluck, spread))
