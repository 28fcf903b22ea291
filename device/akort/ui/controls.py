"""Touch, mouse and keys, boiled down to a few gestures and controls."""

import enum
from dataclasses import dataclass
from typing import Literal

import pygame


class Control(enum.Enum):
    NEXT = enum.auto()
    """Move the focus on."""
    PREVIOUS = enum.auto()
    SELECT = enum.auto()
    BACK = enum.auto()
    LEFT = enum.auto()
    """Show what lies to the left, as a swipe to the right does."""
    RIGHT = enum.auto()
    UP = enum.auto()
    DOWN = enum.auto()
    FOOT_FORWARD = enum.auto()
    FOOT_BACK = enum.auto()
    SOUND = enum.auto()
    ERASE = enum.auto()


FOOT_STEPS = {Control.FOOT_BACK: -1, Control.FOOT_FORWARD: 1}
SIDE_STEPS = {Control.LEFT: -1, Control.RIGHT: 1}


@dataclass(frozen=True)
class Pointer:
    """A finger or the mouse. Its place is a share of the window's width and height."""

    phase: Literal["down", "move", "up"]
    place: tuple[float, float]

    def upright(self, rotation: int) -> "Pointer":
        """Its place on a picture that is shown turned clockwise by this many degrees."""
        x, y = self.place
        return Pointer(self.phase, {0: (x, y), 90: (y, 1 - x), 180: (1 - x, 1 - y), 270: (1 - y, x)}[rotation])


_KEYS = {
    pygame.K_TAB: Control.NEXT,
    pygame.K_DOWN: Control.NEXT,
    pygame.K_UP: Control.PREVIOUS,
    pygame.K_RETURN: Control.SELECT,
    pygame.K_KP_ENTER: Control.SELECT,
    pygame.K_ESCAPE: Control.BACK,
    pygame.K_LEFT: Control.LEFT,
    pygame.K_RIGHT: Control.RIGHT,
    pygame.K_PAGEDOWN: Control.FOOT_FORWARD,
    pygame.K_PAGEUP: Control.FOOT_BACK,
    pygame.K_BACKSPACE: Control.ERASE,
    pygame.K_SPACE: Control.SOUND,
}
_PHASES: dict[int, Literal["down", "move", "up"]] = {
    pygame.FINGERDOWN: "down",
    pygame.FINGERMOTION: "move",
    pygame.FINGERUP: "up",
    pygame.MOUSEBUTTONDOWN: "down",
    pygame.MOUSEMOTION: "move",
    pygame.MOUSEBUTTONUP: "up",
}
_FINGER_EVENTS = (pygame.FINGERDOWN, pygame.FINGERMOTION, pygame.FINGERUP)


class Translator:
    """Turns SDL's events into controls. Only the latest finger to land counts."""

    def __init__(self) -> None:
        self._finger: int | None = None

    def translate(self, event: pygame.event.Event, window_px: tuple[int, int]) -> Control | Pointer | str | None:
        """A string is typed text."""
        if event.type == pygame.TEXTINPUT:
            return str(event.text)
        if event.type == pygame.KEYDOWN:
            backwards = event.key == pygame.K_TAB and event.mod & pygame.KMOD_SHIFT
            return Control.PREVIOUS if backwards else _KEYS.get(event.key)
        if event.type == pygame.MOUSEWHEEL and event.y:
            return Control.UP if event.y > 0 else Control.DOWN
        if event.type in _FINGER_EVENTS:
            if event.type == pygame.FINGERDOWN:
                self._finger = event.finger_id
            return Pointer(_PHASES[event.type], (event.x, event.y)) if event.finger_id == self._finger else None
        if event.type in _PHASES and getattr(event, "button", pygame.BUTTON_LEFT) == pygame.BUTTON_LEFT:
            return Pointer(_PHASES[event.type], (event.pos[0] / window_px[0], event.pos[1] / window_px[1]))
        return None
