"""20,000 random touches and presses, starting from every screen of the tour."""

import errno
import os
import random

import pygame
import pytest

from akort.app.gallery import SCENES
from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig
from akort.ui.screens.tuner import TunerScreen

ACTIONS = 20_000
PRESSES = ("next", "next", "previous", "select", "select", "back", "foot_forward", "foot_back")
KEYS = (pygame.K_LEFT, pygame.K_RIGHT, pygame.K_SPACE, pygame.K_BACKSPACE, pygame.K_RETURN)


def act(rig, rng):
    def anywhere():
        return rng.uniform(0, rig.canvas.area.width), rng.uniform(0, rig.canvas.area.height)

    kind = rng.random()
    if kind < 0.6 and rig.canvas.targets:
        rig.touch(rng.choice(rig.canvas.targets).area.centre)
    elif kind < 0.72:
        rig.touch(anywhere(), rng.choice([None, anywhere()]))
    elif kind < 0.94:
        rig.system.pressed = rng.choices(PRESSES, k=rng.choice((1, 1, 3)))
        rig.step()
    else:
        rig.press(rng.choice(KEYS))
    if rng.random() < 0.02:
        rig.mic.hear(iter([pluck(rng.choice(rig.box.tuner.pack.frames).hz, rng.uniform(-30, 30), 0.4)]))


def go_back(rig):
    stack = rig.app.shell.navigator.stack
    for _ in range(40):
        if len(stack) > 1 or rig.box.notices:
            rig.system.pressed = ["back"]
            rig.step()
        if "unlock" in [target.name for target in rig.canvas.targets]:  # the stage's lock takes a second step
            for _ in rig.canvas.targets:
                rig.system.pressed = ["select" if rig.app.shell.focus.name == "unlock" else "next"]
                rig.step()
            rig.system.pressed = ["select"]
            rig.step()
    assert [type(screen) for screen in stack] == [TunerScreen]


def fail(_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("scene", SCENES, ids=lambda scene: scene.__name__)
def test_nothing_crashes_and_there_is_always_a_way_back(scene, tmp_path, monkeypatch):
    rng = random.Random(scene.__name__ + os.environ.get("MONKEY_SEED", ""))
    names = list(scene(Rig(tmp_path / "counted")))
    rigs = []
    for index, name in enumerate(names):
        rigs.append(rig := Rig(tmp_path / str(index)))
        next(shown for shown in scene(rig) if shown == name)
    for rig in rigs:
        rig.frame_s = 0.02
        with monkeypatch.context() as patch:
            if rng.random() < 0.25:
                patch.setattr(os, "fsync", fail)
            for _ in range(ACTIONS // len(SCENES) // len(rigs) + 1):
                act(rig, rng)
            go_back(rig)
