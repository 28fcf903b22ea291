import json
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.displays.teaching import TaughtNotes
from akort.files.folder import Folder
from akort.modes.kanun.mandals import Plan
from akort.music.ahenks import find_ahenk
from akort.music.instruments import built_in_profiles
from akort.music.makams import all_makams, find_makam
from akort.packs import Frame, Pack
from akort.packs.filling import filled
from akort.packs.naming import is_given_name, name_frames, usual_cents
from akort.packs.theory import makam_pack
from tests.sounds import above, cents

KANUN = built_in_profiles()["kanun"]
EARLIER = Pack(  # as the first release made them: one perde on two frames, and a stray
    name="",
    makam="ussak",
    tonic_hz=220,
    frames=(
        Frame(name="Dügâh +0", hz=220, perde="dugah"),
        Frame(name="Dügâh +49", hz=226.3, perde="dugah"),
        Frame(name="Segâh", hz=239.6, perde="segah"),
        Frame(name="Nim hicaz", hz=275, perde="nim_hicaz"),
    ),
)


def pack_of(makam, played, tonic_hz=220):
    """`played` gives the notes heard at each number of cents above the karar."""
    frames = [Frame(name="", hz=above(tonic_hz, each), notes_heard=count) for each, count in sorted(played.items())]
    return Pack(name="", makam=makam.id, tonic_hz=tonic_hz, frames=name_frames(frames, makam, tonic_hz))


def pitches(pack):
    return {frame.name: round(float(cents(frame.hz, pack.tonic_hz))) for frame in pack.frames}


def course_frames(pack):
    return [setting.frame for setting in Plan(KANUN, pack, 440).courses]


def test_a_habit_is_copied_through_the_octaves_and_a_stray_is_not():
    found = pitches(filled(pack_of(find_makam("ussak"), {0: 20, 130: 20, 155: 8, 385: 1, 590: 9})))
    assert (found["Tiz segâh"], found["Tiz nim hisar"], found["Segâh +25"], found["Nim hicaz"]) == (
        1330,
        1790,
        155,
        385,
    )
    assert not {1355, 1585} & set(found.values())


def test_the_strays_of_an_earlier_pack_stay_where_they_are():
    found = pitches(filled(EARLIER))
    assert (found["Muhayyer"], found["Tiz segâh"], found["Dügâh +49"], found["Nim hicaz"]) == (1200, 1348, 49, 386)
    assert not {1249, 1586} & set(found.values())


def test_a_bad_octave_keeps_its_frame_but_the_kanun_does_without_it():
    pack = pack_of(find_makam("ussak"), {0: 40, 498: 30, 1228: 5, 1708: 5})
    assert pitches(filled(pack))["Muhayyer"] == 1228
    courses = {frame.name: round(float(cents(frame.hz, 220))) for frame in course_frames(pack)}
    assert (courses["Muhayyer"], courses["Tiz nevâ"]) == (1200, 1708)


def test_saba_keeps_its_sehnaz_on_the_kanun():
    names = [frame.name for frame in course_frames(makam_pack(find_makam("saba"), find_ahenk("bolahenk")))]
    assert (names[11], names[18]) == ("Dügâh", "Şehnaz")


@given(
    st.sampled_from([makam for makam in all_makams() if makam.scale[-1].commas - makam.karar.commas == 53]),
    st.floats(100, 500),
    st.lists(st.tuples(st.integers(0, 6), st.integers(-1, 1), st.integers(-16, 16), st.integers(1, 30)), max_size=15),
    st.lists(st.integers(-1200, 2400), max_size=3),
)
def test_any_recording_gives_a_rising_kanun_with_names_and_true_octaves(makam, tonic_hz, heard, strays):
    played = {usual_cents(makam, makam.scale[n]) + 1200 * octave + bend: count for n, octave, bend, count in heard}
    frames = course_frames(pack_of(makam, dict.fromkeys(strays, 1) | played | {0: 30}, tonic_hz))
    assert all(cents(upper.hz, lower.hz) > 45 for lower, upper in pairwise(frames))
    assert all(is_given_name(frame.name) for frame in frames)
    assert np.abs(cents([f.hz for f in frames[7:]], [f.hz for f in frames[:-7]]) - 1200).max() <= 15.01


def test_notes_taught_under_the_first_releases_filling_are_still_found(home):
    """That release filed them under this name, and its frame 29 was the octave of segâh."""
    example = {"frame": 29, "ratios": [1, 2, 3, 4], "strengths": [1, 0.5, 0.2, 0.1]}
    (home / "taught").mkdir(parents=True)
    stored = {"format": "akort-taught-notes", "version": 1, "examples": [example]}
    (home / "taught/1df9a1e3429f397a.json").write_text(json.dumps(stored))
    taught = TaughtNotes(Folder(home, pytest.fail), pack := filled(EARLIER))
    assert [(pack.frames[index].name, each[0].hz[0]) for index, each in taught.examples.items()] == [
        ("Tiz segâh", 479.2)
    ]
    taught.forget()
    assert TaughtNotes(Folder(home, pytest.fail), pack).examples == {}
