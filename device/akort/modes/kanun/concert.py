"""Arranging the set list, and going through it piece by piece."""

from typing import NamedTuple

from akort.modes.kanun.changes import Move, moves
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.mandals import Plan
from akort.modes.kanun.set_list import LONGEST_SET


class PieceChange(NamedTuple):
    place: int
    standing_up: tuple[int, ...]
    """Before it, on each course."""
    from_name: str | None
    """Of the piece for which they stood so, if any."""

    def moves(self, plan: Plan) -> list[Move]:
        """None if the instrument has since been changed, so that its mandals cannot have stood so."""
        courses = plan.profile.courses
        fits = len(self.standing_up) == len(courses)
        fits = fits and all(up < len(course.steps) for up, course in zip(self.standing_up, courses, strict=True))
        return moves(self.standing_up, plan) if fits else []


class Concert:
    def __init__(self, instrument: Instrument) -> None:
        self.instrument, self.set_list = instrument, instrument.set_list
        self._last: PieceChange | None = None

    @property
    def in_use(self) -> bool:
        return self.instrument.profile.has_mandals and self.set_list.place is not None

    @property
    def is_full(self) -> bool:
        return len(self.set_list.keys) >= LONGEST_SET

    @property
    def next_place(self) -> int | None:
        """Where going forward leads. Until the mandals stand for the piece in hand, that is to it."""
        place = self.set_list.place
        following = 0 if place is None else place + self._stands_ready
        return following if following < len(self.set_list.keys) else None

    def add(self, key: str) -> None:
        """A list that was not in use comes into use, or the kanun would go on being tuned for some other pack."""
        self._rearrange([*self.set_list.keys, key], self.set_list.place or 0)

    def remove(self, place: int) -> None:
        keys, current = self.set_list.keys, self.set_list.place or 0
        self._rearrange(keys[:place] + keys[place + 1 :], current - (place < current))

    def move_earlier(self, place: int) -> None:
        keys, current = self.set_list.keys, self.set_list.place or 0
        keys[place - 1], keys[place] = keys[place], keys[place - 1]
        self._rearrange(keys, {place: place - 1, place - 1: place}.get(current, current))

    def preview(self, place: int) -> PieceChange:
        """How the piece in hand was reached; or how another will be from the one before, and the first from home."""
        if self._last and self._last.place == place == self.set_list.place:
            return self._last
        if place and (before := self.instrument.set_plans[place - 1]):
            return PieceChange(place, tuple(pitch.up for pitch in before.courses), self.set_list.name(place - 1))
        return PieceChange(place, tuple(course.flats for course in self.instrument.profile.courses), None)

    def go_to(self, place: int) -> PieceChange | None:
        """From then on the mandals are taken to stand as that piece needs."""
        instrument = self.instrument
        standing_up = tuple(map(instrument.standing_up, range(instrument.count)))
        change = PieceChange(place, standing_up, instrument.plan.pack.name if self._stands_ready else None)
        if not self.set_list.open(place):
            return None
        instrument.stand_all("pack")
        self._last = change
        return change

    def step(self, by: int) -> PieceChange | None:
        """Past any piece that cannot be opened. At either end of the list it stays."""
        first = self.next_place if by > 0 else (self.set_list.place or 0) - 1
        places = () if first is None else range(first, len(self.set_list.keys) if by > 0 else -1, by)
        return next(filter(None, map(self.go_to, places)), None)

    @property
    def _stands_ready(self) -> bool:
        return all(self.instrument.standing_up(pitch.course) == pitch.up for pitch in self.instrument.plan.courses)

    def _rearrange(self, keys: list[str], place: int) -> None:
        self._last = None
        self.set_list.rearrange(keys, place)
        if keys and self.set_list.place is None:
            self.set_list.open(min(place, len(keys) - 1))
        self.instrument.lay_pack()
