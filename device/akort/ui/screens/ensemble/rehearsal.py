"""The rehearsal's menu, and its drone."""

from collections.abc import Sequence
from functools import partial

from akort.box import settings as keys
from akort.files.names import isolated
from akort.modes.ensemble.drone import Drone
from akort.modes.usul.catalogue import all_lessons
from akort.modes.usul.lesson import Lesson
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.controls import FOOT_STEPS, Control
from akort.ui.screen import Navigator
from akort.ui.screens.ensemble.passage import PassageScreen
from akort.ui.screens.ensemble.tune_in import TuneInScreen
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.pack_pitch import pack_pitch_rows
from akort.ui.screens.packs import PacksScreen
from akort.ui.screens.pitch import pitch_row, title_bar_with_pitch
from akort.ui.theme import TOUCH
from akort.ui.widgets import Row
from akort.ui.words import Words


class RehearsalScreen(ListScreen):
    title_key = "mode.ensemble"

    def rows(self, say: Words) -> Sequence[Row]:
        screens = {"drone": DroneScreen, "tune_in": TuneInScreen, "passage": PassageScreen}
        return [
            *(self.link(key, say, screen, detail=say(f"{key}.hint")) for key, screen in screens.items()),
            pitch_row(self.navigator, say),
            self.link("packs", say, PacksScreen, value=self.box.tuner.pack.name),
            *pack_pitch_rows(self.navigator, say),
        ]


class DroneScreen(ListScreen):
    def __init__(self, navigator: Navigator) -> None:
        box = navigator.box
        self.drone = Drone(box.open_pack, box.settings, box.clock)
        super().__init__(navigator, self.drone.karar)
        self.doing = self.drone

    def control(self, control: Control) -> bool:
        if control is Control.SOUND or control in FOOT_STEPS:
            self._switch()
            return True
        return super().control(control)

    def rows(self, say: Words) -> Sequence[Row]:
        chosen = self.drone.chosen
        return [
            Row(
                f"pitch:{index}",
                frame.name,
                partial(self.drone.toggle, index),
                say.hz(frame.hz, 1) + (f" · {say('filled_in')}" if frame.filled else ""),
                selected=index in chosen,
            )
            for index, frame in enumerate(self.drone.pack.frames)
        ]

    def draw(self, canvas: Canvas, area: Area) -> None:
        say, drone, settings = canvas.say, self.drone, self.box.settings
        switch, body = title_bar_with_pitch(canvas, area, say("drone"), self.navigator, 170)
        icon, label = ("sound", "sound_on") if drone.on else ("silent", "sound_off")
        widgets.button(canvas, switch, "sound", self._switch, icon=icon, label=say(label), selected=drone.on)
        side, pitches = body.cut_left(body.width * 0.48)
        level, side = side.cut_bottom(TOUCH)
        widgets.slider(canvas, level, "loop", settings[keys.LOOP_LEVEL], partial(settings.__setitem__, keys.LOOP_LEVEL))
        quick, names = side.cut_bottom(TOUCH)
        usul, quick = quick.cut_right(quick.width / 3)
        widgets.button(canvas, usul, "usul", self._choose_usul, label=say("mode.usul"), selected=drone.usul is not None)
        for place, key, index in zip(quick.columns(2), ("karar", "guclu"), (drone.karar, drone.guclu), strict=True):
            widgets.button(
                canvas, place, key, partial(drone.toggle, index), label=say(key), selected=index in drone.chosen
            )
        canvas.panel(names)
        sounding = " + ".join(isolated(drone.pack.frames[index].name) for index in sorted(drone.chosen))
        sounding += f", {isolated(drone.usul.name)}" if drone.usul else ""
        canvas.text(
            sounding or "–",
            names.inset(12),
            48,
            canvas.theme.text if drone.on else canvas.theme.quiet,
            bold=True,
            lines=4,
        )
        self.pager.draw(canvas, pitches, self.rows(say), lambda row: row)

    def _switch(self) -> None:
        self.drone.play(not self.drone.on, self.drone.usul)

    def _choose_usul(self) -> None:
        lessons: list[Lesson | None] = [None, *all_lessons(self.box.library, self.box.folder)]
        choose = partial(self.drone.play, self.drone.on)
        self.navigator.open(
            ChoiceScreen(
                self.navigator,
                "mode.usul",
                lessons,
                self.drone.usul,
                lambda say, u: u.name if u else say("no_usul"),
                choose,
            )
        )

    def resume(self) -> None:
        self.drone.play(self.drone.on, self.drone.usul)
