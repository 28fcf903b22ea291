"""Measuring how fast the mic's clock runs. A positive error is a fast clock, which reads everything flat."""

import statistics
from typing import Literal

import numpy as np

from akort.box.activity import Activity
from akort.box.listener import Listener
from akort.box.settings import LARGEST_CLOCK_ERROR_PPM, Settings
from akort.box.source import SoundSource
from akort.dsp.pitch import HOP_S, Estimate

_TONE_S = 10.0
_TONE_SETTLING_S = 1.0
_TONE_WANDER_PPM = 12.0
_CLOCK_S = 180.0
_CLOCK_SPAN_S = 10.0
_LOST_BLOCK_S = 0.002


class Calibration(Activity):
    """Runs until it has a result, which it stores for the mic in use."""

    def __init__(self, source: SoundSource, listener: Listener, settings: Settings) -> None:
        self._source, self._listener, self._settings = source, listener, settings
        self._mic_name = source.mic_name
        self.state: Literal["running", "done", "unsynchronised", "unsteady", "too_far", "no_mic"] = "running"
        self.progress = 0.0

    def update(self, elapsed_s: float) -> None:
        same_mic = self._mic_name is not None and self._source.mic_name == self._mic_name
        if self.state == "running" and not same_mic:
            self.state = "no_mic"

    def _finish(self, error_ppm: float) -> None:
        self.state = "done" if abs(error_ppm) <= LARGEST_CLOCK_ERROR_PPM else "too_far"
        if self.state == "done" and self._mic_name is not None:
            self._settings.store_clock_error(self._mic_name, error_ppm)


class ToneCalibration(Calibration):
    """Against a tone of known frequency, held for ten seconds."""

    def __init__(self, source: SoundSource, listener: Listener, settings: Settings, true_hz: float) -> None:
        super().__init__(source, listener, settings)
        self._true_hz = true_hz
        self._heard_hz: list[float] = []

    def sounds(self) -> tuple[()]:
        return ()

    def hear(self, estimate: Estimate) -> None:
        if self.state != "running":
            return
        if estimate.hz is None or abs(estimate.hz / self._true_hz - 1) > 0.03:
            self._heard_hz.clear()
        else:
            self._heard_hz.append(estimate.hz)
        self.progress = len(self._heard_hz) * HOP_S / _TONE_S
        if self.progress >= 1:
            errors_ppm = 1e6 * (self._true_hz / np.array(self._heard_hz[round(_TONE_SETTLING_S / HOP_S) :]) - 1)
            if np.ptp([np.median(part) for part in np.array_split(errors_ppm, 3)]) > _TONE_WANDER_PPM:
                self.state = "unsteady"
            else:
                self._finish(self._listener.clock_error_ppm + float(np.median(errors_ppm)))


class ClockCalibration(Calibration):
    """Against the system's clock, by counting the samples that arrive in three minutes."""

    def __init__(self, source: SoundSource, listener: Listener, settings: Settings, *, synchronised: bool) -> None:
        super().__init__(source, listener, settings)
        self._start_s: float | None = None
        self._promptest: dict[int, tuple[float, float]] = {}
        if not synchronised:
            self.state = "unsynchronised"

    def update(self, elapsed_s: float) -> None:
        super().update(elapsed_s)
        arrived_s = self._listener.arrived_s
        if self.state != "running" or arrived_s is None:
            return
        self._start_s = arrived_s if self._start_s is None else self._start_s
        self.progress = (arrived_s - self._start_s) / _CLOCK_S
        if self.progress < 1:
            # Blocks come late but never early, so the least late one of each span gives the best time.
            span, seen = (
                int((arrived_s - self._start_s) / _CLOCK_SPAN_S),
                (self._listener.heard_s - arrived_s, arrived_s),
            )
            self._promptest[span] = max(seen, self._promptest.get(span, seen))
            return
        gains_s, spans_s = np.diff(list(self._promptest.values()), axis=0).T
        usual = statistics.median(gains_s / spans_s) if len(spans_s) else 0.0
        whole = np.abs(gains_s - usual * spans_s) < _LOST_BLOCK_S
        if spans_s[whole].sum() < 0.6 * _CLOCK_S:
            self.state = "unsteady"
        else:
            self._finish(1e6 * float(gains_s[whole].sum() / spans_s[whole].sum()))
