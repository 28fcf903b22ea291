"""The strings of one course, each on its own."""

import statistics
from collections.abc import Iterator
from typing import Literal

from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.dsp.pitch import Estimate
from akort.dsp.resample import USABLE_BAND
from akort.dsp.unison import agree, split_partial
from akort.music.pitch import cents_between, transpose

_ATTACK_S = 0.12
_WINDOW_LAG_S = 0.1
_LOOKS_S = (0.6, 1.25)
_SWELLS_S = 3.0
_MOST_PARTIALS = 9
_SAME_COURSE_CENTS = 60


class Unison(Activity):
    """Looks at each pluck twice: early for a clear case, and again once slow beats have shown.

    One partial is analysed for each estimate, so that no frame of the screen is held up.
    """

    def __init__(self, listener: Listener) -> None:
        self.state: Literal["waiting", "listening", "together", "split", "unsure"] = "waiting"
        self.strings_hz: tuple[float, ...] = ()
        self._listener = listener
        self._pluck_s = self._attack_s = self._last_heard_s = -100.0
        self._loudest = 0.0
        self._heard_hz: list[float] = []
        self._partials_hz: dict[int, list[float]] = {}
        self._looks_s: list[float] = []
        self._work: Iterator[None] = iter(())

    @property
    def beat_hz(self) -> float:
        """Between the outer strings' first partials."""
        return self.strings_hz[-1] - self.strings_hz[0] if self.strings_hz else 0.0

    def hear(self, estimate: Estimate) -> None:
        if estimate.hz is not None and estimate.attack_s != self._attack_s:
            self._attack_s = estimate.attack_s
            if self._is_new_pluck(estimate.hz, estimate.amplitude, estimate.attack_s):
                self.state, self.strings_hz, self._pluck_s = "listening", (), estimate.attack_s
                self._loudest, self._heard_hz, self._partials_hz = 0.0, [], {}
                self._looks_s, self._work = list(_LOOKS_S), iter(())
        note = self._listener.engine.note
        if self._looks_s and estimate.hz is not None and note is not None:
            self._heard_hz.append(estimate.hz)
            self._last_heard_s = estimate.t_s - _WINDOW_LAG_S
            self._loudest = max(self._loudest, estimate.amplitude)
            for number, hz, *_ in note.partials:
                self._partials_hz.setdefault(number, []).append(hz)
        if self._looks_s and estimate.t_s - self._pluck_s >= self._looks_s[0]:
            self._work = self._look(self._looks_s.pop(0))
        next(self._work, None)

    def _is_new_pluck(self, hz: float, amplitude: float, attack_s: float) -> bool:
        """Strings that beat swell again after each null, which can pass for an attack."""
        if not self._heard_hz or attack_s - self._pluck_s > _SWELLS_S:
            return True
        louder = amplitude > (1.3 if self._looks_s else 0.55) * self._loudest
        return louder or abs(cents_between(hz, self._heard_hz[0])) > _SAME_COURSE_CENTS

    def _look(self, until_s: float) -> Iterator[None]:
        samples = self._listener.sound_between(
            self._pluck_s + _ATTACK_S, min(self._pluck_s + until_s, self._last_heard_s)
        )
        rate_hz, rough_hz = self._listener.engine.rate_hz, statistics.median(self._heard_hz)
        splits = []
        for number, found_hz in sorted(self._partials_hz.items())[:_MOST_PARTIALS] if len(samples) > 1000 else ():
            if (partial_hz := statistics.median(found_hz)) < USABLE_BAND * rate_hz:
                splits.append(split_partial(samples, rate_hz, rough_hz, number, partial_hz))
                yield
        strings_hz = tuple(transpose(rough_hz, cents) for cents in agree(splits))
        # An early look cannot rule out a further string, so it counts only if it found all three.
        if len(strings_hz) == 3 or (not self._looks_s and self.state == "listening"):
            self.strings_hz = strings_hz
            self.state = ("unsure", "together", "split", "split")[len(strings_hz)]
