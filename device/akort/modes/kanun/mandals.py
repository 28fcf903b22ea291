"""Laying a pack on an instrument: which course plays each pitch, and with how many mandals up."""

import copy
import dataclasses
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from akort.music.instruments import Course, Profile
from akort.music.makams import makam_by_id
from akort.music.pitch import A4_HZ, cents_between, fold_cents, transpose
from akort.packs import Frame, Pack
from akort.packs.filling import WIDEST_OCTAVE_CENTS, tuning_scale
from akort.packs.naming import degree_of
from akort.packs.register import pitch_name, rast_hz

REACH_CENTS = 45.0
"""How far a course is retuned for a pack, beyond what its mandals give."""
_OPEN_STRING_REACH_CENTS = 30.0
_LEAST_STEP_CENTS = 45.0  # nearer than this, two courses would be playing one perde
_SAME_CENTS = WIDEST_OCTAVE_CENTS + 0.01
_PATTERN_REWARD = 1000.0
_PLACED_REWARD = 300.0
_IN_SCALE_REWARD = 130.0
_PLAYED_REWARD = 15.0


@dataclass(frozen=True)
class CoursePitch:
    """One pitch on one course."""

    course: int
    frame: Frame
    up: int
    """How many mandals are up."""
    left_cents: float
    """How far the pitch lies above what that gives, on a course at its home tuning."""
    over_cents: float = 0.0
    """How sharp of the pitch it will sound, where the peg is shared with other packs."""
    is_kept: bool = False
    """Whether the pack was kept from this course, with these mandals up."""

    @property
    def is_played(self) -> bool:
        """Whether the pack has a pitch for the course at all."""
        return self.frame.filled != "home"


