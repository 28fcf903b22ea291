"""The main loop: events in, the box moved on, a picture out."""

from pathlib import Path

import pygame

from akort.box.box import Box
from akort.box.settings import ROTATION
from akort.box.tuner import Reading
from akort.ui.controls import Control, Pointer, Translator
from akort.ui.screens.pack_pitch import ask_pitches
from akort.ui.screens.stick import sharing_of
from akort.ui.shell import Shell


class App:
    def __init__(self, box: Box, *, as_left: bool = True) -> None:
        self.box = box
        self.shell = Shell(box, as_left=as_left)
        self.running = True
        self.drew = False
        """Whether the last step drew a new picture."""
        self._translator = Translator()
        self._rotation = 0
        self._upright = pygame.Surface((1, 1))

    def step(self, surface: pygame.Surface, events: list[pygame.event.Event]) -> list[Reading]:
        """One frame. Returns the readings that were made during it."""
        for event in events:
            self._handle(event, surface.get_size())
        for press in self.box.system.presses():
            if press == "power":
                self.box.power_off()
            else:
                self.shell.handle(Control[press.upper()])
        self.box.activity = self.shell.navigator.top.activity
        readings = self.box.update()
        self.shell.navigator.top.tick()
        self.drew = self._draw(surface)
        return readings

    def _draw(self, surface: pygame.Surface) -> bool:
        """The kernel's own rotation does not reach SDL's picture, so it is turned here."""
        if self._rotation != self.box.settings[ROTATION]:
            self._rotation = self.box.settings[ROTATION]
            self.shell.invalidate()
        if not self._rotation:
            return self.shell.draw(surface)
        size_px = surface.get_size()[:: -1 if self._rotation % 180 else 1]
        if self._upright.get_size() != size_px:
            self._upright = pygame.Surface(size_px, depth=32)
        if drew := self.shell.draw(self._upright):
            surface.blit(pygame.transform.rotate(self._upright, -self._rotation))
        return drew

    def _handle(self, event: pygame.event.Event, window_px: tuple[int, int]) -> None:
        quit_key = event.type == pygame.KEYDOWN and event.key == pygame.K_q and event.mod & pygame.KMOD_CTRL
        if quit_key or event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
            self.running = False
        elif event.type == pygame.DROPFILE:
            sharing_of(self.box).open_dropped(Path(event.file))
            ask_pitches(self.shell.navigator, [self.box.open_pack.key])
        elif event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED):
            self.shell.invalidate()
        elif (meaning := self._translator.translate(event, window_px)) is not None:
            self.shell.handle(meaning.upright(self._rotation) if isinstance(meaning, Pointer) else meaning)
