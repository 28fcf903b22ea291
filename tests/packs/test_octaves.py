"""Notes beyond a pack's range."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.packs import Frame, Pack
from akort.packs.octaves import Compass, in_octave
from tests.sounds import above, cents


def compass(**frames_hz):
    return Compass(Pack(name="", frames=tuple(Frame(name=name, hz=hz) for name, hz in frames_hz.items())))


@pytest.mark.parametrize(
    ("name", "octaves", "moved"),
    [
        ("Dügâh", -1, "Kaba dügâh"),
        ("Nevâ", -1, "Yegâh"),
        ("Rast", 1, "Gerdâniye"),
        ("Segâh +24", 1, "Tiz segâh +24"),
        ("Dügâh", -2, "Kaba dügâh 8vb"),
        ("F#4-17", -2, "F#2-17"),
        ("Niyazi's third", 2, "Niyazi's third 15ma"),
    ],
)
def test_a_moved_frame_has_the_name_of_its_octave(name, octaves, moved):
    assert in_octave(Frame(name=name, hz=330), octaves).name == moved


def test_a_string_flat_of_the_lowest_frame_is_not_given_to_a_narrow_octave_of_it():
    assert compass(a=220, b=437).nearest(218.5)[1:] == (0, 0)
    assert compass(Dügâh=220, Muhayyer=432).nearest(216)[1:] == (0, 0)


def test_of_two_frames_an_octave_apart_the_nearer_one_is_moved():
    stretched = compass(a=220, b=441)
    assert [stretched.nearest(hz).frame.hz for hz in (110.3, 879)] == [110, 882]


@given(st.lists(st.integers(0, 40), min_size=1, max_size=9, unique=True), st.floats(50, 2000))
def test_any_note_finds_its_nearest_frame_and_moves_it_only_beyond_the_range(steps, hz):
    frames_hz = sorted(float(above(200, 50 * step)) for step in steps)
    reach = compass(**{f"at {each}": each for each in frames_hz})
    frame, number, octaves = reach.nearest(hz)
    assert frame.hz == frames_hz[number] * 2.0**octaves
    assert all(low.hz < high.hz for low, high in pairwise(reach.frames))
    if frames_hz[0] <= hz <= frames_hz[-1]:
        assert (octaves, abs(cents(hz, frame.hz))) == (0, pytest.approx(abs(cents(hz, frames_hz)).min()))
    elif 80 < hz < 1200:
        folded = abs((cents(hz, frames_hz) + 600) % 1200 - 600).min()
        assert abs(cents(hz, frame.hz)) == pytest.approx(folded)
