"""Taking the pitch from a held note, or setting it by hand; and the caption and buttons that lead there."""

from collections.abc import Hashable
from functools import partial

from akort.box import settings as keys
from akort.box.box import Box
from akort.box.held_note import HeldNote
from akort.box.pitch_taking import PitchTaking, Proposal, sounding_ahenk
from akort.modes.kanun.set_list import SetList
from akort.music.ahenks import BOLAHENK, ahenk_by_id
from akort.music.pitch import A4_HZ, cents_between
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Canvas
from akort.ui.controls import Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.lists import ChoiceScreen
from akort.ui.screens.pack_pitch import ask_pitches, own_pitch_words, short_name
from akort.ui.theme import GAP, TOUCH
from akort.ui.widgets import Row
from akort.ui.words import Words

_STEPS_HZ = (-1, -0.1, 0.1, 1)


def unusual_pitch(say: Words, box: Box) -> str:
    """The ahenk and the reference, as `Kız · A 443.7`, without whichever is the usual one."""
    open_pack, reference_hz = box.open_pack, box.settings[keys.REFERENCE_HZ]
    ahenk = sounding_ahenk(open_pack)
    own = own_pitch_words(say, open_pack.stored) if open_pack.keeps_own_pitch(open_pack.key) else ""
    parts = (own or (ahenk.id != BOLAHENK and short_name(ahenk)), reference_hz != A4_HZ and _a_words(say, reference_hz))
    return " · ".join(part for part in parts if part)


def pitch_row(navigator: Navigator, say: Words) -> Row:
    value = unusual_pitch(say, navigator.box) or _a_words(say, A4_HZ)
    return Row("pitch", say("pitch"), partial(_open, navigator), say("pitch.hint"), value, "fork")


def pitch_button(canvas: Canvas, area: Area, navigator: Navigator) -> None:
    """It says where the pitch is, if that is unusual and there is room."""
    label = unusual_pitch(canvas.say, navigator.box) if area.width > TOUCH else ""
    widgets.button(canvas, area, "pitch", partial(_open, navigator), icon="" if label else "fork")
    canvas.text(label, area.inset(4, 3), 18, canvas.theme.accent, bold=True, lines=3)


def pitch_button_width(canvas: Canvas, box: Box) -> float:
    return (120 if canvas.compact else 150) if unusual_pitch(canvas.say, box) else TOUCH


def title_bar_with_pitch(
    canvas: Canvas, area: Area, title: str, navigator: Navigator, reserved: float
) -> tuple[Area, Area]:
    """As `widgets.title_bar`, with the pitch's button before what is reserved."""
    width = pitch_button_width(canvas, navigator.box)
    spare, body = widgets.title_bar(canvas, area, title, navigator.back, width + GAP + reserved)
    button, spare = spare.cut_left(width)
    pitch_button(canvas, button, navigator)
    return spare, body


def ahenk_row(navigator: Navigator, say: Words) -> Row:
    chosen = navigator.box.settings[keys.AHENK]
    return Row("ahenk", say("ahenk"), partial(_choose_ahenk, navigator), value=_ahenk_name(say, chosen), icon="right")


