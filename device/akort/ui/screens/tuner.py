"""The main screen: the reading, a display beside it, and the pack's frames below."""

from collections.abc import Callable, Hashable
from functools import partial

from akort.box.activity import Activity
from akort.box.settings import VIEW
from akort.packs.cautions import cautions
from akort.packs.pitches import NEAR_FRAME_CENTS
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.banner import condition, draw_condition
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, SIDE_STEPS, Control
from akort.ui.readout import draw_readout, how_well_known
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.chromatic import ChromaticScreen
from akort.ui.screens.displays import DisplaysScreen
from akort.ui.screens.menu import MenuScreen
from akort.ui.screens.packs import PacksScreen, pack_facts
from akort.ui.screens.pitch import pitch_button, pitch_button_width, unusual_pitch
from akort.ui.screens.settings import SettingsScreen
from akort.ui.screens.sound import SoundScreen
from akort.ui.strip import FrameStrip
from akort.ui.theme import TOUCH
from akort.ui.views.base import View
from akort.ui.views.catalogue import VIEWS


class TunerScreen(Screen):
    keeps_regions = True

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        self._strip = FrameStrip()
        self._view: View = VIEWS[0](navigator)
        self._view_is_stale = False
        self.box.open_pack.watch(self._pack_changed)

    @property
    def view(self) -> View:
        wanted = next((view for view in VIEWS if view.key == self.box.settings[VIEW]), VIEWS[0])
        if type(self._view) is not wanted or self._view_is_stale:
            self._view, self._view_is_stale = wanted(self.navigator), False
        return self._view

    @property
    def activity(self) -> Activity:
        return self.view.activity

    def picture_key(self) -> Hashable:
        return (self.view.is_moving() and self.box.clock(), self.box.open_pack.locked, condition(self.box))

    def control(self, control: Control) -> bool:
        if control in SIDE_STEPS:
            self._change_view(SIDE_STEPS[control])
        elif control in FOOT_STEPS:
            self.box.tuner.step(FOOT_STEPS[control])
        elif control is Control.BACK:
            self.box.tuner.unlock()
        return control in SIDE_STEPS or control in FOOT_STEPS

    def draw(self, canvas: Canvas, area: Area) -> None:
        tuner, view, notice = self.box.tuner, self.view, condition(self.box)
        bar, area = area.cut_top(TOUCH)
        strip, area = area.cut_bottom(TOUCH if canvas.compact else 64)
        pitch, strip = strip.cut_right(pitch_button_width(canvas, self.box)) if canvas.compact else (None, strip)
        canvas.keep(bar, (view, self.box.headphones.on), self._draw_bar)
        canvas.keep(area, (view, notice), lambda *_: None)  # clears the gaps when the layout changes
        if not view.wide:
            readout, area = area.cut_left(area.width * 0.38)
            shown = tuner.cents is not None and canvas.say.offset(tuner.cents)
            canvas.keep(
                readout,
                (view, notice, tuner.frame.hz, shown, tuner.verdict, tuner.sounding, round(tuner.error_cents, 1)),
                self._draw_readout,
            )
        if notice:
            banner, area = area.cut_bottom(TOUCH)
            canvas.keep(banner, None, partial(draw_condition, box=self.box, notice=notice))
        canvas.keep(area, view.picture_key(), self._draw_view)
        self._strip.draw(canvas, strip, tuner)
        if pitch:
            canvas.keep(pitch, (), partial(pitch_button, navigator=self.navigator))

    def _pack_changed(self) -> None:
        self._strip, self._view_is_stale = FrameStrip(), True

    def _draw_readout(self, canvas: Canvas, area: Area) -> None:
        tuner = self.box.tuner
        caption = " · ".join((canvas.say.hz(tuner.frame.hz), *how_well_known(canvas.say, tuner.frame)))
        is_between = tuner.hz and not tuner.locked and abs(tuner.cents or 0) > NEAR_FRAME_CENTS
        if tuner.hz and is_between and (name := self.box.open_pack.name_of(tuner.hz)) != tuner.frame.name:
            caption = canvas.say("pack_lacks", name=name)
        draw_readout(
            canvas, area, tuner.frame.name, caption, tuner.cents, tuner.verdict, tuner.sounding, tuner.error_cents
        )

    def _draw_view(self, canvas: Canvas, area: Area) -> None:
        canvas.panel(area)
        if area.height >= 140 or self.view.key == VIEWS[0].key:
            self.view.draw(canvas, area)

    def _change_view(self, by: int) -> None:
        self.box.settings[VIEW] = VIEWS[(VIEWS.index(type(self.view)) + by) % len(VIEWS)].key

    def _draw_bar(self, canvas: Canvas, bar: Area) -> None:
        """A small screen has the headphones' levels under the settings only, and the pitch beside the strip."""
        say, headphones, compact = canvas.say, self.box.headphones, canvas.compact
        gap = 4 if compact else 6
        menu, bar = bar.cut_left(TOUCH if compact else 120, gap)
        settings, bar = bar.cut_right(TOUCH, gap)
        mix, bar = (None, bar) if compact else bar.cut_right(TOUCH, gap)
        sound, bar = bar.cut_right(TOUCH, gap)
        view, bar = bar.cut_right(TOUCH, gap)
        chromatic, bar = bar.cut_right(TOUCH if compact else 112, gap)
        pitch, bar = (None, bar) if compact else bar.cut_right(TOUCH, gap)

        widgets.button(canvas, menu, "menu", partial(self._open, MenuScreen), icon="menu", label=say("main_menu"))
        self._draw_pack(canvas, bar)
        if pitch:
            pitch_button(canvas, pitch, self.navigator)
        label, icon = ("", "chromatic") if compact else (say("mode.chromatic"), "")
        widgets.button(canvas, chromatic, "chromatic", partial(self._open, ChromaticScreen), icon=icon, label=label)
        widgets.button(canvas, view, "view", partial(self._open, DisplaysScreen), icon=self.view.icon)
        widgets.sound_button(canvas, sound, headphones)
        if mix:
            widgets.button(canvas, mix, "mix", partial(self._open, SoundScreen), icon="headphones")
        widgets.button(canvas, settings, "settings", partial(self._open, SettingsScreen), icon="settings")

    def _draw_pack(self, canvas: Canvas, area: Area) -> None:
        say, pack = canvas.say, self.box.tuner.pack
        canvas.panel(area)
        canvas.on_tap(area, "packs", partial(self._open, PacksScreen))
        title, detail = area.inset(8 if canvas.compact else 12, 3).bands(4, 3)
        canvas.text(pack.name, title, 21, align="left", bold=True)
        parts = pack_facts(say, pack)[-1 if canvas.compact else 0 :]
        colour = canvas.theme.warning if cautions(pack) else canvas.theme.quiet
        if not canvas.compact and (pitch := unusual_pitch(say, self.box)):
            parts, colour = ([pitch, *parts], colour) if cautions(pack) else ([pitch], canvas.theme.accent)
        canvas.text(" · ".join(parts), detail._replace(y=detail.y - 2), 15, colour, align="left")

    def _open(self, screen: Callable[[Navigator], Screen]) -> None:
        self.navigator.open(screen(self.navigator))