class Plan:
    """The courses rise, and those that play one perde in different octaves agree: see `tuning_scale`.

    A pack that was kept from the instrument is laid just as it was taken, whatever its octaves.
    """

    def __init__(self, profile: Profile, pack: Pack, reference_hz: float) -> None:
        self.profile, self.pack = profile, pack
        self._named = tuning_scale(pack)
        self._scale = self._named.frames
        self._names: dict[tuple[int, int], str] = {}
        self._homes_hz = [transpose(reference_hz, course.cents) for course in profile.courses]
        makam = makam_by_id(pack.makam)
        self._scale_degrees = {perde.degree for perde in makam.scale} if makam else set()
        self._written_ids = {perde.id for perde in makam.scale} if makam else set()
        kept = {pitch.course: pitch for pitch in map(self._as_kept, pack.frames) if pitch}
        laid = self._assign() if profile.has_mandals else self._nearest_each()
        self.courses = [kept.get(pitch.course, pitch) for pitch in laid]
        """The pitch that each course is tuned for."""

    @cached_property
    def every_pitch(self) -> list[CoursePitch]:
        """Each of the pack's pitches that is in reach, including those that share a course with another."""
        own = {id(pitch.frame): pitch for pitch in self.courses}
        pitches = []
        in_scale_hz = {frame.hz for frame in self._scale}
        others = [frame for frame in self.pack.frames if not frame.filled and frame.hz not in in_scale_hz]
        frames = [*self._scale, *(_told_apart(frame, self._scale) for frame in others)]
        if all(pitch.is_kept for pitch in self.courses):
            frames = [pitch.frame for pitch in self.courses]
        for frame in sorted(frames, key=lambda frame: frame.hz):
            options = [option for index in range(len(self._homes_hz)) if (option := self._lay(index, frame))]
            if pitch := own.get(id(frame)) or min(options, key=lambda option: abs(option.left_cents), default=None):
                pitches.append(pitch)
        return pitches

    def target_hz(self, index: int, standing_up: int) -> float:
        """What a course must sound with this many mandals up, for its pitch to be right with the planned number."""
        pitch, course = self.courses[index], self.profile.courses[index]
        step_cents = self.profile.mandal_cents(course, standing_up) - self.profile.mandal_cents(course, pitch.up)
        return transpose(pitch.frame.hz, step_cents + pitch.over_cents)

    @cached_property
    def families(self) -> list[list[int]]:
        """Each course with its octaves, rising from rast. A family starts with the one in rast's own octave."""
        low_hz = transpose(rast_hz(self.pack) or self.pack.tonic_hz or A4_HZ, -_LEAST_STEP_CENTS)
        above_cents = [cents_between(hz, low_hz) for hz in self._homes_hz]
        by_letter: dict[int, list[int]] = {}
        for index in sorted(range(len(above_cents)), key=lambda index: abs(above_cents[index] - 600)):
            by_letter.setdefault(self._letter(index), []).append(index)
        return sorted(by_letter.values(), key=lambda family: above_cents[family[0]] % 1200)

    def name(self, index: int, standing_up: int) -> str:
        """What the pack calls the course's pitch with this many mandals up."""
        pitch = self.courses[index]
        return pitch.frame.name if standing_up == pitch.up else self._name_at(index, standing_up)

    def home_name(self, index: int) -> str:
        return self._name_at(index, self.profile.courses[index].flats)

    def cents_from_home(self, index: int) -> float:
        return cents_between(self.courses[index].frame.hz, self._homes_hz[index])

    def peg_cents(self, index: int, up: int, hz: float) -> float:
        """How far from its home tuning a course is, if it sounds `hz` with this many mandals up."""
        return cents_between(hz, self._homes_hz[index]) - self.profile.mandal_cents(self.profile.courses[index], up)

    def with_courses(self, courses: list[CoursePitch]) -> "Plan":
        plan = copy.copy(self)
        vars(plan).pop("every_pitch", None)
        plan.courses = courses
        return plan

    def _name_at(self, index: int, up: int) -> str:
        if (index, up) not in self._names:
            hz = transpose(self._homes_hz[index], self.profile.mandal_cents(self.profile.courses[index], up))
            self._names[index, up] = pitch_name(self._named, hz)
        return self._names[index, up]

    def _lay(self, index: int, frame: Frame) -> CoursePitch | None:
        course, cents = self.profile.courses[index], cents_between(frame.hz, self._homes_hz[index])
        if abs(cents) > 400:
            return None
        up = min(range(len(course.steps)), key=lambda up: abs(cents - self.profile.mandal_cents(course, up)))
        left_cents = cents - self.profile.mandal_cents(course, up)
        reach_cents = REACH_CENTS if self.profile.has_mandals else _OPEN_STRING_REACH_CENTS
        return CoursePitch(index, frame, up, left_cents) if abs(left_cents) <= reach_cents else None

    def _as_kept(self, frame: Frame) -> CoursePitch | None:
        """None if this is another instrument than the frame was taken from, or the pack is now in another ahenk."""
        place, courses = frame.course, self.profile.courses
        if place is None or place.number >= len(courses) or place.mandals_up >= len(courses[place.number].steps):
            return None
        left_cents = self.peg_cents(place.number, place.mandals_up, frame.hz)
        fits = abs(left_cents - place.peg_cents) <= REACH_CENTS
        return CoursePitch(place.number, frame, place.mandals_up, left_cents, is_kept=True) if fits else None

    def _at_home(self, index: int) -> CoursePitch:
        course: Course = self.profile.courses[index]
        frame = Frame(name=self.home_name(index), hz=self._homes_hz[index], filled="home")
        return CoursePitch(index, frame, course.flats, 0.0)

    def _options(self, index: int) -> list[tuple[float, CoursePitch]]:
        """What a course could play, with the reward for each. Left at home, it earns nothing."""
        pitches = filter(None, (self._lay(index, frame) for frame in self._scale))
        return [(0.0, self._at_home(index)), *((self._reward(pitch), pitch) for pitch in pitches)]

    def _reward(self, pitch: CoursePitch) -> float:
        frame = pitch.frame
        in_scale = degree_of(frame) in self._scale_degrees
        liked = _IN_SCALE_REWARD * (in_scale + (frame.perde in self._written_ids))
        liked += _PLAYED_REWARD * (frame.filled != "makam")
        return _PLACED_REWARD + liked - abs(cents_between(frame.hz, self._homes_hz[pitch.course]))

    def _nearest_each(self) -> list[CoursePitch]:
        """Open strings may share a pitch, and need not rise. None is retuned for an occasional perde that was only
        filled in from the makam."""

        def worth_it(frame: Frame) -> bool:
            return frame.filled != "makam" or degree_of(frame) in self._scale_degrees

        options = ([each for each in self._options(i) if worth_it(each[1].frame)] for i in range(len(self._homes_hz)))
        return [max(course, key=itemgetter(0))[1] for course in options]

    def _assign(self) -> list[CoursePitch]:
        """One pitch to a course, in rising order, and the same perdes in every octave.

        The exception is a perde that the makam's scale names and the pack itself has, such as sabâ's şehnaz.
        """
        pattern = {self._letter(pitch.course): pitch.frame.hz for pitch in self._one_octave()}

        def reward_in_pattern(reward: float, pitch: CoursePitch) -> tuple[float, CoursePitch]:
            frame = pitch.frame
            repeats = abs(fold_cents(cents_between(frame.hz, pattern[self._letter(pitch.course)]))) < _SAME_CENTS
            insisted = frame.perde in self._written_ids and not frame.filled
            return reward + _PATTERN_REWARD * (repeats or insisted), pitch

        options = [[reward_in_pattern(*each) for each in self._options(index)] for index in range(len(self._homes_hz))]
        return max(_rising_ways(options), key=itemgetter(0))[1]

    def _letter(self, index: int) -> int:
        """What a course shares with its octaves."""
        return round(self.profile.courses[index].cents / 100) % 12

    def _one_octave(self) -> list[CoursePitch]:
        """The best way to set one course of each letter, those about the karar's octave, so that it can repeat."""
        middle_hz = transpose(self.pack.tonic_hz or A4_HZ, 500)
        by_nearness = sorted(
            range(len(self._homes_hz)), key=lambda i: -abs(cents_between(self._homes_hz[i], middle_hz))
        )
        first, *others = map(self._options, sorted({self._letter(index): index for index in by_nearness}.values()))
        ways = [way for option in first for way in _rising_ways([[option], *others])]
        return max(ways, key=lambda way: way[0] - _crowding(way[1][-1].frame.hz, 2 * way[1][0].frame.hz))[1]


def _rising_ways(options: list[list[tuple[float, CoursePitch]]]) -> list[tuple[float, list[CoursePitch]]]:
    """From each course's options: the best way to each option of the last course, and its reward."""
    ways = [(reward, [pitch]) for reward, pitch in options[0]]
    for course in options[1:]:
        ways = [
            max(
                ((total + reward - _crowding(way[-1].frame.hz, pitch.frame.hz), [*way, pitch]) for total, way in ways),
                key=itemgetter(0),
            )
            for reward, pitch in course
        ]
    return ways


def _crowding(lower_hz: float, upper_hz: float) -> float:
    """A cost, not a ban, since a user's own profile may have courses in unison or out of order."""
    return 0.0 if cents_between(upper_hz, lower_hz) > _LEAST_STEP_CENTS else 10 * _PATTERN_REWARD


def _told_apart(stray: Frame, scale: tuple[Frame, ...]) -> Frame:
    """A stray that bears the name of a pitch of the scale is shown as that one's variant."""
    twin = next((frame for frame in scale if frame.name == stray.name), None)
    return dataclasses.replace(stray, name=f"{twin.name} {cents_between(stray.hz, twin.hz):+.0f}") if twin else stray
