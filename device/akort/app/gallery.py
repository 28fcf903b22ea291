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
    rig.tap("sound", "frame:2", "view", "view.curves")
    rig.play(pluck(frames[4].hz, 11))
    yield "curves"


def _phrase(rig: Rig, *steps: int) -> Floats:
    """Notes of the pack, none of them quite in tune."""
    frames = rig.box.tuner.pack.frames
    return np.concatenate([pluck(frames[step].hz, 9 * np.sin(2.4 * i), 0.45) for i, step in enumerate(steps)])


def _displays(rig: Rig) -> Iterator[str]:
    frames = rig.box.tuner.pack.frames
    rig.tap("view")
    yield "menu"
    rig.tap("view.unison")
    yield "unison-waiting"
    rig.play(sum((pluck(frames[1].hz, cents, 1.5) / 2 for cents in (0.4, 4.6)), pluck(frames[1].hz, -5.5, 1.5) / 2))
    yield "unison"
    rig.tap("view", "view.wall")
    rig.play(pluck(frames[1].hz / 2, 1) + pluck(frames[4].hz, -5))
    yield "wall"
    rig.tap("dial:0")
    rig.play(pluck(frames[1].hz / 2, 3))
    yield "wall-zoomed"
    rig.tap("wall_settings")
    yield "wall-settings"
    rig.tap("back", "view", "view.snail")
    rig.play(pluck(frames[1].hz / 2) + pluck(frames[4].hz / 2))
    yield "snail"
    rig.tap("view", "view.trace")
    rig.play(_phrase(rig, 1, 2, 3, 4, 5, 4, 3, 4, 3, 2, 3, 2, 1, 0, 1, 2))
    yield "trace"
    rig.tap("view", "view.notes")
    rig.play(_phrase(rig, 1, 2, 3, 4, 7, 6, 5, 4, 3))
    yield "notes"
    rig.tap("teach")
    rig.play(_phrase(rig, 0, 0, 0, 1))
    yield "teach"
    rig.tap("forget")
    yield "confirm"


def _calibration(rig: Rig) -> Iterator[str]:
    rig.tap("settings", "calibration")
    yield "calibration"
    rig.tap("tone:440")
    rig.play(0.1 * np.sin(2 * np.pi * 439.98 * np.arange(4 * RIG_RATE_HZ) / RIG_RATE_HZ))
    yield "calibrating"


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


SCENES: tuple[Scene, ...] = (_tuner, _displays, _calibration, _menus, _faults, _themes)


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
