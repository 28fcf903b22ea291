"""Taking out a recorder's DC offset. Left in, it starts with a stroke, masks a düm and hides every pluck."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from akort.files.sound.mixing import Samples

_WINDOW_S = 0.1
_MEDIAN_WINDOWS = 5  # a stroke moves the mean of a window or two, and an offset moves them all
# Of the sound's RMS level. A real singer's breath and a room's rumble reach this, and harm begins at three times it.
_HARMLESS = 0.3
_LEVEL_STRIDE = 31
_PADDING_COUNT = 32  # so many zeros in a row were put in by an editor, and have no offset


def centred(blocks: Iterable[Samples], rate_hz: int) -> Iterator[Samples]:
    """Mono blocks of some seconds. Sound with no offset to speak of is left exactly as it is."""
    count = round(_WINDOW_S * rate_hz)
    last = 0.0
    for block, is_first, is_last in _long_enough(blocks, _MEDIAN_WINDOWS * count):
        offset = _offset(block, count)
        if offset is None and not last:
            yield block
            continue
        offset = np.zeros(len(block)) if offset is None else offset
        if not is_first:  # a step from one block to the next would be a click
            offset[:count] += (last - offset[0]) * np.linspace(1, 0, count)
        last = float(offset[-1])
        offset *= ~_is_padding(block)
        block = (block - offset).astype(np.float32)
        # A codec's own lead and tail have none of it either. They last until the sound reaches the offset.
        for part, levels in [(block, offset)] * is_first + [(block[::-1], offset[::-1])] * is_last:
            if abs(part[0]) > abs(levels[0]) / 2:
                part[: np.argmax(part[:count] * levels[:count] >= 0)] = 0
        yield block


def _long_enough(blocks: Iterable[Samples], least_count: int) -> Iterator[tuple[Samples, bool, bool]]:
    """A short block joins the one before it. With each comes whether it is the first, and the last."""
    held, is_first = None, True
    for block in blocks:
        if held is not None and min(len(held), len(block)) >= least_count:
            yield held, is_first, False
            held, is_first = None, False
        held = block if held is None else np.concatenate((held, block))
    if held is not None:
        yield held, is_first, True


def _offset(block: Samples, count: int) -> Samples | None:
    """For each sample, since it may settle or wander; none if it is harmless."""
    windows = block[: len(block) // count * count].reshape(-1, count)
    taper = np.hanning(count).astype(np.float32)
    means = windows @ taper / taper.sum()
    if len(means) and np.abs(_running_median(means)).max() > _HARMLESS * block[::_LEVEL_STRIDE].std():
        whole = np.flatnonzero(~_is_padding(windows.ravel()).reshape(-1, count).any(axis=1))
        if len(whole):
            return np.interp(np.arange(len(block)), (whole + 0.5) * count, _running_median(means[whole]))
    return None


def _running_median(values: Samples) -> Samples:
    padded = np.pad(values, _MEDIAN_WINDOWS // 2, mode="symmetric")
    medians: Samples = np.median(np.lib.stride_tricks.sliding_window_view(padded, _MEDIAN_WINDOWS), axis=1)
    return medians


def _is_padding(block: Samples) -> NDArray[np.bool_]:
    is_zero = block == 0
    run_numbers = np.cumsum(~is_zero)
    padding: NDArray[np.bool_] = is_zero & (np.bincount(run_numbers)[run_numbers] > _PADDING_COUNT)
    return padding
