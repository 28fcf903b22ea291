import json
import subprocess
import time

import numpy as np
import pygame
import pytest
from scipy.signal import butter, sosfilt

from akort.app.loop import App
from akort.app.rig import Rig
from akort.box.box import Box
from akort.drivers.audio.supervised import real_audio
from akort.drivers.system import FakeSystem
from akort.dsp.mixer import Mix, Mixer
from akort.dsp.rhythm.drums import Drumming, Hit
from akort.modes.usul.lesson import LEAD_S, Lesson
from akort.music.usuls import find_usul
from tests.drummers import drumming, lows_of
from tests.journeys.users import FORWARD, new_box, number, wait_for
from tests.journeys.virtual import needs_virtual_audio, until
from tests.sounds import DATA, RATE, needs_data, noise, save

DUYEK = Lesson.of_usul(find_usul("duyek"))
DELAY_S = 0.14


def drummed(cycles, tempo, shift_s=0.0, swapped=False):
    """A player's bendir, timed as the box's own would be, count-in included."""
    hits = DUYEK.hits(DUYEK.timeline(cycles, tempo), "bendir")[4:]
    other = {"low": "high", "high": "low"}
    moved = tuple(Hit(hit.time_s + shift_s, other[hit.voice] if swapped else hit.voice, 0.7) for hit in hits)
    return Drumming(0, "bendir", moved).player(RATE).render(round((moved[-1].time_s + 1) * RATE))


def room(rig, leak, player=(), speaker_hz=300):
    """From now on the mic hears the player, and the output through a small speaker, late and with an echo."""

    def blocks(start_s):
        mixer, delayed, played = Mixer(RATE), np.zeros(round(DELAY_S * RATE) - 64), np.array(player)
        speaker, state, last = butter(2, speaker_hz, "highpass", fs=RATE, output="sos"), np.zeros((1, 2)), np.zeros(960)
        for block in range(1 << 30):
            mixer.set(rig.output.mix)
            sound, state = sosfilt(speaker, mixer.render(960, start_s + block / 50), zi=state)
            delayed, last = np.r_[delayed, sound + 0.3 * last], sound
            heard, delayed = leak * delayed[:960] + noise(0.02, 3e-4, block), delayed[960:]
            now = played[block * 960 :][:960]
            heard[: len(now)] += now
            yield heard

    rig.mic.hear(blocks(rig.now_s))


def duyek(home):
    rig = new_box(home)
    rig.tap("menu", "mode.usul", "usul:duyek")
    return rig


def play(rig, way, leak=0.0, cycles=2, late_s=0.0, silent=False):
    rig.tap(f"way:{way}")
    room(rig, leak, () if silent else drummed(cycles, DUYEK.tempo, LEAD_S + DELAY_S + late_s))
    return {text.rpartition("Stop ")[2].partition(",")[0] for text in wait_for(rig, "Again")}


def score(rig):
    return number(rig, r"Again (\d+)")


def test_listen_then_repeat_at_ones_own_tempo_and_hear_it_back(home):
    rig = duyek(home)
    for take in range(2):
        rig.tap("again" if take else "way:repeat")
        room(rig, 0.3)
        wait_for(rig, "Your turn")
        rig.play(np.r_[drummed(2, 100), np.zeros(3 * RATE)])
        assert score(rig) == 100
    rig.tap("replay")
    assert np.abs(rig.output.mix.sounds[0].samples).max() > 0.3
    rig.tap("back", "options", "history")
    assert "Takes: 2 · best 100" in rig.text


def test_the_measured_delay_is_allowed_for_and_lateness_is_shown_at_each_stroke(home):
    rig = duyek(home)
    rig.tap("options", "delay", "start")
    rig.wait(5)
    assert "did not hear" in rig.text
    rig.tap("start")
    room(rig, 0.05)
    rig.wait(3)
    assert number(rig, r"(\d+) ms") == pytest.approx(1000 * DELAY_S, abs=2)
    rig.tap("back", "back")
    assert "On time" in play(rig, "along")
    assert score(rig) >= 99
    rig.tap("back")
    assert "Late" in play(rig, "along", late_s=0.08)
    assert "behind the beat" in rig.text


