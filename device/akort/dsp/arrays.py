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


def to_mono(samples: Floats) -> Floats:
    """Mix (frames, channels) down along the channels' principal axis.

    A plain sum would cancel an out-of-phase recording, and halve one that fills a single channel.
    """
    if samples.shape[1] == 1 or len(samples) == 0:
        return samples[:, 0]
    some = samples[:: len(samples) // 20_000 + 1].astype(np.float64)
    some -= some.mean(axis=0)
    axis = np.linalg.eigh(some.T @ some)[1][:, -1]
    leading = axis[np.abs(axis) > 0.3 * np.abs(axis).max()][0]  # so that every block gets the same sign
    weights = axis * np.sign(leading) / np.abs(axis).sum()
    mono: Floats = samples @ weights.astype(samples.dtype)
    return mono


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
