"""Tuning while the loop plays, in headphones and through a simulated speaker, in the whole app."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile

from akort.box import settings as keys
from akort.dsp.resample import resample
from akort.packs import Clip, Frame, Pack
from akort.packs.sounds import SOUND_KINDS
from tests.rooms import Room
from tests.sounds import DATA, RATE, above, held, needs_data, readings, real_note, string, times
from tests.stage import laid, real_string

BANNER = "The mic hears the loop"
BESIDE = Room(delay_s=0.02)
ACROSS_A_ROOM = Room(delay_s=0.2, echo_s=0.4, echo_db=-3, clock_ppm=120, noise_rms=5e-4, seed=1)
SMALL_AND_FAR = Room(delay_s=0.5, echo_s=0.6, echo_db=3, lowest_hz=450, clock_ppm=-150, noise_rms=3e-4, seed=2)
DULL = replace(ACROSS_A_ROOM, highest_hz=7000)

every_kind = pytest.mark.parametrize("kind", SOUND_KINDS)
every_room = pytest.mark.parametrize("room", [BESIDE, ACROSS_A_ROOM, SMALL_AND_FAR], ids=["beside", "across", "small"])


class Session:
    """Keeps each hop's reading beside whether the engine had one to give."""

    def __init__(self, rig, kind, room=BESIDE, player=(), volume=lambda t_s: 0.0, moved=None):
        self.rig, self._read, self._readings = rig, [], []
        rig.frame_s, rig.box.settings[keys.SOUND_KIND] = 0.1, kind
        rig.mic.hear(room.sound(rig.output, player, volume, moved))
        hides = rig.box.listener.leak.hides
        rig.box.listener.leak.hides = lambda each, *more: self._read.append(each.hz is not None) or hides(each, *more)
        self._start_s, self.warned = rig.box.listener.heard_s, False

    def run(self, seconds, *, loop=True):
        self.rig.box.headphones.on = loop
        for _ in range(round(seconds / self.rig.frame_s)):
            self._readings += self.rig.step()
            self.warned |= self.rig.box.listener.leak.leaking
        return self

    def cents(self, from_s=0.0, to_s=np.inf):
        """What was shown at each hop at which the engine had a pitch; NaN where it was held back."""
        pairs = zip(self._readings, self._read, strict=True)
        return np.array(
            [each.cents for each, read in pairs if read and from_s <= each.t_s - self._start_s < to_s], float
        )

    def assert_never_in_tune(self, from_s=0.0, to_s=np.inf):
        shown = self.cents(from_s, to_s)
        assert len(shown) >= 20, "the engine must be reading the loop"
        assert not (np.abs(shown) < 2.5).any()


def tune_to(rig, hz, clip=None):
    clip = Clip.encode(string(hz, 0.6, seed=5) if clip is None else clip, RATE)
    rig.box.open_pack.use("x", Pack(name="x", frames=(Frame(name="x", hz=hz, clip=clip),)))
    rig.box.tuner.lock(0)


def recorded(name, seconds=1.5):
    """A real note and its pitch."""
    sound = resample(*real_note(DATA / "notes" / f"{name}.wav", seconds), RATE)
    return sound, float(np.nanmedian(readings(sound)[1][8:]))


