import numpy as np
import pytest

from tests.displays.fretted import PITCHES_HZ, band, behind, notes_in, performance, score, teach
from tests.sounds import RATE, held, in_a_room, noise, string, times

INDICES = np.random.default_rng(0).permutation(np.repeat(np.arange(len(PITCHES_HZ)), 3))


def test_frets_are_named_clean_and_with_music_behind():
    sound, starts_s = performance(INDICES, seed=2)
    clean, extra = score(notes_in(sound), INDICES, starts_s)
    assert (clean >= 0.99, extra) == (True, 0)
    assert score(notes_in(behind(sound, band(len(sound) / RATE, 3))), INDICES, starts_s)[0] >= 0.95


def test_teaching_mends_a_saz_whose_frets_are_not_where_the_pack_has_them():
    """Every third fret is tied so sharp that it is nearer to the next frame than to its own."""
    tied_hz = PITCHES_HZ.copy()
    tied_hz[:-1:3] *= (PITCHES_HZ[1::3] / PITCHES_HZ[:-1:3]) ** 0.6
    sound, starts_s = performance(INDICES, seed=2, pitches_hz=tied_hz)
    taught = teach(seed=1, pitches_hz=tied_hz)
    assert score(notes_in(sound, taught=taught), INDICES, starts_s)[0] >= 0.95
    assert score(notes_in(sound), INDICES, starts_s)[0] < 0.8
    assert score(notes_in(behind(sound, band(len(sound) / RATE, 3)), taught=taught), INDICES, starts_s)[0] >= 0.9


def test_a_slur_to_the_next_fret_is_a_new_note_and_vibrato_is_not():
    bend = np.interp(times(2), (0.8, 0.85), (0, 54)) + 12 * np.sin(2 * np.pi * 6 * times(2)) * (times(2) > 1.3)
    notes = notes_in(in_a_room(held(PITCHES_HZ[19], 2, bend=bend)))
    assert [(note.target.number, round(note.start_s, 1)) for note in notes] == [
        (19, 0.2),
        (20, pytest.approx(1.05, abs=0.11)),
    ]


def test_knocks_and_hiss_are_no_notes():
    knocks = [noise(0.5, 0.2, seed) * np.exp(-times(0.5) / 0.03) for seed in range(6)]
    notes = notes_in(in_a_room(*knocks, noise(1, 0.05), np.zeros(RATE // 4), string(PITCHES_HZ[7], 0.5)))
    assert [note.target.number for note in notes] == [7]