class PitchScreen(Screen):
    """It listens from the moment that it opens. The forward footswitch takes the pitch too."""

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._note = self.doing = HeldNote()
        self._taking = PitchTaking(self.box.open_pack, self.box.settings)

    def picture_key(self) -> Hashable:
        return (self._note.pitch, self._note.wavers, self._note.progress, condition(self.box))

    def control(self, control: Control) -> bool:
        if control is Control.FOOT_FORWARD:
            self.confirm()
        return control in (Control.FOOT_FORWARD, Control.SOUND)

    def confirm(self) -> bool:
        if proposal := self._proposal:
            self._taking.take(proposal)
            self.navigator.back()
        return proposal is not None

    def draw(self, canvas: Canvas, area: Area) -> None:
        say = canvas.say
        usual, body = widgets.title_bar(canvas, area, say("pitch"), self.navigator.back, 130 if canvas.compact else 220)
        reset = None if self._taking.is_usual else self._reset
        widgets.button(canvas, usual, "usual", reset, label=say("pitch.usual"))
        by_hand, body = body.cut_bottom(TOUCH)
        if notice := condition(self.box):
            banner, body = body.cut_bottom(TOUCH)
            draw_condition(canvas, banner, self.box, notice, offer=notice.key != "no_mic")
        note, take = body.cut_left(body.width * 0.58)
        self._draw_note(canvas, note)
        self._draw_take(canvas, take)
        self._draw_by_hand(canvas, by_hand)

    @property
    def _hz(self) -> float | None:
        return self._note.pitch and self._note.pitch.hz

    @property
    def _proposal(self) -> Proposal | None:
        return self._taking.proposal(self._hz) if self._hz else None

    def _draw_note(self, canvas: Canvas, area: Area) -> None:
        say, theme, note = canvas.say, canvas.theme, self._note
        perde = self._taking.perde(self._hz)
        canvas.panel(area)
        other, area = area.inset(2 if area.height < 120 else GAP).cut_bottom(TOUCH, 4)
        progress, area = area.cut_bottom(6, 2)
        widgets.bar(canvas, progress.inset(GAP, 0), note.progress, theme.accent)
        title, detail = area.bands(3, 2) if canvas.compact else area.inset(GAP, 16).bands(5, 2)
        if note.pitch and perde:
            canvas.text(perde.name, title, 84, bold=True)
        else:
            canvas.text(say("pitch.hold_perde", name=perde.name) if perde else say("pitch.hold"), title, 38, bold=True)
        if note.wavers:
            canvas.text(say("pitch.wavers"), detail, 20, theme.warning, lines=2)
        elif note.pitch:
            heard = f"{say.hz(note.pitch.hz, 1)} {say.error(note.pitch.error_cents)} {say(say.unit)}"
            canvas.text(heard, detail, 20 if canvas.compact else 26, theme.quiet)
        else:
            canvas.text(say("pitch.how_long"), detail, 18 if canvas.compact else 22, theme.quiet, lines=2)
        label = say("pitch.other_perde" if perde else "pitch.which_perde")
        widgets.button(canvas, other, "perde", self._choose_perde, label=label)

    def _draw_take(self, canvas: Canvas, area: Area) -> None:
        say, theme, proposal = canvas.say, canvas.theme, self._proposal
        canvas.panel(area, theme.accent if proposal else theme.panel)
        if proposal is None and self._hz:
            canvas.text(say("pitch.too_far"), area.inset(GAP), 22, theme.warning, lines=4)
            return
        if proposal is None:
            canvas.icon("fork", area.centre, min(area.height * 0.5, 96), theme.line)
            return
        canvas.on_tap(area, "take", self.confirm)
        ahenk, figure, move, action = area.inset(GAP, area.height * 0.07).bands(3, 5, 3, 4)
        moved_cents = cents_between(proposal.reference_hz, A4_HZ)
        canvas.text(short_name(proposal.ahenk) if proposal.ahenk else "", ahenk, 30, theme.on_accent, bold=True)
        canvas.text(_a_words(say, proposal.reference_hz, 1), figure, 68, theme.on_accent, bold=True)
        canvas.text(say("pitch.from_usual", offset=say.step(moved_cents)), move, 20, theme.on_accent)
        canvas.panel(action, theme.on_accent)
        canvas.text(say("pitch.take"), action.inset(GAP, 2), 28, theme.accent, bold=True)

    def _draw_by_hand(self, canvas: Canvas, area: Area) -> None:
        say, settings = canvas.say, self.box.settings
        ahenk, area = area.cut_left(area.width * 0.27, 4 if canvas.compact else GAP)
        widgets.button(canvas, ahenk, "ahenk", partial(_choose_ahenk, self.navigator))
        title, name = ahenk.inset(6, 4).bands(2, 3)
        chosen = ahenk_by_id(settings[keys.AHENK])
        canvas.text(say("ahenk"), title, 15, canvas.theme.quiet)
        canvas.text(short_name(chosen) if chosen else say("as_recorded"), name, 19, bold=True)
        pair_width = 2 * TOUCH + 4 if canvas.compact else 148
        down, area = area.cut_left(pair_width, 4)
        up, figure = area.cut_right(pair_width, 4)
        for place, by_hz in zip((*down.columns(2, 4), *up.columns(2, 4)), _STEPS_HZ, strict=True):
            move = partial(self._taking.move_reference, by_hz)
            widgets.button(canvas, place, f"reference:{by_hz:+}", move, label=say.number(by_hz, signed=True))
        canvas.panel(figure)
        canvas.text(_a_words(say, settings[keys.REFERENCE_HZ], 1), figure.inset(4), 26, canvas.theme.accent, bold=True)

    def _choose_perde(self) -> None:
        taking = self._taking
        say_perde = partial(taking.say_perde, hz=self._hz)
        chosen = taking.perde(self._hz)
        self.navigator.open(
            ChoiceScreen(self.navigator, "pitch.which_perde", taking.perdes, chosen, lambda _, p: p.name, say_perde)
        )

    def _reset(self) -> None:
        self.box.settings[keys.REFERENCE_HZ] = keys.REFERENCE_HZ.default
        self.navigator.back()
        _set_ahenk(self.navigator, keys.AHENK.default)


def _open(navigator: Navigator) -> None:
    navigator.open(PitchScreen(navigator))


def _a_words(say: Words, reference_hz: float, decimals: int | None = None) -> str:
    return say("pitch.a", value=say.number(reference_hz, decimals))


def _ahenk_name(say: Words, ahenk_id: str) -> str:
    return ahenk.name if (ahenk := ahenk_by_id(ahenk_id)) else say("as_recorded")


def _choose_ahenk(navigator: Navigator) -> None:
    chosen, store = navigator.box.settings[keys.AHENK], partial(_set_ahenk, navigator)
    navigator.open(ChoiceScreen(navigator, "ahenk", keys.AHENK.choices, chosen, _ahenk_name, store))


def _set_ahenk(navigator: Navigator, ahenk_id: str) -> None:
    """Without an ahenk, a pack in use may go back to a pitch of its own. The player is then asked."""
    box = navigator.box
    if box.settings[keys.AHENK] != ahenk_id:
        box.settings[keys.AHENK] = ahenk_id
        box.open_pack.follow_settings()
        set_list = SetList(box.open_pack, box.library, box.settings)
        ask_pitches(navigator, [box.open_pack.key] if set_list.place is None else set_list.keys)
