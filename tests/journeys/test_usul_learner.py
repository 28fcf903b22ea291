"""The learner of usul, on real drums, with the knob and the footswitch alone."""

import json

import numpy as np
import pygame
import pytest

from akort.app.rig import Rig
from akort.dsp.rhythm.onsets import find_onsets
from akort.modes.usul.lesson import LEAD_S, Lesson
from akort.music.usuls import find_usul
from tests.drummers import DRUMS, beside_speaker, drumming, in_room, lows_of, played_along, real_strokes, voice
from tests.journeys.users import by_knob
from tests.rooms import Room
from tests.sounds import RATE, needs_data, noise, save
from tests.stage import laid

pytestmark = needs_data

DUYEK = Lesson.of_usul(find_usul("duyek"))
TWO_CYCLES = DUYEK.timeline(2, DUYEK.tempo)
LOWS = lows_of(DUYEK, TWO_CYCLES)
STUDY = Room(delay_s=0.14, echo_s=0.6, lowest_hz=150, clock_ppm=80, noise_rms=1e-3)
HALL = Room(delay_s=0.25, echo_s=1.4, echo_db=8, clock_ppm=-120, noise_rms=1e-3, seed=3)
BOOTH = Room(delay_s=0.03, lowest_hz=400, highest_hz=5000, seed=5)


class Learner:
    def __init__(self, home):
        self.rig, self._history = Rig(home, frame_s=0.2), home / "history/duyek.json"
        self.rig.tap("menu", "mode.usul")

    @property
    def scores(self):
        return [round(each["score"]) for each in json.loads(self._history.read_text())["attempts"]]

    def choose(self, *names):
        by_knob(self.rig, *names)

    def go_back(self):
        self.rig.press(pygame.K_ESCAPE)

    def step_on_the_pedal(self):
        self.rig.press(pygame.K_PAGEDOWN)

    def play_along(self, drum, lows=LOWS, speaker_db=None):
        """With the take that has just been started. Gives what the screen then says."""
        rig, (box_sound,) = self.rig, self.rig.output.mix.sounds
        player = drumming(drum, lows, box_sound.start_s - rig.now_s + STUDY.delay_s + TWO_CYCLES.due_s)
        rig.play(beside_speaker(player, box_sound, rig.now_s, STUDY, speaker_db))
        return rig.text

    def teach(self, first_s, before=()):
        strokes = drumming("bendir", [True] * 4 + [False] * 4, first_s + 0.5 * np.arange(8))
        strokes[: len(before)] += before
        self.rig.play(strokes + noise(len(strokes) / RATE, 3e-4))
        return self.rig.text


def test_a_learner_goes_from_a_loud_speaker_to_a_right_take(home):
    learner = Learner(home)
    learner.choose("usul:duyek", "way:along")
    assert "No score for this take The mic heard the box" in learner.play_along("bendir", speaker_db=3)
    assert not (home / "history").exists()

    learner.step_on_the_pedal()  # now with headphones, whose delay is not known yet
    assert "measure the delay" in learner.play_along("bendir")
    learner.go_back()
    learner.choose("options", "delay")
    learner.step_on_the_pedal()
    rig = learner.rig
    rig.play(beside_speaker(np.zeros(3 * RATE), *rig.output.mix.sounds, rig.now_s, STUDY, -10))
    assert "140 ms" in rig.text
    learner.go_back()
    learner.go_back()

    learner.step_on_the_pedal()
    assert "changed places throughout: düm is the deep one. Düm and tek: 0 of 10" in learner.play_along("bendir", ~LOWS)
    learner.step_on_the_pedal()
    assert "Well timed. Try it a little faster. Only timing was judged" in learner.play_along("clap")
    learner.step_on_the_pedal()
    assert "Well played. Try it a little faster. Düm and tek: 10 of 10" in learner.play_along("bendir", speaker_db=-25)
    learner.go_back()
    learner.choose("options", "history")
    assert "Takes: 4 · best 100 · last 100" in rig.text
    assert learner.scores == [100, 50, 100, 100]


def test_teaching_takes_a_prompt_dum_and_not_the_pedals_click(home):
    learner = Learner(home)
    learner.choose("usul:duyek", "options", "teach_strokes")
    assert "Learnt" in learner.teach(0.1)
    taught = json.loads((home / "strokes.json").read_text())
    learner.step_on_the_pedal()
    assert "Play four düms" in learner.rig.text
    assert "Learnt" in learner.teach(0.8, before=laid([0.3 * real_strokes("clap", False)[0]], [0.1], 0.4))
    assert json.loads((home / "strokes.json").read_text())["dum"] == pytest.approx(taught["dum"], abs=3)


