"""The instruments in the workshop, and starting on a new one."""

from collections.abc import Callable, Sequence
from functools import partial

from akort.errors import AkortError
from akort.modes.frets.workshop import Workshop
from akort.music.frets import Layout, all_layouts
from akort.notices import Notice
from akort.packs import Frame
from akort.packs.filling import filled
from akort.packs.layouts import pack_layout
from akort.packs.pitches import base_hz, nearest_frame
from akort.ui.fret_names import layout_title
from akort.ui.screen import Navigator
from akort.ui.screens.frets.length import ask_length
from akort.ui.screens.frets.measuring import FretScreen
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.packs import PacksScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


class WorkshopScreen(ListScreen):
    title_key = "mode.frets"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._workshop = Workshop(self.box.folder)

    def rows(self, say: Words) -> Sequence[Row]:
        necks = self._workshop.necks()
        return [
            self.link("new_instrument", say, partial(LayoutScreen, workshop=self._workshop), icon="plus"),
            *(Row(f"report:{title}", title, partial(self._resume, key), icon="right") for key, title in necks.items()),
        ]

    def _resume(self, key: str) -> None:
        if neck := self._workshop.resume(key):
            self.navigator.open(FretScreen(self.navigator, neck))


class LayoutScreen(ListScreen):
    """Asks for a layout, then a string length, then a name."""

    title_key = "which_layout"

    def __init__(self, navigator: Navigator, workshop: Workshop) -> None:
        super().__init__(navigator)
        self._workshop = workshop

    def rows(self, say: Words) -> Sequence[Row]:
        built_in = [
            Row(
                f"layout:{each.id}",
                layout_title(say, each),
                partial(self._ask_length, each),
                say("fret_count", count=len(each.frets)),
            )
            for each in all_layouts()
        ]
        scales = [
            Row(
                f"scale:{key}",
                title,
                partial(self._try, partial(self._workshop.layout_of_scale, key), key),
                say("origin.scala"),
            )
            for key, title in self._workshop.scales().items()
        ]
        return [*built_in, self.link("from_pack", say, partial(PacksScreen, choose=self._ask_open_string)), *scales]

    def _ask_open_string(self, key: str) -> None:
        if (pack := self.box.library.open_or_tell(key)) is None:
            return

        def choose(frame: Frame) -> None:
            self._try(partial(pack_layout, pack, frame.hz), pack.name)

        frames = filled(pack).frames
        tonic = frames[nearest_frame(frames, base_hz(pack))]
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

        ask_length(self.navigator, layout, ask_name)

    def _start(self, layout: Layout, length_mm: float, name: str) -> None:
        self.navigator.back()
        self.navigator.open(FretScreen(self.navigator, self._workshop.start(name, layout, length_mm)))
