"""The large panel beside the map: one figure for the course in hand, or what a check has found."""

from akort.box.tuner import Verdict
from akort.modes.kanun.check import Check
from akort.modes.kanun.tuning import CourseTuning
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import draw_readout
from akort.ui.strobe import Strobe


def draw_reading(canvas: Canvas, area: Area, tuning: CourseTuning, strobe: Strobe) -> None:
    if tuning.check and not tuning.has_course_in_hand:
        _draw_check(canvas, area, tuning.check)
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


def _draw_check(canvas: Canvas, area: Area, check: Check) -> None:
    say, theme, out, not_heard = canvas.say, canvas.theme, len(check.out()), len(check.not_heard())
    canvas.panel(area)
    if not check.heard:
        canvas.text(say("check_hint"), area.inset(14), 30, lines=7)
        return
    _, first, second, _ = area.inset(12, 8).bands(1, 5, 4, 1)
    colour = theme.text if out or not_heard else theme.in_tune
    canvas.text(say("out_count", count=out) if out else say("none_out"), first, 72, colour, bold=True, lines=2)
    words = say("not_heard_count", count=not_heard) if not_heard else say("all_heard")
    canvas.text(words, second, 36, theme.accent if not_heard else theme.quiet, bold=bool(not_heard), lines=2)
