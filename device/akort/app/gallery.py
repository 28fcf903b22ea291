"""A tour of every screen in use, made by working the real app with generated sound."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from akort.app.rig import RIG_RATE_HZ, Rig
from akort.drivers.audio.status import DeviceStatus
from akort.dsp.arrays import Floats
from akort.dsp.synth import plucked_string
from akort.modes import settings as keys
from akort.music.pitch import transpose
from akort.ui.window import save_png

Scene = Callable[[Rig], Iterator[str]]
"""Works the app, and yields a name whenever the screen is worth a picture."""


def pluck(hz: float, cents: float = 0.0, seconds: float = 0.7) -> Floats:
    times_s = np.arange(round(seconds * RIG_RATE_HZ)) / RIG_RATE_HZ
    return plucked_string(hz, times_s, transpose(hz, cents) * times_s)


def _tuner(rig: Rig) -> Iterator[str]:
    frames = rig.box.tuner.pack.frames
    yield "tuner-waiting"
    rig.play(pluck(frames[2].hz, -6.4))
    yield "tuner-flat"
    rig.tap("sound", "frame:2")
    rig.play(pluck(frames[2].hz, 0.3))
    yield "tuner-in-tune"
    rig.wait(0.5)
    yield "tuner-held"
    rig.tap("sound", "frame:2", "view")
    rig.play(pluck(frames[4].hz, 11))
    yield "curves"


def _menus(rig: Rig) -> Iterator[str]:
    rig.tap("packs")
    yield "packs"
    rig.tap("back", "mix")
    yield "headphones"
    rig.tap("back", "settings")
    yield "settings"
    rig.tap("tolerance_cents")
    yield "settings-choice"
    rig.tap("back", "devices")
    rig.play(pluck(220, seconds=0.3))
    yield "devices"


def _faults(rig: Rig) -> Iterator[str]:
    rig.mic.status = DeviceStatus("missing")
    rig.step()
    yield "no-mic"
    rig.tap("simulate")
    rig.wait(0.5)
    yield "simulated"
    rig.box.choose_pack("Hicaz.akort")
    rig.step()
    yield "notice"


def _themes(rig: Rig) -> Iterator[str]:
    for theme in ("stage", "daylight"):
        rig.box.settings[keys.THEME] = theme
        rig.play(pluck(rig.box.tuner.pack.frames[4].hz, 4.2))
        yield f"theme-{theme}"


SCENES: tuple[Scene, ...] = (_tuner, _menus, _faults, _themes)


def tour(language: str, size_px: tuple[int, int]) -> Iterator[tuple[str, Rig]]:
    """Each picture's name, and the rig while it shows it. Every scene starts on a new box."""
    for scene in SCENES:
        with tempfile.TemporaryDirectory() as home:
            rig = Rig(Path(home), size_px)
            rig.box.settings[keys.LANGUAGE] = language
            rig.wait(1)
            for name in scene(rig):
                yield name, rig


def save_gallery(folder: Path, size_px: tuple[int, int]) -> Iterator[Path]:
    for language in keys.LANGUAGE.choices:
        for name, rig in tour(language, size_px):
            save_png(rig.surface, path := folder / f"{name}.{language}.png")
            yield path