@pytest.mark.parametrize(("drum", "room"), list(zip(DRUMS, (HALL, STUDY, BOOTH, STUDY), strict=True)))
def test_a_right_take_is_scored_as_right_or_not_at_all(rig, drum, room):
    worn, quiet, between, loud = (played_along(rig.box, "aksak", drum, room, db) for db in (None, -30, -8, 6))
    assert (worn.stands, quiet.stands, loud.stands, loud.advice.key) == (True, True, False, "drowned")
    assert between.stands or between.advice.key == "drowned"
    assert min(result.scored.score for result in (worn, quiet, between) if result.stands) > 90


def test_a_stroke_is_called_left_out_only_if_the_box_could_not_have_hidden_it(rig):
    advice = [played_along(rig.box, "duyek", "bendir", STUDY, db, left_out=[1]).advice for db in (None, -40, -10)]
    assert advice == [("missed", 1), ("missed", 1), ("drowned", None)]


@pytest.mark.parametrize("drum", DRUMS)
def test_a_voice_in_the_room_is_not_blamed_on_the_player(rig, drum):
    results = [played_along(rig.box, "duyek", drum, STUDY, None, voice_db=db) for db in (-40, -26, -20, -6)]
    assert (results[0].stands, results[-1].advice.key) == (True, "other_sounds")
    assert all(each.scored.score > 90 if each.stands else each.advice.key == "other_sounds" for each in results)


def test_the_command_leaves_out_talk_but_not_an_added_stroke(akort, tmp_path):
    right = in_room(drumming("bendir", LOWS, TWO_CYCLES.due_s), STUDY)
    added = in_room(drumming("bendir", [*LOWS, False], [*TWO_CYCLES.due_s, TWO_CYCLES.due_s[3] + 0.4]), STUDY)
    talked = right + 0.15 * np.abs(right).max() * voice(len(right), STUDY) + noise(20, 1e-3)[: len(right)]
    assert len(find_onsets([talked], RATE)) > len(LOWS)
    takes = (save(tmp_path / f"{name}.wav", sound) for name, sound in (("added", added), ("talked", talked)))
    assert [akort.json("usul", take, "--usul", "duyek")[0]["extra"] for take in takes] == [1, 0]


@pytest.mark.parametrize("room", [STUDY, HALL])
def test_a_speaker_that_sleeps_through_the_count_in_earns_nothing(rig, room):
    wakes_s = LEAD_S + TWO_CYCLES.due_s[0] - 0.1
    result = played_along(rig.box, "duyek", "bendir", room, -6, left_out=range(10), wakes_s=wakes_s)
    assert (result.scored.missed, result.advice.key, result.stands) == (0, "drowned", False)


def test_drumming_over_the_ticks_is_no_echo_and_lets_no_speaker_fill_a_gap(rig):
    worn, filled = (
        played_along(rig.box, "duyek", "deep_bendir", BOOTH, db, left_out=[2], taps_along=True) for db in (None, -19)
    )
    assert (worn.advice, filled.advice.key) == (("missed", 2), "drowned")


@pytest.mark.parametrize("drum", DRUMS)
def test_the_command_tells_dum_from_tek_in_the_take_and_in_a_reference(akort, tmp_path, drum):
    right, swapped, all_teks = (
        save(tmp_path / f"{seed}.wav", in_room(drumming(drum, lows, TWO_CYCLES.due_s, seed), STUDY))
        for seed, lows in enumerate((LOWS, ~LOWS, LOWS & False))
    )
    assert "Düm and tek: 10 of 10 right.\nWell played" in akort("usul", right, "--usul", "duyek")
    for wanted in (("--usul", "duyek"), ("--reference", right)):
        (scored,) = akort.json("usul", swapped, *wanted)
        assert (round(scored["score"]), scored["timing_only"], scored["wrong_sounds"]) == (50, False, 10)
    (scored,) = akort.json("usul", all_teks, "--usul", "duyek")
    assert (round(scored["score"]), scored["timing_only"], scored["wrong_sounds"]) == (100, True, None)
    assert "Only timing was judged" in scored["advice"]
