"""Laying a pack on an instrument: which course plays each pitch, and with how many mandals up."""

from dataclasses import dataclass

from akort.music.instruments import Course, Profile
from akort.music.makams import makam_by_id
from akort.music.perdes import all_perdes
from akort.music.pitch import cents_between, transpose
from akort.packs import Frame, Pack

_REACH_CENTS = 45.0  # how far a course is retuned for a pack, beyond what its mandals give
_OPEN_STRING_REACH_CENTS = 30.0
_PLACED_REWARD = 300.0
_IN_SCALE_REWARD = 130.0
_PLAYED_REWARD = 15.0


@dataclass(frozen=True)
class Setting:
    """One pitch on one course."""

    course: int
    frame: Frame
    up: int
    """How many mandals are up."""
    left_cents: float
    """How far the pitch lies above what that gives, on a course at its home tuning."""


class Plan:
    """`pack` should be filled in, so that it covers the instrument's range."""

    def __init__(self, profile: Profile, pack: Pack, reference_hz: float) -> None:
        self.profile, self.pack = profile, pack
        self._homes_hz = [transpose(reference_hz, course.cents) for course in profile.courses]
        makam = makam_by_id(pack.makam)
        classes = {perde.commas % 53 for perde in makam.scale} if makam else set()
        self._scale_ids = {perde.id for perde in all_perdes() if perde.commas % 53 in classes}
        self._written_ids = {perde.id for perde in makam.scale} if makam else set()
        chosen = self._assign() if profile.has_mandals else self._nearest_each()
        self.courses = [chosen.get(index) or self._at_home(index) for index in range(len(profile.courses))]
        """The pitch that each course is tuned for."""

    def every_pitch(self) -> list[Setting]:
        """Each of the pack's pitches that is in reach, including those that share a course with another."""
        own = {id(setting.frame): setting for setting in self.courses}
        settings = []
        for frame in self.pack.frames:
            options = [option for index in range(len(self._homes_hz)) if (option := self._setting(index, frame))]
            if setting := own.get(id(frame)) or min(options, key=lambda option: abs(option.left_cents), default=None):
                settings.append(setting)
        return settings

    def target_hz(self, index: int, standing_up: int) -> float:
        """What a course must sound with this many mandals up, for its pitch to be right with the planned number."""
        setting, course = self.courses[index], self.profile.courses[index]
        step_cents = self.profile.mandal_cents(course, standing_up) - self.profile.mandal_cents(course, setting.up)
        return transpose(setting.frame.hz, step_cents)

    def changes_from(self, before: "Plan") -> list[tuple[Setting, Setting]]:
        """The courses whose mandals, or whose pegs by a cent or more, must move between two packs."""
        pairs = zip(before.courses, self.courses, strict=True)
        return [(old, new) for old, new in pairs if old.up != new.up or abs(new.left_cents - old.left_cents) >= 1]

    def _setting(self, index: int, frame: Frame) -> Setting | None:
        course, cents = self.profile.courses[index], cents_between(frame.hz, self._homes_hz[index])
        if abs(cents) > 400:
            return None
        up = min(range(len(course.steps)), key=lambda up: abs(cents - self.profile.mandal_cents(course, up)))
        left_cents = cents - self.profile.mandal_cents(course, up)
        reach_cents = _REACH_CENTS if self.profile.has_mandals else _OPEN_STRING_REACH_CENTS
        return Setting(index, frame, up, left_cents) if abs(left_cents) <= reach_cents else None

    def _at_home(self, index: int) -> Setting:
        course: Course = self.profile.courses[index]
        return Setting(index, Frame(name=course.name, hz=self._homes_hz[index], filled="home"), course.flats, 0.0)

    def _reward(self, setting: Setting) -> float:
        frame = setting.frame
        liked = _IN_SCALE_REWARD * (
            (frame.perde in self._scale_ids) + (frame.perde in self._written_ids)
        ) + _PLAYED_REWARD * (frame.filled is None)
        return _PLACED_REWARD + liked - abs(cents_between(frame.hz, self._homes_hz[setting.course]))

    def _nearest_each(self) -> dict[int, Setting | None]:
        """Open strings may share a pitch, and need not rise."""
        return {
            index: max(
                filter(None, (self._setting(index, f) for f in self.pack.frames)), key=self._reward, default=None
            )
            for index in range(len(self._homes_hz))
        }

    def _assign(self) -> dict[int, Setting | None]:
        """One pitch to a course, in rising order: as many as can be, the scale's own first, near their homes."""
        best: list[tuple[float, tuple[Setting, ...]]] = [(0.0, ())] * (len(self.pack.frames) + 1)
        for index in range(len(self._homes_hz)):
            row = [best[0]]  # row[n] is the best use of the lowest n frames by the courses so far
            for count, frame in enumerate(self.pack.frames):
                options = [row[-1], best[count + 1]]
                if setting := self._setting(index, frame):
                    options.append((best[count][0] + self._reward(setting), (*best[count][1], setting)))
                row.append(max(options, key=lambda option: option[0]))
            best = row
        return {setting.course: setting for setting in best[-1][1]}
