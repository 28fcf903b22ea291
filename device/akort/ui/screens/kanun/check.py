"""The quick check."""

from collections.abc import Callable, Hashable
from functools import partial

from akort.modes.kanun.check import QuickCheck
from akort.modes.kanun.instrument import Instrument
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.theme import TOUCH
from akort.ui.widgets import Pager, Row

_NAMED_LINE = 26


class CheckScreen(Screen):
    """The footswitch, or a tap on a course, goes back to tune it."""

    def __init__(self, navigator: Navigator, instrument: Instrument, tune: Callable[[int], object]) -> None:
        super().__init__(navigator)
        self._instrument, self._tune, self._pager = instrument, tune, Pager()
        self._check = self.doing = QuickCheck(instrument)

    def picture_key(self) -> Hashable:
        return self._check.pluck_count

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._leave_for(*self._check.out()[:1])
        return control in FOOT_STEPS or control is Control.SOUND or self._pager.control(control)

    def leave(self) -> None:
        self._instrument.save()

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, heard, out = canvas.say, canvas.theme, self._check.heard, self._check.out()
        count, body = widgets.title_bar(canvas, area, say("quick_check"), self.navigator.back, 190)
        words = say("heard_count", heard=len(heard), total=self._instrument.count)
        canvas.text(words, count, 20, theme.quiet, align="right")
        if heard and (wanted := self._check.wanted()):
            side, body = body.cut_right(body.width * 0.34)
            self._draw_wanted(canvas, side, wanted)
        if out:
            self._pager.draw(canvas, body, out, lambda index: self._row(canvas, index, heard[index]))
            return
        is_whole = not self._check.wanted()
        canvas.panel(body)
        key = "all_done" if is_whole else "none_out" if heard else "check_hint"
        canvas.text(say(key), body.inset(24), 28, theme.in_tune if is_whole else theme.quiet, lines=3)

    def _row(self, canvas: Canvas, index: int, cents: float) -> Row:
        say, theme, is_split = canvas.say, canvas.theme, self._check.has_far_string(index)
        icon, colour = ("lower", theme.sharp) if cents > 0 else ("raise", theme.flat)
        return Row(
            f"course:{index}",
            self._named(index),
            partial(self._leave_for, index),
            detail=say("slipped") if is_split else "",
            value="" if is_split else say.offset(cents),
            icon="warning" if is_split else icon,
            colour=theme.warning if is_split else colour,
        )

    def _draw_wanted(self, canvas: Canvas, area: Area, runs: list[range]) -> None:
        """One to a line where they fit; otherwise each run by its first and last; otherwise by number alone."""
        canvas.panel(area)
        heading, body = area.inset(10, 4).cut_top(TOUCH * 0.6, 0)
        key = "pluck_again" if any(map(self._check.is_unsure, self._check.heard)) else "not_heard"
        canvas.text(canvas.say(key), heading, 21, canvas.theme.warning, align="left", bold=True)
        room = int(body.height // _NAMED_LINE)
        each = [self._named(index) for run in runs for index in run]
        by_runs = [line for run in runs for line in self._run_lines(run)]
        if (lines := each if len(each) <= room else by_runs if len(by_runs) <= room else None) is None:
            numbers = ", ".join(f"{run[0] + 1}–{run[-1] + 1}" if len(run) > 1 else f"{run[0] + 1}" for run in runs)
            canvas.text(numbers, body, 24, align="left", lines=room)
            return
        for line, place in zip(lines, body.rows(room, 0), strict=False):
            canvas.text(line, place, 20, align="left")

    def _run_lines(self, run: range) -> list[str]:
        if len(run) <= 2:
            return [self._named(index) for index in run]
        return [self._named(run[0]), f"… {self._named(run[-1])}"]

    def _named(self, index: int) -> str:
        return f"{index + 1}  {self._instrument.name(index)}"

    def _leave_for(self, index: int | None = None) -> None:
        self.navigator.back()
        if index is not None:
            self._tune(index)
