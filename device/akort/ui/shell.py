"""Runs the screens: routes touches and controls to them, and draws the top one when it has changed."""

from collections.abc import Hashable
from functools import partial

import pygame

from akort.box import settings as keys
from akort.box.box import Box
from akort.ui.banner import draw_notice
from akort.ui.canvas import Canvas, Point, Target
from akort.ui.controls import Control, Pointer
from akort.ui.finger import Finger
from akort.ui.screen import Navigator, Screen
from akort.ui.screens.modes import MODES
from akort.ui.screens.tuner import TunerScreen
from akort.ui.screens.welcome import WelcomeScreen
from akort.ui.scroll import ListPlace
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
        self._focus: str | None = None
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
        for each in self._lists():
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
            draw_notice(canvas, notices[0], partial(self.box.dismiss, notices[0]))
        pressed = self._finger and self._finger.target
        for target in canvas.targets:
            if target.name == self._focus or (pressed and pressed.area == target.area):
                canvas.outline(target.area, canvas.theme.text)
        return True

    def _targets(self) -> list[Target]:
        """Those on show. A screen that has been left but not yet drawn over has none."""
        return self.canvas.targets if self.canvas and self._drawn_screen is self.navigator.top else []

    def _lists(self) -> list[ListPlace]:
        return self.canvas.lists if self.canvas and self._drawn_screen is self.navigator.top else []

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
        if control in _FOCUS_STEPS and self._scroll_on(_FOCUS_STEPS[control]):
            return
        tappable = {target.name: target.tap for target in self._targets() if target.tap}
        names = list(tappable)
        if self._focus not in names:
            self._focus = names[-1 if control is Control.PREVIOUS else 0] if names else None
        elif control is Control.SELECT:
            tappable[self._focus]()
        else:
            self._focus = names[(names.index(self._focus) + _FOCUS_STEPS[control]) % len(names)]

    def _scroll_on(self, by: int) -> bool:
        """At the end of a list that goes on, the knob moves the list. Says whether it did."""
        for each in self._lists():
            if self._focus not in self._names_in(each)[::by][-1:]:
                continue
            while self.canvas and 0 <= each.scroll.first + by <= each.scroll.last:
                each.scroll.go_to(each.scroll.first + by)
                self.invalidate()
                self.draw(self.canvas.surface)
                names = self._names_in(each)[::by]
                if beyond := names[names.index(self._focus) + 1 :] if self._focus in names else names:
                    self._focus = beyond[0]
                    return True
            if self._focus not in self._names_in(each):  # the list ends in rows that do nothing
                self._focus = None
                return True
        return False

    def _names_in(self, place: ListPlace) -> list[str]:
        return [target.name for target in self._targets() if target.tap and place.area.holds(target.area.centre)]

    def _point(self, phase: str, point: Point) -> None:
        if phase == "down" or self._finger is None:
            if self._finger:
                self._finger.cancel()
            self._focus, self._finger = None, Finger(point, self._targets(), self._lists())
        if phase != "up":
            self._finger.move(point, self.box.clock())
            return
        finger, self._finger = self._finger, None
        if self._drawn_screen is not self.navigator.top:
            finger.cancel()
        elif (swipe := finger.lift(point, self.box.clock())) and not self.box.notices:
            self.navigator.top.control(swipe)
