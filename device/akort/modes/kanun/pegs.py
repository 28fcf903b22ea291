"""One tuning of the pegs for several packs. On stage a kanun is tuned once, and after that only mandals move."""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats, Ints
from akort.modes.kanun.mandals import REACH_CENTS, Plan
from akort.packs.filling import WIDEST_OCTAVE_CENTS

_TRIED_CENTS = np.arange(-REACH_CENTS, REACH_CENTS + 0.1, 0.25)
# The mandals were placed for a course at home, and accidentals still use them. So a whole mandal's turn of the peg has
# to gain a cent and a half.
_COST_PER_PEG_CENT = 0.1


class _Settings(NamedTuple):
    """Of one course: a row for each tuning that is tried, and a column for each piece."""

    up: Ints
    left_cents: Floats
    peg_cents: Floats
    cost: Floats


def tuned_once(plans: Sequence[Plan]) -> list[Plan]:
    """The plans, all on one profile, with the pegs that make each course's worst error over them least.

    A course and its octaves are settled together, so that their mandals move together.
    """
    courses = [list(plan.courses) for plan in plans]
    for family in plans[0].families if plans else ():
        tried = {index: _settings(plans, index, family[0]) for index in family}
        best = int(np.argmin(sum(settings.cost for settings in tried.values())))
        for index, settings in tried.items():
            for piece, pitches in enumerate(courses):
                left_cents = float(settings.left_cents[best, piece])
                pitches[index] = dataclasses.replace(
                    pitches[index],
                    up=int(settings.up[best, piece]),
                    left_cents=left_cents,
                    over_cents=float(settings.peg_cents[best]) - left_cents,
                )
    return [plan.with_courses(pitches) for plan, pitches in zip(plans, courses, strict=True)]


def _settings(plans: Sequence[Plan], index: int, leader: int) -> _Settings:
    profile = plans[0].profile
    course = profile.courses[index]
    steps_cents = np.array([profile.mandal_cents(course, up) for up in range(len(course.steps))])
    wanted, leaders = (np.array([plan.cents_from_home(each) for plan in plans]) for each in (index, leader))
    aimed = np.where(np.abs(wanted - leaders) <= WIDEST_OCTAVE_CENTS, leaders, wanted)
    is_played = np.array([plan.courses[index].is_played for plan in plans])
    nearest = np.abs(aimed[:, None] - _TRIED_CENTS[:, None, None] - steps_cents).argmin(axis=2)
    up = np.where(is_played, nearest, course.flats)
    for piece, plan in enumerate(plans):
        if plan.courses[index].is_kept:
            up[:, piece] = plan.courses[index].up
    left_cents = wanted - steps_cents[up]
    counted = left_cents[:, is_played] if is_played.any() else left_cents
    peg_cents = (counted.max(axis=1) + counted.min(axis=1)) / 2
    return _Settings(up, left_cents, peg_cents, np.ptp(counted, axis=1) / 2 + _COST_PER_PEG_CENT * np.abs(peg_cents))
