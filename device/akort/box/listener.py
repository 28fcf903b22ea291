"""From the mic's blocks to estimates and note events, across unplugs, gaps and changes of rate."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from akort.box.leak import LeakGuard
from akort.drivers.audio.ports import Block
from akort.drivers.audio.timing import StreamClock
from akort.dsp.arrays import Floats, History, decibels
from akort.dsp.leaks.spectra import Streams
from akort.dsp.pitch import HISTORY_S, Engine, Estimate, NoteCutter, NoteEvent

_CLIPPING_SHOWN_S = 1.5
_METER_FALL_DB_PER_S = 30.0
METER_FLOOR_DB = -70.0


class Heard(NamedTuple):
    estimate: Estimate
    events: list[NoteEvent]


class Listener:
    """Owns the engine and the level meter. Its times count all the sound that it has been given."""

    def __init__(self, expected_hz: Callable[[], Sequence[float]] = tuple) -> None:
        self._input_rate_hz, self._expected_hz = 48_000, expected_hz
        self.engine = Engine(self._input_rate_hz, expected_hz)
        self.notes = NoteCutter()
        self._recording = History(round(HISTORY_S * self._input_rate_hz))
        self.clock_error_ppm = 0.0
        self.timing = StreamClock()
        self.leak = LeakGuard()
        self.heard_s = 0.0
        self.arrived_s: float | None = None
        """When the latest block came, on the box's clock."""
        self.level_db = METER_FLOOR_DB
        self._engine_start_s = 0.0
        self.clipped_s: deque[float] = deque(maxlen=200)
        """The ends of the latest blocks that were clipped."""

    @property
    def clipping(self) -> bool:
        return bool(self.clipped_s) and self.heard_s - self.clipped_s[-1] < _CLIPPING_SHOWN_S

    def correct_clock(self, error_ppm: float) -> None:
        """Take the mic's samples as coming this much faster than it claims."""
        if error_ppm != self.clock_error_ppm:
            self.clock_error_ppm = error_ppm
            self.restart()

    def sound_between(self, start_s: float, end_s: float) -> Floats:
        """A copy of the recent sound at the engine's rate, or of as much of it as is still held."""
        return self._between(self.engine.history, self.engine.rate_hz, start_s, end_s)

    def recording_between(self, start_s: float, end_s: float) -> tuple[Floats, int]:
        """Likewise, but as the mic gave it; and its rate."""
        return self._between(self._recording, self._input_rate_hz, start_s, end_s), self._input_rate_hz

    def _between(self, history: History, rate_hz: float, start_s: float, end_s: float) -> Floats:
        start, end = (round((t_s - self._engine_start_s) * rate_hz) for t_s in (start_s, end_s))
        start = min(max(start, 0, history.total - history.capacity), history.total)
        return history.last(history.total - start)[: max(end - start, 0)].copy()

    def restart(self) -> None:
        """The next sound does not follow on from the last."""
        self.engine = Engine(self._input_rate_hz * (1 + self.clock_error_ppm / 1e6), self._expected_hz)
        self._recording = History(round(HISTORY_S * self._input_rate_hz))
        self._engine_start_s, self.timing = self.heard_s, StreamClock()
        self.level_db = METER_FLOOR_DB
        self.clipped_s.clear()
        self.leak.restart()

    def hear(self, block: Block) -> list[Heard]:
        """Take a block that has been through a `Cleaner`."""
        if block.rate_hz != self._input_rate_hz or block.lost_s:
            self._input_rate_hz = block.rate_hz
            self.restart()
        duration_s = len(block.samples) / block.rate_hz
        self.heard_s, self.arrived_s = self.heard_s + duration_s, block.arrived_s
        if block.arrived_s is not None:
            self.timing.note(self.heard_s, block.arrived_s)
        self._recording.extend(block.samples)
        peak = float(np.abs(block.samples).max(initial=0))
        self.level_db = max(decibels(peak), self.level_db - _METER_FALL_DB_PER_S * duration_s, METER_FLOOR_DB)
        if block.clipped:
            self.clipped_s.append(self.heard_s)
        estimates = map(self._placed, self.engine.feed(block.samples))
        return [Heard(estimate, self.notes.hear(estimate)) for estimate in estimates]

    @property
    def _streams(self) -> Streams:
        return Streams(self.engine.history, self.engine.rate_hz, self._recording, self._input_rate_hz)

    def _placed(self, estimate: Estimate) -> Estimate:
        """In the listener's time, and without what may be the box's own loop."""
        by_s, pluck = self._engine_start_s, estimate.pluck
        if by_s:
            pluck = pluck._replace(start_s=pluck.start_s + by_s) if pluck else None
            estimate = estimate._replace(t_s=estimate.t_s + by_s, start_s=estimate.start_s + by_s, pluck=pluck)
        if self.leak.hides(estimate, self._streams):
            estimate = Estimate(estimate.t_s, pluck=pluck, unjudged_s=estimate.unjudged_s)
        if pluck and self.leak.may_have_made(pluck.pitch.hz, pluck.start_s):
            estimate = estimate._replace(pluck=None)
        return estimate
