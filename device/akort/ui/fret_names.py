"""Layouts and frets in the reader's language. A name that came from the user is left as it is."""

from akort.modes.frets.report import FretReport
from akort.music.frets import Fret, Layout
from akort.ui.words import Words


def layout_title(say: Words, layout: Layout) -> str:
    return say.phrase_or(f"layout.{layout.id}", layout.name)


def kind_title(say: Words, layout: Layout) -> str:
    """The instrument that has such a layout."""
    return say.phrase_or(f"kind.{layout.id}", layout_title(say, layout))


def fret_name(say: Words, report: FretReport, fret: Fret) -> str:
    return say.phrase_or(f"{report.origin.id}.{fret.name}", fret.name)


def fret_title(say: Words, report: FretReport, index: int) -> str:
    return say("fret_title", number=index + 1, name=fret_name(say, report, report.frets[index]))
