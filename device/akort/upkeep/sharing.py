"""Copying to and from a USB stick. Each job yields after every file, so that the screen stays alive."""

import contextlib
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from akort.box.box import Box
from akort.errors import AkortError
from akort.files.disk import find_copy, keep_copy
from akort.files.names import file_names
from akort.notices import Notice
from akort.packs import write_pack
from akort.packs.archive import SUFFIX
from akort.packs.library import is_pack_name
from akort.packs.scala import SCALA_SUFFIX, scale_pack

MOST_FILES = 1000
_MOST_FOLDERS = 200


def offered_by(stick: Path) -> list[Path]:
    """Packs and Scala files at its top and one folder down."""
    files = _entries(stick)
    files += [
        path for folder in [each for each in files if not each.suffix][:_MOST_FOLDERS] for path in _entries(folder)
    ]
    return [path for path in files if path.suffix.lower() in (SUFFIX, SCALA_SUFFIX)][:MOST_FILES]


def importing(box: Box, paths: Sequence[Path]) -> Iterator[float]:
    """A Scala file is kept for frets, and becomes a pack on the present tonic."""

    def take(path: Path) -> None:
        if is_pack_name(path.name):
            box.library.add(path)
            return
        pack, content = scale_pack(path, box.tuner.pack.tonic_hz or box.tuner.frame.hz), path.read_bytes()
        if not find_copy(box.home / "scales", content):
            box.library.save(pack)
            keep_copy(box.home / "scales", path.stem, SCALA_SUFFIX, content)

    return _each(box, [(path.name, partial(take, path)) for path in paths], "not_imported")


def exporting_tuning(box: Box, stick: Path) -> Iterator[float]:
    """The pack as it now sounds, in the chosen ahenk and at the chosen reference."""
    pack = box.tuner.pack

    def give() -> None:
        with tempfile.TemporaryDirectory() as folder:
            write_pack(pack, path := Path(folder, next(file_names(pack.name, SUFFIX))))
            _give(path, stick, "")

    return _each(box, [(pack.name, give)], "not_exported")


def exporting_all(box: Box, stick: Path) -> Iterator[float]:
    places = {"packs": "", "scales": "", "frets": "frets", "history": "history", "exports": "exports"}
    steps = [(p.name, partial(_give, p, stick, to)) for kind, to in places.items() for p in _entries(box.home / kind)]
    return _each(box, steps, "not_exported")


def _give(path: Path, stick: Path, folder: str) -> None:
    stick.stat()  # one that has been pulled must not be made up
    keep_copy(stick / folder, path.stem, path.suffix, path.read_bytes())


def _each(box: Box, steps: Sequence[tuple[str, Callable[[], None]]], failure_key: str) -> Iterator[float]:
    failed = []
    for index, (name, step) in enumerate(steps):
        yield index / len(steps)
        try:
            step()
        except (AkortError, OSError):
            failed.append(name)
    if failed:
        box.tell(Notice(failure_key, failed[0] + (f" (+{len(failed) - 1})" if failed[1:] else "")))
    if len(failed) < len(steps):
        box.tell(Notice("copied", str(len(steps) - len(failed))))


def _entries(folder: Path) -> list[Path]:
    with contextlib.suppress(OSError):
        return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "$")))
    return []
