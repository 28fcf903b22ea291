"""The open pack, as the ahenk, the reference, Fill in and its own file change under the user."""

import numpy as np
import pytest

from akort.app.rig import Rig
from akort.box import settings as keys
from akort.music.ahenks import find_ahenk
from akort.music.makams import all_makams, find_makam
from akort.packs import Frame, Pack, write_pack
from akort.packs.theory import makam_pack
from tests.journeys.users import new_box, number, plucked, real_pluck
from tests.sounds import RATE, above, cents, needs_data

PLACEMENTS = [("kiz", 440), ("", 442), ("mansur", 432)]
USSAK_CHOICE = f"choice:{sorted(makam.id for makam in all_makams()).index('ussak') + 1}"


def placed_box(home, ahenk, reference_hz):
    rig = new_box(home)
    rig.box.settings[keys.AHENK], rig.box.settings[keys.REFERENCE_HZ] = ahenk, reference_hz
    return rig


def read_cents(rig, sound):
    """Just after the pluck has been judged. The oud's recordings are then looped, a few cents higher or lower."""
    began_s = rig.box.listener.heard_s
    return next(
        reading.cents
        for reading in rig.play(sound)
        if reading.hz and reading.error_cents >= 1.2 and reading.t_s > began_s + 0.34
    )


