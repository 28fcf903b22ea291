"""Telling düm from tek in a take, with or without teaching."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from akort.dsp.rhythm.drums import Drumming
from akort.dsp.rhythm.hands import StrokeSounds, tell_strokes
from akort.dsp.rhythm.onsets import STROKE_RATE_HZ, find_onsets
from akort.dsp.rhythm.scoring import score_take
from akort.modes.usul.lesson import Lesson
from akort.music.usuls import find_usul
from tests.drummers import drumming
from tests.sounds import RATE, needs_data, noise


def heard(drum, lows, seed=0):
    take = drumming(drum, lows, 0.3 + 0.35 * np.arange(len(lows)), seed)
    onsets = find_onsets([take + noise(len(take) / RATE, 1e-3, seed)], RATE)
    assert len(onsets) == len(lows)
    return onsets


@needs_data
@settings(max_examples=20)
@given(st.sampled_from(["bendir", "darbuka"]), st.lists(st.booleans(), min_size=2, max_size=8), st.integers(0, 99))
def test_any_pattern_is_told_and_one_sound_alone_is_never_split(drum, lows, seed):
    lows = [False, True, *lows]
    told = tell_strokes(heard(drum, lows, seed))
    assert told[:2] == [False, True]
    assert all(each in (None, low) for each, low in zip(told, lows, strict=True))
    assert tell_strokes(heard(drum, [lows[-1]] * len(lows), seed)) == []
    assert tell_strokes(heard("clap", lows, seed)) == []


@needs_data
def test_taught_sounds_decide_only_if_they_are_what_is_played():
    colours = [onset.colour for onset in heard("darbuka", [True] * 4 + [False] * 4)]
    taught, pattern = StrokeSounds(colours[:4], colours[4:]), [True, False, False, True, False]
    assert tell_strokes(heard("darbuka", [False] * 5, 1), taught) == [False] * 5
    assert tell_strokes(heard("kudum", pattern * 2), taught) == pattern * 2
    assert tell_strokes(heard("clap", pattern), taught) == []


@pytest.mark.parametrize("kit", ["kudum", "bendir"])
def test_the_boxs_own_velvele_has_no_wrong_sound_on_either_drum(kit):
    lesson = Lesson.of_usul(find_usul("aksak"), velvele=True)
    timeline = lesson.timeline(2, 100)
    sound = Drumming(0, kit, lesson.hits(timeline, kit)[4:]).player(STROKE_RATE_HZ).render(14 * STROKE_RATE_HZ)
    onsets = find_onsets([sound], STROKE_RATE_HZ)
    times_s, told = np.array([onset.time_s for onset in onsets]), tell_strokes(onsets)
    scored = score_take(timeline.whole_notes, times_s, wanted_low=lesson.lows(timeline), heard_low=told)
    assert scored.sounds_judged >= 8
    assert scored.wrong_sounds == ()
