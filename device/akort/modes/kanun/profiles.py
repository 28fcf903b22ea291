"""The instrument profiles that the box has: those built in, and the user's own."""

from pathlib import Path
from typing import Any

from akort.box.settings import INSTRUMENT, REGISTER, Settings
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import INSTRUMENTS
from akort.files.stored import JsonFile
from akort.music.instruments import COURSE_RANGE_CENTS, MOST_COURSES, MOST_STRINGS, Course, Profile, built_in_profiles

DEFAULT_PROFILE = "kanun"
MOST_MANDALS = 14
"""On either side of home."""


class Profiles:
    """A key is a built-in's id, or a file's name."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder

    def keys(self) -> list[str]:
        return [*self._folder.names(INSTRUMENTS), *built_in_profiles()]

    def is_own(self, key: str) -> bool:
        return key not in built_in_profiles()

    def name(self, key: str) -> str:
        return Path(key).stem if self.is_own(key) else built_in_profiles()[key].name

    def open(self, key: str) -> Profile | None:
        return self._file(key).load(read_profile) if self.is_own(key) else built_in_profiles()[key]

    def add(self, profile: Profile) -> str:
        key = self._folder.new_path(INSTRUMENTS, profile.name).name
        self.save(key, profile)
        return key

    def save(self, key: str, profile: Profile) -> None:
        courses = [_course_entry(course) for course in profile.courses]
        known = {"name": profile.name, "mandals_per_semitone": profile.mandals_per_semitone, "courses": courses}
        self._file(key).save({**profile.extra, **known})

    def remove(self, key: str) -> None:
        self._file(key).remove()

    def _file(self, key: str) -> JsonFile:
        return self._folder.file(INSTRUMENTS, key)


def use_profile(settings: Settings, key: str, profile: Profile) -> None:
    """Every screen then names pitches as its player does."""
    settings[INSTRUMENT], settings[REGISTER] = key, profile.register


def read_profile(fields: Fields) -> Profile:
    items = fields.items("courses", MOST_COURSES) or fields.refuse("courses", "a list of one course or more")
    courses = tuple(_course(Fields(item, f"course {number}")) for number, item in enumerate(items, 1))
    return Profile(
        fields.text("name"), courses, int(fields.optional_number("mandals_per_semitone", 1, 12) or 6), fields.rest
    )


def _course(fields: Fields) -> Course:
    flats = int(fields.optional_number("flats", 0, MOST_MANDALS) or 0)
    sharps = tuple(sorted({int(step) for step in fields.numbers("sharps", MOST_MANDALS, 1, 2 * MOST_MANDALS)}))
    name, cents = fields.text("name"), fields.number("cents", *COURSE_RANGE_CENTS)
    strings = fields.added("strings", lambda key: fields.optional_number(key, 1, MOST_STRINGS))
    return Course(name, cents, flats, sharps, fields.rest, int(strings or (3 if flats or sharps else 2)))


def _course_entry(course: Course) -> dict[str, Any]:
    known = {"name": course.name, "cents": course.cents, "flats": course.flats, "sharps": course.sharps}
    return {"strings": course.strings, **course.extra, **known}
