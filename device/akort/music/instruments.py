"""Instrument profiles: the courses that an instrument has, and the mandals under them."""

import dataclasses
import statistics
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from akort.music.ahenks import NEVA_COMMAS
from akort.music.perdes import all_perdes
from akort.music.pitch import A4_HZ, COMMA_CENTS, OCTAVE_CENTS, transpose, western_name
from akort.music.tables import read_table

MOST_COURSES = 40
MOST_STRINGS = 4
COURSE_RANGE_CENTS = (-3800.0, 2600.0)
REGISTERS = {"kanun": 0, "oud": -1}
"""The octaves from a kanun's perdes to those of the same name: a kemençe's are a kanun's, and a tanbur's an oud's."""

# The naturals' commas above rast, and the sharpening mandals that a kanun usually has on each. One source.
_NATURALS = {0: 4, 9: 3, 18: 2, 22: 6, 31: 3, 40: 2, 44: 6}
_KANUN_COMMAS = (-75, 115)


@dataclass(frozen=True)
class Course:
    name: str
    cents: float
    """From the reference A, with its mandals at home."""
    flats: int = 0
    """The mandals that are up at home. Lowering each takes the course down a step."""
    sharps: tuple[int, ...] = ()
    """The steps above home that the other mandals give."""
    extra: Mapping[str, Any] = field(default_factory=dict)
    strings: int = 3
    """In unison, each with its own peg."""

    @property
    def steps(self) -> tuple[int, ...]:
        """The steps from home with 0, 1, 2… mandals up."""
        return (*range(-self.flats, 1), *self.sharps)


@dataclass(frozen=True)
class Profile:
    name: str
    courses: tuple[Course, ...]
    mandals_per_semitone: int = 6
    extra: Mapping[str, Any] = field(default_factory=dict)

    @property
    def has_mandals(self) -> bool:
        return any(len(course.steps) > 1 for course in self.courses)

    @property
    def register(self) -> str:
        """The one in which its courses bear their names; empty if they are not named after perdes."""
        commas = {perde.name: perde.commas - NEVA_COMMAS for perde in all_perdes()}
        apart = [course.cents - commas[course.name] * COMMA_CENTS for course in self.courses if course.name in commas]
        octaves = round(statistics.median(apart) / OCTAVE_CENTS) if apart else None
        return next((key for key, own in REGISTERS.items() if own == octaves), "")

    def mandal_cents(self, course: Course, up: int) -> float:
        """How far from home a course sounds with this many mandals up."""
        return course.steps[up] * 100 / self.mandals_per_semitone

    def sharps_for(self, count: int) -> tuple[int, ...]:
        """Where makers put so many sharpening mandals: at the top of the semitone."""
        top = max(count, self.mandals_per_semitone)
        return tuple(range(top - count + 1, top + 1))

    def with_course(self, index: int, course: Course) -> "Profile":
        return dataclasses.replace(self, courses=(*self.courses[:index], course, *self.courses[index + 1 :]))

    def moved(self, cents: float) -> "Profile":
        """Every course higher by `cents`, if that keeps them all in range."""
        courses = tuple(dataclasses.replace(course, cents=course.cents + cents) for course in self.courses)
        return dataclasses.replace(self, courses=courses) if all(map(_in_range, courses)) else self

    def resized(self, *, top: bool, by: int) -> "Profile":
        """With one course more or fewer at one end. A new one is the next natural."""
        if by < 0:
            courses = (self.courses[:-1] if top else self.courses[1:]) or self.courses
        else:
            end = self.courses[-1 if top else 0]
            beyond = [c for c in _naturals(-200, 200) if (c.cents - end.cents) * (1 if top else -1) > 50]
            new = beyond[0 if top else -1]
            new = new if self.has_mandals else Course(new.name, new.cents, strings=end.strings)
            fits = _in_range(new) and len(self.courses) < MOST_COURSES
            courses = ((*self.courses, new) if top else (new, *self.courses)) if fits else self.courses
        return dataclasses.replace(self, courses=courses)


@cache
def built_in_profiles() -> dict[str, Profile]:
    """By id. Makers place mandals with a tempered tuner, so the kanun comes with either kind of natural."""
    pure = tuple(_naturals(*_KANUN_COMMAS))
    tempered = tuple(dataclasses.replace(course, cents=100.0 * round(course.cents / 100)) for course in pure)
    profiles = {"kanun": Profile("Kanun", pure), "kanun_tempered": Profile("Kanun, 12-TET", tempered)}
    for row in read_table("open_strings"):
        parts = (course.split(":") for course in row["courses"].split(";"))
        courses = tuple(Course(name, float(cents), strings=int(count)) for name, cents, count in parts)
        profiles[row["id"]] = Profile(row["name"], courses)
    return profiles


def _naturals(lowest_commas: int, highest_commas: int) -> list[Course]:
    names = {perde.commas: perde.name for perde in all_perdes()}
    courses = []
    for commas in range(lowest_commas, highest_commas + 1):
        if (sharps := _NATURALS.get(commas % 53)) is not None:
            cents = round((commas - NEVA_COMMAS) * COMMA_CENTS, 3)
            name = names.get(commas) or western_name(transpose(A4_HZ, cents))
            courses.append(Course(name, cents, 6, tuple(range(7 - sharps, 7))))
    return courses


def _in_range(course: Course) -> bool:
    return COURSE_RANGE_CENTS[0] <= course.cents <= COURSE_RANGE_CENTS[1]
