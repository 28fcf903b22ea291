"""All that can be done with one instrument, besides measuring its frets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from akort.files.names import file_names
from akort.files.sheets import has_semicolons
from akort.modes.frets.at_fret import AtFret
from akort.modes.frets.measuring import BridgeCheck
from akort.modes.frets.report import FretReport
from akort.modes.frets.survey import Survey
from akort.notices import Notice
from akort.packs.layouts import neck_pack
from akort.ui.fret_names import fret_name, layout_title
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.frets.bridge import BridgeScreen
from akort.ui.screens.frets.editing import AddFretScreen, removing_screen, repitching_screen
from akort.ui.screens.frets.length import ask_length
from akort.ui.screens.frets.table import FretTableScreen, advice, heard_pitch
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.stick import CopyingScreen, sharing_of
from akort.ui.widgets import Row
from akort.ui.words import Words


class _NeckRowsScreen(ListScreen):
    def __init__(self, navigator: Navigator, work: AtFret, fret_screen: Screen) -> None:
        super().__init__(navigator)
        self._work, self._report, self._neck = work, work.report, work.neck
        self._fret_screen = fret_screen

    def _table_row(self, say: Words, detail: str, value: Callable[[Words, int], str]) -> Row:
        def table(navigator: Navigator) -> FretTableScreen:
            return FretTableScreen(navigator, "all_frets", self._report, self._work.index, self._show, value)

        return self.link("all_frets", say, table, detail=detail)

    def _neck_rows(self, say: Words) -> list[Row]:
        stick_hint = say("template.hint" if self.box.system.sticks() else "no_stick")
        return [
            Row("template", say("template"), partial(self._hand_out_template, say), stick_hint),
            self._length_row(say),
            self.link("add_fret", say, partial(AddFretScreen, work=self._work, show=self._show), icon="plus"),
            self.link("remove_fret", say, partial(removing_screen, say=say, work=self._work), icon="minus"),
        ]

    def _last_rows(self, say: Words) -> list[Row]:
        name = self._report.name
        rename = partial(KeyboardScreen, prompt_key="instrument_name", text=name, done=self._neck.rename)
        return [
            Row("retuned", say("retuned_open"), self._forget_open_string),
            self.link("name", say, rename, name),
            *self._export_rows(say),
            Row("delete", say("delete"), partial(confirm, self.navigator, "delete_it", self._delete, name)),
        ]

    def _export_rows(self, say: Words) -> list[Row]:
        """The first suits a spreadsheet in the box's language."""

        def row(key: str, semicolons: bool) -> Row:
            hint = say("csv.semicolons" if semicolons else "csv.commas")
            return Row(key.removesuffix("_csv"), say(key), partial(self._neck.export_csv, semicolons=semicolons), hint)

        return [row("export_csv", has_semicolons(say.language)), row("other_csv", not has_semicolons(say.language))]

    def _length_row(self, say: Words) -> Row:
        layout, length_mm = self._report.origin, self._report.length_mm
        meant_mm = layout.meant_mm(length_mm)
        return Row(
            "length",
            say("neck.length"),
            partial(ask_length, self.navigator, layout, self._neck.set_length),
            say("length.doubt", mm=say.number(meant_mm)) if meant_mm else "",
            say("length_mm", mm=say.number(length_mm)),
            "right" if layout.is_usual(length_mm) else "warning",
        )

    def _show(self, index: int) -> None:
        self._work.go_to(index)
        self.navigator.back_to(self._fret_screen)

    def _hand_out_template(self, say: Words) -> None:
        """The length is in its name, so that one made before a correction cannot pass for it."""

        def make() -> bytes:
            from akort.ui.template import template_pdf  # slow to load

            return template_pdf(self._report, say)

        if sticks := self.box.system.sticks():
            name = next(file_names(f"{self._report.name} {self._report.length_mm:g} mm", ".pdf"))
            job = partial(sharing_of(self.box).handing_out, sticks[0], name, make)
            self.navigator.open(CopyingScreen(self.navigator, job))
        else:
            self.box.tell(Notice("template.no_stick"))

    def _forget_open_string(self) -> None:
        self._work.forget_open_string()
        self.navigator.back()

    def _delete(self) -> None:
        self._neck.delete()
        self.navigator.back()
        self.navigator.back()


class NeckScreen(_NeckRowsScreen):
    """Of an instrument whose frets are being set."""

    def title(self, say: Words) -> str:
        return layout_title(say, self._report.origin)

    def rows(self, say: Words) -> Sequence[Row]:
        report, total = self._report, len(self._report.frets)
        progress = say("in_place_count", done=total - len(report.waiting()), total=total)
        return [
            self._table_row(say, progress, lambda say, index: advice(say, report, index)),
            self.link("bridge", say, partial(BridgeScreen, check=BridgeCheck(self._neck))),
            *self._neck_rows(say),
            self.link("repitch_fret", say, partial(repitching_screen, work=self._work, show=self._show)),
            *self._last_rows(say),
        ]


class SurveyedNeckScreen(_NeckRowsScreen):
    def __init__(
        self, navigator: Navigator, survey: Survey, fret_screen: Screen, copy: Callable[[FretReport], object]
    ) -> None:
        super().__init__(navigator, survey, fret_screen)
        self._survey, self._copy = survey, copy

    def title(self, say: Words) -> str:
        return self._report.name

    def rows(self, say: Words) -> Sequence[Row]:
        report = self._report

        def pitch(say: Words, index: int) -> str:
            return heard_pitch(say, report.frets[index].cents, report.frets[index].error_cents)

        return [
            Row("copy", say("survey.copy"), partial(self._copy, report), say("survey.copy.hint"), icon="right"),
            *self._pack_rows(say),
            self._table_row(say, say("fret_count", count=len(report.frets)), pitch),
            *self._neck_rows(say),
            *self._last_rows(say),
        ]

    def _pack_rows(self, say: Words) -> list[Row]:
        if (open_hz := self._survey.open_hz) is None:
            return []
        save = partial(self._save_pack, say, open_hz)
        ask_name = partial(KeyboardScreen, prompt_key="pack_name", text=self._report.name, done=save)
        return [self.link("survey.pack", say, ask_name, detail=say("survey.pack.hint", hz=say.hz(open_hz, 1)))]

    def _save_pack(self, say: Words, open_hz: float, name: str) -> None:
        """Put it in the library, and open it in the tuner."""
        report, open_pack = self._report, self.box.open_pack
        pack = neck_pack(name, open_hz, (replace(fret, name=fret_name(say, report, fret)) for fret in report.frets))
        if open_pack.keep_and_open(replace(pack, synthetic=self.box.source.simulating), self.box.tell):
            self.navigator.home()
