"""Scenes of the tuner, its displays and its settings."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from akort.app.gallery.sounds import course, phrase, pluck, speaker
from akort.app.rig import RIG_RATE_HZ, Rig
from akort.box import settings as keys
from akort.drivers.audio.status import DeviceStatus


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
    rig.tap("view", "view.strobe")
    rig.play(pluck(frames[1].hz / 2, -9))
    yield "tuner-low-octave"
    rig.tap("frame:2")
    rig.play(pluck(frames[5].hz))
    yield "tuner-far"


def _displays(rig: Rig) -> Iterator[str]:
    frames = rig.box.tuner.pack.frames
    rig.tap("view")
    yield "displays"
    rig.tap("view.unison")
    yield "unison-waiting"
    rig.play(course(frames[1].hz, -5.5, 0.4, 4.6))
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
    rig.play(phrase(rig, 1, 2, 3, 4, 5, 4, 3, 4, 3, 2, 3, 2, 1, 0, 1, 2))
    yield "trace"
    rig.tap("view", "view.notes")
    rig.wait(0.3)
    rig.play(phrase(rig, 1, 2, 3, 4, 7, 6, 5, 4, 3))
    yield "notes"
    rig.tap("teach")
    rig.play(phrase(rig, 0, 0, 0, 1))
    yield "teach"
    rig.tap("forget")
    yield "confirm"


def _first_steps(rig: Rig) -> Iterator[str]:
    rig.tap("menu")
    yield "menu"
    rig.tap("musician")
    yield "what-do-you-play"
    rig.tap("musician.other", "chromatic")
    rig.play(pluck(138.59, 7))
    yield "chromatic"


def _calibration(rig: Rig) -> Iterator[str]:
    rig.tap("settings", "calibration")
    yield "calibration"
    rig.tap("tone:440")
    rig.play(0.1 * np.sin(2 * np.pi * 439.98 * np.arange(4 * RIG_RATE_HZ) / RIG_RATE_HZ))
    yield "calibrating"


def _menus(rig: Rig) -> Iterator[str]:
    rig.tap("packs")
    yield "packs"
    rig.tap("shelf:performed")
    yield "packs-performed"
    rig.tap("pack:builtin:performed:huseyni")
    rig.play(pluck(rig.box.tuner.pack.frames[12].hz, 1.2))
    yield "tuner-makam"
    rig.tap("settings", "headphones")
    yield "headphones"
    rig.tap("back", "back", "settings")
    yield "settings"
    rig.tap("tolerance_cents")
    yield "settings-choice"


def _faults(rig: Rig) -> Iterator[str]:
    rig.mic.status = DeviceStatus("missing")
    rig.step()
    yield "no-mic"
    rig.tap("simulate")
    rig.wait(0.5)
    yield "simulated"
    rig.box.open_pack.choose("Hicaz.akort")
    rig.step()
    yield "notice"


def _leak(rig: Rig) -> Iterator[str]:
    rig.mic.hear(speaker(rig))
    rig.tap("sound")
    rig.wait(1.5)
    yield "tuner-leak"


def _rough_pack(rig: Rig) -> Iterator[str]:
    pack = rig.box.tuner.pack
    frames = tuple(replace(frame, uncertainty_cents=8 + 3 * index) for index, frame in enumerate(pack.frames))
    rig.box.open_pack.choose(rig.box.library.save(replace(pack, name="Şarkı", frames=frames, synthetic=False)))
    rig.play(pluck(frames[2].hz, -6.4))
    yield "tuner-rough"
    rig.wait(0.5)
    rig.tap("menu", "mode.kanun")
    rig.play(pluck(frames[2].hz, -6.4))
    yield "kanun-rough"


def _themes(rig: Rig) -> Iterator[str]:
    for theme in ("stage", "daylight"):
        rig.box.settings[keys.THEME] = theme
        rig.play(pluck(rig.box.tuner.pack.frames[4].hz, 4.2))
        yield f"theme-{theme}"


SCENES = (_tuner, _first_steps, _displays, _calibration, _menus, _faults, _leak, _rough_pack, _themes)
