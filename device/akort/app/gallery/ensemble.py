"""Scenes of the ensemble."""

from collections.abc import Iterator

import numpy as np
import pygame

from akort.app.gallery.sounds import pluck
from akort.app.rig import RIG_RATE_HZ, Rig
from akort.dsp.arrays import Floats

_REST = np.zeros(RIG_RATE_HZ // 4)
_TUNE = (1, 2, 3, 4, 3, 2)


def _ensemble(rig: Rig) -> Iterator[str]:
    frames = rig.box.tuner.pack.frames
    rig.tap("menu", "mode.ensemble")
    yield "ensemble"
    rig.tap("drone", "guclu", "sound")
    yield "drone"
    rig.tap("back", "tune_in")
    for hz, cents in ((frames[1].hz, 0.6), (frames[1].hz / 2, -7.2)):
        rig.play(np.r_[pluck(hz, cents), _REST])
        rig.tap("turn:more")
    rig.play(np.r_[pluck(frames[4].hz, 4.1), _REST])
    yield "tune-in"
    rig.tap("back", "passage")
    yield "passage-waiting"
    rig.press(pygame.K_PAGEDOWN)
    yield "passage-listening"
    tune_hz = [frames[step].hz for step in _TUNE]
    _perform(rig, [pluck(hz, i / 2 + 2 * np.sin(2.4 * i), 0.36) for i, hz in enumerate(tune_hz * 5)])
    yield "passage"
    rig.press(pygame.K_PAGEDOWN)
    _perform(rig, [pluck(hz, -90, 0.25) for hz in tune_hz * 2])
    yield "passage-ahenk"
    rig.press(pygame.K_PAGEDOWN)
    _perform(rig, [(pluck(hz) + pluck(2 * hz, 30)) / 2 for hz in tune_hz[:3]])
    yield "passage-disagree"


def _perform(rig: Rig, notes: list[Floats]) -> None:
    rig.play(np.concatenate([*notes, _REST]))
    rig.tap("listen")


SCENES = (_ensemble,)
