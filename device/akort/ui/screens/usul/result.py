"""How a take went."""

from collections.abc import Hashable

import numpy as np

from akort.dsp.rhythm.scoring import Scored
from akort.modes.usul.lesson import Lesson
from akort.modes.usul.result import Replay, Result
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.theme import GAP, TOUCH, Colour, Theme
from akort.ui.words import Words

_POINTS_PER_STROKE = 30
_POINTS_PER_LEGEND = 110
_ICONS = {
    "on_time": "check",
    "early": "left",
    "late": "right",
    "wrong_sound": "sound",
    "missed": "close",
    "extra": "plus",
}


def _colour(theme: Theme, kind: str) -> Colour:
    return {"on_time": theme.in_tune, "early": theme.flat, "late": theme.sharp}.get(kind, theme.warning)


def _kind(scored: Scored, index: int) -> str:
    error_s = float(scored.errors_s[index])
    if np.isnan(error_s):
        return "missed"
    if index in scored.wrong_sounds:
        return "wrong_sound"
    return "on_time" if abs(error_s) <= scored.noticed_s else "late" if error_s > 0 else "early"


class ResultScreen(Screen):
    def __init__(self, navigator: Navigator, lesson: Lesson, result: Result, again: Action) -> None:
        super().__init__(navigator)
        self._lesson, self._result, self._again = lesson, result, again
        self._replay = self.doing = Replay(result, self.box.clock)
        self._page = 0

    def picture_key(self) -> Hashable:
        return self._replay.position_s

    def control(self, control: Control) -> bool:
        if control in FOOT_STEPS:
            self._try_again()
        self._page += SIDE_STEPS.get(control, 0)
        return control in FOOT_STEPS or control in SIDE_STEPS

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, (key, place), scored = canvas.say, self._result.advice, self._result.scored
        actions, body = widgets.title_bar(
            canvas, area, self._lesson.name, self.navigator.back, 2 * TOUCH + GAP if canvas.compact else 290
        )
        replay, again = actions.columns(2)
        playing = self._replay.position_s is not None
        widgets.button(
            canvas, replay, "replay", self._replay.toggle, icon="sound", label=say("play_take"), selected=playing
        )
        widgets.button(canvas, again, "again", self._try_again, icon="restart", label=say("again"))
        sentence = say.advice(key, place, "" if place is None else self._lesson.strokes[place].syllable)
        if not self._result.stands:
            canvas.panel(body)
            heading, reason = body.middle(body.width, min(body.height, 280)).inset(30, 20).bands(1, 3)
            canvas.text(say("no_score"), heading, 32, canvas.theme.accent, bold=True)
            canvas.text(sentence, reason, 30, lines=4)
            return
        summary, chart = body.cut_top(body.height * 0.42)
        canvas.panel(summary)
        figure, words = summary.inset(GAP, 4).cut_left(summary.width * 0.2)
        canvas.text(f"{scored.score:.0f}", figure, 96, canvas.theme.accent, bold=True)
        advice, sounds, facts = words.bands(3, 1.2, 1.2)
        canvas.text(sentence, advice, 26, align="left", lines=2)
        if count := scored.sounds_judged:
            right = count - len(scored.wrong_sounds)
            canvas.text(say("sounds_right", right=right, count=count), sounds, 20, align="left")
        else:
            canvas.text(say("timing_only"), sounds, 20, canvas.theme.accent, bold=True, align="left")
        canvas.text(self._facts(say), facts, 17, canvas.theme.quiet, align="left")
        self._draw_chart(canvas, chart)

    def _facts(self, say: Words) -> str:
        scored = self._result.scored
        percent = round(100 * abs(scored.tempo_change))
        facts = (
            say("rushed" if scored.tempo_change > 0 else "dragged", percent=percent) * (percent > 1),
            "" if scored.paper_score is None else say("paper_score", score=round(scored.paper_score)),
        )
        return " · ".join(filter(None, facts))

    def _draw_chart(self, canvas: Canvas, area: Area) -> None:
        """The take's waveform, under a line at each moment when a stroke was due."""
        result, theme, scored = self._result, canvas.theme, self._result.scored
        total_s, position_s = len(result.sound) / result.rate_hz, self._replay.position_s
        pages = int(len(scored.due_s) * _POINTS_PER_STROKE // (area.width - TOUCH - 40)) + 1
        self._page = (self._page if position_s is None else int(position_s / total_s * pages)) % pages
        if pages > 1:
            turn, area = area.cut_right(TOUCH)
            widgets.button(canvas, turn, "page", lambda: self.control(Control.RIGHT), label=f"{self._page + 1}/{pages}")
        canvas.panel(area)
        names, wave, icons, legend = area.inset(24, 4).bands(1.5, 5, 1.5, 1.5)
        from_s, until_s = total_s * self._page / pages, total_s * (self._page + 1) / pages

        def x_of(time_s: float) -> float:
            return wave.x + wave.width * (time_s - from_s) / (until_s - from_s)

        sound = np.abs(result.sound[int(from_s * result.rate_hz) : int(until_s * result.rate_hz)])
        columns = int(wave.width)
        heights = np.resize(sound, (columns, max(len(sound) // columns, 1))).max(axis=1)
        heights = heights / max(float(np.abs(result.sound).max()), 1e-6) * wave.height / 2
        xs = np.linspace(wave.x, wave.right, columns)
        canvas.shape(np.r_[xs, xs[::-1]], wave.centre[1] + np.r_[heights, -heights[::-1]], theme.quiet)

        marks, named_x = [(time_s, "extra") for time_s in scored.extra_s.tolist()], -100.0
        for index, (due_s, error_s) in enumerate(zip(scored.due_s.tolist(), scored.errors_s.tolist(), strict=True)):
            marks.append((due_s + np.nan_to_num(error_s), _kind(scored, index)))
            if from_s <= due_s < until_s:
                canvas.fill(Area(x_of(due_s) - 0.5, wave.y, 1, wave.height), theme.accent)
                if x_of(due_s) - named_x >= 30:
                    named_x, colour = x_of(due_s), theme.warning if index in scored.wrong_sounds else theme.accent
                    canvas.text(
                        self._lesson.strokes[result.places[index]].syllable,
                        Area(named_x - 15, names.y, 30, names.height),
                        15,
                        colour,
                    )
        for time_s, kind in marks:
            if from_s <= time_s < until_s:
                canvas.icon(_ICONS[kind], (x_of(time_s), icons.centre[1]), 20, _colour(theme, kind))
        if position_s is not None:
            canvas.fill(Area(x_of(position_s) - 1, wave.y, 2, wave.height), theme.text)
        _draw_legend(canvas, legend, {kind for _, kind in marks})

    def _try_again(self) -> None:
        self.navigator.back()
        self._again()


def _draw_legend(canvas: Canvas, area: Area, kinds: set[str]) -> None:
    shown = [kind for kind in _ICONS if kind in kinds]
    row = area.middle(min(area.width, _POINTS_PER_LEGEND * len(shown)), area.height)
    for place, kind in zip(row.columns(len(shown), 0), shown, strict=True):
        mark, word = place.cut_left(16, 2)
        canvas.icon(_ICONS[kind], mark.centre, 14, _colour(canvas.theme, kind))
        canvas.text(canvas.say(f"legend.{kind}"), word, 15, canvas.theme.quiet, align="left")
