"""Scenes of tuning a whole instrument."""

from collections.abc import Iterator

import numpy as np
import pygame

from akort.app.gallery.sounds import course, glissando, pluck
from akort.app.rig import Rig
from akort.modes.kanun.tuning import CourseTuning
from akort.music.pitch import transpose


def _kanun(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.kanun")
    assert isinstance(rig.box.activity, CourseTuning)
    target_hz = rig.box.activity.instrument.target_hz
    for index, cents in ((7, 0.3), (8, -0.5), (9, 0), (10, 1), (11, 9), (13, -6)):
        rig.play(pluck(target_hz(index), cents))
        if index == 13:
            rig.tap("tick")
    rig.play(course(target_hz(14), -12, 0, 14))
    yield "kanun-apart"
    rig.play(np.concatenate([pluck(target_hz(14), cents) for cents in (14, 0.4, -12)]))
    yield "kanun-strings"
    rig.play(pluck(target_hz(12), -4.4))
    yield "kanun"
    rig.tap("stage")
    rig.play(np.concatenate([pluck(target_hz(12), cents, 0.5) for cents in (20, 50, 82)]))
    yield "kanun-stage-warning"
    rig.tap("lock")
    yield "kanun-unlock"
    rig.tap("unlock", "check")
    yield "kanun-check-waiting"
    out_cents = {4: 12, 11: 9, 12: -15, 21: -20}
    pitches_hz = [transpose(target_hz(index), out_cents.get(index, 0)) for index in range(26)]
    rig.play(glissando([*pitches_hz[:17], None, *pitches_hz[18:]]))
    yield "kanun-check"


def _setup(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.kanun", "setup")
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


SCENES = (_kanun, _setup, _concert)
