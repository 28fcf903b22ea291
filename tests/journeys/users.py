"""A user who knows only what the screen says."""

import re

import numpy as np
import pygame
from scipy import signal

from akort.app.rig import Rig
from akort.modes.musicians import MUSICIANS
from akort.ui.controls import Control
from tests.sounds import RATE, cents, labels, noise, real_note, string

FORWARD, BACKWARD = pygame.K_PAGEDOWN, pygame.K_PAGEUP


def new_box(home, language="en", plays="other", makam="ussak"):
    rig = Rig(home, frame_s=0.1, language=None)
    rig.tap(f"language:{language}", f"musician.{plays}")
    if MUSICIANS[plays].profile:
        rig.tap(f"pack:builtin:performed:{makam}")
    return rig


def number(rig, pattern):
    """The number on the screen that the pattern's group matches, or none."""
    match = re.search(pattern, rig.text)
    return match and float(match[1].replace("−", "-"))


def wait_for(rig, text, within_s=60):
    """Gives every screen's text on the way."""
    seen = []
    while text not in rig.text:
        assert len(seen) * rig.frame_s < within_s, f"'{text}' never came; the screen says: {rig.text}"
        rig.step()
        seen.append(rig.text)
    return seen


def real_pluck(family, hz, seconds=1.0):
    """The nearest recorded note of an instrument, played faster or slower to be at about `hz`, and then a rest."""
    own = [note for note in labels("notes") if note["file"].startswith(family)]
    note = min(own, key=lambda note: abs(cents(float(note["nominal_hz"]), hz)))
    samples, rate = real_note(note["path"], 2 * seconds)
    sound = signal.resample(samples, round(len(samples) * RATE / rate * float(note["nominal_hz"]) / hz))
    return np.r_[sound[: round(seconds * RATE)], np.zeros(RATE // 3)]


def plucked(hz, seconds, seed=0):
    """With a plectrum's click, in a quiet room, damped at the end."""
    sound = string(hz, seconds, seed=seed) + noise(seconds, 2e-4, seed)
    sound[:200] += noise(1, 0.03, seed)[:200]
    sound[-2400:] *= np.linspace(1, 0, 2400)
    return sound


def by_knob(rig, *names):
    """Turn until each in turn has the focus, and push."""
    for name in names:
        for _ in range(100):
            rig.app.shell.handle(Control.NEXT)
            if rig.app.shell.focus.name == name:
                break
        else:
            raise AssertionError(f"the knob never reaches {name}; the screen says: {rig.text}")
        rig.press(pygame.K_RETURN)
