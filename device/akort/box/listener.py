"""From the mic's blocks to estimates, across unplugs, gaps and changes of rate."""

import numpy as np

from akort.box.leak import LeakGuard
from akort.drivers.audio.ports import Block
from akort.drivers.audio.timing import StreamClock
from akort.dsp.arrays import Floats, History, decibels
from akort.dsp.leaks.spectra import Streams
from akort.dsp.pitch import HISTORY_S, Engine, Estimate

_CLIPPING = 0.985
_CLIPPING_SHOWN_S = 1.5
_METER_FALL_DB_PER_S = 30.0
METER_FLOOR_DB = -70.0


class Listener:
    """Owns the engine and the level meter. Its times count all the sound that it has been given."""

    def __init__(self) -> None:
        self._input_rate_hz = 48_000
        self.engine = Engine(self._input_rate_hz)
        self._recording = History(round(HISTORY_S * self._input_rate_hz))
        self.clock_error_ppm = 0.0
        self.timing = StreamClock()
        self.leak = LeakGuard()
        self.heard_s = 0.0
        self.arrived_s: float | None = None
        """When the latest block came, on the box's clock."""
        self.level_db = METER_FLOOR_DB
        self._engine_start_s = 0.0
        self._clipped_s = -_CLIPPING_SHOWN_S

    @property
    def clipping(self) -> bool:
        return self.heard_s - self._clipped_s < _CLIPPING_SHOWN_S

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
        self.engine = Engine(self._input_rate_hz * (1 + self.clock_error_ppm / 1e6))
        self._recording = History(round(HISTORY_S * self._input_rate_hz))
        self._engine_start_s, self.timing = self.heard_s, StreamClock()
        self.level_db, self._clipped_s = METER_FLOOR_DB, -_CLIPPING_SHOWN_S
        self.leak.restart()

    def hear(self, block: Block) -> list[Estimate]:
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
        if peak >= _CLIPPING:
            self._clipped_s = self.heard_s
        return [self._placed(estimate) for estimate in self.engine.feed(block.samples)]

    @property
    def _streams(self) -> Streams:
        return Streams(self.engine.history, self.engine.rate_hz, self._recording, self._input_rate_hz)

    def _placed(self, estimate: Estimate) -> Estimate:
        t_s, attack_s = estimate.t_s + self._engine_start_s, estimate.attack_s + self._engine_start_s
        placed = Estimate(t_s, estimate.hz, estimate.heard_hz, estimate.amplitude, attack_s)
        return Estimate(t_s, None, attack_s=attack_s) if self.leak.hides(placed, self._streams) else placed
