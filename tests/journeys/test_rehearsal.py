"""An ensemble's rehearsal on real sound, and what it must never be told."""

import json
import re

import numpy as np
import pygame
import pytest

from akort.app.rig import Rig
from akort.box.settings import AHENK
from akort.dsp.mixer import Mixer
from tests.ensembles import drifting, listened, recording, together
from tests.journeys.users import BACKWARD, FORWARD, by_knob, new_box, number, plucked
from tests.sounds import RATE, above, held, needs_data
from tests.stage import echoing, real_string
from tests.ui.test_layout import faults

KIZ_DUGAH_HZ = 247.48
DUGAH_HZ = 330.0  # of the pack that a new box has open


def ensemble(home, *taps):
    rig = new_box(home)
    rig.tap("menu", "mode.ensemble", *taps)
    return rig


def perform(rig, sound):
    rig.press(FORWARD)
    rig.play(np.r_[sound, np.zeros(RATE // 4)])
    rig.press(FORWARD)


def rest(seconds):
    return np.zeros(round(seconds * RATE))


def drift(rig):
    """And its uncertainty."""
    return number(rig, r"(\S+) ±\d+ cents"), number(rig, r"±(\d+) cents")


def players(rig):
    return len(rig.box.activity.players), rig.box.activity.turn


@needs_data
def test_an_oud_and_a_kanun_rehearse_by_knob_and_footswitch_alone(home):
    rig, oud = ensemble(home), ("oud", KIZ_DUGAH_HZ / 2)
    by_knob(rig, "pitch", "ahenk", "choice:6", "back", "drone", "usul", "choice:1")
    rig.press(FORWARD)
    _drum, drone = rig.output.mix.sounds
    assert drone.hz == pytest.approx(KIZ_DUGAH_HZ, abs=0.01)
    rig.press(pygame.K_ESCAPE)

    by_knob(rig, "passage")
    perform(rig, together([oud, ("kanun", above(KIZ_DUGAH_HZ, 30))], 12, seed=1))
    assert number(rig, r"The players disagree They are about (\d+) cents apart") == pytest.approx(30, abs=6)
    assert "±" not in rig.text

    by_knob(rig, "tune_in")
    for off_cents in (-24, -12, 6):  # with a long pause for the peg after each
        rig.play(np.r_[real_string("oud", above(KIZ_DUGAH_HZ / 2, off_cents)), rest(2.5)])
        assert number(rig, r"(\S+) cents [^·]+ · \w+ Player 1") == pytest.approx(off_cents, abs=3.5)
        assert players(rig) == (1, 0)
    rig.play(np.r_[real_string("oud", KIZ_DUGAH_HZ / 2), rest(2.5)])
    assert "In tune Player 1" in rig.text
    for off_cents, verdict in ((30, "Sharp"), (0, "In tune")):
        assert players(rig) == (2, 1)
        rig.play(np.r_[real_string("kanun", above(KIZ_DUGAH_HZ, off_cents)), rest(2.5)])
        assert f"{verdict} Player 2" in rig.text
    assert players(rig) == (3, 2)
    rig.press(pygame.K_ESCAPE)

    by_knob(rig, "passage")
    perform(rig, drifting(together([oud, ("kanun", KIZ_DUGAH_HZ)], 35, seed=2), -35))
    found, doubt = drift(rig)
    assert "Drifted flat" in rig.text
    assert abs(found + 35) <= doubt < 25
    assert re.search(r"in \d+ notes Kaba dügâh", rig.text)

    rig.press(pygame.K_ESCAPE)
    by_knob(rig, "pitch", "ahenk", "choice:7", "back", "passage")
    assert "Check the ahenk" in rig.text
    assert (drift(rig), "dügâh" in rig.text) == ((found, doubt), False)
    by_knob(rig, "ahenk", "choice:6")
    assert re.search(r"in \d+ notes Kaba dügâh", rig.text)


@needs_data
def test_seven_seconds_of_singing_are_too_little_to_tell_in_any_ahenk(home):
    rig = ensemble(home, "passage")
    perform(rig, recording("recordings/voice_ussak_1.wav")[: 7 * RATE])
    for ahenk in AHENK.choices:
        rig.box.settings[AHENK] = ahenk
        rig.step()
        assert "Too little to tell" in rig.text
        assert "Drifted" not in rig.text


@needs_data
@pytest.mark.parametrize("applied", [0, 40])
def test_a_real_performance_drifts_only_when_it_is_made_to(home, applied):
    found = listened(home, drifting(recording("records/clip_nihavent_5.mp3")[: 40 * RATE], applied)).findings().drift
    assert abs(found.cents - applied) <= found.doubt_cents
    assert found.is_clear == bool(applied)


@needs_data
@pytest.mark.parametrize(
    ("sound", "apart_cents"),
    [
        pytest.param(lambda: together([("oud", 185), ("kanun", above(185, -30))], 14, 3), 30, id="unison, apart"),
        pytest.param(lambda: together([("oud", 185), ("kanun", 185)], 14, 3), None, id="unison"),
        pytest.param(lambda: together([("oud", 185)], 14, 3), None, id="one oud"),
        pytest.param(lambda: echoing(recording("recordings/voice_ussak_2.wav"), -6, 0), None, id="one singer"),
    ],
)
def test_only_players_who_are_apart_are_said_to_disagree(home, sound, apart_cents):
    agreement = listened(home, sound()).agreement
    assert sum(agreement.counts) >= 12
    assert agreement.apart_cents == pytest.approx(apart_cents, abs=6)


def test_a_result_outlasts_a_restart_and_a_stray_press_of_the_footswitch(home):
    rig = ensemble(home, "passage")
    perform(rig, held(DUGAH_HZ, 1.5) + held(above(2 * DUGAH_HZ, -30), 1.5))
    perform(rig, rest(0.2))
    again = Rig(home)
    again.tap("menu", "mode.ensemble", "passage")
    assert all("They are about 30 cents apart" in each.text for each in (rig, again))


def test_a_perde_is_listed_once_it_has_three_notes_and_is_doubted_when_far_out(home):
    rig = ensemble(home, "passage")
    rig.press(FORWARD)
    rig.play(np.r_[plucked(DUGAH_HZ, 0.5), rest(0.3)])
    assert "1 note heard" in rig.text
    pitches_hz = [DUGAH_HZ] * 2 + [above(440, 70)] * 3 + [above(DUGAH_HZ / 2, 30)] * 2
    rig.play(np.concatenate([np.r_[plucked(hz, 0.4), rest(0.2)] for hz in pitches_hz]))
    rig.press(FORWARD)
    assert re.search(r"0¢ ±0 in 3 notes Dügâh \+70¢ Another perde or ahenk\? Nevâ$", rig.text)
    assert "Kaba" not in rig.text


@needs_data
@pytest.mark.parametrize("gap_s", [0.3, 1.5, 1.7, 1.9, 2.1])
def test_the_next_player_need_not_wait_to_play_another_note(home, gap_s):
    rig = ensemble(home, "tune_in")
    rig.play(np.r_[real_string("oud", DUGAH_HZ / 2), rest(gap_s), real_string("kanun", above(440, 20)), rest(1)])
    assert "In tune Player 1" in rig.text
    assert number(rig, r"(\S+) cents Nevâ · Sharp Player 2") == pytest.approx(20, abs=2)


def test_a_note_between_two_frames_is_pointed_neither_way(home):
    rig = ensemble(home, "tune_in")
    rig.play(plucked(above(440, 40), 0.6))
    assert "Nevâ · Sharp Player 1" in rig.text
    rig.play(plucked(above(440, 80), 0.6))
    assert "Nevâ · Far from the target Player 1" in rig.text


def test_after_the_last_player_the_footswitch_goes_round_to_one_who_is_still_out(home):
    rig = ensemble(home, "tune_in")
    for off_cents in (0, 20, 0):
        rig.play(plucked(above(DUGAH_HZ, off_cents), 0.6))
        rig.press(FORWARD)
    assert players(rig) == (4, 3)
    rig.press(FORWARD)
    assert players(rig) == (4, 1)


def test_a_player_who_is_in_tune_may_pluck_again_to_be_sure(home):
    rig = ensemble(home, "tune_in")
    rig.play(np.r_[plucked(DUGAH_HZ, 0.6), rest(1.2), plucked(above(DUGAH_HZ, 5), 0.6), rest(2.5)])
    assert "Sharp Player 1" in rig.text
    assert players(rig) == (1, 0)


def test_a_note_that_is_still_held_when_the_turn_is_passed_is_not_the_next_players(home):
    rig, note = ensemble(home, "tune_in"), held(above(DUGAH_HZ, 9), 3)
    rig.mic.hear(iter([np.r_[note, rest(0.5), held(above(DUGAH_HZ, -6), 1.2)]]))
    rig.wait(1.4)
    rig.press(FORWARD)
    rig.wait(1.8)
    assert "Sharp Player 1 Hold any note of the pack Player 2" in rig.text
    rig.wait(1.4)
    assert number(rig, r"(\S+) cents Dügâh · Flat Player 2") == pytest.approx(-6, abs=0.5)


def test_the_turn_skips_those_who_are_in_tune_and_outlasts_a_restart(home):
    rig = ensemble(home, "tune_in")
    for off_cents in (9, 0, -9):
        rig.play(plucked(above(DUGAH_HZ, off_cents), 0.6))
        by_knob(rig, "turn:more")
    for _ in range(3):
        rig.press(BACKWARD)
    rig.play(np.r_[plucked(DUGAH_HZ, 0.6), rest(2.5)])
    again = Rig(home)
    again.tap("menu", "mode.ensemble", "tune_in")
    assert players(rig) == players(again) == (4, 2)


@pytest.mark.parametrize("language", ["en", "tr"])
def test_a_large_ensemble_and_a_wide_melody_fit_the_smallest_screen(home, language):
    pitches_hz = [above(frame.hz, -12.3) for frame in Rig(home, language=language).box.open_pack.filled.frames[8:32]]
    stored = {
        "tune-in": {"players": [{"name": "", "hz": hz} for hz in pitches_hz]},
        "passage": {"times_s": list(range(240)), "hz": pitches_hz * 10},
    }
    (home / "progress").mkdir(parents=True, exist_ok=True)
    for name, content in stored.items():
        (home / f"progress/{name}.json").write_text(json.dumps({"format": f"akort-{name}", "version": 1, **content}))
    rig = Rig(home, (480, 320), language=language)
    rig.tap("menu", "mode.ensemble")
    for screen in ("tune_in", "passage"):
        rig.tap(screen)
        for _ in range(5):
            assert not list(faults(rig.canvas))
            rig.tap("page:down")
        rig.tap("back")


def test_the_drum_plays_on_after_hours(home):
    rig = ensemble(home, "drone", "karar", "usul", "choice:1", "sound")
    (drum,) = rig.output.mix.sounds

    def cycle(number):
        mixer = Mixer(RATE)
        mixer.set(rig.output.mix)
        return mixer.render(round(drum.cycle_s * RATE), drum.start_s + drum.cycle[0].time_s + number * drum.cycle_s)

    early, late = cycle(1), cycle(round(5 * 3600 / drum.cycle_s))
    assert np.abs(early).max() > 0.1
    assert np.corrcoef(early, late)[0, 1] > 0.98
