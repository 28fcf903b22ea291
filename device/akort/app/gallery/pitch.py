"""Scenes of taking the pitch from a ney, of a teacher's pack, and of keeping a tuning."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from akort.app.gallery.sounds import pluck
from akort.app.rig import RIG_RATE_HZ, Rig
from akort.dsp.arrays import Floats
from akort.music.pitch import transpose
from akort.packs.moving import scaled


def _blown(hz: float) -> Floats:
    """It wanders by a few cents."""
    times_s = np.arange(2 * RIG_RATE_HZ) / RIG_RATE_HZ
    angles = 2 * np.pi * np.cumsum(hz * 2 ** (3 * np.sin(7 * times_s) / 1200)) / RIG_RATE_HZ
    sound: Floats = np.sum([0.2 / number**2 * np.sin(number * angles) for number in range(1, 6)], axis=0)
    return sound


def _ney(rig: Rig) -> Iterator[str]:
    rig.tap("pitch")
    yield "pitch-waiting"
    rig.play(_blown(499.2))
    rig.tap("perde")
    yield "pitch-perde"
    rig.tap("choice:1")
    yield "pitch"
    rig.tap("take")
    yield "tuner-moved"
    rig.tap("menu", "mode.ensemble", "drone")
    yield "drone-moved"


def _teacher(rig: Rig) -> Iterator[str]:
    library = rig.box.library
    pack = scaled(library.open("builtin:performed:hicaz"), transpose(1, -679))
    library.save(replace(pack, name="Hoca", origin=None, ahenk="mansur"))
    rig.tap("menu", "mode.kanun", "setup", "set_list", "add_pack", "pack:Hoca.akort")
    yield "pack-pitch"
    rig.tap("pack_pitch.mine", "add_pack", "shelf:performed", "pack:builtin:performed:ussak")
    yield "pack-pitch-set-list"
    rig.tap("piece:0")
    yield "pack-pitch-piece"


def _keeping(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.kanun")
    for frame in rig.box.tuner.pack.frames[:3]:
        rig.play(pluck(frame.hz, 4))
    rig.tap("setup", "keep_tuning", "done")
    yield "tuning-kept"


SCENES = (_ney, _teacher, _keeping)
