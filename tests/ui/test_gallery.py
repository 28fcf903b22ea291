"""Every picture of the gallery, and so of the manual, shows what its name says."""

import re

import numpy as np
import pygame
import pytest

from akort.app.gallery import tour
from akort.ui.theme import THEMES


def painted(role, least_px=300, theme="dark"):
    def holds(rig):
        return np.all(pygame.surfarray.array3d(rig.surface) == getattr(THEMES[theme], role), axis=2).sum() >= least_px

    return holds


def lit(role, from_x=320):
    """For a dial or a line, whose pixels are blends: many of them, right of the readout, are near the colour."""

    def holds(rig):
        pixels = pygame.surfarray.array3d(rig.surface)[from_x:, 70:400].astype(int)
        return np.all(np.abs(pixels - getattr(THEMES["dark"], role)) < 40, axis=2).sum() >= 300

    return holds


def loop_plays(rig):
    return rig.box.headphones.on and bool(rig.output.mix.sounds)


def sounding(rig):
    return rig.box.tuner.sounding


SHOWS = {
    "welcome": ["Türkçe English"],
    "tuner-waiting": ["– Play a note"],
    "tuner-flat": ["Segâh .* −6.4 cents Flat", sounding, painted("flat")],
    "tuner-in-tune": [r"Segâh .* \+0.3 cents In tune", sounding, loop_plays, painted("in_tune", 5000)],
    "tuner-held": [r"\+0.3 cents In tune", lambda rig: not sounding(rig) and not painted("in_tune")(rig)],
    "tuner-low-octave": ["Kaba dügâh 165.00 Hz .* −9.0 cents Flat"],
    "tuner-far": ["Segâh .* Far from the target 495.00 Hz", lambda rig: not re.search("Flat|Sharp", rig.text)],
    "tuner-leak": ["– Play a note .*The mic hears the loop", loop_plays],
    "tuner-makam": [r"Hüseynî As performed .* \+1.2 cents In tune"],
    "tuner-rough": ["Too thin to tune to .* ±14 cents .* −6.4 cents Flat", painted("warning", 100)],
    "curves": [r"Nevâ .* \+11.0 cents Sharp .* Reference Your sound", lit("sharp")],
    "menu": ["Displays and modes Strobe .* New pack"],
    "unison-waiting": ["Pluck one course and let it ring"],
    "unison": [r"10.1 cents apart 1.9 beats a second \+4.6 \+0.4 −5.5"],
    "wall": ["Strobe wall Dügâh Segâh", lit("in_tune", from_x=0), lit("flat")],
    "wall-zoomed": [r"Dügâh 82.5 Hz 165.0 Hz \+3.0 330.0 Hz"],
    "wall-settings": ["Strobe wall 100 ms Window"],
    "snail": ["Snail Kaba dügâh .* In tune Dügâh Segâh", lit("accent")],
    "trace": ["Trace You Master Rast Dügâh", lit("text")],
    "notes": [r"Dügâh 0.0 Segâh \+6.1 Çârgâh −9.0 Nevâ \+7.1 Gerdâniye −1.6"],
    "teach": ["1 of 9 notes taught Play this note three times Dügâh"],
    "confirm": [r"Forget all that was taught for this pack\? No Yes"],
    "calibration": ["Clock calibration Not calibrated"],
    "calibrating": ["Play a steady 440 Hz tone"],
    "packs": ["Uşşak demo .* Makams by the book .* Equal steps"],
    "packs-performed": ["Makams as performed 1/4 .* Hicaz"],
    "headphones": ["Headphones .* Pure Timbre Original"],
    "settings": ["Settings 1/3 .* Reference pitch"],
    "settings-choice": ["In tune within ±0.5 cents .* ±10 cents"],
    "devices": [r"Microphone and output .* Input level −1\d dB"],
    "no-mic": ["Simulate a string No microphone"],
    "simulated": ["−18.0 cents Flat Stop Simulated string, not the mic"],
    "notice": ["Hicaz.akort is missing or damaged"],
    "theme-stage": [r"\+4.2 cents Sharp", painted("background", 10_000, "stage"), painted("sharp", theme="stage")],
    "theme-daylight": [r"\+4.2 cents Sharp", painted("background", 10_000, "daylight")],
    "kanun": ["Segâh Course 13 .* −4.3 cents Flat .* 5.4 cents apart .* 4 of 26 done"],
    "kanun-rough": ["Course 13 .* −6.4 cents Flat .* Too thin to tune to"],
    "kanun-stage-warning": [r"\+82.0 cents Sharp .* Too tight", lambda rig: "Stage" not in rig.text],
    "kanun-unlock": ["Unlock Segâh"],
    "kanun-check-waiting": ["Quick check 0 of 26 heard Pluck up"],
    "kanun-check": [r"Quick check 9 of 26 heard 12  Dügâh \+8.0"],
    "kanun-setup": ["Kanun Instrument .* Set list"],
    "kanun-mandals": ["Mandals for this pack 2/5 3 up"],
    "kanun-standing": ["The mandals stand .* At home All down"],
    "kanun-set-list": ["Set list 1  Hicaz"],
    "kanun-changes": ["Uşşak demo → Hicaz .* 6 → 11 up"],
    "keyboard": [r"Kan\| .* ğ ü"],
    "profile": ["Kan 1/6 26 Courses"],
    "profile-course": ["Course 1 Kaba yegâh Name"],
    "open-strings": ["Ud .* Dügâh Course 4 .* −(8.0|7.9) cents Flat"],
    "frets-layout": [r"Which frets\? 48 frets Tanbur"],
    "frets-length": [r"1040\|"],
    "frets": [r"Hüseynî aşîran .* Move 2.7 mm toward the nut \+5.0 cents"],
    "frets-table": ["1040 mm .* In place 53.0 mm from the nut"],
    "frets-bridge": [r"Move the bridge 1.8 mm away from the nut \+3.0 cents"],
    "frets-workshop": ["New instrument Tanbur 1"],
    "ensemble": ["Drone .* Tune-in .* Passage"],
    "drone": [r"Sound on .* Dügâh \+ Nevâ", lambda rig: len(rig.output.mix.sounds) == 2],
    "tune-in": [r"\+0.6 cents Dügâh · In tune Player 1 −7.2 cents Kaba dügâh · Flat Player 2 \+4.1 cents Nevâ"],
    "passage-waiting": ["Passage .* It needs one melodic line"],
    "passage": [r"Drift \+[78].\d cents .* in 6 notes Çârgâh"],
    "record": [r"New pack .* 4 pitches .* 440.0 Hz A4"],
    "usuls": ["Usul 1/5 .* Sofyan"],
    "usul": ["Aksak 9/8 .* Listen Repeat Play along"],
    "usul-along": ["Aksak .* Stop Late, 80 ms"],
    "usul-result": [r"92 Work on stroke 2 \(te\): it comes early"],
    "usul-options": ["Aksak 1/2 Progress .* Cycles in a take"],
    "usul-history": ["Takes: 6 · best 92 · last 88"],
    "usul-strokes": ["Teach your düm and tek Play four düms"],
    "usul-delay": ["Measure the delay Start"],
    "usul-velvele": ["Velvele .* kâ 1 dü ½"],
    "usul-long": ["Devr-i Kebîr 28/4 .* Stop Cycle 1"],
    "stick-missing": ["Plug in a USB stick"],
    "stick-copying": ["Copying. Leave the stick in"],
    "stick": ["files on it: 1 .* Backups on it: 2"],
    "stick-backups": ["Backup 2 .* Backup 1"],
    "stick-restore": [r"Put this backup on the box\?"],
    "doctor": ["Check the box .* Absent Touch"],
    "doctor-advice": ["No touch screen can be read"],
}
"""For each picture: patterns of its English text, and tests of its pixels or its sound."""


