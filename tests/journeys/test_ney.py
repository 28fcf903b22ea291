"""The ney is at another pitch tonight."""

import numpy as np
import pytest
import soundfile
from scipy import signal

from akort.app.rig import Rig
from akort.box import settings as keys
from akort.packs import Frame, Pack
from tests.journeys.users import FORWARD, by_knob, new_box, number
from tests.neys import ney
from tests.sounds import DATA, RATE, above, cents, held, needs_data
from tests.stage import laid, real_string

COMMA = 1200 / 53


def perde_hz(commas_from_neva, a_hz):
    return float(above(a_hz, commas_from_neva * COMMA))


def target_hz(rig, name):
    return next(frame.hz for frame in rig.box.open_pack.filled.frames if frame.name == name)


def offered(rig):
    return "take" in [target.name for target in rig.canvas.targets]


@needs_data
@pytest.mark.parametrize(
    ("plays", "note", "perde", "commas", "a_hz"),
    [
        ("kanun", "swelling", "Nevâ", 0, 444),
        ("other", "steady", "Rast", -31, 434.5),
        ("ensemble", "breathy", "Dügâh", -22, 447),
        ("other", "high", "Nevâ", 53, 437),
    ],
)
def test_two_taps_move_everything_to_a_real_ney(home, plays, note, perde, commas, a_hz):
    rig = new_box(home, plays=plays)
    screen = rig.app.shell.navigator.top
    rig.tap("pitch")
    assert "Hold one note" in rig.text
    assert not offered(rig)
    rig.play(ney(note, perde_hz(commas, a_hz)))
    doubt, shown_hz = number(rig, rf"{perde} \S+ Hz ±(\S+) cents"), number(rig, r"Bolâhenk A (\d+\.\d) ")
    assert abs(cents(shown_hz, a_hz)) < min(doubt, 3)
    rig.tap("take")
    assert rig.app.shell.navigator.top is screen
    rig.wait(0.6)
    for each in (rig, Rig(home)):
        assert cents(target_hz(each, "Nevâ"), a_hz) == pytest.approx(0, abs=3)
    assert f"A {shown_hz:g}" in rig.text
    if plays == "kanun":
        assert cents(rig.box.activity.instrument.target_hz(14), a_hz) == pytest.approx(0, abs=3)


def test_a_steady_note_is_taken_to_a_tenth_of_a_hertz(rig):
    rig.tap("packs", "shelf:equal", "pack:builtin:equal:12", "pitch")
    rig.play(held(443.7, 1.5))
    rig.tap("take")
    assert (rig.box.settings[keys.REFERENCE_HZ], rig.box.settings[keys.AHENK]) == (443.7, "")
    assert rig.text.startswith("Menu 12-TET A 443.7 ")


@needs_data
def test_a_kiz_ney_is_corrected_and_taken_by_knob_and_pedal_and_the_usual_pitch_comes_back(home):
    rig, dugah_hz = new_box(home), perde_hz(-22 - 22, 443)
    by_knob(rig, "pitch")
    rig.play(ney("swelling", 2 * dugah_hz))
    assert "Hüseynî 498" in rig.text
    by_knob(rig, "perde", "choice:1")
    assert cents(number(rig, r"Dügâh 498.* Kız A (\S+)"), 443) == pytest.approx(0, abs=3)
    rig.press(FORWARD)
    assert cents(target_hz(rig, "Dügâh"), dugah_hz) == pytest.approx(0, abs=3)
    assert "Kız · A 44" in rig.text
    by_knob(rig, "pitch", "usual")
    assert rig.text.startswith("Menu")
    assert "Kız" not in rig.text
    assert target_hz(rig, "Dügâh") == pytest.approx(330, abs=0.02)


@needs_data
def test_a_teachers_pack_is_moved_so_that_its_own_stretched_octave_reads_zero(home):
    rig, pitches_hz = new_box(home), {"Dügâh": 223, "Nevâ": 298.5, "Muhayyer": 449}
    frames = tuple(Frame(name=name, hz=hz) for name, hz in pitches_hz.items())
    rig.box.library.save(Pack(name="Hoca", makam="ussak", tonic_hz=223, frames=frames))
    rig.tap("packs", "pack:Hoca.akort", "pack_pitch.own", "pitch")
    rig.play(note := ney("swelling", 441))
    assert "Dügâh 441" in rig.text
    rig.tap("take")
    assert "Mansur · A 43" in rig.text
    assert cents(target_hz(rig, "Muhayyer"), 441) == pytest.approx(0, abs=2)
    assert np.median([reading.cents for reading in rig.play(note) if reading.hz]) == pytest.approx(0, abs=3)


@needs_data
def test_talk_is_not_taken_and_neither_it_nor_a_pluck_replaces_the_note(home):
    def recording(name, seconds):
        samples, rate = soundfile.read(DATA / name, always_2d=True)
        return signal.resample_poly(samples[: round(seconds * rate), 0], RATE, rate)

    rig, talk = new_box(home), np.r_[recording("noise/speech.wav", 6), recording("noise/crowd.ogg", 6)]
    pluck = laid([real_string("guitar", 196)], [0.2], 1.8)
    rig.tap("pitch")
    rig.play(talk)
    assert "Hold one note" in rig.text
    assert not offered(rig)
    rig.play(pluck)
    assert number(rig, r"Çârgâh (\S+) Hz") == pytest.approx(196, abs=0.5)
    rig.play(np.r_[recording("notes/flute_0440.wav", 3), np.zeros(RATE // 4)])
    assert (flute_hz := number(rig, r"Nevâ (\S+) Hz")) == pytest.approx(443.4, abs=0.5)
    rig.play(np.r_[talk[: 3 * RATE], pluck])
    assert number(rig, r"Nevâ (\S+) Hz") == flute_hz


def test_a_note_that_slides_is_refused(rig):
    rig.tap("pitch")
    rig.play(held(440, 1.5, bend=np.linspace(0, 45, round(1.5 * RATE))))
    assert "wavered too much" in rig.text
    assert not offered(rig)


def test_the_pitch_is_set_by_hand_and_shown_in_the_ensemble(rig):
    rig.tap("settings", "pitch", *["reference:+1"] * 4, *["reference:-0.1"] * 3, "ahenk", "choice:6", "back", "back")
    assert target_hz(rig, "Nevâ") == pytest.approx(perde_hz(-22, 443.7), abs=0.04)
    rig.tap("menu", "mode.ensemble")
    for tool in ("drone", "tune_in", "passage"):
        assert "Kız · A 443.7" in rig.text
        rig.tap(tool)
        assert "Kız · A 443.7" in rig.text
        rig.tap("back")
