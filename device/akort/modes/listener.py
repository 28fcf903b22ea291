"""From the mic's blocks to estimates, across unplugs and changes of rate."""

import dataclasses

import numpy as np

from akort.drivers.audio.ports import Block
from akort.dsp.arrays import decibels
from akort.dsp.pitch import Engine, Estimate

_CLIPPING = 0.985
_CLIPPING_SHOWN_S = 1.5
_METER_FALL_DB_PER_S = 30.0
METER_FLOOR_DB = -70.0


class Listener:
    """Owns the engine and the level meter. Its times count all the sound that it has been given."""

    def __init__(self) -> None:
        self._input_rate_hz = 48_000
        self.engine = Engine(self._input_rate_hz)
        self.heard_s = 0.0
        self.level_db = METER_FLOOR_DB
        self._engine_start_s = 0.0
        self._clipped_s = -_CLIPPING_SHOWN_S

    @property
    def clipping(self) -> bool:
        return self.heard_s - self._clipped_s < _CLIPPING_SHOWN_S

    def restart(self) -> None:
        """The next sound does not follow on from the last."""
        self.engine = Engine(self._input_rate_hz)
        self._engine_start_s = self.heard_s
        self.level_db, self._clipped_s = METER_FLOOR_DB, -_CLIPPING_SHOWN_S

    def hear(self, block: Block) -> list[Estimate]:
        if block.rate_hz != self._input_rate_hz:
            self._input_rate_hz = block.rate_hz
            self.restart()
        duration_s = len(block.samples) / block.rate_hz
        self.heard_s += duration_s
        peak = float(np.abs(block.samples).max(initial=0))
        self.level_db = max(decibels(peak), self.level_db - _METER_FALL_DB_PER_S * duration_s, METER_FLOOR_DB)
        if peak >= _CLIPPING:
            self._clipped_s = self.heard_s
        start_s = self._engine_start_s
        return [
            dataclasses.replace(estimate, t_s=estimate.t_s + start_s, attack_s=estimate.attack_s + start_s)
            for estimate in self.engine.feed(block.samples)
        ]
