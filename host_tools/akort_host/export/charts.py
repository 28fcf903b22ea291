"""Melographs and histograms, with the theory marked."""

from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from akort.files.disk import atomic_write
from akort.files.names import isolated, printable
from akort.music.pitch import A4_HZ, cents_between
from akort_host.analysis import PitchHistogram
from akort_host.export.lettering import quiet_about_glyphs, set_in_any_script
from akort_host.study import Study, theory_marks

_INK, _ACCENT, _THEORY = "#1d2733", "#b9822a", "#9aa3b0"
_MOST_POINTS = 60_000


def write_chart(study: Study, kind: str, path: Path) -> None:
    """`kind` is `melograph`, `histogram` or `classes`, and the path ends in `.png` or `.svg`."""
    figure = Figure(figsize=(11, 5), dpi=120, layout="constrained")
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    {"melograph": _melograph, "histogram": _histogram, "classes": _classes}[kind](axes, study)
    marked = f"{study.known_makam.name} by the book" if study.known_makam else "equal semitones"
    name = isolated(printable(study.name)[:80])
    title = f"{name}: tonic {study.tonic_hz:.1f} Hz. Dashed lines: {marked}"
    set_in_any_script(axes.set_title(title, loc="left"))
    with atomic_write(path) as file, rc_context({"svg.fonttype": "none"}), quiet_about_glyphs():
        figure.savefig(file, format=path.suffix.lower()[1:])


def _mark_theory(axes: Axes, study: Study, limits: tuple[float, float], *, across: bool) -> None:
    marks = theory_marks(study.known_makam, *limits)
    for cents in marks:
        (axes.axhline if across else axes.axvline)(cents, color=_THEORY, linewidth=0.6, linestyle="--", zorder=0)
    names = axes.secondary_yaxis("right") if across else axes.secondary_xaxis("top")
    names.spines[:].set_visible(False)
    if study.known_makam:
        names.set_ticks(list(marks), list(marks.values()), size=8, rotation=0 if across else 60)
    else:
        names.set_visible(False)
    axes.set(**{"ylim" if across else "xlim": limits, "ylabel" if across else "xlabel": "Cents from the tonic"})


def _range_cents(study: Study) -> tuple[float, float]:
    (low, high), tonic_cents = study.need_track().range_cents, cents_between(study.tonic_hz, A4_HZ)
    return low - tonic_cents - 100, high - tonic_cents + 100


def _melograph(axes: Axes, study: Study) -> None:
    track = study.need_track()
    every = len(track.hz) // _MOST_POINTS + 1
    cents = (track.cents - cents_between(study.tonic_hz, A4_HZ))[::every]
    cents[1:][np.abs(np.diff(cents)) > 400] = np.nan  # no line across a leap
    axes.plot(track.times_s[::every], cents, color=_INK, linewidth=0.8)
    axes.set_xlabel("Seconds")
    _mark_theory(axes, study, _range_cents(study), across=True)


def _histogram(axes: Axes, study: Study) -> None:
    histogram = PitchHistogram.of_track(study.need_track()).smoothed()
    axes.fill_between(
        histogram.cents - cents_between(study.tonic_hz, A4_HZ), histogram.seconds, color=_ACCENT, linewidth=0
    )
    axes.set(ylabel="Seconds for each cent", ylim=0)
    _mark_theory(axes, study, _range_cents(study), across=False)


def _classes(axes: Axes, study: Study) -> None:
    heights, cents = study.histogram.from_tonic(study.tonic_hz), np.arange(-60, 1140)
    heights = heights / max(float(heights.max()), 1e-12)
    axes.fill_between(cents, heights[cents], color=_ACCENT, linewidth=0)
    for degree in study.degrees_cents if len(study.degrees_cents) <= 24 else ():
        place = ((degree + 60) % 1200 - 60, heights[round(degree) % 1200])
        axes.annotate(f"{degree:.0f}", place, (0, 4), textcoords="offset points", ha="center", color=_INK)
    axes.set(ylabel="Share of the highest", ylim=(0, 1.1))
    _mark_theory(axes, study, (-60, 1140), across=False)
