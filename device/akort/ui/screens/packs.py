"""Choosing a pack."""

from collections.abc import Callable, Sequence
from functools import partial

from akort.music.ahenks import ahenk_by_id
from akort.music.makams import makam_name
from akort.packs import Pack
from akort.packs.cautions import cautions
from akort.packs.library import is_built_in
from akort.packs.moving import is_at_concert_pitch
from akort.packs.theory import theory_packs
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.screen import Navigator
from akort.ui.screens.lists import ListScreen
from akort.ui.screens.pack_pitch import ask_pitches
from akort.ui.widgets import Row
from akort.ui.words import Words

_ORIGINS = ("book", "performed", "equal", "scala", "instrument")


def pack_facts(say: Words, pack: Pack) -> list[str]:
    """The one that matters most comes last."""
    if found := cautions(pack):
        return [say(f"caution.{found[0]}")]
    makam, ahenk = pack.makam and makam_name(pack.makam), ahenk_by_id(pack.ahenk)
    placing = say("concert_pitch") if is_at_concert_pitch(pack) else ahenk and ahenk.name
    parts = (
        say("synthetic")
        if pack.synthetic
        else say(f"origin.{pack.origin}")
        if pack.origin in _ORIGINS
        else pack.performer,
        makam if makam != pack.name else None,
        say("mode.usul") if pack.rhythm else placing or say("frame_count", count=len(pack.frames)),
    )
    return list(filter(None, parts))


class PacksScreen(ListScreen):
    """The user's packs and the shelves of built-in ones; or, given its origin, one shelf."""

    def __init__(self, navigator: Navigator, choose: Callable[[str], object] | None = None, shelf: str = "") -> None:
        self._choose, self._shelf = choose, shelf
        self._below = navigator.top
        super().__init__(navigator)
        keys, current = self._keys(), self.box.open_pack.key
        self.pager = widgets.Pager(keys.index(current) if current in keys else 0)

    def draw(self, canvas: Canvas, area: Area) -> None:
        title = canvas.say(f"shelf.{self._shelf}" if self._shelf else "packs")
        _, body = widgets.title_bar(canvas, area, title, self.navigator.back)
        self.pager.draw(canvas, body, self._keys(), partial(self._describe, canvas.say))

    def _keys(self) -> Sequence[str]:
        if self._shelf:
            return list(theory_packs()[self._shelf])
        keys, current = self.box.library.keys(), self.box.open_pack.key
        elsewhere = [] if current in keys or is_built_in(current) else [current]
        return [*elsewhere, *keys, *theory_packs()]

    def _describe(self, say: Words, key: str) -> Row:
        if key in theory_packs():
            return Row(
                f"shelf:{key}",
                say(f"shelf.{key}"),
                partial(self._open_shelf, key),
                say(f"shelf.{key}.hint"),
                icon="right",
            )
        entry = self.box.library.entry(key)
        return Row(
            f"pack:{key}",
            entry.name,
            partial(self._pick, key),
            detail=" · ".join(pack_facts(say, entry.pack)) if entry.pack else say("cannot_be_opened"),
            icon="" if entry.pack and not cautions(entry.pack) else "warning",
            selected=key == self.box.open_pack.key,
        )

    def _open_shelf(self, origin: str) -> None:
        shelf = PacksScreen(self.navigator, self._choose, origin)
        shelf._below = self._below
        self.navigator.open(shelf)

    def _pick(self, key: str) -> None:
        if self._choose:
            self.navigator.back_to(self._below)
            self._choose(key)
        else:
            ask_pitches(self.navigator, [key], partial(self._open_pack, key))

    def _open_pack(self, key: str) -> None:
        if self.box.open_pack.choose(key):
            self.navigator.back_to(self._below)
