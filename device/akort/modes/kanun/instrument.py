"""The instrument in hand: its profile, where its mandals stand, and how each course was last heard."""

from akort.box import settings as keys
from akort.box.open_pack import OpenPack
from akort.box.settings import Settings
from akort.box.tuner import Verdict, judge
from akort.dsp.pitch import Measurement, pooled
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import COURSES
from akort.modes.kanun.mandals import Plan
from akort.modes.kanun.profiles import DEFAULT_PROFILE, MOST_MANDALS, Profiles, use_profile
from akort.modes.kanun.set_list import SetList
from akort.music.instruments import MOST_COURSES, Profile, built_in_profiles
from akort.music.pitch import cents_between, is_western_name, transpose
from akort.packs.naming import is_given_name

MOVED_CENTS = 5.0
"""Plucks of one real course agree within this, and it sinks by less as it dies."""
_MOST_POOLED = 8


class Instrument:
    """What was heard is kept as each course's home pitch, so it still holds when the pack or a mandal changes."""

    def __init__(self, open_pack: OpenPack, set_list: SetList, settings: Settings, folder: Folder) -> None:
        self._open_pack, self.set_list, self._settings = open_pack, set_list, settings
        self.profiles = Profiles(folder)
        self._file = folder.file(COURSES)
        self._heard_hz: dict[int, float] = {}
        self._plucks: dict[int, list[Measurement]] = {}
        """Those that a course's home pitch rests on."""
        self._moved: dict[int, int] = {}
        self._done: set[int] = set()
        self._ticked_hz: dict[int, float] = {}
        """The home pitch that was wanted when the player ticked the course."""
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
        count = self.count
        self.profiles.save(self.key, profile)
        self._open(self.key)
        if self.count != count:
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

    def cents(self, index: int) -> float | None:
        """How far from its target a course was when last heard."""
        if index not in self._heard_hz:
            return None
        return cents_between(transpose(self._heard_hz[index], self._mandal_cents(index)), self.target_hz(index))

    @property
    def tolerance_cents(self) -> float:
        return self._settings[keys.TOLERANCE_CENTS]

    def is_done(self, index: int) -> bool:
        return self.is_ticked(index) or (index in self._done and self.verdict(index) is Verdict.IN_TUNE)

    def is_ticked(self, index: int) -> bool:
        """On the player's word, which holds until the course is heard to have moved, or its target moves."""
        ticked_hz = self._ticked_hz.get(index)
        return ticked_hz is not None and abs(cents_between(ticked_hz, self._home_target_hz(index))) < 1

    def tick(self, index: int) -> None:
        self._ticked_hz[index] = self._home_target_hz(index)
        self.save()

    def untick(self, index: int) -> None:
        self._ticked_hz.pop(index, None)
        self.undo(index)
        self.save()

    def error_cents(self, index: int) -> float:
        """The ± of `cents`."""
        return pooled(self._plucks[index]).error_cents if index in self._plucks else 0.0

    def verdict(self, index: int) -> Verdict | None:
        if (cents := self.cents(index)) is None:
            return None
        verdict = judge(cents, self.tolerance_cents, Verdict.IN_TUNE if index in self._done else None)
        return verdict if self._is_decisive(verdict, cents, self._plucks[index]) else Verdict.UNSURE

    def record(self, index: int, pitch: Measurement) -> None:
        """Take a pluck. One that cannot decide alone joins those before it, unless the peg was to be turned since."""
        home = pitch._replace(hz=transpose(pitch.hz, -self._mandal_cents(index)))
        earlier = self._plucks.get(index, []) if self.verdict(index) in (Verdict.UNSURE, Verdict.IN_TUNE) else []
        cents = cents_between(pitch.hz, self.target_hz(index))
        is_enough = self._is_decisive(judge(cents, self.tolerance_cents), cents, [home])
        if is_enough or not (earlier and home.agrees_with(pooled(earlier))):
            earlier = []
        self._hear(index, [*earlier, home][-_MOST_POOLED:])
        if self.verdict(index) is Verdict.IN_TUNE:
            self._done.add(index)
            self._ticked_hz.pop(index, None)
        else:
            self.undo(index)

    def record_turn(self, index: int, pitch: Measurement) -> None:
        """Take where a peg has moved a ringing course to. It is not done until it has been plucked there."""
        self._hear(index, [pitch._replace(hz=transpose(pitch.hz, -self._mandal_cents(index)))])
        self.undo(index)

    def _is_decisive(self, verdict: Verdict, cents: float, plucks: list[Measurement]) -> bool:
        """In tune needs a ± within the tolerance. Out needs more than the ±, and from a lone pluck some margin too."""
        error_cents = pooled(plucks).error_cents
        if verdict is Verdict.IN_TUNE:
            return error_cents <= self.tolerance_cents
        return abs(cents) > max(error_cents, self.tolerance_cents + error_cents / 2 * (len(plucks) == 1))

    def _hear(self, index: int, plucks: list[Measurement]) -> None:
        before_hz = self._heard_hz.get(index) or self._home_target_hz(index)
        self._plucks[index], self._heard_hz[index] = plucks, pooled(plucks).hz
        if abs(cents_between(self._heard_hz[index], before_hz)) > MOVED_CENTS:
            self._ticked_hz.pop(index, None)

    def undo(self, index: int) -> None:
        self._done.discard(index)

    def forget(self) -> None:
        self._heard_hz.clear()
        self._plucks.clear()
        self._done.clear()
        self._ticked_hz.clear()
        self.save()

    def save(self) -> None:
        courses = [
            {
                "home_hz": self._heard_hz.get(index),
                "error_cents": round(self.error_cents(index), 2) or None,
                "done": index in self._done,
                "ticked_hz": self._ticked_hz.get(index),
                "mandals_up": self._moved.get(index),
            }
            for index in range(self.count)
        ]
        self._file.save({"instrument": self.key, "courses": courses})

    def _open(self, key: str) -> None:
        """In place of a profile that cannot be used comes the built-in kanun, under its own key: an edit then
        makes a copy of that, and leaves the file alone."""
        profile = self.profiles.open(key)
        self.key, self.profile = (key, profile) if profile else (DEFAULT_PROFILE, built_in_profiles()[DEFAULT_PROFILE])
        self.lay_pack()

    def _home_target_hz(self, index: int) -> float:
        return self.plan.target_hz(index, self.profile.courses[index].flats)

    def _mandal_cents(self, index: int) -> float:
        return self.profile.mandal_cents(self.profile.courses[index], self.standing_up(index))

    def _read(self, fields: Fields) -> None:
        items = fields.items("courses", MOST_COURSES) if fields.text("instrument") == self.key else []
        for index, course in enumerate(map(Fields, items[: self.count])):
            if hz := course.optional_number("home_hz", 1, 20_000):
                self._heard_hz[index] = hz
                self._plucks[index] = [Measurement(hz, course.optional_number("error_cents", 0, 1200) or 0.0)]
            if hz := course.optional_number("ticked_hz", 1, 20_000):
                self._ticked_hz[index] = hz
            if (up := course.optional_number("mandals_up", 0, 2 * MOST_MANDALS)) is not None:
                self._moved[index] = int(up)
            if course.flag("done"):
                self._done.add(index)
