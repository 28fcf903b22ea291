from akort.dsp.arrays import Floats

def decimate(stream: Floats, taps: Floats, factor: int, output: Floats, /) -> None: ...
def compare_bands(
    samples: Floats, window: Floats, turns: Floats, bands: Floats, thresholds: tuple[float, ...], past: Floats, /
) -> tuple[float, float]: ...
def find_peaks(
    samples: Floats,
    windows: Floats,
    turns: Floats,
    grid: tuple[float, int, int, int],
    thresholds: tuple[float, ...],
    spectrum: Floats,
    rows: Floats,
    /,
) -> tuple[int, float]: ...
def discount(
    old: Floats, peaks: Floats, spectrum: Floats, bin_hz: float, lobe_hz: float, thresholds: tuple[float, ...], /
) -> float: ...
def best_fundamental(
    peaks: Floats, expected_hz: Floats, thresholds: tuple[int, int, Floats, Floats, float], /
) -> tuple[float, float]: ...
def fit_line(
    peaks: Floats,
    near_hz: float,
    offsets_cents: Floats | None,
    thresholds: tuple[float, float, float, float, Floats],
    found_cents: Floats,
    /,
) -> tuple[float, float, float, int]: ...
def swing(values: list[float], lag: int, /) -> float: ...
def longest_agreeing(values: list[float], rows: Floats, scatters: Floats, tolerance: float, /) -> float: ...
