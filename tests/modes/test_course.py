"""The one rule for a course's verdict, under any order of plucks."""

import json

from hypothesis import given
from hypothesis import strategies as st

from akort.box.tuner import Verdict
from akort.dsp.pitch import Measurement
from akort.dsp.pitch.beats import Spread
from akort.files.fields import Fields
from akort.modes.kanun.course import CoursePluck, CourseState, course_entry, read_course
from akort.modes.kanun.plucks import Goal

GOAL = Goal(440, 2)


def pluck(cents, error_cents=1.5, spread_cents=0.0, source=None):
    spread = Spread(spread_cents, 1, None, is_sure=True)
    return CoursePluck(Measurement(440 * 2 ** (cents / 1200), error_cents), spread, source=source)


def after(plucks, strings=3):
    state = CourseState()
    for each in plucks:
        state = state.with_pluck(each, GOAL, strings)
    return state


CENTS, ERRORS = st.floats(-3, 3) | st.floats(-30, 30), st.floats(1.2, 5)
SOURCES = st.sampled_from([None, "course", "glissando"])
ANY_PLUCKS = st.lists(st.builds(pluck, CENTS, ERRORS, st.sampled_from([0, 3, 7, 20]), SOURCES), max_size=12)


@given(ANY_PLUCKS, CENTS, SOURCES)
def test_a_course_that_was_last_heard_rough_is_apart(plucks, cents, source):
    assert after([*plucks, pluck(cents, 3, 20, source)]).verdict(GOAL) is Verdict.APART


@given(ANY_PLUCKS)
def test_a_single_string_is_never_apart(plucks):
    assert after([*plucks, pluck(-20, 2, 20)], strings=1).verdict(GOAL) is Verdict.FLAT


@given(ANY_PLUCKS, st.floats(11, 100))
def test_no_course_is_in_tune_after_a_pluck_that_is_plainly_out(plucks, cents):
    assert after([*plucks, pluck(cents)]).verdict(GOAL) in (Verdict.SHARP, Verdict.APART)


@given(st.floats(-3.2, 3.2), ERRORS, st.sampled_from(["course", "glissando"]))
def test_one_pluck_raises_no_alarm_of_two_or_three_cents(cents, error_cents, source):
    assert after([pluck(cents, error_cents, 0, source)]).verdict(GOAL) in (Verdict.IN_TUNE, Verdict.UNSURE)


@given(st.integers(-60, 60).map(lambda tenths: tenths / 10 + 0.05), st.sampled_from([1.2, 2, 3, 4]))
def test_plucks_that_agree_decide_within_three(cents, error_cents):
    verdicts = {after([pluck(cents, error_cents)] * count).verdict(GOAL) for count in (1, 2, 3)} - {Verdict.UNSURE}
    assert verdicts == {Verdict.SHARP if cents > 2 else Verdict.FLAT if cents < -2 else Verdict.IN_TUNE}


@given(ANY_PLUCKS)
def test_what_is_stored_asks_for_the_same_next_pluck(plucks):
    state = after(plucks)
    again = read_course(Fields(json.loads(json.dumps(course_entry(state)))))
    assert (again.verdict(GOAL) is Verdict.IN_TUNE) == (state.verdict(GOAL) is Verdict.IN_TUNE)
    assert bool(again.strings) == bool(state.strings)
    if state.strings:
        assert again.strings.asked(GOAL) == state.strings.asked(GOAL)
        assert again.strings.is_doubted == state.strings.is_doubted
