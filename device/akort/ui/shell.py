"""Runs the screens: routes touches and controls to them, and draws the top one when it has changed."""

from collections.abc import Hashable

import pygame

from akort.box import settings as keys
from akort.box.box import Box
from akort.ui.banner import draw_notice
from akort.ui.canvas import Canvas, Point
from akort.ui.controls import Control, Pointer
from akort.ui.finger import Finger
from akort.ui.focus import Focus
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.modes import MODES
from akort.ui.screens.tuner import TunerScreen
from akort.ui.screens.welcome import WelcomeScreen
from akort.ui.theme import GAP, dimmed
from akort.ui.words import Words

_FOCUS_STEPS = {Control.NEXT: 1, Control.PREVIOUS: -1}
_REFRESH_S = 1.0


class Shell:
    def __init__(self, box: Box, *, as_left: bool = True) -> None:
        """`as_left` goes back to the mode that was open, and asks the first start's questions."""
        self.box = box
        self.navigator = Navigator(box)
        self.navigator.open(TunerScreen(self.navigator))
        if as_left and box.settings[keys.MODE] in MODES:
            self.navigator.open(MODES[box.settings[keys.MODE]](self.navigator))
        if as_left and keys.LANGUAGE not in box.settings:
            self.navigator.open(WelcomeScreen(self.navigator))
        self.canvas: Canvas | None = None
        """Of the last frame that was drawn."""
        self.changed = False
        """Whether the last `draw` had something new to show, and did not just refresh a still screen."""
        self._drawn: tuple[Hashable, ...] | None = None
        self._drawn_screen: Screen | None = None
        self.focus = Focus(self._redrawn)
        self._finger: Finger | None = None
        box.open_pack.watch(self.invalidate)

    def invalidate(self) -> None:
        self._drawn = None

    def handle(self, event: Control | Pointer | str) -> None:
        if isinstance(event, str):
            self.navigator.top.type(event)
        elif isinstance(event, Control):
            self._control(event)
        elif self.canvas is not None and (event.phase == "down" or self._finger):
            area = self.canvas.area
            self._point(event.phase, (event.place[0] * area.width, event.place[1] * area.height))
        else:
            return
        self.invalidate()

    def draw(self, surface: pygame.Surface) -> bool:
        """Draw the top screen, unless it would look just as it does. Says whether it drew."""
        for each in self._on_show.lists if self._on_show else ():
            if each.scroll.glide(self.box.elapsed_s):
                self.invalidate()
        screen, notices, settings = self.navigator.top, self.box.notices[:1], self.box.settings
        look = (dimmed(settings[keys.THEME], self.box.drawn_brightness), settings[keys.LANGUAGE], settings[keys.UNIT])
        scene = (screen, look, tuple(notices), surface.get_size())
        key = (scene, screen.picture_key(), self.box.clock() // _REFRESH_S)
        self.changed = self._drawn is None or key[:-1] != self._drawn[:-1]
        if key == self._drawn:
            return False
        builds_on_last = screen.keeps_regions and not notices and self._drawn is not None and self._drawn[0] == scene
        self._drawn, self._drawn_screen = key, screen
        canvas = self.canvas = Canvas(surface, look[0], Words(*look[1:]), self.canvas if builds_on_last else None)
        screen.draw(canvas, canvas.area.inset(GAP))
        if notices:
            draw_notice(canvas, self.box, notices[0])
        pressed = self._finger and self._finger.target
        for target in canvas.targets:
            if target.name == self.focus.name or (pressed and pressed.area == target.area):
                canvas.outline(target.area, canvas.theme.text)
        return True

    @property
    def _on_show(self) -> Canvas | None:
        """None for a screen that has been left but not yet drawn over."""
        return self.canvas if self._drawn_screen is self.navigator.top else None

    def _redrawn(self) -> Canvas:
        assert self.canvas
        self.invalidate()
        self.draw(self.canvas.surface)
        return self.canvas

    def _control(self, control: Control) -> None:
        if self.box.notices:
            del self.box.notices[0]  # with any control, so that a footswitch can clear it too
        elif self.navigator.top.control(control):
            pass
        elif control is Control.BACK:
            self.focus.name = None
            self.navigator.back()
        elif control is Control.SOUND:
            self.box.headphones.toggle()
        elif control is Control.SELECT and self.focus.name is None and self.navigator.top.confirm():
            pass
        elif (canvas := self._on_show) and control is Control.SELECT:
            self.focus.select(canvas)
        elif canvas and control in _FOCUS_STEPS:
            self.focus.step(canvas, _FOCUS_STEPS[control])

    def _point(self, phase: str, point: Point) -> None:
        if phase == "down" or self._finger is None:
            if self._finger:
                self._finger.cancel()
            canvas, self.focus.name = self._on_show, None
            self._finger = Finger(point, canvas.targets, canvas.lists) if canvas else Finger(point, (), ())
        if phase != "up":
            self._finger.move(point, self.box.clock())
            return
        finger, self._finger = self._finger, None
        if not self._on_show:
            finger.cancel()
        elif (swipe := finger.lift(point, self.box.clock())) and not self.box.notices:
            self.navigator.top.control(swipe)
