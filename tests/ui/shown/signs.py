"""Tests of a picture's pixels, or of the sound that goes with it."""

import numpy as np
import pygame

from akort.ui.theme import THEMES


def painted(role, least_px=300, theme="dark"):
    def holds(rig):
        return np.all(pygame.surfarray.array3d(rig.surface) == getattr(THEMES[theme], role), axis=2).sum() >= least_px

    return holds


def lit(role, from_x=320):
    """For a dial or a line, whose pixels are blends: many of them, right of the readout, are near the colour."""

    def holds(rig):
        pixels = pygame.surfarray.array3d(rig.surface)[from_x:, 70:400].astype(int)
        return np.all(np.abs(pixels - getattr(THEMES["dark"], role)) < 40, axis=2).sum() >= 300

    return holds


def loop_plays(rig):
    return rig.box.headphones.on and bool(rig.output.mix.sounds)


def sounding(rig):
    return rig.box.tuner.sounding
