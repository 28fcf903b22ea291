"""What a player does and gets at a change of piece, told perde by perde and not course by course."""

from collections.abc import Sequence
from typing import NamedTuple

from akort.modes.kanun.mandals import CoursePitch, Plan

_LEAST_TOLD_CENTS = 1.0  # a course cannot be set more finely


class Move(NamedTuple):
    """The same mandals, raised or lowered on a course and its octaves."""

    courses: tuple[int, ...]
    in_every_octave: bool
    by: int
    """Upward."""
    cents: float
    """That the pitch rises by. Mandals are not evenly spaced, so the count does not tell."""
    home_name: str
    pitch: CoursePitch
    """That it gives on the course which `home_name` names."""


def moves(standing_up: Sequence[int], plan: Plan) -> list[Move]:
    """From how each course's mandals stand, rising from rast."""
    found = []
    for family in plan.families:
        alike: dict[tuple[int, int], list[int]] = {}
        for index in family:
            alike.setdefault((standing_up[index], plan.courses[index].up), []).append(index)
        for (before, after), courses in alike.items():
            if before != after:
                name, pitch = plan.home_name(courses[0]), plan.courses[courses[0]]
                course = plan.profile.courses[courses[0]]
                cents = plan.profile.mandal_cents(course, after) - plan.profile.mandal_cents(course, before)
                found.append(Move(tuple(sorted(courses)), courses == family, after - before, cents, name, pitch))
    return found


def left_over(plan: Plan) -> list[tuple[str, float]]:
    """Each perde that the shared pegs leave out of tune, and by how many cents it is sharp. Worst first.

    Its octaves are told with it, unless they differ.
    """
    told: list[CoursePitch] = []
    for family in plan.families:
        kinds: list[CoursePitch] = []
        for pitch in (plan.courses[index] for index in family):
            if pitch.is_played and all(abs(pitch.over_cents - kind.over_cents) >= _LEAST_TOLD_CENTS for kind in kinds):
                kinds.append(pitch)
        told += [pitch for pitch in kinds if abs(pitch.over_cents) >= _LEAST_TOLD_CENTS]
    return [(pitch.frame.name, pitch.over_cents) for pitch in sorted(told, key=lambda pitch: -abs(pitch.over_cents))]
