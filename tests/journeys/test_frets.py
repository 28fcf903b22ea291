import csv

import numpy as np
import pytest

from akort.app.rig import Rig
from akort.box.settings import LANGUAGE
from akort.music.frets import find_layout
from tests.journeys.users import FORWARD, new_box, number, plucked
from tests.sounds import above, cents, needs_data
from tests.stage import on_stage

LENGTH_MM = 1040


def new_tanbur(home):
    rig = new_box(home)
    rig.tap("menu", "mode.frets", "new_instrument", "layout:tanbur_aeu", "key:1", "key:0", "key:4", "key:0", "done")
    rig.type("=Tanbur/1")
    return rig


def test_misplaced_frets_are_corrected_to_a_cent_by_obeying_the_screen(home, host):
    rig, rng = new_tanbur(home), np.random.default_rng(0)
    wanted_cents = np.array([fret.cents for fret in find_layout("tanbur_aeu").frets])
    places_mm = LENGTH_MM * (1 - 2 ** (-(wanted_cents + rng.uniform(-10, 10, 48) * (rng.random(48) < 0.5)) / 1200))
    pressing = above(1, 2)  # the finger stretches the string
    for turn in range(300):
        if "Every fret is in place" in rig.text:
            break
        if turn == 20:  # the maker comes back another day
            rig = Rig(home, frame_s=0.1)
            rig.tap("menu", "mode.frets", "report:=Tanbur_1")
        fret, open_hz = int(number(rig, r"(\d+)  \w")) - 1, above(110, -0.2 * turn)
        assert "Play the open string" in rig.text
        rig.play(plucked(open_hz, 0.6, turn))
        rig.play(
            np.r_[plucked(open_hz * pressing * LENGTH_MM / (LENGTH_MM - places_mm[fret]), 0.6, turn), np.zeros(24_000)]
        )
        if "Was that fret" in rig.text:
            rig.tap("no")
        if int(number(rig, r"(\d+)  \w")) - 1 == fret:
            places_mm[fret] += (number(rig, r"Move (\S+) mm toward the bridge") or 0) - (
                number(rig, r"Move (\S+) mm toward the nut") or 0
            )
    assert "Every fret is in place" in rig.text
    assert np.abs(cents(pressing * LENGTH_MM, LENGTH_MM - places_mm) - wanted_cents).max() < 1

    rig.tap("table", "export")
    with (home / "exports/=Tanbur_1.csv").open(encoding="utf-8-sig") as file:
        assert [abs(float(row["off_cents"])) < 1 for row in csv.DictReader(file)] == [True] * 48
    assert len(host.json("frets", "--report", home / "frets/=Tanbur_1.json")) == 48


def test_rast_five_cents_sharp_moves_toward_the_nut(home):
    rig = new_tanbur(home)
    for _ in range(9):
        rig.press(FORWARD)
    rig.play(np.r_[plucked(110, 1), plucked(above(110, 800), 1)])
    assert "That was not this fret" in rig.text
    rig.play(plucked(above(110, 498.11 + 5), 1))
    assert "Rast 260.0 mm from the nut Move 2.3 mm toward the nut" in rig.text


@pytest.mark.parametrize(("off_cents", "advice"), [(5, "3.0 mm away from"), (-5, "3.0 mm toward"), (0, "is in place")])
def test_the_bridge_is_checked_from_the_harmonic(home, off_cents, advice):
    rig = new_tanbur(home)
    rig.tap("table", "bridge")
    rig.play(np.r_[plucked(220, 1), plucked(above(220, off_cents), 1)])
    if not off_cents:
        assert "Once more, to be sure" in rig.text
        rig.play(np.r_[plucked(220, 1), plucked(220, 1)])
    assert advice in rig.text


def test_a_layout_can_come_from_a_pack_or_a_scala_file(home):
    (home / "scales").mkdir(parents=True)
    (home / "scales/Beşli.scl").write_text("fifths\n2\n3/2\n2/1\n")
    rig = new_box(home)
    rig.tap("menu", "mode.frets", "new_instrument", "scale:Beşli.scl")
    for text in ("900", "a"):
        rig.type(text)
    assert "300.0 mm from the nut" in rig.text
    rig.tap("back", "new_instrument", "from_pack", "pack:builtin:demo")
    rig.tap(next(target.name for target in rig.canvas.targets if target.name.startswith("choice:")))
    for text in ("900", "b"):
        rig.type(text)
    assert rig.text.startswith("b ")


@needs_data
def test_a_fret_is_measured_from_real_plucks_while_others_play(home):
    rig = new_tanbur(home)
    for _ in range(9):
        rig.press(FORWARD)
    rig.play(on_stage("dantranh", [330, 330, above(330, 498.11 + 6)], 1.2, -12)[0])
    assert number(rig, r"toward the nut (\S+) cents") == pytest.approx(6, abs=0.8)


def test_a_stray_note_is_not_taken_for_the_open_string_and_a_misheard_one_is_put_right(home):
    rig = new_tanbur(home)
    for _ in range(9):
        rig.press(FORWARD)
    for first_hz, off_cents in (([98, 110, 110], 5), ([110, 82], -6)):
        rig.play(np.concatenate([plucked(hz, 0.6) for hz in (*first_hz, above(110, 498.11 + off_cents))]))
        assert number(rig, r"toward the \w+ (\S+) cents") == off_cents


def test_a_turkish_box_exports_for_a_turkish_excel_and_offers_the_other_kind(home):
    rig = new_tanbur(home)
    rig.box.settings[LANGUAGE] = "tr"
    rig.tap("table")
    for row, separator, mark in (("export", ";", ","), ("other", ",", ".")):
        rig.tap(row, "ok")
        with (home / "exports/=Tanbur_1.csv").open(encoding="utf-8-sig") as file:
            assert list(csv.DictReader(file, delimiter=separator))[-1]["from_nut_mm"] == f"780{mark}0"
