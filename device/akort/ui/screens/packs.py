"""The list of packs."""

from functools import partial

from akort.music.makams import makam_name
from akort.packs import Pack
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator
from akort.ui.screens.lists import ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


def pack_summary(say: Words, pack: Pack) -> str:
    parts = (
        say("synthetic") if pack.synthetic else pack.performer,
        pack.makam and makam_name(pack.makam),
        say("frame_count", count=len(pack.frames)),
    )
    return " · ".join(filter(None, parts))


class PacksScreen(ListScreen):
    def __init__(self, navigator: Navigator) -> None:
        keys, current = navigator.box.library.keys(), navigator.box.pack_key
        super().__init__(navigator, keys.index(current) if current in keys else 0)

    def draw(self, canvas: Canvas, area: Area) -> None:
        _, body = widgets.title_bar(canvas, area, canvas.say("packs"), self.navigator.back)
        keys = self.box.library.keys()
        if self.box.pack_key not in keys:
            keys.append(self.box.pack_key)
        self.pager.draw(canvas, body, keys, partial(self._describe, canvas.say))

    def _describe(self, say: Words, key: str) -> Row:
        entry = self.box.library.entry(key)
        return Row(
            f"pack:{key}",
            entry.name,
            partial(self._choose, key),
            detail=pack_summary(say, entry.pack) if entry.pack else say("cannot_be_opened"),
            icon="" if entry.pack else "warning",
            selected=key == self.box.pack_key,
        )

    def _choose(self, key: str) -> None:
        if self.box.choose_pack(key):
            self.navigator.back()
