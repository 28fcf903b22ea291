"""Every kind of file in Akort's folder. `Folder` gives out no path without one, and backups go through them all."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath


@dataclass(frozen=True)
class Kind:
    place: str
    """In Akort's folder: the path of its one file, or a pattern such as `frets/*.json` if there are many."""
    json_format: str = ""
    version: int = 1
    """The newest version of that JSON format, and the one that is written."""
    backed_up: bool = True
    shared: bool = False
    """Whether people hand it round, so that on a stick it lies at the top."""
    titled: bool = False
    """Whether the user picks it from a list by its name, and so can reach a second one called `name (2)`."""
    log_key: str = ""
    """Of a list of dated entries that only grows, so that two copies can be merged."""
    largest_bytes: int = 50_000_000
    """What a backup will hold in memory."""

    @cached_property
    def folder(self) -> str:
        return self.place.rpartition("/")[0]

    @cached_property
    def only_name(self) -> str:
        """Empty if there are many."""
        return "" if "*" in self.place else PurePosixPath(self.place).name

    @cached_property
    def suffix(self) -> str:
        return PurePosixPath(self.place).suffix

    def path_of(self, name: str) -> str:
        return f"{self.folder}/{name}".lstrip("/")

    def owns(self, name: str) -> bool:
        """Hidden files are unfinished writes, or the `._` twins that macOS leaves beside each file on a stick."""
        if self.only_name:
            return name == self.only_name
        is_plain_name = "/" not in name and "\0" not in name and name[:1] not in ("", ".")
        return is_plain_name and name.lower().endswith(self.suffix)


PACKS = Kind("packs/*.akort", shared=True, titled=True)
SCALES = Kind("scales/*.scl", shared=True, titled=True)
USULS = Kind("usuls/*.txt", titled=True)
INSTRUMENTS = Kind("instruments/*.json", "akort-instrument", titled=True)
FRET_REPORTS = Kind("frets/*.json", "akort-fret-report", titled=True)
TAUGHT_NOTES = Kind("taught/*.json", "akort-taught-notes")
USUL_HISTORY = Kind("history/*.json", "akort-usul-history", log_key="attempts")
STROKE_SOUNDS = Kind("strokes.json", "akort-stroke-sounds")
EXPORTS = Kind("exports/*", titled=True)
RECORDINGS = Kind("recordings/*.wav", titled=True, largest_bytes=1_000_000_000)
COURSES = Kind("progress/courses.json", "akort-courses")
TUNE_IN = Kind("progress/tune-in.json", "akort-tune-in")
PASSAGE = Kind("progress/passage.json", "akort-passage")
RECORDED_NOTES = Kind("progress/recording.akort")
EDITOR_SETTINGS = Kind("editor.json", "akort-editor-settings")
SETTINGS = Kind("settings.json", "akort-settings")  # restored last, since it names packs and instruments

SYNC_MARKS = Kind("sync.json", "akort-sync", backed_up=False)  # true only of the computer that made them
TRACK_CACHE = Kind("cache/*.npz", backed_up=False)
SCREENSHOT = Kind("screenshot.png", backed_up=False)

KINDS = tuple(value for value in dict(globals()).values() if isinstance(value, Kind))
"""All of the above, in that order. None can be left off."""


def kind_at(path: str) -> Kind | None:
    """Of a path within Akort's folder, such as `frets/Tanbur.json`."""
    folder, _, name = path.rpartition("/")
    return next((kind for kind in KINDS if kind.folder == folder and kind.owns(name)), None)
