"""Scenes of tuning a whole instrument."""

from collections.abc import Iterator

import numpy as np
import pygame

from akort.app.gallery.sounds import course, pluck
from akort.app.rig import Rig
from akort.modes.kanun.tuning import CourseTuning


def _kanun(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.kanun")
    assert isinstance(rig.box.activity, CourseTuning)
    target_hz = rig.box.activity.instrument.target_hz
    for index, cents in ((7, 0.3), (8, -0.5), (9, 0), (10, 1), (11, 9), (13, -6)):
        rig.play(pluck(target_hz(index), cents))
        if index == 13:
            rig.tap("tick")
    rig.play(course(target_hz(12), -7, -1.6))
    yield "kanun"
    rig.tap("stage")
    rig.play(np.concatenate([pluck(target_hz(12), cents, 0.5) for cents in (20, 50, 82)]))
    yield "kanun-stage-warning"
    rig.tap("lock")
    yield "kanun-unlock"
    rig.tap("unlock", "check")
    yield "kanun-check-waiting"
    rig.play(np.concatenate([pluck(target_hz(index), 8 * np.sin(index**2), 0.33) for index in range(10, 19)]))
    rig.wait(0.2)
    yield "kanun-check"
    rig.tap("back", "setup")
    yield "kanun-setup"
    rig.tap("mandals", "page:down")
    yield "kanun-mandals"
    rig.tap("back", "mandals_stand")
    yield "kanun-standing"
    rig.tap("back", "edit", "key:k", "key:a", "key:n")
    yield "keyboard"
    rig.tap("done")
    yield "profile"
    rig.tap("course:0")
    yield "profile-course"
    rig.tap("back", "back", "instrument", "choice:4", "back")
    rig.play(pluck(165, -8))
    yield "open-strings"


def _concert(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.kanun", "setup", "set_list")
    for makam in ("hicaz", "ussak", "saba"):
        rig.tap("add_pack", "shelf:performed", f"pack:builtin:performed:{makam}")
    yield "kanun-set-list"
    rig.tap("piece:2")
    yield "kanun-piece-ahead"
    rig.tap("back", "back", "back", "stage")
    yield "kanun-concert"
    rig.press(pygame.K_PAGEDOWN)
    yield "kanun-changes"


SCENES = (_kanun, _concert)
