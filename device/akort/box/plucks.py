"""The judge of plucks, on the listener's sound and in its time."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from akort.box.listener import Listener
from akort.drivers.audio.ports import Block
from akort.dsp.pitch import Engine
from akort.dsp.plucks import Pluck, PluckJudge

_PAST_S = 0.4  # of the sound from before it began to listen: a string that was ringing then is no pluck
_EARLY_S = 0.05  # a pluck's start may be placed this much before the sound that holds it


class PluckListener:
    """Only the screens that judge plucks have one, so it costs the others nothing."""

    def __init__(self, listener: Listener, expected_hz: Callable[[], Sequence[float]] = tuple) -> None:
        self._listener, self._expected_hz = listener, expected_hz
        self._judge: PluckJudge | None = None
        self._engine: Engine | None = None
        self._heard_s = self._origin_s = self._began_s = 0.0

    def verdicts(self, block: Block) -> list[Pluck]:
        """As `hear`, but each pluck only once: as soon as its pitch is known."""
        return [pluck for pluck in self.hear(block) if not pluck.complete]

    def hear(self, block: Block) -> list[Pluck]:
        """Take the block that the listener has just heard."""
        listener, samples = self._listener, block.samples
        block_s = listener.heard_s - len(samples) / block.rate_hz
        follows_on = listener.engine is self._engine and abs(block_s - self._heard_s) < 1 / block.rate_hz
        if self._judge is None or not follows_on:
            samples, _ = listener.recording_between(block_s - _PAST_S, listener.heard_s)
            self._judge = PluckJudge(block.rate_hz * (1 + listener.clock_error_ppm / 1e6), self._expected_hz)
            self._engine, self._origin_s = listener.engine, listener.heard_s - len(samples) / block.rate_hz
            self._began_s = block_s - self._origin_s
        self._heard_s = listener.heard_s
        plucks = [pluck for pluck in self._judge.feed(samples) if pluck.start_s >= self._began_s - _EARLY_S]
        return [replace(pluck, start_s=pluck.start_s + self._origin_s) for pluck in plucks]
