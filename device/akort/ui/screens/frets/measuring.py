"""Which way to move this fret, and by how much."""

from collections.abc import Hashable, Sequence
from functools import partial

from akort.modes.frets.measuring import BridgeCheck, FretMeasuring
from akort.modes.frets.report import TOLERANCE_CENTS, FretReport
from akort.modes.frets.workshop import Neck
from akort.music.frets import bridge_away_mm
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.lists import ListScreen
from akort.ui.theme import GAP, TOUCH, Colour
from akort.ui.widgets import Row
from akort.ui.words import Words


def advice(say: Words, report: FretReport, index: int) -> str:
    move_mm = report.toward_nut_mm(index)
    if move_mm is None:
        return ""
    if report.is_right(index):
        return say("in_place")
    return say("toward_nut" if move_mm > 0 else "toward_bridge", mm=say.number(max(abs(move_mm), 0.1), 1))


class FretScreen(Screen):
    def __init__(self, navigator: Navigator, neck: Neck) -> None:
        super().__init__(navigator)
        self._report = neck.report
        self._measuring = self.doing = FretMeasuring(neck, self.box.listener)

    def picture_key(self) -> Hashable:
        measuring = self._measuring
        return (measuring.index, measuring.wanted, measuring.unexpected, self._report.off_cents.get(measuring.index))

    def control(self, control: Control) -> bool:
        if step := (FOOT_STEPS | SIDE_STEPS).get(control):
            self._measuring.step(step)
        return bool(step)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, report, measuring = canvas.say, canvas.theme, self._report, self._measuring
        index, fret = measuring.index, report.frets[measuring.index]
        menu, body = widgets.title_bar(canvas, area, report.name, self.navigator.back, TOUCH)
        table = partial(self.navigator.open, FretTableScreen(self.navigator, measuring))
        widgets.button(canvas, menu, "table", table, icon="list")
        steps, body = body.cut_bottom(TOUCH)
        self._draw_neck(canvas, widgets.stepper(canvas, steps, "fret", measuring.step, ("left", "right")))

        canvas.panel(body)
        name, place, verdict, offset, prompt = body.inset(16, GAP).bands(4, 2, 5, 2, 3.5)
        canvas.text(f"{index + 1}  {fret.name}", name, 48, bold=True)
        canvas.text(say("from_nut", mm=say.number(fret.from_nut_mm(report.length_mm), 1)), place, 22, theme.quiet)
        if index in report.off_cents:
            canvas.text(advice(say, report, index), verdict, 56, self._colour(canvas, index), bold=True)
            canvas.text(say.interval(report.off_cents[index]), offset, 22, theme.quiet)
        finished = all(map(report.is_right, range(len(report.frets))))
        key = "frets_done" if finished else f"play.{measuring.wanted}" + (".again" if measuring.unexpected else "")
        canvas.panel(prompt.inset(0, 3), theme.raised)
        canvas.text(say(key), prompt.inset(GAP, 3), 26, theme.warning if measuring.unexpected else theme.text)

    def _colour(self, canvas: Canvas, index: int) -> Colour:
        cents, theme = self._report.off_cents.get(index), canvas.theme
        if cents is None:
            return theme.line
        return theme.in_tune if self._report.is_right(index) else theme.sharp if cents > 0 else theme.flat

    def _draw_neck(self, canvas: Canvas, area: Area) -> None:
        """To scale, with the nut at the left."""
        canvas.panel(area)
        neck, frets = area.inset(14, 10), self._report.frets
        canvas.fill(Area(neck.x - 4, neck.y, 4, neck.height), canvas.theme.quiet)
        longest = max(fret.from_nut_mm(1) for fret in frets)
        for index, fret in enumerate(frets):
            x = neck.x + neck.width * fret.from_nut_mm(1) / longest
            canvas.fill(Area(x - 1, neck.y + 6, 2, neck.height - 6), self._colour(canvas, index))
            if index == self._measuring.index:
                canvas.dot((x, neck.y), 4, canvas.theme.text)


class FretTableScreen(ListScreen):
    def __init__(self, navigator: Navigator, measuring: FretMeasuring) -> None:
        super().__init__(navigator)
        self._measuring, self._report, self._neck = measuring, measuring.report, measuring.neck

    def title(self, say: Words) -> str:
        return f"{self._report.layout}, {say.number(self._report.length_mm)} mm"

    def rows(self, say: Words) -> Sequence[Row]:
        report = self._report
        frets = [
            Row(
                f"fret:{index}",
                f"{index + 1}  {fret.name}",
                partial(self._back_after, partial(self._measuring.go_to, index)),
                say("from_nut", mm=say.number(fret.from_nut_mm(report.length_mm), 1)),
                advice(say, report, index),
            )
            for index, fret in enumerate(report.frets)
        ]
        return [
            self.link("bridge", say, partial(BridgeScreen, check=BridgeCheck(self._neck, self.box.listener))),
            Row("retuned", say("retuned_open"), partial(self._back_after, self._measuring.forget_open_string)),
            Row("export", say("export_csv"), self._neck.export_csv),
            *frets,
            Row("delete", say("delete"), partial(confirm, self.navigator, "delete_it", self._delete, report.name)),
        ]

    def _back_after(self, action: Action) -> None:
        action()
        self.navigator.back()

    def _delete(self) -> None:
        self._neck.delete()
        self.navigator.back()
        self.navigator.back()


class BridgeScreen(Screen):
    def __init__(self, navigator: Navigator, check: BridgeCheck) -> None:
        super().__init__(navigator)
        self._check = self.doing = check

    def picture_key(self) -> Hashable:
        return (self._check.harmonic_hz, self._check.report.bridge_cents)

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, theme, report = canvas.say, canvas.theme, self._check.report
        _, body = widgets.title_bar(canvas, area, say("bridge"), self.navigator.back)
        canvas.panel(body)
        verdict, offset, prompt = body.inset(20, GAP).bands(5, 1.5, 3)
        if (cents := report.bridge_cents) is not None:
            key = "bridge_right" if abs(cents) <= TOLERANCE_CENTS else "bridge_away" if cents > 0 else "bridge_toward"
            move_mm = say.number(abs(bridge_away_mm(report.length_mm, cents)), 1)
            canvas.text(
                say(key, mm=move_mm),
                verdict,
                46,
                theme.in_tune if key == "bridge_right" else theme.accent,
                bold=True,
                lines=2,
            )
            canvas.text(say.interval(cents), offset, 22, theme.quiet)
        canvas.text(say("play.octave" if self._check.harmonic_hz else "play.harmonic"), prompt, 26, lines=2)
