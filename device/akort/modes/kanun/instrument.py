"""The instrument in hand: its profile, where its mandals stand, and how each course was last heard."""

from akort.box import settings as keys
from akort.box.open_pack import OpenPack
from akort.box.settings import Settings
from akort.box.tuner import Verdict
from akort.dsp.pitch import Measurement
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import COURSES
from akort.modes.kanun.course import CoursePluck, CourseState, course_entry, read_course
from akort.modes.kanun.mandals import Plan
from akort.modes.kanun.plucks import Goal
from akort.modes.kanun.profiles import DEFAULT_PROFILE, MOST_MANDALS, Profiles, use_profile
from akort.modes.kanun.set_list import SetList
from akort.music.instruments import MOST_COURSES, Profile, built_in_profiles
from akort.music.pitch import cents_between, is_western_name, transpose
from akort.packs.naming import is_given_name

_UNHEARD = CourseState()


class Instrument:
    def __init__(self, open_pack: OpenPack, set_list: SetList, settings: Settings, folder: Folder) -> None:
        self._open_pack, self.set_list, self._settings = open_pack, set_list, settings
        self.profiles = Profiles(folder)
        self._file = folder.file(COURSES)
        self._states: dict[int, CourseState] = {}
        self._moved: dict[int, int] = {}
        self._open(settings[keys.INSTRUMENT])
        if keys.INSTRUMENT in settings and keys.REGISTER not in settings:  # as the first release left it
            settings[keys.REGISTER] = self.profile.register
        self._file.load(self._read)
        open_pack.watch(self.lay_pack)

    @property
    def count(self) -> int:
        return len(self.profile.courses)

    def lay_pack(self) -> None:
        """The open pack alone; or, if it is on the set list, with the pegs that serve the whole list."""
        self.set_plans = self.set_list.plans(self.profile) if self.profile.has_mandals else []
        place = self.set_list.place
        shared = self.set_plans[place] if self.set_plans and place is not None else None
        self.plan = shared or Plan(self.profile, self._open_pack.placed, self._settings[keys.REFERENCE_HZ])

    def choose(self, key: str) -> None:
        self._open(key)
        use_profile(self._settings, key, self.profile)
        self._moved.clear()
        self.forget()

    def edit(self, profile: Profile) -> None:
        """Store a change to the user's own profile."""
        strings = [course.strings for course in self.profile.courses]
        self.profiles.save(self.key, profile)
        self._open(self.key)
        for index, (count, course) in enumerate(zip(strings, profile.courses, strict=False)):
            if count != course.strings:
                self._states.pop(index, None)
        if self.count != len(strings):
            self.choose(self.key)  # what was heard no longer lines up

    def standing_up(self, index: int) -> int:
        course, standing = self.profile.courses[index], self._settings[keys.MANDALS_STAND]
        usual = {"pack": self.plan.courses[index].up, "home": course.flats, "down": 0}[standing]
        return min(self._moved.get(index, usual), len(course.steps) - 1)

    def stand_all(self, standing: str) -> None:
        self._settings[keys.MANDALS_STAND] = standing
        self._moved.clear()
        self.save()

    def stand(self, index: int, up: int) -> None:
        self._moved[index] = up
        self.save()

    def target_hz(self, index: int) -> float:
        return self.plan.target_hz(index, self.standing_up(index))

    def targets_hz(self) -> list[float]:
        return [self.target_hz(index) for index in range(self.count)]

    def pitch_name(self, index: int) -> str:
        """As the tuner would call it."""
        return self.plan.name(index, self.standing_up(index))

    def name(self, index: int) -> str:
        """A course that is called after no pitch, as a bağlama's are after their places, keeps its own name."""
        own = self.profile.courses[index].name
        return self.pitch_name(index) if is_given_name(own) or is_western_name(own) else own

    def nearest(self, hz: float, preferred: int = 0) -> int:
        """Of courses in unison, the preferred one wins unless it is done, and then one that is not."""

        def distance(index: int) -> tuple[int, bool, bool]:
            return round(abs(cents_between(hz, self.target_hz(index)))), self.is_done(index), index != preferred

        return min(range(self.count), key=distance)

    def state(self, index: int) -> CourseState:
        return self._states.get(index, _UNHEARD)

    def restore(self, index: int, state: CourseState) -> None:
        self._states[index] = state

    def goal(self, index: int) -> Goal:
        home_hz = self.plan.target_hz(index, self.profile.courses[index].flats)
        return Goal(home_hz, self._settings[keys.TOLERANCE_CENTS])

    def at_home_hz(self, index: int, hz: float) -> float:
        """What a pitch of this course would be with its mandals at home."""
        return transpose(hz, -self.profile.mandal_cents(self.profile.courses[index], self.standing_up(index)))

    def cents(self, index: int) -> float | None:
        """How far from its target a course was when last heard as a whole."""
        whole = self.state(index).whole
        return whole.cents(self.goal(index)) if whole else None

    def verdict(self, index: int) -> Verdict | None:
        return self.state(index).verdict(self.goal(index))

    def is_done(self, index: int) -> bool:
        return self.is_ticked(index) or self.verdict(index) is Verdict.IN_TUNE

    def is_ticked(self, index: int) -> bool:
        return self.state(index).is_ticked(self.goal(index))

    def tick(self, index: int) -> None:
        self._states[index] = self.state(index).ticked(self.goal(index))
        self.save()

    def untick(self, index: int) -> None:
        self._states[index] = self.state(index).unticked()
        self.save()

    def record(self, index: int, pluck: CoursePluck) -> None:
        at_home, strings = pluck.scaled(self.at_home_hz(index, 1)), self.profile.courses[index].strings
        self._states[index] = self.state(index).with_pluck(at_home, self.goal(index), strings)

    def record_turn(self, index: int, pitch: Measurement) -> None:
        at_home = pitch._replace(hz=self.at_home_hz(index, pitch.hz))
        self._states[index] = self.state(index).turned_to(at_home, self.goal(index))

    def forget(self) -> None:
        self._states.clear()
        self.save()

    def save(self) -> None:
        courses = [{**course_entry(self.state(i)), "mandals_up": self._moved.get(i)} for i in range(self.count)]
        self._file.save({"instrument": self.key, "courses": courses})

    def _open(self, key: str) -> None:
        """In place of a profile that cannot be used comes the built-in kanun, under its own key: an edit then
        makes a copy of that, and leaves the file alone."""
        profile = self.profiles.open(key)
        self.key, self.profile = (key, profile) if profile else (DEFAULT_PROFILE, built_in_profiles()[DEFAULT_PROFILE])
        self.lay_pack()

    def _read(self, fields: Fields) -> None:
        items = fields.items("courses", MOST_COURSES) if fields.text("instrument") == self.key else []
        for index, course in enumerate(map(Fields, items[: self.count])):
            self._states[index] = read_course(course)
            if (up := course.optional_number("mandals_up", 0, 2 * MOST_MANDALS)) is not None:
                self._moved[index] = int(up)
