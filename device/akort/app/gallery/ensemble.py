"""Scenes of the ensemble."""

from collections.abc import Iterator

import numpy as np
import pygame

from akort.app.gallery.sounds import pluck
from akort.app.rig import RIG_RATE_HZ, Rig

_REST = np.zeros(RIG_RATE_HZ)


def _ensemble(rig: Rig) -> Iterator[str]:
    frames = rig.box.tuner.pack.frames
    rig.tap("menu", "mode.ensemble")
    yield "ensemble"
    rig.tap("drone", "guclu", "sound")
    yield "drone"
    rig.tap("back", "tune_in")
    for hz, cents in ((frames[1].hz, 0.6), (frames[1].hz / 2, -7.2), (frames[4].hz, 4.1)):
        rig.play(np.r_[pluck(hz, cents), _REST])
    yield "tune-in"
    rig.tap("back", "passage")
    yield "passage-waiting"
    rig.press(pygame.K_PAGEDOWN)
    steps = (1, 2, 3, 4, 3, 2) * 3
    rig.play(np.concatenate([pluck(frames[s].hz, i / 2 + 3 * np.sin(s * s + i), 0.4) for i, s in enumerate(steps)]))
    rig.tap("listen")
    yield "passage"


SCENES = (_ensemble,)
