"""A tour of every screen in use, made by working the real app with generated sound."""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from akort.app.gallery import appliance, ensemble, frets, kanun, pitch, recorder, scripts, tuner, usul
from akort.app.rig import Rig
from akort.box import settings as keys
from akort.ui.window import save_png

Scene = Callable[[Rig], Iterator[str]]
"""Works the app, and yields a name whenever the screen is worth a picture."""

_PARTS = (tuner, pitch, kanun, frets, ensemble, recorder, usul, appliance, scripts)
SCENES: tuple[Scene, ...] = tuple(scene for part in _PARTS for scene in part.SCENES)


def tour(language: str, size_px: tuple[int, int]) -> Iterator[tuple[str, Rig]]:
    """Each picture's name, and the rig while it shows it. Every scene starts on a new box."""
    for scene in SCENES:
        with tempfile.TemporaryDirectory() as home:
            rig = Rig(Path(home), size_px, language=None)
            if scene is SCENES[0]:
                yield "welcome", rig
            rig.tap(f"language:{language}", "musician.other")
            for name in scene(rig):
                yield name, rig


def save_gallery(folder: Path, size_px: tuple[int, int]) -> Iterator[Path]:
    for language in keys.LANGUAGE.choices:
        for name, rig in tour(language, size_px):
            save_png(rig.surface, path := folder / f"{name}.{language}.png")
            yield path
