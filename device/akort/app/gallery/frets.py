"""Scenes of placing frets."""

from collections.abc import Iterator

import numpy as np

from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig


def _frets(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.frets", "new_instrument")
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


SCENES = (_frets,)
