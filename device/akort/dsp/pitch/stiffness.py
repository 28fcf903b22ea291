"""The first partial's frequency, from all the partials of a stiff string.

Partial n lies at n·f·sqrt((1 + B·n²) / (1 + B)), so (fₙ/n)² is a straight line in n² - 1 that starts
at f². Real strings stray from that line, and their partials flutter where they beat with hum or with
other strings. Both are learnt as the note sounds: where partials stray, a clear first partial is
believed over the others; where they don't, all of them share the work.

There are a dozen partials at most, for which plain floats are quicker than arrays.
"""

import math
from collections.abc import Sequence
from typing import TypeAlias

from akort.dsp import kernel

_CENTS_PER_UNIT = 600 / math.log(2)  # of a relative change in (fₙ/n)²
_USUAL_STIFFNESS = 2e-4  # the B of a plucked steel string; a fit to few partials is held within about this
_STIFFEST = 5 * _USUAL_STIFFNESS  # a steeper fit is a partial that was matched wrongly, and is not remembered
# Pitch is defined as the first partial's frequency, so it cannot stray. It is given a hundredth of the others'
# straying all the same, since a very weak one may be something else.
_FIRST_PARTIAL_STRAY = 0.01
_MEMORY = 0.75  # each hop. What is learnt then lasts about one window, within which errors are alike
_KERNEL_THRESHOLDS = (_USUAL_STIFFNESS, _STIFFEST, _FIRST_PARTIAL_STRAY, _MEMORY)

Partial: TypeAlias = tuple[int, float, float, float, float]
"""Its number, Hz and amplitude; and in Hz what noise does to it, and what older sound beneath it might do.

A named tuple would take longer to make than to fit.
"""


class StringFit:
    """A weighted fit for one note, whose weights move slowly so that noise averages out over time."""

    def __init__(self) -> None:
        self._variances: dict[int, float] = {}
        self._last_hz: dict[int, float] = {}
        self._before_last_hz: dict[int, float] = {}
        self._stray = 0.0
        self._stiffness = 0.0
        self._learnt_by_kernel = bytearray()

    def measure(self, partials: list[Partial]) -> tuple[float, float]:
        """The first partial in Hz, and its standard error from noise in cents."""
        if kernel.compiled:
            return kernel.compiled.fit_string(partials, _KERNEL_THRESHOLDS, self._learnt_by_kernel)
        numbers, partials_hz, amplitudes, errors_hz, _ = zip(*partials, strict=True)
        scale_hz, loudest = partials_hz[0] / numbers[0], max(amplitudes)
        xs = [number * number - 1.0 for number in numbers]
        ys = [(hz / number / scale_hz) ** 2 - 1 for number, hz in zip(numbers, partials_hz, strict=True)]
        noises = [(2 * error_hz / hz) ** 2 + 1e-14 for error_hz, hz in zip(errors_hz, partials_hz, strict=True)]
        strengths = [(amplitude / loudest) ** 2 for amplitude in amplitudes]
        if len(partials) > 2:
            self._learn_stray(xs, ys, noises, strengths)

        weights = [
            1 / (variance + self._stray / strength * (_FIRST_PARTIAL_STRAY if x == 0 else 1))
            for variance, strength, x in zip(self._learn_variances(partials, noises), strengths, xs, strict=True)
        ]
        start, slope, start_variance = self._line(xs, ys, weights)
        if len(partials) > 3:
            self._stiffness = min(max(slope, 0.0), _STIFFEST)
        noisy_share = sum([w * w * noise for w, noise in zip(weights, noises, strict=True)]) / sum(weights)
        return scale_hz * math.sqrt(max(1 + start, 0.5)), _CENTS_PER_UNIT * math.sqrt(start_variance * noisy_share)

    def _learn_stray(self, xs: list[float], ys: list[float], noises: list[float], strengths: list[float]) -> None:
        """How far a strong partial lies from the line, beyond what noise explains."""
        start, slope, _ = self._line(xs, ys, [1e8 * strength for strength in strengths])
        points = zip(xs, ys, noises, strengths, strict=True)
        excess = sum([strength * ((y - start - slope * x) ** 2 - 3 * noise) for x, y, noise, strength in points])
        stray = max(0.0, excess / (len(xs) - 2))
        self._stray = _MEMORY * self._stray + (1 - _MEMORY) * stray if self._stray else stray

    def _learn_variances(self, partials: Sequence[Partial], noises: list[float]) -> list[float]:
        """How unreliable each partial is: its noise or, if that is more, its flutter from hop to hop."""
        worst = max(self._variances.values(), default=0.0)
        variances = []
        for (number, hz, _, _, pull_hz), noise in zip(partials, noises, strict=True):
            now = noise
            if number in self._last_hz and number in self._before_last_hz:
                now = max(noise, (1 - (2 * self._last_hz[number] - self._before_last_hz[number]) / hz) ** 2)
            # A partial that has only just appeared has yet to show that it is steady.
            known = self._variances.get(number, worst + now)
            variance = self._variances[number] = max(_MEMORY * known + (1 - _MEMORY) * now, noise)
            variances.append(variance + (2 * pull_hz / hz) ** 2)
        self._before_last_hz, self._last_hz = self._last_hz, {number: hz for number, hz, _, _, _ in partials}
        return variances

    def _line(self, xs: list[float], ys: list[float], weights: list[float]) -> tuple[float, float, float]:
        """Intercept, slope and the intercept's variance. With few partials, the known slope holds."""
        prior = _USUAL_STIFFNESS**-2
        total, sum_x, sum_y, sum_xx, sum_xy = 0.0, 0.0, 0.0, prior, prior * self._stiffness
        for x, y, weight in zip(xs, ys, weights, strict=True):
            total += weight
            sum_x += weight * x
            sum_y += weight * y
            sum_xx += weight * x * x
            sum_xy += weight * x * y
        determinant = max(total * sum_xx - sum_x * sum_x, total * prior)
        slope = (total * sum_xy - sum_x * sum_y) / determinant
        return (sum_y - slope * sum_x) / total, slope, sum_xx / determinant
