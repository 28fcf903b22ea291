"""Runs the screens: routes touches and controls to them, and draws the top one when it has changed."""

from collections.abc import Hashable
from functools import partial

import pygame

from akort.box import settings as keys
from akort.box.box import Box
from akort.ui.banner import draw_notice
from akort.ui.canvas import Canvas, Point, Target
from akort.ui.controls import Control, Pointer
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.modes import MODES
from akort.ui.screens.tuner import TunerScreen
from akort.ui.screens.welcome import WelcomeScreen
from akort.ui.theme import GAP, dimmed
from akort.ui.words import Words

_SWIPE_POINTS = 60
_FOCUS_STEPS = {Control.NEXT: 1, Control.PREVIOUS: -1}
_REFRESH_S = 1.0


class Shell:
    def __init__(self, box: Box, *, as_left: bool = True) -> None:
        """`as_left` goes back to the mode that was open, and asks for the language at the first start."""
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
        self._focus: str | None = None
        self._press: tuple[Point, Target | None] | None = None
        box.open_pack.watch(self.invalidate)

    def invalidate(self) -> None:
        self._drawn = None

    def handle(self, event: Control | Pointer | str) -> None:
        if isinstance(event, str):
            self.navigator.top.type(event)
        elif isinstance(event, Control):
            self._control(event)
        elif self.canvas is not None and (event.phase == "down" or self._press is not None):
            area = self.canvas.area
            self._point(event.phase, (event.place[0] * area.width, event.place[1] * area.height))
        else:
            return
        self.invalidate()

    def draw(self, surface: pygame.Surface) -> bool:
        """Draw the top screen, unless it would look just as it does. Says whether it drew."""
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
            draw_notice(canvas, notices[0], partial(self.box.dismiss, notices[0]))
        for target in canvas.targets:
            if target.name == self._focus or (self._press and self._press[1] and self._press[1].area == target.area):
                canvas.outline(target.area, canvas.theme.text)
        return True

    def _targets(self) -> list[Target]:
        """Those on show. A screen that has been left but not yet drawn over has none."""
        return self.canvas.targets if self.canvas and self._drawn_screen is self.navigator.top else []

    def _control(self, control: Control) -> None:
        if self.box.notices:
            del self.box.notices[0]  # with any control, so that a footswitch can clear it too
        elif self.navigator.top.control(control):
            pass
        elif control is Control.BACK:
            self._focus = None
            self.navigator.back()
        elif control is Control.SOUND:
            self.box.headphones.toggle()
        elif control is Control.SELECT and self._focus is None and self.navigator.top.confirm():
            pass
        elif control in _FOCUS_STEPS or control is Control.SELECT:
            self._work_focus(control)

    def _work_focus(self, control: Control) -> None:
        tappable = {target.name: target.tap for target in self._targets() if target.tap}
        names = list(tappable)
        if self._focus not in names:
            self._focus = names[-1 if control is Control.PREVIOUS else 0] if names else None
        elif control is Control.SELECT:
            tappable[self._focus]()
        else:
            self._focus = names[(names.index(self._focus) + _FOCUS_STEPS[control]) % len(names)]

    def _point(self, phase: str, point: Point) -> None:
        if phase == "down" or self._press is None:
            self._focus = None
            self._press = (point, next((t for t in reversed(self._targets()) if t.area.holds(point)), None))
        start, target = self._press
        if phase == "up":
            self._press = None
        if target and target.drag:
            target.drag(min(max((point[0] - target.area.x) / target.area.width, 0), 1))
        elif phase == "up":
            across, down = point[0] - start[0], point[1] - start[1]
            if self.box.notices:
                across = down = 0
            if abs(across) > max(_SWIPE_POINTS, abs(down)):
                self.navigator.top.swipe(Control.LEFT if across > 0 else Control.RIGHT, start)
            elif abs(down) > _SWIPE_POINTS:
                self.navigator.top.swipe(Control.UP if down > 0 else Control.DOWN, start)
            elif target and target.tap and target.area.inset(-GAP).holds(point):
                target.tap()
