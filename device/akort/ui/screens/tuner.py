"""The main screen: the reading, a display beside it, and the pack's frames below."""

from collections.abc import Hashable
from functools import partial

from akort.modes.settings import VIEW
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Canvas, Point
from akort.ui.controls import Control
from akort.ui.readout import draw_readout
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.packs import PacksScreen, pack_summary
from akort.ui.screens.settings import SettingsScreen
from akort.ui.screens.sound import SoundScreen
from akort.ui.strip import FrameStrip
from akort.ui.theme import TOUCH
from akort.ui.views.base import View
from akort.ui.views.curves import CurvesView
from akort.ui.views.strobe import StrobeView

VIEWS: tuple[type[View], ...] = (StrobeView, CurvesView)
_SIDEWAYS = {Control.LEFT: -1, Control.RIGHT: 1}
_FOOT = {Control.FOOT_BACK: -1, Control.FOOT_FORWARD: 1}


class TunerScreen(Screen):
    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._views = {view.key: view(self.box) for view in VIEWS}
        self._strip = FrameStrip()

    @property
    def view(self) -> View:
        return self._views.get(self.box.settings[VIEW]) or self._views[VIEWS[0].key]

    def picture_key(self) -> Hashable:
        return (self.view.is_moving() and self.box.clock(), self.box.tuner, condition(self.box))

    def control(self, control: Control) -> bool:
        if control in _SIDEWAYS:
            self._change_view(_SIDEWAYS[control])
        elif control in _FOOT:
            self.box.tuner.step(_FOOT[control])
        elif control is Control.BACK:
            self.box.tuner.locked = False
        return control in _SIDEWAYS or control in _FOOT

    def swipe(self, control: Control, start: Point) -> None:
        if control in _SIDEWAYS and self._strip.area.holds(start):
            self._strip.page(_SIDEWAYS[control])
        else:
            self.control(control)

    def draw(self, canvas: Canvas, area: Area) -> None:
        tuner = self.box.tuner
        bar, area = area.cut_top(TOUCH)
        strip, area = area.cut_bottom(TOUCH if canvas.compact else 64)
        readout, display = area.cut_left(area.width * 0.38)
        self._draw_bar(canvas, bar)
        caption = canvas.say.hz(tuner.frame.hz)
        draw_readout(canvas, readout, tuner.frame.name, caption, tuner.cents, tuner.verdict, tuner.sounding)

        if notice := condition(self.box):
            banner, display = display.cut_bottom(TOUCH)
            draw_condition(canvas, banner, self.box, notice)
        canvas.panel(display)
        if display.height >= 120 or self.view.key == VIEWS[0].key:
            self.view.draw(canvas, display)
        self._strip.draw(canvas, strip, tuner)

    def _change_view(self, by: int) -> None:
        keys = list(self._views)
        self.box.settings[VIEW] = keys[(keys.index(self.view.key) + by) % len(keys)]

    def _draw_bar(self, canvas: Canvas, bar: Area) -> None:
        say, pack, headphones = canvas.say, self.box.tuner.pack, self.box.headphones
        settings, bar = bar.cut_right(TOUCH)
        mix, bar = bar.cut_right(TOUCH)
        sound, bar = bar.cut_right(TOUCH)
        view, bar = bar.cut_right(TOUCH if canvas.compact else 140)

        canvas.panel(bar)
        canvas.on_tap(bar, "packs", partial(self._open, PacksScreen))
        mark, words = bar.inset(10, 3).cut_left(30)
        canvas.icon("packs", mark.centre, 24, canvas.theme.accent)
        title, detail = words.bands(4, 3)
        canvas.text(pack.name, title, 21, align="left", bold=True)
        canvas.text(pack_summary(say, pack), detail._replace(y=detail.y - 2), 15, canvas.theme.quiet, align="left")

        label = say(f"view.{self.view.key}")
        widgets.button(canvas, view, "view", partial(self._change_view, 1), icon=self.view.icon, label=label)
        icon = "sound" if headphones.on else "silent"
        widgets.button(canvas, sound, "sound", headphones.toggle, icon=icon, selected=headphones.on)
        widgets.button(canvas, mix, "mix", partial(self._open, SoundScreen), icon="headphones")
        widgets.button(canvas, settings, "settings", partial(self._open, SettingsScreen), icon="settings")

    def _open(self, screen: type[Screen]) -> None:
        self.navigator.open(screen(self.navigator))
