"""The teacher's pitch, or the teacher's intervals at the player's?"""

from collections.abc import Sequence
from functools import partial

from akort.box.open_pack import OTHER_PITCH_CENTS
from akort.music.ahenks import BOLAHENK, Ahenk, find_ahenk
from akort.packs import Pack
from akort.packs.moving import own_pitch
from akort.packs.pitches import base_hz, nearest_frame
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.screen import Navigator, Screen
from akort.ui.theme import GAP, blend
from akort.ui.widgets import Row
from akort.ui.words import Words


def short_name(ahenk: Ahenk) -> str:
    """Its first word: one that lies between two others is known by their two names."""
    return ahenk.name.split()[0]


def own_pitch_words(say: Words, stored: Pack) -> str:
    """Where a pack's own karar lies, as `Mansur +23¢`; empty if that is the usual pitch, or is not known."""
    if (own := own_pitch(stored)) is None:
        return ""
    if abs(own.cents) > OTHER_PITCH_CENTS:
        return f"{short_name(own.ahenk)} {say.step(own.cents)}"
    return "" if own.ahenk.id == BOLAHENK else short_name(own.ahenk)


def ask_pitches(navigator: Navigator, pack_keys: Sequence[str], then: Action = lambda: None) -> None:
    """Ask about each pack that needs it, and go on. Going back from a question goes no further."""
    if key := next(filter(navigator.box.open_pack.needs_pitch_chosen, pack_keys), None):
        navigator.open(PackPitchScreen(navigator, key, partial(ask_pitches, navigator, pack_keys, then)))
    else:
        then()


def pack_pitch_rows(navigator: Navigator, say: Words) -> list[Row]:
    """A row that changes the answer for the open pack, if it matters."""
    open_pack = navigator.box.open_pack
    if not open_pack.is_at_another_pitch(open_pack.key):
        return []
    answer = say("pack_pitch.own" if open_pack.keeps_own_pitch(open_pack.key) else "pack_pitch.mine")
    change = partial(navigator.open, PackPitchScreen(navigator, open_pack.key))
    return [Row("pack_pitch", say("pack_pitch"), change, value=answer, icon="right")]


class PackPitchScreen(Screen):
    def __init__(self, navigator: Navigator, key: str, then: Action = lambda: None) -> None:
        super().__init__(navigator)
        self._key, self._then = key, then

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, open_pack = canvas.say, self.box.open_pack
        stored = open_pack.stored_pack(self._key)
        _, body = widgets.title_bar(canvas, area, say("pack_pitch.question"), self.navigator.back)
        if stored is None:
            canvas.text(say("cannot_be_opened"), body, 28, canvas.theme.warning)
            return
        told, body = body.cut_top(36 if canvas.compact else 56)
        canvas.text(say("pack_pitch.differs", name=stored.name), told, 18 if canvas.compact else 24, lines=2)
        for place, ahenk in zip(body.columns(2), (None, open_pack.players_ahenk), strict=True):
            self._draw_answer(canvas, place, stored, ahenk)

    def _draw_answer(self, canvas: Canvas, area: Area, stored: Pack, ahenk: Ahenk | None) -> None:
        """With no ahenk, the pack's own pitch."""
        say, theme, open_pack, own = canvas.say, canvas.theme, self.box.open_pack, ahenk is None
        name = "pack_pitch.own" if own else "pack_pitch.mine"
        is_chosen = not open_pack.needs_pitch_chosen(self._key) and open_pack.keeps_own_pitch(self._key) == own
        canvas.panel(area, blend(theme.raised, theme.accent, 0.16) if is_chosen else theme.raised)
        canvas.on_tap(area, name, partial(self._answer, own=own))
        if is_chosen:
            canvas.icon("check", (area.right - 20, area.bottom - 20), 22, theme.accent)
        title, where, karar, hint = area.inset(2 * GAP, area.height * 0.08).bands(5, 3, 2, 4)
        pack = open_pack.placement_of(self._key)._replace(ahenk=ahenk).place(stored)
        karar_name = pack.frames[nearest_frame(pack.frames, base_hz(pack))].name
        large = not canvas.compact
        canvas.text(say(f"{name}.title"), title, 32 if large else 22, bold=True, lines=2)
        told = short_name(ahenk) if ahenk else own_pitch_words(say, stored) or short_name(find_ahenk(BOLAHENK))
        canvas.text(told, where, 30 if large else 22, theme.accent)
        canvas.text(f"{karar_name} {say.hz(base_hz(pack), 1)}", karar, 22 if large else 17, theme.quiet)
        canvas.text(say(f"{name}.hint"), hint, 20 if large else 16, theme.quiet, lines=2)

    def _answer(self, *, own: bool) -> None:
        self.box.open_pack.choose_pitch(self._key, own=own)
        self.navigator.back()
        self._then()
