"""Adding a fret, removing one, and changing one's pitch."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from akort.box.box import Box
from akort.modes.frets import editing
from akort.modes.frets.at_fret import AtFret
from akort.music.frets import Fret, cents_at
from akort.ui.fret_names import fret_name
from akort.ui.screen import Navigator
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.frets.table import FretTableScreen, pitch, place
from akort.ui.screens.keyboard import KeyboardScreen, NumberScreen
from akort.ui.screens.lists import ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words

ShowFret = Callable[[int], object]
"""Goes back to measuring, at the fret of this index."""


@contextlib.contextmanager
def _telling_refusal(box: Box) -> Iterator[None]:
    try:
        yield
    except editing.FretEditError as error:
        box.tell(error.notice)


class AddFretScreen(ListScreen):
    title_key = "add_fret"

    def __init__(self, navigator: Navigator, work: AtFret, show: ShowFret) -> None:
        super().__init__(navigator)
        self._neck, self._report, self._show = work.neck, work.report, show

    def rows(self, say: Words) -> Sequence[Row]:
        report = self._report
        name = partial(self._ask_name, say)
        by_pitch = partial(NumberScreen, prompt_key="fret_cents", unit_key="cents", done=name)
        by_place = partial(
            NumberScreen, prompt_key="fret_mm", unit_key="mm", done=lambda mm: name(cents_at(mm, report.length_mm))
        )
        spares = [
            Row(
                f"spare:{fret.name}",
                fret_name(say, report, fret),
                partial(self._add, fret),
                place(say, report, fret),
                pitch(say, fret),
                "plus",
            )
            for fret in editing.spare_frets(report)
        ]
        return [self.link("add_fret.cents", say, by_pitch), self.link("add_fret.mm", say, by_place), *spares]

    def _ask_name(self, say: Words, cents: float) -> None:
        with _telling_refusal(self.box):
            fret = editing.new_fret(self._report, cents)
            offered = fret_name(say, self._report, fret)

            def add(name: str) -> None:
                self._add(fret if name == offered else Fret(name, cents))

            self.navigator.open(KeyboardScreen(self.navigator, "fret_name", offered, add))

    def _add(self, fret: Fret) -> None:
        with _telling_refusal(self.box):
            index = editing.add_fret(self._report, fret)
            self._neck.save()
            self._show(index)


def removing_screen(navigator: Navigator, say: Words, work: AtFret) -> FretTableScreen:
    """It stays open, for a neck that is to lose several."""
    report = work.report

    def remove(index: int) -> None:
        with _telling_refusal(navigator.box):
            editing.remove_fret(report, index)
            work.neck.save()
            work.follow_removal(index)

    def ask(index: int) -> None:
        confirm(navigator, "remove_fret.question", partial(remove, index), fret_name(say, report, report.frets[index]))

    return _pitches_screen(navigator, "remove_fret", work, ask)


def repitching_screen(navigator: Navigator, work: AtFret, show: ShowFret) -> FretTableScreen:
    def repitch(index: int, cents: float) -> None:
        with _telling_refusal(navigator.box):
            index = editing.repitch_fret(work.report, index, cents)
            work.neck.save()
            show(index)

    def ask(index: int) -> None:
        navigator.open(NumberScreen(navigator, "fret_cents", "cents", partial(repitch, index)))

    return _pitches_screen(navigator, "repitch_fret", work, ask)


def _pitches_screen(
    navigator: Navigator, title_key: str, work: AtFret, choose: Callable[[int], object]
) -> FretTableScreen:
    report = work.report
    return FretTableScreen(
        navigator, title_key, report, work.index, choose, lambda say, index: pitch(say, report.frets[index])
    )
