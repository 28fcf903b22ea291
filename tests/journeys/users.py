"""A user who knows only what the screen says."""

import re

import numpy as np
import pygame

from akort.app.rig import Rig
from tests.sounds import noise, string

FORWARD, BACKWARD = pygame.K_PAGEDOWN, pygame.K_PAGEUP


def new_box(home, language="en"):
    rig = Rig(home, frame_s=0.1, language=None)
    rig.tap(f"language:{language}")
    return rig


def number(rig, pattern):
    """The number on the screen that the pattern's group matches, or none."""
    match = re.search(pattern, rig.text)
    return match and float(match[1].replace("−", "-"))


def plucked(hz, seconds, seed=0):
    """With a plectrum's click, in a quiet room, damped at the end."""
    sound = string(hz, seconds, seed=seed) + noise(seconds, 2e-4, seed)
    sound[:200] += noise(1, 0.03, seed)[:200]
    sound[-2400:] *= np.linspace(1, 0, 2400)
    return sound