@pytest.mark.parametrize("leak", [0.02, 0.3, 2.0])
@pytest.mark.parametrize("way", ["along", "alone"])
def test_the_boxs_own_playback_earns_no_points(home, leak, way):
    rig = duyek(home)
    play(rig, "along")
    earned = (home / "history/duyek.json").read_text()
    rig.tap("back")
    play(rig, way, leak, silent=True)
    assert "The mic heard the box" in rig.text
    assert (home / "history/duyek.json").read_text() == earned


def test_a_player_over_a_speaker_is_still_scored_and_can_keep_going_alone(home):
    rig = duyek(home)
    assert "Keep going!" in play(rig, "alone", leak=0.15, cycles=4, late_s=0.015)
    assert 90 < score(rig) < 100


def test_taught_strokes_are_judged(home):
    rig = duyek(home)
    rig.tap("options", "teach_strokes")
    hits = tuple(Hit(0.6 + index * 0.6, "low" if index < 4 else "high") for index in range(8))
    rig.play(Drumming(0, "bendir", hits).player(RATE).render(6 * RATE))
    assert "Learnt" in rig.text
    rig.tap("back", "back", "way:repeat")
    wait_for(rig, "Your turn")
    rig.play(np.r_[drummed(2, 138, swapped=True), np.zeros(3 * RATE)])
    assert "Düm and tek changed places" in rig.text
    assert score(rig) == 50


def test_a_silent_take_gets_a_plain_message(home):
    rig = duyek(home)
    play(rig, "along")
    assert score(rig) > 50
    rig.tap("back")
    play(rig, "repeat", silent=True)
    assert "No strokes were heard" in rig.text


def test_a_tapped_tempo_is_kept_and_the_drone_plays_the_usul_at_it(home):
    rig = duyek(home)
    for _ in range(4):
        rig.tap("tap")
        rig.wait(0.4)
    rig.tap("back", "back", "menu", "mode.ensemble", "drone", "usul", "choice:9")
    rig.press(FORWARD)
    drumming, tone = rig.output.mix.sounds
    assert (drumming.cycle_s, tone.hz) == pytest.approx((8 * 0.6, 329.99), abs=0.01)


def test_speeding_up_belongs_to_practice_and_not_to_the_ensembles_drum(home):
    rig = duyek(home)
    rig.tap("options", "usul_ramp", "choice:3", "back", "way:listen")
    cycles_s = np.diff([hit.time_s for hit in rig.output.mix.sounds[0].hits[4::5]])
    assert cycles_s[-1] == pytest.approx(cycles_s[0] / 2)
    rig.tap("back", "back", "menu", "mode.ensemble", "drone", "usul", "choice:9", "sound")
    assert rig.output.mix.sounds[0].cycle_s == pytest.approx(8 * 60 / DUYEK.tempo)


def test_a_masters_recording_becomes_a_lesson(home, host, akort, tmp_path):
    master = save(tmp_path / "usta.flac", drummed(2, 120))
    (pack,) = host.json("rhythm", master, "-o", home / "packs/usta.akort")
    assert (len(pack["rhythm"]["strokes_s"]), pack["rhythm"]["tempo"]) == (10, pytest.approx(120, abs=1))
    assert akort.json("usul", save(tmp_path / "t.wav", drummed(2, 90)), "--reference", pack["file"])[0]["score"] > 99
    rig = new_box(home)
    rig.tap("menu", "mode.usul", "usul:usta.akort", "way:listen")
    assert "düm tek tek düm tek düm" in rig.text
    assert rig.output.mix.sounds[0].rate_hz == pytest.approx(24_000, rel=0.01)


@needs_data
def test_a_real_kudum_phrase_is_found_whole(host, tmp_path):
    assert (
        len(host.json("rhythm", DATA / "rhythm/kudum.mp3", "-o", tmp_path / "a.akort")[0]["rhythm"]["strokes_s"]) == 7
    )


