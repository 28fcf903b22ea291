"""The first partial's frequency, from all the partials of a stiff string.

Partial n lies at n·f·sqrt((1 + B·n²) / (1 + B)), so (fₙ/n)² is a straight line in n² - 1 that starts
at f². Real strings stray from that line. How far is learnt as the note sounds: where they stray, a
clear first partial is believed over the others; where they don't, all of them share the work.
"""

import math

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.dsp.pitch.harmonics import MOST_PARTIALS

_CENTS_PER_UNIT = 600 / math.log(2)  # of (fₙ/n)², relative
_USUAL_STIFFNESS = 2e-4
_FIRST_PARTIAL_STRAY = 0.01
_MEMORY = 0.7


class StringFit:
    """A weighted fit for one note, whose weights move slowly so that noise averages out over time."""

    def __init__(self) -> None:
        self._noise = np.zeros(MOST_PARTIALS + 1)
        self._stray: float | None = None
        self._stiffness = 0.0

    def measure(self, number: Ints, hz: Floats, amplitude: Floats, error_hz: Floats) -> tuple[float, float]:
        """The first partial in Hz, and its standard error from noise in cents."""
        each_hz = hz / number
        scale_hz = each_hz[0]
        y = (each_hz / scale_hz) ** 2 - 1
        x = number * number - 1.0
        now = (2 * error_hz / hz) ** 2 + 1e-14
        before = self._noise[number]
        noise = self._noise[number] = np.maximum(_MEMORY * before + (1 - _MEMORY) * now, 0.6 * now)
        strength = (amplitude / amplitude.max()) ** 2

        if len(number) > 2:
            start, slope, _ = self._line(x, y, strength * 1e8)
            residual = y - start - slope * x
            stray = max(0.0, float(strength @ (residual * residual - 3 * noise)) / (len(number) - 2))
            self._stray = stray if self._stray is None else _MEMORY * self._stray + (1 - _MEMORY) * stray
        model_error = (self._stray or 0.0) / strength
        if number[0] == 1:
            model_error[0] *= _FIRST_PARTIAL_STRAY

        start, slope, variance = self._line(x, y, 1 / (noise + model_error))
        if len(number) > 3:
            self._stiffness = min(max(slope, 0.0), 5 * _USUAL_STIFFNESS)
        noisy_share = float((1 / (noise + model_error)).sum() / (1 / noise).sum())
        error_cents = _CENTS_PER_UNIT * math.sqrt(variance * noisy_share)
        return float(scale_hz) * math.sqrt(max(1 + start, 0.5)), error_cents

    def _line(self, x: Floats, y: Floats, weight: Floats) -> tuple[float, float, float]:
        """Intercept, slope and the intercept's variance. With few partials, the known slope holds."""
        prior = _USUAL_STIFFNESS**-2
        weighted_x = weight * x
        total, sum_x, sum_y = float(weight.sum()), float(weighted_x.sum()), float(weight @ y)
        sum_xx, sum_xy = float(weighted_x @ x) + prior, float(weighted_x @ y) + prior * self._stiffness
        determinant = max(total * sum_xx - sum_x * sum_x, total * prior)
        slope = (total * sum_xy - sum_x * sum_y) / determinant
        return (sum_y - slope * sum_x) / total, slope, sum_xx / determinant
