"""Array types, and the small array helpers that the rest of the package shares."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Complexes: TypeAlias = NDArray[np.complexfloating[Any, Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]


def decibels(amplitude: float) -> float:
    """An amplitude in dB against full scale; silence is -200."""
    return 20 * math.log10(max(amplitude, 1e-10))


def parabola_top(left: Floats, top: Floats, right: Floats) -> tuple[Floats, Floats]:
    """Where the parabola through three evenly spaced values peaks, in steps from the middle one; and its height.

    Where the middle one is not the highest there may be no such peak, and the shift is then huge.
    """
    shift = 0.5 * (left - right) / np.minimum(left - 2 * top + right, -1e-12)
    return shift, top - 0.25 * (left - right) * shift


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The start and stop index of every run of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def faded(samples: Floats, fade_count: int) -> Floats:
    """A copy whose first and last `fade_count` samples rise from and fall to silence."""
    edge = np.minimum(np.arange(len(samples)), np.arange(len(samples))[::-1]) / max(fade_count, 1)
    result: Floats = samples * np.sin(np.pi / 2 * np.minimum(edge, 1)) ** 2
    return result


class History:
    """The latest samples of a stream, in a fixed buffer, readable as one contiguous array."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self._buffer = np.zeros(2 * capacity)
        self._end = capacity
        self.total = 0
        """How many samples have ever been added."""

    def extend(self, samples: Floats) -> None:
        self.total += len(samples)
        samples = samples[-self.capacity :]
        if self._end + len(samples) > len(self._buffer):
            self._buffer[: self.capacity] = self.last(self.capacity)
            self._end = self.capacity
        self._buffer[self._end : self._end + len(samples)] = samples
        self._end += len(samples)

    def last(self, count: int) -> Floats:
        """A view of the newest `count` samples, valid until the next `extend`."""
        return self._buffer[self._end - count : self._end]
