from akort.dsp.arrays import Floats

def decimate(stream: Floats, taps: Floats, factor: int, output: Floats, /) -> None: ...
def compare_bands(
    samples: Floats,
    window: Floats,
    turns: Floats,
    layout: tuple[Floats, Floats, int],
    thresholds: tuple[float, float, float],
    recent: Floats,
    energy: Floats,
    /,
) -> float: ...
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
def fall_towards(old: Floats, present: Floats, fall: float, /) -> None: ...
def best_fundamental(
    hz: Floats, amplitude: Floats, thresholds: tuple[int, int, Floats, Floats], /
) -> tuple[float, float, float]: ...
def match_partials(
    hz: Floats,
    amplitude: Floats,
    error_hz: Floats,
    older: Floats,
    near_hz: float,
    window_s: float,
    thresholds: tuple[int, float, float, float],
    /,
) -> list[tuple[int, float, float, float, float]]: ...
def fit_string(
    partials: list[tuple[int, float, float, float, float]],
    thresholds: tuple[float, float, float, float],
    learnt: bytearray,
    /,
) -> tuple[float, float]: ...
def swing(values: list[float], lag: int, /) -> float: ...
def longest_agreeing(values: list[float], rows: Floats, scatters: Floats, tolerance: float, /) -> float: ...
