"""A pack from a recording at another pitch than the player's."""

import re
from dataclasses import replace

import pytest

from akort.app.rig import Rig
from akort.box import settings as keys
from akort.music.ahenks import find_ahenk
from akort.music.makams import find_makam
from akort.packs.theory import makam_pack
from akort_host.packing import make_pack
from tests import players
from tests.journeys.users import FORWARD, by_knob, new_box
from tests.sounds import above, cents, needs_data, save

DUGAH_HZ = 329.99
QUESTION = "Whose pitch?"


def add_teacher(rig, ahenk, off_cents):
    pack = makam_pack(find_makam("hicaz"), find_ahenk(ahenk), reference_hz=float(above(440, off_cents)))
    rig.box.library.save(replace(pack, name="Hoca", origin=None))
    return pack.tonic_hz


@pytest.fixture(scope="module")
def taksim(tmp_path_factory):
    """In hicaz, on a real kanun, oud and drum, with dügâh at 207.5 Hz; and its pack."""
    played = players.taksim("ensemble", "hicaz", 30)
    return played, make_pack(save(tmp_path_factory.mktemp("a") / "Hoca.wav", played.sound, players.RATE), makam="hicaz")


@needs_data
def test_at_my_pitch_hicaz_to_ussak_moves_three_notes_and_at_the_teachers_all_seven(home, taksim):
    def moved_notes():
        rig.tap("piece:1")
        found = set(re.findall(r"\d+ (?:up|down) (?:All )?([\w ]+?)(?: \(| [+−])", rig.text))
        rig.tap("back")
        return found

    (played, made), rig = taksim, new_box(home, plays="kanun")
    key = rig.box.library.save(made.pack)
    by_knob(rig, "setup", "set_list", "add_pack", f"pack:{key}")
    assert rig.text.startswith(QUESTION)
    by_knob(rig, "pack_pitch.mine", "add_pack", "shelf:performed", "pack:builtin:performed:ussak")
    assert re.search(r"At my pitch [^2]*(\d\.\d|exact) 1  Hoca", rig.text)
    assert moved_notes() == {"Bûselik", "Çârgâh", "Acem"}
    mine_hz = {frame.perde: frame.hz for frame in rig.box.open_pack.placed.frames}
    assert mine_hz["dugah"] == pytest.approx(DUGAH_HZ, abs=0.02)
    for perde in ("dik_kurdi", "nim_hicaz", "neva"):
        interval = cents(played.perdes_hz[perde], played.perdes_hz["dugah"])
        assert cents(mine_hz[perde], DUGAH_HZ) == pytest.approx(interval, abs=6)

    rig.tap("piece:0", "pack_pitch", "pack_pitch.own", "back")
    assert cents(rig.box.open_pack.placed.tonic_hz, played.perdes_hz["dugah"] / 2) == pytest.approx(0, abs=5)
    assert len(moved_notes()) == 7


@pytest.mark.parametrize("answer", ["own", "mine"])
def test_the_answer_is_asked_once_and_stays_with_the_piece(home, answer):
    rig = new_box(home, plays="kanun")
    own_hz = add_teacher(rig, "supurde", 23)
    rig.tap("setup", "set_list", "add_pack", "shelf:book", "pack:builtin:book:ussak", "add_pack", "pack:Hoca.akort")
    assert f"Süpürde +23¢ Dügâh {own_hz:.1f} Hz" in rig.text
    rig.tap(f"pack_pitch.{answer}", "piece:1", "earlier", "add_pack", "pack:Hoca.akort")
    assert "3  Hoca" in rig.text
    rig.wait(1)
    rig = Rig(home)  # the power fails
    rig.tap("stage")
    rig.press(FORWARD)
    assert rig.text.startswith("3/3  Hoca")
    assert rig.box.open_pack.placed.tonic_hz == pytest.approx(own_hz if answer == "own" else DUGAH_HZ, abs=0.02)


@pytest.mark.parametrize(("off_cents", "asks"), [(5, False), (-12, True)])
def test_it_is_asked_only_when_it_matters_and_going_back_opens_nothing(rig, off_cents, asks):
    add_teacher(rig, "bolahenk", off_cents)
    rig.tap("packs", "pack:Hoca.akort")
    assert rig.text.startswith(QUESTION if asks else "Menu Hoca")
    assert (rig.box.open_pack.key == "Hoca.akort") != asks


def test_a_chosen_ahenk_moves_the_pack_unasked_and_the_question_waits_until_it_is_given_up(rig):
    own_hz = add_teacher(rig, "mansur", 20)
    rig.tap("pitch", "ahenk", "choice:6", "back", "packs", "pack:Hoca.akort")
    assert rig.box.tuner.pack.tonic_hz == pytest.approx(247.48, abs=0.02)
    rig.tap("pitch", "usual")
    assert rig.text.startswith(QUESTION)
    rig.tap("pack_pitch.own")
    assert rig.text.startswith("Menu Hoca Mansur +20¢")
    rig.tap("pitch", "ahenk", "choice:6", "back")
    assert rig.box.tuner.pack.tonic_hz == pytest.approx(247.48, abs=0.02)
    rig.tap("settings", "pack_pitch", "pack_pitch.own")
    assert rig.box.tuner.pack.tonic_hz == pytest.approx(own_hz)


@pytest.mark.parametrize("stored", ["mine", 3, None, {}])
def test_a_senseless_answer_is_no_answer(rig, stored):
    add_teacher(rig, "mansur", 0)
    rig.box.settings[keys.OWN_PITCH_IN] = {"Hoca.akort": stored}
    rig.tap("packs", "pack:Hoca.akort")
    assert rig.text.startswith(QUESTION)


def test_mandals_to_raise_have_the_colour_of_a_string_to_raise(home):
    rig = new_box(home, plays="kanun", makam="hicaz")
    rig.tap("setup", "set_list", "add_pack", "shelf:book", "pack:builtin:book:hicaz", "piece:0")
    for words, colour in (("up", rig.canvas.theme.flat), ("down", rig.canvas.theme.sharp)):
        area = rig.canvas.pixels(next(each.area for each in rig.canvas.written if each.text.endswith(f" {words}")))
        assert colour in {tuple(rig.surface.get_at((x, area.centery)))[:3] for x in range(area.left, area.right)}
