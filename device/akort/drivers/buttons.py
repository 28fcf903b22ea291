"""The rotary encoder, the back button and two footswitches. Each closes its pin to ground."""

import collections
import contextlib
import math
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal, TypeAlias

from akort.errors import AkortError

Press: TypeAlias = Literal["next", "previous", "select", "back", "foot_forward", "foot_back", "power"]

PINS = {"encoder_a": 17, "encoder_b": 27, "select": 22, "back": 23, "foot_forward": 5, "foot_back": 6}
"""Broadcom numbers."""
POWER_HOLD_S = 3.0
_SETTLE_S = 0.025
_SWITCHES: tuple[Press, ...] = ("select", "back", "foot_forward", "foot_back")


def read_pins(text: str) -> dict[str, int]:
    """The usual pins, changed by words such as `back=24`."""
    pins = dict(PINS)
    for word in text.replace(",", " ").split():
        name, _, number = word.partition("=")
        if name not in PINS or number not in map(str, range(2, 28)):
            raise AkortError(f"'{word}' must be one of {', '.join(PINS)}, then = and a pin from 2 to 27")
        pins[name] = int(number)
    if len(set(pins.values())) < len(pins):
        raise AkortError("two controls share one pin")
    return pins


class Buttons:
    """gpiozero's own `bounce_time` loses short taps under lgpio, so bounce is judged here instead."""

    def __init__(self, pins: Mapping[str, int], clock: Callable[[], float], pin_factory: Any = None) -> None:
        import gpiozero  # slow to load, and only a Pi has pins

        self._clock = clock
        self._presses: collections.deque[Press] = collections.deque(maxlen=64)
        self._edge_s = dict.fromkeys(_SWITCHES, -math.inf)
        self._back_down_s: float | None = None
        try:
            with contextlib.ExitStack() as stack, warnings.catch_warnings(action="ignore"):
                encoder = gpiozero.RotaryEncoder(
                    pins["encoder_a"], pins["encoder_b"], max_steps=0, pin_factory=pin_factory
                )
                stack.enter_context(encoder)
                encoder.when_rotated_clockwise = lambda: self._presses.append("next")
                encoder.when_rotated_counter_clockwise = lambda: self._presses.append("previous")
                for name in _SWITCHES:
                    switch = stack.enter_context(gpiozero.Button(pins[name], pin_factory=pin_factory))
                    switch.when_pressed, switch.when_released = (
                        partial(self._edge, name, down) for down in (True, False)
                    )
                self.close = stack.pop_all().close
        except Exception as error:  # each pin library has errors of its own
            raise AkortError(str(error)) from error

    def read(self) -> list[Press]:
        """What has been done since the last call."""
        down_s = self._back_down_s
        if down_s is not None and self._clock() - down_s >= POWER_HOLD_S:
            self._back_down_s = None
            self._presses.append("power")
        return [self._presses.popleft() for _ in range(len(self._presses))]

    def _edge(self, name: Press, down: bool) -> None:
        """A press counts at once, but only if the line was still before it."""
        now_s = self._clock()
        if down and now_s - self._edge_s[name] >= _SETTLE_S:
            self._presses.append(name)
        if name == "back":
            self._back_down_s = now_s if down else None
        self._edge_s[name] = now_s
