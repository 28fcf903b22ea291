"""All that can be done with one instrument, besides measuring its frets."""

from collections.abc import Sequence
from functools import partial

from akort.files.names import file_names
from akort.files.sheets import has_semicolons
from akort.modes.frets.measuring import BridgeCheck, FretMeasuring
from akort.notices import Notice
from akort.ui.fret_names import layout_title
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.frets.bridge import BridgeScreen
from akort.ui.screens.frets.editing import AddFretScreen, removing_screen, repitching_screen
from akort.ui.screens.frets.length import ask_length
from akort.ui.screens.frets.table import FretTableScreen, advice, doubt
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.stick import CopyingScreen, sharing_of
from akort.ui.widgets import Row
from akort.ui.words import Words


class NeckScreen(ListScreen):
    def __init__(self, navigator: Navigator, measuring: FretMeasuring, fret_screen: Screen) -> None:
        super().__init__(navigator)
        self._measuring, self._report, self._neck = measuring, measuring.report, measuring.neck
        self._fret_screen = fret_screen

    def title(self, say: Words) -> str:
        return layout_title(say, self._report.origin)

    def rows(self, say: Words) -> Sequence[Row]:
        neck, report, measuring, total = self._neck, self._report, self._measuring, len(self._report.frets)
        progress = say("in_place_count", done=total - len(report.waiting()), total=total)
        stick_hint = say("template.hint" if self.box.system.sticks() else "no_stick")
        rename = partial(KeyboardScreen, prompt_key="instrument_name", text=report.name, done=neck.rename)
        return [
            self.link("all_frets", say, self._table, detail=progress),
            self.link("bridge", say, partial(BridgeScreen, check=BridgeCheck(neck))),
            Row("template", say("template"), partial(self._hand_out_template, say), stick_hint),
            self._length_row(say),
            self.link("add_fret", say, partial(AddFretScreen, measuring=measuring, show=self._show), icon="plus"),
            self.link("remove_fret", say, partial(removing_screen, say=say, measuring=measuring), icon="minus"),
            self.link("repitch_fret", say, partial(repitching_screen, measuring=measuring, show=self._show)),
            Row("retuned", say("retuned_open"), self._forget_open_string),
            self.link("name", say, rename, report.name),
            *self._export_rows(say),
            Row("delete", say("delete"), partial(confirm, self.navigator, "delete_it", self._delete, report.name)),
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

    def _table(self, navigator: Navigator) -> FretTableScreen:
        def verdict(say: Words, index: int) -> str:
            return doubt(say, self._report, index) or advice(say, self._report, index)

        return FretTableScreen(navigator, "all_frets", self._report, self._measuring.index, self._show, verdict)

    def _show(self, index: int) -> None:
        self._measuring.go_to(index)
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
        self._measuring.forget_open_string()
        self.navigator.back()

    def _delete(self) -> None:
        self._neck.delete()
        self.navigator.back()
        self.navigator.back()
