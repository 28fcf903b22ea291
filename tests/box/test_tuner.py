import numpy as np
import pytest

from akort.box.targets import Targets
from akort.box.tuner import Tuner, Verdict
from akort.dsp.pitch import Estimate
from akort.packs import Frame, Pack
from tests.sounds import above


@pytest.fixture
def tuner():
    return Tuner(Targets(Pack(name="", frames=tuple(Frame(name=str(c), hz=above(220, c)) for c in (0, 22, 200)))))


def play(tuner, offsets_cents, start_s=0.0):
    return [
        tuner.hear(Estimate(start_s + 0.02 * i, None if c is None else above(220, c), start_s=start_s)).name
        for i, c in enumerate(offsets_cents)
    ]


def test_a_pitch_that_hovers_between_two_frames_does_not_flicker(tuner):
    assert len(set(play(tuner, 111 + 5 * np.sin(np.arange(100) / 5)))) == 1


def test_a_new_pluck_finds_a_frame_one_comma_away_at_once(tuner):
    play(tuner, [0] * 10)
    assert play(tuner, [17], start_s=0.2) == ["22"]


def test_a_slide_hands_over_to_the_next_frame(tuner):
    names = play(tuner, np.linspace(22, 200, 60))
    assert names == ["22"] * names.count("22") + ["200"] * names.count("200")
    assert 30 <= names.count("22") <= 38


def test_a_locked_frame_stays_until_it_is_tapped_again(tuner):
    tuner.tap(0)
    assert play(tuner, [200]) == ["0"]
    assert tuner.cents == pytest.approx(200)
    tuner.tap(0)
    assert play(tuner, [200]) == ["200"]


def test_the_last_reading_is_held_but_not_reported(tuner):
    assert play(tuner, [-5] + [None] * 20)[1:] == [None] * 20
    assert (tuner.sounding, tuner.verdict, tuner.cents) == (False, Verdict.FLAT, pytest.approx(-5))


def test_in_tune_does_not_flicker_at_its_edge(tuner):
    verdicts = [play(tuner, [c]) and tuner.verdict for c in (2.2, 1.9, 2.2, 1.9, 2.6)]
    assert verdicts == [Verdict.SHARP, *[Verdict.IN_TUNE] * 3, Verdict.SHARP]


@pytest.mark.parametrize("locked", [False, True])
@pytest.mark.parametrize("octaves", [-2, -1, 0, 1])
def test_a_note_in_any_octave_is_measured_from_its_own(tuner, locked, octaves):
    if locked:
        tuner.lock(2)
    *_, reading = (tuner.hear(Estimate(t_s, above(220, 191 + 1200 * octaves))) for t_s in (0, 0.1, 0.2))
    assert (reading.cents, reading.octaves) == (pytest.approx(-9), octaves)
    assert (tuner.index, tuner.verdict) == (2, Verdict.FLAT)


def test_locking_the_frame_that_is_followed_keeps_its_octave_and_so_does_letting_go(tuner):
    assert play(tuner, [-1000] + [None] * 20)[0] == "200 8vb"
    for _ in range(2):
        tuner.tap(2)
        assert (tuner.frame.name, tuner.verdict) == ("200 8vb", Verdict.IN_TUNE)
    tuner.tap(1)
    assert tuner.frame.name == "22"


def test_another_note_moves_a_locked_frames_octave_only_if_it_is_nowhere_near(tuner):
    tuner.lock(0)
    assert [play(tuner, [c] * 12)[-1] for c in (-1200, -400, 2400, -700)] == ["0 8vb", "0 8vb", "0 15ma", "0 8vb"]


def test_a_locked_frame_goes_to_another_octave_for_a_held_note_and_not_for_talk(tuner):
    tuner.lock(0)
    assert set(play(tuner, np.linspace(-1100, -1300, 20))) == {None}
    assert tuner.frame.name == "0"
    assert set(play(tuner, [-1200] * 12, start_s=1)) == {None, "0 8vb"}


def test_far_from_any_target_it_points_neither_way(tuner):
    verdicts = [play(tuner, [c]) and tuner.verdict for c in (340, 355, 345, 335, 700, 1060)]
    assert verdicts == [Verdict.SHARP, Verdict.FAR, Verdict.FAR, Verdict.SHARP, Verdict.FAR, Verdict.FAR]
