"""Scenes of making a pack on the box."""

from collections.abc import Iterator

from akort.app.gallery.sounds import phrase
from akort.app.rig import Rig


def _recorder(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.record")
    rig.play(phrase(rig, 4, 3, 2, 1))
    rig.wait(0.3)
    yield "record"


SCENES = (_recorder,)
