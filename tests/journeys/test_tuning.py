"""The whole app, worked by touch and keys, on fake hardware."""

import numpy as np
import pygame
import pytest

from akort.app.rig import Rig
from akort.drivers.audio.status import DeviceStatus
from akort.dsp.loops import Repeat, Tone
from akort.packs import Frame, Pack, write_pack
from tests.sounds import DATA, above, in_a_room, needs_data, noise, save, string


def test_from_a_recording_to_a_string_in_tune(rig, host, home, tmp_path):
    recording = save(tmp_path / "usta.wav", in_a_room(string(220), string(239.6), string(260.7), string(220)))
    host("pack", recording, "--makam", "uşşak", "-o", home / "packs" / "usta.akort")
    rig.tap("packs", "pack:usta.akort", "pack_pitch.own")
    rig.play(string(above(239.6, -9), 0.5))
    assert "Segâh 239.60 Hz · ±7 cents · 1 note −9.0 cents Flat" in rig.text
    rig.play(string(239.6, 0.5))
    assert "0.0 cents In tune" in rig.text


def test_sound_is_off_until_asked_for_and_follows_the_target(rig):
    frames = rig.box.tuner.pack.frames
    rig.play(string(frames[3].hz, 0.3))
    assert rig.output.mix.sounds == ()
    rig.tap("sound")
    assert (rig.output.mix.sounds, rig.output.mix.mic_gain) == (
        (Tone(frames[3].hz, frames[3].partials, marked=True),),
        0,
    )
    rig.tap("frame:5", "mix", "kind:pure", "mic:more", "loop:less")
    assert rig.output.mix.sounds == (Tone(frames[5].hz, marked=True),)
    assert rig.output.mix.mic_gain > 0
    rig.tap("kind:original")
    assert isinstance(rig.output.mix.sounds[0], Repeat)
    rig.tap("sound")
    assert (rig.output.mix.sounds, rig.output.mix.mic_gain) == ((), 0)


def test_it_opens_as_it_was_left_but_silent(rig, home):
    rig.tap("frame:4", "view", "view.curves", "sound", "mix", "mic")
    rig.wait(1)
    again = Rig(home)
    assert (again.box.tuner.index, again.box.tuner.locked) == (4, True)
    assert "Your sound" in again.text
    assert (again.box.headphones.on, again.box.headphones.mic_level) == (False, 0)


def test_the_keyboard_alone_reaches_the_menus(rig):
    for key in (pygame.K_TAB, pygame.K_TAB, pygame.K_RETURN):
        rig.press(key)
    assert rig.text.startswith("Packs")
    for key in (pygame.K_ESCAPE, pygame.K_PAGEDOWN, pygame.K_SPACE):
        rig.press(key)
    assert [sound.hz for sound in rig.output.mix.sounds] == [rig.box.tuner.pack.frames[2].hz]


def test_a_swipe_changes_the_display_and_taps_nothing(rig):
    rig.touch((700, 200), (400, 210))
    assert "Your sound" in rig.text
    rig.touch((700, 440), (400, 440))
    assert "Your sound" in rig.text
    assert not rig.box.tuner.locked


@pytest.mark.parametrize("off_cents", [-10, 0, 5])
def test_the_strobe_turns_once_a_second_for_twenty_cents(rig, off_cents):
    view = rig.app.shell.navigator.top.view
    rig.mic.hear(iter([string(above(rig.box.tuner.frame.hz, off_cents), 2)]))
    rig.wait(0.5)
    before = view.strobe.turns
    rig.wait(0.5)
    assert rig.box.tuner.cents == pytest.approx(off_cents, abs=0.05)
    assert (view.strobe.turns - before + 0.5) % 1 - 0.5 == pytest.approx(off_cents / 40, abs=0.002)


def test_the_curves_move_though_no_pitch_is_found(rig):
    rig.tap("view", "view.curves")
    pictures = []
    for seed in (1, 2):
        assert all(reading.hz is None for reading in rig.play(noise(0.5, 0.05, seed)))
        pictures.append(pygame.surfarray.array3d(rig.surface))
    assert np.any(pictures[0] != pictures[1], axis=2).sum() > 500


def test_missing_devices_are_told_and_the_simulated_string_offered(rig):
    rig.output.status = DeviceStatus("missing")
    rig.step()
    assert "No sound output" in rig.text
    rig.mic.status = DeviceStatus("missing")
    rig.step()
    assert "No microphone" in rig.text
    rig.tap("simulate")
    shown = [reading.cents for reading in rig.wait(4.6) if reading.hz]
    assert (shown[10], shown[-1]) == pytest.approx((-18, 0), abs=0.1)


def test_a_mic_is_chosen_by_name_and_clipping_is_told(rig):
    rig.tap("settings", "devices", "input", "choice:1")
    assert rig.mic.chosen == "Fake mic"
    rig.play(np.clip(string(220, 0.3, peak=3), -1, 1))
    assert "Too loud" in rig.text


def test_a_pack_that_has_gone_bad_is_told_and_the_box_still_tunes(rig, home):
    write_pack(Pack(name="Mine", frames=(Frame(name="a", hz=99),)), home / "packs/mine.akort")
    rig.tap("packs", "pack:mine.akort")
    rig.wait(1)
    (home / "packs/mine.akort").write_bytes(b"PK")
    again = Rig(home)
    assert "mine.akort is missing or damaged" in again.text
    again.tap("ok")
    assert again.play(string(440, 0.3))[-1].name == "Nevâ"


def test_a_dropped_pack_with_awkward_text_is_added_and_drawn(rig, home, tmp_path):
    frames = tuple(Frame(name=name, hz=200 + i) for i, name in enumerate(["", "\0\n{x}", "\u200b", "W" * 500] * 30))
    write_pack(Pack(name="{0} %s " * 60, frames=frames), tmp_path / "odd.akort")
    rig.step(pygame.event.Event(pygame.DROPFILE, file=str(tmp_path / "odd.akort")))
    rig.tap("strip:right", "frame:7")
    assert "{0} %s" in rig.text
    assert (home / "packs/odd.akort").exists()


@needs_data
@pytest.mark.parametrize("path", sorted(DATA.glob("recordings/*")), ids=lambda path: path.stem)
def test_a_real_recording_makes_a_pack_that_can_be_tuned_to(rig, host, home, path):
    host("pack", path, "-o", home / "packs/real.akort")
    rig.tap("packs", "pack:real.akort")
    frames = rig.box.tuner.pack.frames
    assert len(frames) >= 4
    for frame in frames:
        reading = rig.play(string(above(frame.hz, 3), 0.5))[-1]
        assert (reading.name, reading.cents) == (frame.name, pytest.approx(3, abs=0.1))