@pytest.mark.parametrize(("ahenk", "reference_hz"), PLACEMENTS)
@pytest.mark.parametrize("answers", [["choice:0"], [USSAK_CHOICE, "choice:0"]], ids=["no makam", "ussak"])
@pytest.mark.parametrize("instrument", ["generated", pytest.param("oud", marks=needs_data)])
def test_a_pack_made_on_the_box_reads_its_own_notes_as_true(home, ahenk, reference_hz, answers, instrument):
    rig = placed_box(home, ahenk, reference_hz)
    notes = [
        real_pluck("oud", hz) if instrument == "oud" else np.r_[plucked(hz, 1), np.zeros(RATE // 3)]
        for hz in (146, 174, 197)
    ]
    rig.tap("menu", "mode.record")
    rig.play(np.concatenate(notes))
    rig.tap("save")
    rig.type("Hoca")
    rig.tap(*answers)
    rig.wait(1)
    for box in (rig, Rig(home, frame_s=0.1)):
        assert len(box.box.tuner.pack.frames) == 3
        assert [read_cents(box, note) for note in notes] == pytest.approx(
            [0] * 3, abs=1 if instrument == "oud" else 0.05
        )


def test_a_pack_made_on_the_box_still_moves_with_the_settings(home):
    rig = placed_box(home, "kiz", 442)
    frames = (Frame(name="Dügâh", hz=250, perde="dugah"),)
    rig.box.open_pack.choose(rig.box.open_pack.keep(Pack(name="a", makam="ussak", tonic_hz=250, frames=frames)))
    assert rig.box.tuner.frame.hz == pytest.approx(250)
    rig.box.settings[keys.REFERENCE_HZ] = 440
    rig.step()
    assert rig.box.tuner.frame.hz == pytest.approx(250 * 440 / 442)
    rig.box.settings[keys.AHENK] = "mansur"
    rig.step()
    assert rig.box.tuner.frame.hz == pytest.approx(220, abs=0.02)


@pytest.mark.parametrize(("ahenk", "reference_hz"), PLACEMENTS)
def test_a_scala_file_from_a_stick_lands_on_the_karar_as_it_sounds(home, ahenk, reference_hz):
    rig = placed_box(home, ahenk, reference_hz)
    (rig.plug_in_a_stick() / "Fifths.scl").write_text("fifths\n2\n3/2\n2/1\n")
    karar_hz = rig.box.tuner.pack.tonic_hz
    rig.tap("settings", "stick", "import")
    rig.wait(1)
    rig.tap("ok", "back", "back", "packs", "pack:Fifths.akort")
    assert (rig.box.tuner.pack.name, rig.box.tuner.frame.hz) == ("Fifths", pytest.approx(karar_hz))
    rig.box.settings[keys.AHENK], rig.box.settings[keys.REFERENCE_HZ] = "bolahenk", 440
    rig.step()
    assert rig.box.tuner.frame.name == "E4+2"


@pytest.mark.parametrize("name", ["Dügâh", "Yegâh", "Tiz segâh"])
def test_the_lock_stays_on_its_perde(home, name):
    rig = new_box(home)
    rig.tap("settings", "fill_in", "choice:1", "back")
    rig.box.tuner.lock([frame.name for frame in rig.box.tuner.pack.frames].index(name))
    pitches_hz = set()
    for ahenk in keys.AHENK.choices:
        rig.box.settings[keys.AHENK] = ahenk
        rig.wait(0.6)
        for tuner in (rig.box.tuner, Rig(home).box.tuner):
            assert (tuner.locked, tuner.frame.name) == (True, name)
        pitches_hz.add(round(rig.box.tuner.frame.hz))
    assert len(pitches_hz) >= 12
    rig.tap("settings", "fill_in", "choice:0", "back")
    assert rig.box.tuner.locked == (name == "Dügâh")  # the others are not in the pack itself


def test_a_frame_with_no_perde_stays_locked_by_its_pitch_and_another_pack_starts_unlocked(home):
    rig = new_box(home)
    rig.tap("packs", "shelf:equal", "pack:builtin:equal:72", "frame:217")
    rig.box.settings[keys.AHENK], rig.box.settings[keys.REFERENCE_HZ] = "kiz", 415
    rig.wait(1)
    assert [box.open_pack.locked for box in (rig.box, Rig(home).box)] == [217, 217]
    assert rig.box.tuner.frame.hz < 420
    rig.box.open_pack.choose("builtin:equal:24")
    assert not rig.box.tuner.locked


@pytest.mark.parametrize("lock", [{"hz": "a"}, {"perde": 3, "hz": 220}, {"perde": "x", "hz": 9999}, 7])
def test_a_senseless_lock_is_no_lock(rig, lock):
    rig.tap("frame:3")
    assert rig.box.tuner.locked
    rig.box.settings[keys.LOCK] = lock
    rig.step()
    assert not rig.box.tuner.locked


@pytest.fixture
def synced(home, host, tmp_path):
    """A box with a pack of uşşak open, and a way to send it a new copy that is hicaz, a little sharp."""

    def send(makam, reference_hz):
        pack = makam_pack(find_makam(makam), find_ahenk("bolahenk"), reference_hz=reference_hz)
        write_pack(pack, tmp_path / "Concert.akort")
        host("sync", tmp_path / "Concert.akort", "--to", home)
        rig.wait(2.2)

    rig = new_box(home)
    rig.wait(1)
    send("ussak", 440)
    rig.tap("packs", "pack:Concert.akort")
    return rig, lambda: send("hicaz", above(440, 10))


def test_a_sync_moves_the_tuners_target_and_keeps_its_lock(synced):
    rig, sync = synced
    rig.box.tuner.lock([frame.perde for frame in rig.box.tuner.pack.frames].index("neva"))
    sync()
    assert "Nevâ 442.55 Hz" in rig.text
    assert rig.box.tuner.locked


def test_a_sync_moves_the_kanuns_targets(synced):
    rig, sync = synced
    rig.tap("menu", "mode.kanun", "stage")
    rig.play(plucked(440, 1))
    instrument = rig.box.activity.instrument
    assert "Uşşak Nevâ Course 15" in rig.text
    assert (round(instrument.target_hz(14), 2), instrument.is_done(14)) == (440, True)
    sync()
    assert all(words in rig.text for words in ("Hicaz", "Nevâ Course 15"))
    assert "−10.0 cents Flat" in rig.text
    assert (round(instrument.target_hz(14), 2), instrument.is_done(14)) == (442.55, False)


def test_a_sync_reaches_the_quick_check(synced):
    rig, sync = synced
    rig.tap("menu", "mode.kanun", "check")
    rig.play(plucked(above(440, -5), 0.7))
    assert all(words in rig.text for words in ("Nevâ", "−5.0"))
    sync()
    assert all(words in rig.text for words in ("Nevâ", "−15.0"))


def test_a_sync_reaches_the_drone_and_the_tune_in(synced):
    rig, sync = synced
    rig.tap("menu", "mode.ensemble", "tune_in")
    rig.play(np.r_[plucked(440, 1), np.zeros(RATE)])
    rig.tap("back", "drone", "sound")
    before_hz = rig.output.mix.sounds[0].hz
    sync()
    assert cents(rig.output.mix.sounds[0].hz, before_hz) == pytest.approx(10)
    rig.tap("back", "tune_in")
    assert number(rig, r"(\S+) cents Nevâ") == -10


@pytest.mark.parametrize("taps", [("view", "view.wall"), ("menu", "mode.kanun", "setup", "mandals", "page:down")])
def test_a_sync_reaches_what_lists_the_perdes(synced, taps):
    rig, sync = synced
    rig.tap(*taps)
    assert "segâh" in rig.text.lower()
    sync()
    assert "dik kürdî" in rig.text.lower()


def test_teaching_ends_when_its_pack_is_replaced(synced):
    rig, sync = synced
    rig.tap("view", "view.notes", "teach")
    assert "notes taught" in rig.text
    sync()
    assert rig.text.startswith("Menu Hicaz")
