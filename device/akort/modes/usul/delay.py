"""How long a sound takes from being asked for to being heard by the mic."""

from akort.box.settings import DELAYS_MS, Settings
from akort.drivers.audio.ports import Device

USUAL_DELAY_S = 0.08
_LONGEST_MS = 1000


class Delay:
    """Kept for each pair of devices."""

    def __init__(self, output: Device, mic: Device, settings: Settings) -> None:
        self._output, self._mic, self._settings = output, mic, settings

    @property
    def measured_s(self) -> float | None:
        value = self._settings[DELAYS_MS].get(self._pair)
        return value / 1000 if isinstance(value, int | float) and 0 <= value <= _LONGEST_MS else None

    @property
    def likely_s(self) -> float:
        return USUAL_DELAY_S if self.measured_s is None else self.measured_s

    def store(self, delay_s: float) -> None:
        self._settings[DELAYS_MS] = self._settings[DELAYS_MS] | {self._pair: round(1000 * delay_s, 1)}

    @property
    def _pair(self) -> str:
        return f"{self._output.status.name} > {self._mic.status.name}"
