"""The large reading: a name, an offset, and flat, sharp or in tune, told by word, arrow and colour."""

import math

from akort.box.tuner import Verdict
from akort.packs import Frame
from akort.ui.area import Area
from akort.ui.canvas import Canvas, Painter
from akort.ui.theme import Colour, Theme, blend
from akort.ui.words import Words

VERDICT_ICONS = {
    Verdict.UNSURE: "restart",
    Verdict.FLAT: "raise",
    Verdict.IN_TUNE: "check",
    Verdict.SHARP: "lower",
    Verdict.FAR: "warning",
    Verdict.APART: "unison",
}
_NEEDLE_CENTS = 50
_HELD_SHARE = 0.5
_FINEST_CENTS = 0.05  # a smaller ± would be shown as nothing


def verdict_colour(theme: Theme, verdict: Verdict | None, sounding: bool = True) -> Colour:
    """Dimmed when the note has died."""
    if verdict is None or verdict is Verdict.FAR:
        return theme.quiet
    colours = {Verdict.FLAT: theme.flat, Verdict.IN_TUNE: theme.in_tune, Verdict.SHARP: theme.sharp}
    colour = colours.get(verdict, theme.warning if verdict is Verdict.APART else theme.text)
    return colour if sounding else blend(theme.panel, colour, _HELD_SHARE)


def how_well_known(say: Words, frame: Frame) -> list[str]:
    """Its ±, and the notes that it rests on or that it is filled in; whichever the pack says."""
    parts = [] if frame.uncertainty_cents is None else [say.plus_minus(frame.uncertainty_cents)]
    if frame.filled:
        parts.append(say("filled_in"))
    elif frame.notes_heard:
        parts.append(say("note_count", count=frame.notes_heard))
    return parts


def draw_readout(
    canvas: Canvas,
    area: Area,
    name: str,
    caption: str,
    cents: float | None,
    verdict: Verdict | None,
    sounding: bool,
    error_cents: float,
    gauge: Painter | None = None,
    unsure_key: str = "unsure",
) -> None:
    """`gauge` is drawn in place of the needle. For strings that are apart, `cents` is their spread."""
    theme, say = canvas.theme, canvas.say
    colour = verdict_colour(theme, verdict, sounding)
    canvas.panel(area)
    roomy, captioned = area.height > 240, area.height > 200
    inner = area.inset(14, 10) if roomy else area.inset(8, 4)
    title, subtitle, figure, unit, needle, badge = inner.bands(
        27, 10 * captioned, 29, 8 * roomy, 17 if gauge else 10, 19
    )
    far = verdict is Verdict.FAR
    canvas.text(name, title, 68, theme.quiet if far else theme.text, bold=True, lines=2 if len(name) > 12 else 1)
    canvas.text(caption * captioned, subtitle, 22, theme.quiet)
    if gauge:
        gauge(canvas, needle.inset(0, 3))
    else:
        draw_needle(canvas, needle.inset(6, 0), None if far else cents, colour)
    if cents is None or verdict is None:
        canvas.text("–", figure, 80, theme.line)
        canvas.text(say("play_a_note"), badge, 22, theme.quiet)
        return
    is_spread = verdict is Verdict.APART
    canvas.text(say.roughly(cents) if is_spread else say.offset(cents), figure, 80, colour, bold=True)
    unit, has_error = unit._replace(y=unit.y - 4), error_cents >= _FINEST_CENTS and not (far or is_spread)
    beside = figure.cut_bottom(18, 0)[0].cut_right(figure.width / 5, 0)[0]
    if roomy and has_error:
        unit, beside = unit.cut_left(unit.width / 2, 6)
    canvas.text(say(say.unit) * roomy, unit, 17, theme.quiet, align="right" if has_error else "centre")

    filled = verdict is Verdict.IN_TUNE and sounding
    badge = badge.inset(0, 3)
    canvas.panel(badge, colour if filled else blend(theme.panel, colour, 0.16))
    if far:
        canvas.text(say("far"), badge.inset(6, 1), 26, theme.text if sounding else theme.quiet, bold=True)
        return
    ink = theme.background if filled else colour
    mark, word = badge.middle(min(badge.width - 16, 190), badge.height).cut_left(badge.height * 0.7, 0)
    canvas.icon(VERDICT_ICONS[verdict], mark.centre, badge.height * 0.6, ink)
    canvas.text(say(unsure_key if verdict is Verdict.UNSURE else verdict.value), word, 34, ink, bold=True)
    if has_error:
        canvas.text(say.error(error_cents), beside, 17, theme.quiet, align="left" if roomy else "right")


def draw_needle(canvas: Canvas, area: Area, cents: float | None, colour: Colour) -> None:
    """A scale that is stretched near zero, where the last cents are won."""
    middle_x, middle_y = area.centre

    def place(offset_cents: float) -> float:
        share = math.asinh(offset_cents / 4) / math.asinh(_NEEDLE_CENTS / 4)
        return middle_x + area.width / 2 * min(max(share, -1), 1)

    for tick_cents in (-50, -20, -10, -5, -2, 0, 2, 5, 10, 20, 50):
        reach = area.height * (0.36 if tick_cents == 0 else 0.18)
        tick = Area(place(tick_cents) - 1, middle_y - reach, 2, 2 * reach)
        canvas.fill(tick, canvas.theme.line if tick_cents else canvas.theme.quiet)
    if cents is not None:
        x = place(cents)
        canvas.fill(Area(min(x, middle_x), middle_y - 2, abs(x - middle_x), 4), colour)
        canvas.dot((x, middle_y), min(8, area.height * 0.35), colour)
