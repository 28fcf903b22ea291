"""Scenes of the modes."""

from collections.abc import Iterator

import numpy as np
import pygame

from akort.app.gallery.sounds import course, phrase, pluck
from akort.app.rig import RIG_RATE_HZ, Rig
from akort.modes.kanun.instrument import Instrument

_REST = np.zeros(RIG_RATE_HZ)


def _kanun(rig: Rig) -> Iterator[str]:
    rig.tap("view", "mode.kanun")
    target_hz = Instrument(rig.box.open_pack, rig.box.settings, rig.box.folder).target_hz
    for index, cents in ((7, 0.3), (8, -0.5), (9, 0), (10, 1), (11, 9), (13, -6)):
        rig.play(pluck(target_hz(index), cents))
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
    rig.tap("back", "set_list", "add_pack", "shelf:book", "pack:builtin:book:hicaz")
    yield "kanun-set-list"
    rig.tap("piece:0")
    yield "kanun-changes"
    rig.tap("back", "back", "edit", "key:k", "key:a", "key:n")
    yield "keyboard"
    rig.tap("done")
    yield "profile"
    rig.tap("course:0")
    yield "profile-course"
    rig.tap("back", "back", "instrument", "choice:4", "back")
    rig.play(pluck(165, -8))
    yield "open-strings"


def _frets(rig: Rig) -> Iterator[str]:
    rig.tap("view", "mode.frets", "new_instrument")
    yield "frets-layout"
    rig.tap("layout:tanbur_aeu", "key:1", "key:0", "key:4", "key:0")
    yield "frets-length"
    rig.tap("done")
    rig.type("Tanbur 1")
    for cents in (0, 90.6, 0, 113.4, 0, 181, 0, 208.8):
        rig.play(pluck(110, cents, 1))
    yield "frets"
    rig.tap("table")
    yield "frets-table"
    rig.tap("bridge")
    rig.play(np.r_[pluck(220, 0, 1), pluck(220, 3, 1)])
    yield "frets-bridge"
    rig.tap("back", "back", "back")
    yield "frets-workshop"


def _ensemble(rig: Rig) -> Iterator[str]:
    frames = rig.box.tuner.pack.frames
    rig.tap("view", "mode.ensemble")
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


def _recorder(rig: Rig) -> Iterator[str]:
    rig.tap("view", "mode.record")
    rig.play(phrase(rig, 4, 3, 2, 1))
    rig.wait(0.3)
    yield "record"


SCENES = (_kanun, _frets, _ensemble, _recorder)
