"""Editing an instrument's profile. Every change is saved at once."""

import dataclasses
from collections.abc import Callable, Sequence
from functools import partial

from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.profiles import DEFAULT_PROFILE, MOST_MANDALS
from akort.music.instruments import COURSE_RANGE_CENTS, MOST_STRINGS, Course, Profile
from akort.music.pitch import A4_HZ, transpose, western_name
from akort.ui.screen import Navigator
from akort.ui.screens.dialogs import confirm
from akort.ui.screens.keyboard import KeyboardScreen
from akort.ui.screens.lists import ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


def edit_profile(navigator: Navigator, instrument: Instrument) -> None:
    """A built-in profile is first copied under a name of the user's."""

    def copy(name: str) -> None:
        instrument.choose(instrument.profiles.add(dataclasses.replace(instrument.profile, name=name)))
        navigator.open(ProfileScreen(navigator, instrument))

    own = instrument.profiles.is_own(instrument.key)
    navigator.open(
        ProfileScreen(navigator, instrument) if own else KeyboardScreen(navigator, "instrument_name", "", copy)
    )


def _sounding(course: Course) -> str:
    return western_name(transpose(A4_HZ, course.cents))


class _Editor(ListScreen):
    def __init__(self, navigator: Navigator, instrument: Instrument) -> None:
        super().__init__(navigator)
        self.instrument = instrument

    def stepping(self, say: Words, key: str, value: str, change: Callable[[Profile, int], Profile]) -> Row:
        return Row(
            key, say(key), value=value, step=lambda by: self.instrument.edit(change(self.instrument.profile, by))
        )


class ProfileScreen(_Editor):
    def title(self, say: Words) -> str:
        return self.instrument.profile.name

    def rows(self, say: Words) -> Sequence[Row]:
        profile = self.instrument.profile
        rows = [
            self.stepping(say, "top_courses", str(len(profile.courses)), lambda p, by: p.resized(top=True, by=by)),
            self.stepping(say, "bottom_courses", str(len(profile.courses)), lambda p, by: p.resized(top=False, by=by)),
            self.stepping(say, "transpose", _sounding(profile.courses[0]), lambda p, by: p.moved(100 * by)),
        ]
        if profile.has_mandals:
            rows.append(
                self.stepping(say, "mandals_per_semitone", str(profile.mandals_per_semitone), _with_mandal_size)
            )
        for index, course in enumerate(profile.courses):
            edit = partial(self.navigator.open, CourseScreen(self.navigator, self.instrument, index))
            rows.append(
                Row(f"course:{index}", f"{index + 1}  {course.name}", edit, value=_sounding(course), icon="right")
            )
        return [
            *rows,
            Row("delete", say("delete"), partial(confirm, self.navigator, "delete_it", self._delete, profile.name)),
        ]

    def _delete(self) -> None:
        self.instrument.profiles.remove(self.instrument.key)
        self.instrument.choose(DEFAULT_PROFILE)
        self.navigator.back()


def _with_mandal_size(profile: Profile, by: int) -> Profile:
    return dataclasses.replace(profile, mandals_per_semitone=min(max(profile.mandals_per_semitone + by, 1), 12))


class CourseScreen(_Editor):
    def __init__(self, navigator: Navigator, instrument: Instrument, index: int) -> None:
        super().__init__(navigator, instrument)
        self._index = index

    @property
    def _course(self) -> Course:
        return self.instrument.profile.courses[self._index]

    def title(self, say: Words) -> str:
        return say("course_number", number=self._index + 1)

    def rows(self, say: Words) -> Sequence[Row]:
        course = self._course
        rename = partial(KeyboardScreen, prompt_key="name", text=course.name, done=self._rename)
        return [
            self.link("name", say, rename, value=course.name),
            self.stepping(say, "by_semitone", _sounding(course), lambda p, by: self._retuned(p, 100 * by)),
            self.stepping(say, "by_cent", _sounding(course), self._retuned),
            self.stepping(say, "string_count", str(course.strings), self._with_strings),
            self.stepping(say, "flat_mandals", str(course.flats), self._with_flats),
            self.stepping(say, "sharp_mandals", str(len(course.sharps)), self._with_sharps),
        ]

    def _rename(self, name: str) -> None:
        self.instrument.edit(
            self.instrument.profile.with_course(self._index, dataclasses.replace(self._course, name=name))
        )

    def _retuned(self, profile: Profile, by_cents: int) -> Profile:
        cents = min(max(self._course.cents + by_cents, COURSE_RANGE_CENTS[0]), COURSE_RANGE_CENTS[1])
        return profile.with_course(self._index, dataclasses.replace(self._course, cents=cents))

    def _with_strings(self, profile: Profile, by: int) -> Profile:
        strings = min(max(self._course.strings + by, 1), MOST_STRINGS)
        return profile.with_course(self._index, dataclasses.replace(self._course, strings=strings))

    def _with_flats(self, profile: Profile, by: int) -> Profile:
        flats = min(max(self._course.flats + by, 0), MOST_MANDALS)
        return profile.with_course(self._index, dataclasses.replace(self._course, flats=flats))

    def _with_sharps(self, profile: Profile, by: int) -> Profile:
        sharps = profile.sharps_for(min(max(len(self._course.sharps) + by, 0), MOST_MANDALS))
        return profile.with_course(self._index, dataclasses.replace(self._course, sharps=sharps))