def test_the_command_finds_the_count_of_cycles_and_is_plain_about_silence(akort, tmp_path):
    (scored,) = akort.json("usul", save(tmp_path / "a.wav", drummed(3, 150)), "--usul", "DÜYEK")
    assert (round(scored["score"]), scored["paper_score"], scored["missed"], len(scored["onsets_s"])) == (
        100,
        100,
        0,
        15,
    )
    assert "No strokes" in akort("usul", save(tmp_path / "b.wav", np.zeros(RATE)), "--usul", "aksak")


@pytest.mark.parametrize("late_s", [-0.035, -0.02, 0.0])
def test_a_small_unmeasured_delay_costs_no_marks_either(home, late_s):
    rig = duyek(home)
    play(rig, "along", late_s=late_s)
    assert score(rig) == 100


def stalled_take(home, after_stroke_s):
    """Along with the box on a real bendir, while the mic loses a tenth of a second at this time after a stroke."""
    rig, timeline = duyek(home), DUYEK.timeline(2, DUYEK.tempo)
    times_s = timeline.due_s + LEAD_S + DELAY_S
    rig.tap("way:along")
    room(rig, 0.05, drumming("bendir", lows_of(DUYEK, timeline), times_s))
    rig.wait(times_s[2] + after_stroke_s)
    rig.mic.stall(0.1)
    wait_for(rig, "Again")
    return rig


@needs_data
@pytest.mark.parametrize("after_stroke_s", [0.1, 0.2])
def test_strokes_after_a_gap_in_the_mics_sound_are_still_on_time(home, after_stroke_s):
    assert score(stalled_take(home, after_stroke_s)) >= 98


@needs_data
def test_a_stroke_that_fell_into_a_gap_is_not_blamed_on_the_player(home):
    assert "The mic dropped out" in stalled_take(home, -0.05).text
    assert not (home / "history").exists()


def test_the_drum_is_back_on_its_beat_after_a_gap_in_the_output():
    drum, mixer = Drumming(0, "bendir", (Hit(1.0, "high"),)), Mixer(RATE)
    mixer.set(Mix((drum,), 1))
    mixer.render(RATE // 2, 0.0)
    mixer.catch_up(0.6)
    assert np.argmax(np.abs(mixer.render(RATE, 0.6)) > 0.01) / RATE == pytest.approx(0.4, abs=0.004)


class RealTimeRig(Rig):
    """The rig's touches and reading, on the real clock and real audio."""

    def __init__(self, home, clock):
        self.box = Box(home, *real_audio(), FakeSystem(), clock)
        self.app, self.surface = App(self.box, as_left=False), pygame.Surface((800, 480))
        self.now_s = self.frame_s = 0
        self.step()

    def until(self, text):
        until(lambda: self.step() is not None and text in self.text, 40)


@needs_virtual_audio[0]
@needs_virtual_audio[1]
def test_a_take_through_virtual_audio_is_scored(audio, home, tmp_path):
    rig = RealTimeRig(home, time.monotonic)
    try:
        until(lambda: rig.box.mic.status.state == rig.box.output.status.state == "working")
        rig.tap("menu", "mode.usul", "usul:duyek", "way:repeat")
        rig.until("Your turn")
        with subprocess.Popen(["paplay", "-d", "mic_feed", save(tmp_path / "a.wav", drummed(2, 150)[RATE:])]):
            rig.until("Again")
        assert (score(rig) or 0) >= 85, rig.text  # a busy machine may drop a block
        assert json.loads((home / "history/duyek.json").read_text())["attempts"][0]["way"] == "repeat"

        audio.run(
            "pactl", "load-module", "module-loopback", "source=headphones.monitor", "sink=mic_feed", "latency_msec=60"
        )
        rig.tap("back", "way:along")
        rig.until("Again")
        assert "The mic heard the box" in rig.text
    finally:
        rig.box.close()
