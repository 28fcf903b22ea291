from collections.abc import Sequence

from akort.dsp.arrays import Floats

def decimate(stream: Floats, taps: Floats, factor: int, output: Floats, /) -> None: ...
def power_spectrum(samples: Floats, window: Floats, turns: Floats, output: Floats, /) -> None: ...
def find_peaks(
    samples: Floats,
    windows: Floats,
    turns: Floats,
    grid: tuple[float, int, int],
    thresholds: tuple[float, float, float, float],
    spectrum: Floats,
    rows: Floats,
    /,
) -> tuple[int, float]: ...
def fit_string(
    partials: Sequence[tuple[int, float, float, float, float]],
    thresholds: tuple[float, float, float, float],
    learnt: bytearray,
    /,
) -> tuple[float, float]: ...
