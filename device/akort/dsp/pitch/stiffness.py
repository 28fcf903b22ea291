"""The first partial's frequency, from all the partials of a stiff string.

Partial n lies at n·f·sqrt((1 + B·n²) / (1 + B)), so (fₙ/n)² is a straight line in n² - 1 that starts
at f². Real strings stray from that line, and their partials flutter where they beat with hum or with
other strings. Both are learnt as the note sounds: where partials stray, a clear first partial is
believed over the others; where they don't, all of them share the work.
"""

import math

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.dsp.pitch.harmonics import MOST_PARTIALS

_CENTS_PER_UNIT = 600 / math.log(2)  # of a relative change in (fₙ/n)²
_USUAL_STIFFNESS = 2e-4
_FIRST_PARTIAL_STRAY = 0.01
_MEMORY = 0.75


class StringFit:
    """A weighted fit for one note, whose weights move slowly so that noise averages out over time."""

    def __init__(self, near_hz: float) -> None:
        self._near_hz = near_hz
        self._variance = np.zeros(MOST_PARTIALS + 1)
        self._last: Floats = np.full(MOST_PARTIALS + 1, np.nan)
        self._before_last = self._last
        self._stray = 0.0
        self._stiffness = 0.0

    def measure(
        self, number: Ints, hz: Floats, amplitude: Floats, error_hz: Floats, pull_hz: Floats
    ) -> tuple[float, float]:
        """The first partial in Hz, and its standard error from noise in cents.

        `error_hz` is what noise does to each partial, and `pull_hz` what older sound beneath it might.
        """
        x = number * number - 1.0
        y = 2 * np.log(hz / (number * self._near_hz))
        noise = (2 * error_hz / hz) ** 2 + 1e-14
        variance = self._learn_variance(number, y, noise) + (2 * pull_hz / hz) ** 2
        centre = float(y[0])
        y = np.expm1(y - centre)

        strength = (amplitude / amplitude.max()) ** 2
        if len(number) > 2:
            start, slope, _ = self._line(x, y, strength * 1e8)
            residual = y - start - slope * x
            stray = max(0.0, float(strength @ (residual * residual - 3 * noise)) / (len(number) - 2))
            self._stray = _MEMORY * self._stray + (1 - _MEMORY) * stray if self._stray else stray
        model_error = self._stray / strength
        if number[0] == 1:
            model_error[0] *= _FIRST_PARTIAL_STRAY

        weight = 1 / (variance + model_error)
        start, slope, start_variance = self._line(x, y, weight)
        if len(number) > 3:
            self._stiffness = min(max(slope, 0.0), 5 * _USUAL_STIFFNESS)
        noisy_share = float((weight * weight) @ noise / weight.sum())
        first_hz = self._near_hz * math.exp(centre / 2) * math.sqrt(max(1 + start, 0.5))
        return first_hz, _CENTS_PER_UNIT * math.sqrt(start_variance * noisy_share)

    def _learn_variance(self, number: Ints, y: Floats, noise: Floats) -> Floats:
        """How unreliable each partial is: its noise or, if that is more, its flutter from hop to hop."""
        flutter = (y - 2 * self._last[number] + self._before_last[number]) ** 2 / 4
        self._before_last, self._last = self._last, np.full(MOST_PARTIALS + 1, np.nan)
        self._last[number] = y
        now = np.fmax(flutter, noise)
        known = self._variance[number]
        # A partial that has only just appeared has yet to show that it is steady.
        known = np.where(known > 0, known, max(float(known.max()), 0.0) + now)
        variance: Floats = np.maximum(_MEMORY * known + (1 - _MEMORY) * now, noise)
        self._variance[number] = variance
        return variance

    def _line(self, x: Floats, y: Floats, weight: Floats) -> tuple[float, float, float]:
        """Intercept, slope and the intercept's variance. With few partials, the known slope holds."""
        prior = _USUAL_STIFFNESS**-2
        weighted_x = weight * x
        total, sum_x, sum_y = float(weight.sum()), float(weighted_x.sum()), float(weight @ y)
        sum_xx, sum_xy = float(weighted_x @ x) + prior, float(weighted_x @ y) + prior * self._stiffness
        determinant = max(total * sum_xx - sum_x * sum_x, total * prior)
        slope = (total * sum_xy - sum_x * sum_y) / determinant
        return (sum_y - slope * sum_x) / total, slope, sum_xx / determinant
