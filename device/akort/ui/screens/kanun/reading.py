"""The large panel beside the map: one figure for the course in hand, or what a check has found."""

from akort.box.tuner import Verdict
from akort.modes.kanun.check import Check
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.tuning import CourseTuning
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import VERDICT_ICONS, draw_readout, verdict_colour
from akort.ui.strobe import Strobe

_MOST_NAMED = 4


def draw_reading(canvas: Canvas, area: Area, tuning: CourseTuning, strobe: Strobe) -> None:
    if tuning.check and not tuning.has_course_in_hand:
        _draw_check(canvas, area, tuning.check, tuning.instrument)
        return
    say, instrument, index, state = canvas.say, tuning.instrument, tuning.index, tuning.state
    name, pitch_name = instrument.name(index), instrument.pitch_name(index)
    parts = [say("course_number", number=index + 1) if name == pitch_name else pitch_name]
    cents, verdict = tuning.cents, tuning.verdict
    if state.last_string is not None and verdict:
        parts.append(say("string_number", number=state.last_string + 1))
    elif instrument.profile.has_mandals:
        parts.append(say("mandals_up", count=instrument.standing_up(index)))
    if state.strings and state.strings.spread_cents and verdict in (None, Verdict.APART):
        cents, verdict = state.strings.spread_cents, Verdict.APART
    strobe.turn(None if verdict is Verdict.APART else cents, verdict, tuning.sounding)
    reading = (cents, verdict, tuning.sounding or verdict is Verdict.APART, tuning.error_cents)
    draw_readout(canvas, area, name, " · ".join(parts), *reading, strobe.draw_band, unsure_key="pluck_again")


def _draw_check(canvas: Canvas, area: Area, check: Check, instrument: Instrument) -> None:
    """The count of those that are out, the worst of them by name, and the count of those not heard."""
    say, theme, out, not_heard = canvas.say, canvas.theme, check.out(), len(check.not_heard())
    canvas.panel(area)
    if not check.heard:
        canvas.text(say("check_hint"), area.inset(14), 30, lines=7)
        return
    count, names, foot = area.inset(10, 6).bands(3, 7, 2) if out else area.inset(10, 6).bands(9, 0, 3)
    colour = theme.text if out or not_heard else theme.in_tune
    canvas.text(say("out_count", count=len(out)) if out else say("none_out"), count, 64, colour, bold=True, lines=2)
    for index, row in zip(out, names.rows(_MOST_NAMED, 0), strict=False):
        verdict, (mark, name) = instrument.verdict(index) or Verdict.FAR, row.cut_left(row.height * 0.6, 6)
        canvas.icon(VERDICT_ICONS[verdict], mark.centre, mark.width, verdict_colour(theme, verdict))
        canvas.text(f"{index + 1}  {instrument.name(index)}", name, 28, align="left", lines=2)
    words = say("not_heard_count", count=not_heard) if not_heard else say("all_heard")
    canvas.text(words, foot, 32, theme.accent if not_heard else theme.quiet, bold=bool(not_heard))
