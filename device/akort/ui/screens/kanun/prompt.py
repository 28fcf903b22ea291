"""The line under the map: the one thing that the player should do or know now."""

from typing import NamedTuple

from akort.box.tuner import Verdict
from akort.modes.kanun.strings import Strings
from akort.modes.kanun.tuning import CourseTuning
from akort.packs.cautions import cautions, is_rough
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.readout import VERDICT_ICONS, verdict_colour
from akort.ui.theme import GAP, blend
from akort.ui.words import Words


class _StringMark(NamedTuple):
    verdict: Verdict | None
    is_asked: bool
    is_doubted: bool


class Prompt(NamedTuple):
    words: str
    strings: tuple[_StringMark, ...] = ()
    caution: str = ""
    """On the course's target."""
    is_good_news: bool = False


def prompt_for(say: Words, tuning: CourseTuning) -> Prompt:
    check, strings = tuning.check, tuning.state.strings
    if tuning.other_course or (tuning.too_faint and not strings):
        return Prompt(say("other_course" if tuning.other_course else "too_faint"))
    if not tuning.has_course_in_hand:
        return Prompt(say("pluck_to_tune") if check and check.heard else say("check_listening"))
    if strings:
        return _for_strings(say, strings, tuning)
    if check:
        out, not_heard = len(check.out()), len(check.not_heard())
        parts = [say("out_count", count=out) if out else say("none_out")]
        parts += [say("not_heard_count", count=not_heard)] if not_heard else []
        return Prompt(" · ".join(parts), is_good_news=not (out or not_heard))
    done, total = tuning.done_count, tuning.instrument.count
    words = say("all_done") if done == total else say("done_count", done=done, total=total)
    return Prompt(words, (), _caution(say, tuning), done == total)


def _for_strings(say: Words, strings: Strings, tuning: CourseTuning) -> Prompt:
    goal = tuning.instrument.goal(tuning.index)
    asked, verdicts = strings.asked(goal), strings.verdicts(goal)
    marks = tuple(
        _StringMark(verdict, asked in (number, None), strings.is_doubted and number not in strings.found)
        for number, verdict in enumerate(verdicts)
    )
    if asked is None:
        return Prompt(say("pluck_whole.doubted" if strings.is_doubted else "pluck_whole"), marks)
    return Prompt(say("pluck_string", number=asked + 1), marks)


def _caution(say: Words, tuning: CourseTuning) -> str:
    plan = tuning.instrument.plan
    frame = plan.courses[tuning.index].frame
    if plan.pack.origin is not None:
        return ""
    if found := cautions(plan.pack):
        return say(f"caution.{found[0]}")
    return say("rough_target", size=say.plus_minus(frame.uncertainty_cents or 0)) if is_rough(frame) else ""


def draw_prompt(canvas: Canvas, area: Area, told: Prompt) -> None:
    theme = canvas.theme
    canvas.panel(area)
    area = area.inset(GAP - 2, 2)
    if told.strings:
        marks, area = area.cut_left(len(told.strings) * (26 if canvas.compact else 44), 6)
        for number, place in enumerate(marks.inset(0, 4).columns(len(told.strings), 3)):
            _draw_string(canvas, place, number, told.strings[number])
    if told.caution:
        area, below = area.bands(4, 3)
        canvas.text(told.caution, below, 19, theme.warning)
    canvas.text(told.words, area, 27, theme.in_tune if told.is_good_news else theme.text, bold=True, lines=2)


def _draw_string(canvas: Canvas, area: Area, number: int, mark: _StringMark) -> None:
    theme = canvas.theme
    colour = theme.accent if mark.is_doubted else verdict_colour(theme, mark.verdict)
    canvas.panel(area, blend(theme.raised, colour, 0.2 * (mark.verdict is not None)), 8)
    if mark.verdict is None or mark.is_doubted:
        canvas.text("?" if mark.verdict else str(number + 1), area, 24, colour if mark.verdict else None, bold=True)
    else:
        canvas.icon(VERDICT_ICONS[mark.verdict], area.centre, min(area.width * 0.75, 28), colour)
    if mark.is_asked:
        canvas.outline(area, theme.text, 2, 8)
