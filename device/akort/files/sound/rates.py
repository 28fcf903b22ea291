"""Bringing a stream to another sample rate, where files of two rates were joined."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from akort.files.sound.mixing import Samples

_MARGIN_COUNT = 2048  # either side of what is kept, for the ringing of the transform's cut ends to die in


def at_rate(blocks: Iterable[Samples], from_hz: int, to_hz: int) -> Iterator[Samples]:
    """Every length that is transformed is a whole number of samples at both rates, so pitch and time are exact."""
    if from_hz == to_hz:
        yield from blocks
        return
    step = from_hz // math.gcd(from_hz, to_hz)
    margin = math.ceil(_MARGIN_COUNT / step) * step
    pending: Samples = np.zeros(margin, np.float32)
    for block in chain(blocks, [np.zeros(margin + step, np.float32)]):
        pending = np.concatenate((pending, block))
        if (count := len(pending) // step * step) > 2 * margin:
            wanted, cut = count * to_hz // from_hz, margin * to_hz // from_hz
            moved = np.fft.irfft(np.fft.rfft(pending[:count]), wanted) * (wanted / count)
            yield moved[cut:-cut].astype(np.float32)
            pending = pending[count - 2 * margin :]
