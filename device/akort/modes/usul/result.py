"""A finished take, and playing it back."""

from collections.abc import Callable
from dataclasses import dataclass

from akort.box.activity import Activity
from akort.dsp.arrays import Floats
from akort.dsp.loops import Sound
from akort.dsp.rhythm.drums import Playback
from akort.dsp.rhythm.scoring import Scored
from akort.modes.usul.advice import Advice
from akort.modes.usul.lesson import LEAD_S


@dataclass(frozen=True)
class Result:
    """Times count from the start of `sound`."""

    scored: Scored
    advice: Advice
    places: list[int]
    sound: Floats
    rate_hz: float

    @property
    def stands(self) -> bool:
        """If not, the score is neither shown nor kept."""
        return self.advice.has_score


class Replay(Activity):
    """Playing a take back."""

    def __init__(self, result: Result, clock: Callable[[], float]) -> None:
        self._result, self._clock = result, clock
        self._playback: Playback | None = None

    @property
    def position_s(self) -> float | None:
        return None if self._playback is None else max(0.0, self._clock() - self._playback.start_s)

    def toggle(self) -> None:
        start_s = self._clock() + LEAD_S
        self._playback = None if self._playback else Playback(start_s, self._result.sound, self._result.rate_hz)

    def update(self, elapsed_s: float) -> None:
        if (self.position_s or 0) >= len(self._result.sound) / self._result.rate_hz:
            self._playback = None

    def sounds(self) -> tuple[Sound, ...]:
        return (self._playback,) if self._playback else ()
