"""The instruments in the workshop, and starting on a new one."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from akort.errors import AkortError
from akort.files.names import free_path
from akort.files.stored import stored_names
from akort.modes.frets.report import FretReport, read_report, report_file
from akort.music.frets import LENGTH_RANGE_MM, Layout, all_layouts
from akort.notices import Notice
from akort.packs import Frame
from akort.packs.filling import filled
from akort.packs.layouts import pack_layout, scala_layout
from akort.packs.scala import SCALA_SUFFIX
from akort.ui.screens.frets.measuring import FretScreen
from akort.ui.screens.keyboard import KeyboardScreen, NumberScreen
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.packs import PacksScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


class WorkshopScreen(ListScreen):
    title_key = "mode.frets"

    def rows(self, say: Words) -> Sequence[Row]:
        paths = [self.box.home / "frets" / name for name in stored_names(self.box.home / "frets")]
        return [
            self.link("new_instrument", say, LayoutScreen, icon="plus"),
            *(Row(f"report:{path.stem}", path.stem, partial(self._resume, path), icon="right") for path in paths),
        ]

    def _resume(self, path: Path) -> None:
        file = report_file(path, self.box.tell)
        if report := file.load(read_report):
            self.navigator.open(FretScreen(self.navigator, report, file))


class LayoutScreen(ListScreen):
    """Asks for a layout, then a string length, then a name."""

    title_key = "which_layout"

    def rows(self, say: Words) -> Sequence[Row]:
        built_in = [
            Row(
                f"layout:{each.id}",
                each.name,
                partial(self._ask_length, each),
                say("fret_count", count=len(each.frets)),
            )
            for each in all_layouts()
        ]
        scales = [
            Row(
                f"scale:{path.name}",
                path.stem,
                partial(self._try, partial(scala_layout, path), path.name),
                say("origin.scala"),
            )
            for path in sorted((self.box.home / "scales").glob("[!.]*"))
            if path.suffix.lower() == SCALA_SUFFIX
        ]
        return [*built_in, self.link("from_pack", say, partial(PacksScreen, choose=self._ask_open_string)), *scales]

    def _ask_open_string(self, key: str) -> None:
        try:
            pack = self.box.library.open(key)
        except AkortError:
            self.box.tell(Notice("pack_unusable", Path(key).name))
            return

        def choose(frame: Frame) -> None:
            self._try(partial(pack_layout, pack, frame.hz), pack.name)

        frames = filled(pack).frames
        tonic = min(frames, key=lambda frame: abs(frame.hz - (pack.tonic_hz or pack.frames[0].hz)))
        self.navigator.open(
            ChoiceScreen(self.navigator, "which_open_string", frames, tonic, lambda _, f: f.name, choose)
        )

    def _try(self, make: Callable[[], Layout], subject: str) -> None:
        try:
            self._ask_length(make())
        except AkortError:
            self.box.tell(Notice("no_layout", subject))

    def _ask_length(self, layout: Layout) -> None:
        def ask_name(length_mm: float) -> None:
            self.navigator.open(
                KeyboardScreen(self.navigator, "instrument_name", "", partial(self._start, layout, length_mm))
            )

        self.navigator.open(NumberScreen(self.navigator, "string_length", LENGTH_RANGE_MM, ask_name))

    def _start(self, layout: Layout, length_mm: float, name: str) -> None:
        report = FretReport(name, layout.name, length_mm, layout.frets)
        file = report_file(free_path(self.box.home / "frets", name, ".json"), self.box.tell)
        file.save(report.content())
        self.navigator.back()
        self.navigator.open(FretScreen(self.navigator, report, file))
