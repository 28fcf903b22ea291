"""The whole app on fake hardware and a clock that is turned by hand: for screenshots, tests and benchmarks."""

import tempfile
from pathlib import Path

import pygame

from akort.app.loop import App
from akort.box.box import Box
from akort.box.settings import LANGUAGE, ROTATION
from akort.box.tuner import Reading
from akort.drivers.audio.fakes import FakeMic, FakeOutput
from akort.drivers.system import FakeSystem
from akort.dsp.arrays import Floats
from akort.ui.canvas import Canvas
from akort.ui.controls import Pointer

RIG_RATE_HZ = 48_000


class Rig:
    """Touches and keys go in as SDL events, and the screen is read as the user would read it."""

    def __init__(
        self, home: Path, size_px: tuple[int, int] = (800, 480), frame_s: float = 1 / 30, language: str | None = "en"
    ) -> None:
        """With no `language` it starts as a new box does, by asking for one."""
        self.now_s = 0.0
        self.frame_s = frame_s
        self.mic, self.output = FakeMic(self._clock, rate_hz=RIG_RATE_HZ), FakeOutput()
        self.system = FakeSystem()
        self.box = Box(home, self.mic, self.output, self.system, self._clock)
        if language and LANGUAGE not in self.box.settings:
            self.box.settings[LANGUAGE] = language
        self.app = App(self.box)
        self.surface = pygame.Surface(size_px, depth=32)
        self.step()

    @property
    def canvas(self) -> Canvas:
        assert self.app.shell.canvas is not None
        return self.app.shell.canvas

    @property
    def text(self) -> str:
        """Everything that is written on the screen."""
        return " ".join(written.text for written in self.canvas.written)

    def step(self, *events: pygame.event.Event) -> list[Reading]:
        self.now_s += self.frame_s
        return self.app.step(self.surface, list(events))

    def wait(self, seconds: float) -> list[Reading]:
        return [reading for _ in range(round(seconds / self.frame_s)) for reading in self.step()]

    def play(self, samples: Floats) -> list[Reading]:
        """Sound into the mic, for as long as it lasts."""
        self.mic.hear(iter([samples]))
        return self.wait(len(samples) / RIG_RATE_HZ)

    def press(self, key: int) -> None:
        self.step(pygame.event.Event(pygame.KEYDOWN, key=key, mod=0))

    def touch(self, start: tuple[float, float], end: tuple[float, float] | None = None) -> None:
        """A finger down at one point of the canvas, and up there or at another."""
        self.finger(pygame.FINGERDOWN, start)
        self.finger(pygame.FINGERUP, end or start)

    def finger(self, kind: int, point: tuple[float, float]) -> None:
        """One of SDL's finger events, at a point of the canvas."""
        area, rotation = self.canvas.area, -self.box.settings[ROTATION] % 360
        x, y = Pointer("down", (point[0] / area.width, point[1] / area.height)).upright(rotation).place
        self.step(pygame.event.Event(kind, x=x, y=y, finger_id=1))

    def tap(self, *names: str) -> None:
        """Touch the targets of these names in turn, paging a list to find each."""
        for name in names:
            for turn in ("page:up", "page:down"):
                while name not in (places := self._places()) and turn in places:
                    self.touch(places[turn])
            self.touch(self._places()[name])

    def type(self, text: str) -> None:
        """Type on a real keyboard, and press Enter."""
        self.step(pygame.event.Event(pygame.TEXTINPUT, text=text))
        self.press(pygame.K_RETURN)

    def plug_in_a_stick(self) -> Path:
        """An empty one, which lasts as long as the rig. Waits until the screen has seen it."""
        self._stick = tempfile.TemporaryDirectory()
        self.system.plugged = [Path(self._stick.name)]
        self.wait(1.1)
        return self.system.plugged[0]

    def _places(self) -> dict[str, tuple[float, float]]:
        return {target.name: target.area.centre for target in self.canvas.targets}

    def _clock(self) -> float:
        return self.now_s