def figures(text):
    """The signed ones, which are readings."""
    return [figure.replace(",", ".") for figure in re.findall(r"[+−]\d+(?:[.,]\d+)?", text)]


@pytest.fixture(scope="module")
def english():
    """For each picture: its text, its screen, and what it fails to show."""
    pictures = {}
    for name, rig in tour("en", (800, 480)):
        wanted = SHOWS.get(name, [])
        lacking = [each for each in wanted if not (each(rig) if callable(each) else re.search(each, rig.text))]
        pictures[name] = (rig.text, type(rig.app.shell.navigator.top), lacking)
    return pictures


pytestmark = pytest.mark.xdist_group("gallery")


def test_every_picture_is_described(english):
    assert sorted(english) == sorted(SHOWS)


@pytest.mark.parametrize("name", SHOWS)
def test_a_picture_shows_what_its_name_says(english, name):
    text, _, lacking = english[name]
    assert not lacking, text


def test_the_turkish_pictures_show_the_same_screens_and_readings(english):
    turkish = {name: (figures(rig.text), type(rig.app.shell.navigator.top)) for name, rig in tour("tr", (800, 480))}
    assert turkish["tuner-flat"][0] == ["−6.4"]
    assert turkish == {name: (figures(text), screen) for name, (text, screen, _) in english.items()}