def drawn_out(name, seconds, bend=0.0):
    """The middle of a real note, played to and fro; and its pitch."""
    sound, hz = recorded(name)
    body = np.tile(np.r_[sound[RATE // 2 :], sound[: RATE // 2 : -1]], 5)
    return np.interp(np.cumsum(above(1, bend + 0 * times(seconds))), np.arange(len(body)), body), hz


def after(seconds, sound):
    return np.r_[np.zeros(round(seconds * RATE)), sound]


def share_shown(cents):
    assert len(cents) >= 15
    return np.isfinite(cents).mean()


# With headphones


@needs_data
@every_kind
@pytest.mark.parametrize(("name", "least_share"), [("violin_0247", 0.98), ("flute_0440", 0.9)])
def test_a_sounding_note_is_brought_up_to_a_loop_that_starts_over_it(rig, kind, name, least_share):
    player, hz = drawn_out(name, 5, np.interp(times(5), [1.5, 3], [-15, 0]))
    tune_to(rig, hz)
    session = Session(rig, kind, player=player).run(1, loop=False).run(3.9)
    assert np.median(session.cents(1, 1.5)) < -8
    assert np.nanmedian(session.cents(3.2)) == pytest.approx(0, abs=3)
    assert share_shown(session.cents(1)) > least_share
    assert not session.warned


@every_kind
@pytest.mark.parametrize("levels", [[1], None], ids=["sine", "rich"])
def test_a_steady_tone_at_exactly_the_loops_pitch_is_not_lost_when_the_loop_starts(rig, kind, levels):
    session = Session(rig, kind, player=held(rig.box.tuner.frame.hz, 4, levels=levels)).run(1, loop=False).run(2.9)
    assert session.cents(1) == pytest.approx(np.zeros(145), abs=0.05)
    assert "In tune" in rig.text
    assert not session.warned


@every_kind
@pytest.mark.parametrize("start_s", [0.2, 1.5])
@pytest.mark.parametrize("make", [held, string])
def test_a_generated_note_that_begins_under_the_loop_is_soon_read(rig, kind, start_s, make):
    session = Session(rig, kind, player=after(start_s, make(rig.box.tuner.frame.hz, 2))).run(start_s + 1.5)
    assert session.cents(start_s + 0.25) == pytest.approx(np.zeros(62), abs=0.2)
    assert not session.warned


@needs_data
@every_kind
@pytest.mark.parametrize("name", ["kanun_0349", "kanun_0494", "oud_0146", "violin_0247", "flute_0440"])
def test_a_real_note_is_read_under_a_loop_made_from_that_very_note(rig, kind, name):
    player, hz = recorded(name)
    tune_to(rig, hz, player[: RATE // 2])
    session = Session(rig, kind, player=after(1, player)).run(2.5)
    assert share_shown(session.cents()) > 0.8
    assert not session.warned


@needs_data
@every_kind
def test_the_loop_follows_a_real_phrase_and_little_is_held_back(rig, kind):
    cello, rate = soundfile.read(DATA / "recordings/cello.wav")
    frames = (
        Frame(name=f"{i}", hz=(hz := 110 * 2 ** (i / 12)), clip=Clip.encode(string(hz, 0.4), RATE)) for i in range(30)
    )
    rig.box.open_pack.use("x", Pack(name="x", frames=tuple(frames)))
    session = Session(rig, kind, player=after(1, resample(cello, rate, RATE))).run(8)
    assert share_shown(session.cents()) > 0.9
    assert not session.warned


@needs_data
@pytest.mark.parametrize("kind", ["pure", "original"])
def test_a_singer_who_slides_onto_the_loop_is_read_and_is_no_leak(rig, kind):
    song, rate = soundfile.read(DATA / "recordings/voice_nihavent.wav")
    song = resample(song[: 10 * rate], rate, RATE)
    counts, edges_hz = np.histogram(readings(song)[1], np.geomspace(80, 1280, 481))
    tune_to(rig, float(edges_hz[counts.argmax()]))
    session = Session(rig, kind, player=after(0.75, song)).run(10)
    assert share_shown(session.cents()) > 0.9
    assert np.sum(np.abs(session.cents()) < 13) >= 15
    assert not session.warned


# With a speaker


@every_kind
@every_room
def test_the_loop_is_never_in_tune_and_is_told_and_a_louder_string_is_read(rig, kind, room):
    hz = rig.box.tuner.frame.hz
    player = np.r_[after(3, string(above(hz, -9), 1.5, ring_s=0.3)), string(hz, 0.6)]
    session = Session(rig, kind, room, player, lambda t_s: 0.05).run(2.9)
    assert BANNER in rig.text
    session.run(2.2)
    assert np.sum(np.abs(session.cents(3, 4.5) + 9) < 2) >= 10
    assert np.sum(np.abs(session.cents(4.5)) < 2.5) >= 15
    session.assert_never_in_tune(0, 4.5)


@every_kind
@every_room
@pytest.mark.parametrize("turn_s", [0.001, 0.5], ids=["switch", "knob"])
def test_a_speaker_that_is_turned_up_later_is_caught_and_told(rig, kind, room, turn_s):
    session = Session(rig, kind, room, volume=lambda t_s: 0.2 * np.clip((t_s - 1.7) / turn_s, 0, 1) ** 2).run(1.6)
    assert not session.warned
    session.run(2.4)
    assert BANNER in rig.text
    session.assert_never_in_tune()


@every_kind
def test_a_speaker_that_is_carried_about_and_turned_further_up_is_still_the_speaker(rig, kind):
    def moved(t_s):
        return np.sin(np.pi / 2 * np.clip(t_s - 2, 0, 2) / 2) ** 2

    session = Session(rig, kind, ACROSS_A_ROOM, volume=lambda t_s: np.where(t_s < 4.5, 0.05, 0.5), moved=moved).run(6)
    assert BANNER in rig.text
    session.assert_never_in_tune()


@every_kind
@every_room
def test_a_loop_that_follows_the_player_from_pitch_to_pitch_is_never_in_tune(rig, kind, room):
    frames = [rig.box.tuner.pack.frames[index] for index in (1, 6, 3)]
    player = after(2, np.concatenate([string(above(frame.hz, -9), 1.5, ring_s=0.25) for frame in frames]))
    session = Session(rig, kind, room, player, lambda t_s: 0.05).run(2)
    for frame in frames:
        session.run(0.3)
        assert (rig.box.tuner.frame, rig.box.tuner.cents) == (frame, pytest.approx(-9, abs=2))
        session.run(1.2)
    assert BANNER in rig.text
    session.assert_never_in_tune()


@needs_data
@every_kind
@pytest.mark.parametrize("volume", [0.05, 0.5, 2.0])
def test_a_speaker_that_starts_over_a_flat_violin_does_not_put_it_in_tune(rig, kind, volume):
    player, hz = drawn_out("violin_0247", 3, -12)
    tune_to(rig, hz)
    session = Session(rig, kind, ACROSS_A_ROOM, 0.5 * player, lambda t_s: volume).run(1, loop=False).run(4)
    assert np.median(session.cents(0, 1)) == pytest.approx(-12, abs=3)
    assert volume > 0.05 or share_shown(session.cents(1, 3)) > 0.7
    assert BANNER in rig.text
    session.assert_never_in_tune()


@needs_data
@every_kind
@pytest.mark.parametrize("name", ["rain", "speech"])
def test_a_leak_is_found_through_real_noise(rig, kind, name):
    noise, rate = soundfile.read(DATA / f"noise/{name}.wav")
    noise = np.resize(resample(noise, rate, RATE), 5 * RATE)
    tune_to(rig, 440.0)
    session = Session(rig, kind, ACROSS_A_ROOM, 0.0025 * noise / noise.std(), lambda t_s: 0.2).run(5)
    assert BANNER in rig.text
    session.assert_never_in_tune()


@needs_data
@pytest.mark.parametrize("name", ["kanun_0494", "flute_0440"])
def test_a_real_recording_is_known_by_its_repeats_when_the_speaker_loses_the_pilots(rig, name):
    clip, hz = recorded(name, 0.6)
    tune_to(rig, hz, clip)
    session = Session(rig, "original", DULL, volume=lambda t_s: 0.2).run(4)
    assert BANNER in rig.text
    session.assert_never_in_tune()


@every_kind
def test_the_warning_goes_when_headphones_are_plugged_in(rig, kind):
    player = after(6, held(rig.box.tuner.frame.hz, 1, peak=0.02))
    session = Session(rig, kind, ACROSS_A_ROOM, player, lambda t_s: 0.2 * (t_s < 2)).run(2)
    assert BANNER in rig.text
    session.run(5)
    assert BANNER not in rig.text
    assert np.sum(np.abs(session.cents(6)) < 1) >= 30
    session.assert_never_in_tune(0, 6)


@every_kind
def test_the_last_of_a_loop_that_is_switched_off_is_not_the_player(rig, kind):
    session = Session(rig, kind, SMALL_AND_FAR, volume=lambda t_s: 0.2).run(2.3)
    assert BANNER in rig.text
    session.run(2, loop=False)
    assert BANNER not in rig.text
    session.assert_never_in_tune()


def test_what_was_read_before_a_leak_was_found_is_taken_off_the_screen(rig):
    hz = rig.box.tuner.frame.hz
    session = Session(rig, "timbre", ACROSS_A_ROOM, string(above(hz, -15), 1), lambda t_s: 0.2).run(0.8, loop=False)
    assert "Flat" in rig.text
    session.run(4)
    assert BANNER in rig.text
    assert "Play a note" in rig.text


@needs_data
def test_a_recording_that_starts_over_one_real_pluck_does_not_hide_the_next(rig):
    hz = rig.box.tuner.frame.hz
    player = laid([real_string("kanun", above(hz, off)) for off in (-20, -6, -6)], [0, 1.4, 2.8])
    session = Session(rig, "original", player=player).run(0.2, loop=False).run(4)
    for start_s in (1.4, 2.8):
        assert np.sum(np.abs(session.cents(start_s, start_s + 1) + 6) < 4) >= 5
