"""The one stream of note events."""

import numpy as np
import pytest
from scipy import signal

from akort.box.listener import Listener
from tests.sounds import DATA, RATE, above, cents, held, in_a_room, needs_data, real_note, string, times
from tests.stage import echoing, heard


def events(sound):
    listener = Listener()
    return [event for _, events in heard(sound, listener) for event in events] + listener.notes.finish()


def notes(sound, kind):
    return [event.note for event in events(sound) if event.kind == kind]


def test_a_pluck_begins_is_judged_and_ends_at_one_pitch():
    began, plucked, ended = events(in_a_room(string(294, 1), np.zeros(RATE // 2)))[:2] + notes(
        in_a_room(string(294, 1)), "ended"
    )
    assert (began.kind, plucked.kind) == ("began", "plucked")
    assert [began.note.start_s, plucked.note.start_s, ended.start_s] == pytest.approx([0.2] * 3, abs=0.015)
    assert ended.pitch == plucked.note.pitch
    assert abs(cents(ended.hz, 294)) < 0.02


def test_a_bowed_note_is_held_again_and_again_and_a_plucked_one_never():
    assert cents([note.hz for note in notes(in_a_room(held(330, 2.1)), "held")], 330) == pytest.approx(
        [0] * 3, abs=0.05
    )
    assert notes(in_a_room(string(330, 2.1)), "held") == []


def test_a_peg_that_is_turned_a_semitone_moves_the_pluck_that_it_began_as():
    sound = in_a_room(string(220, 2, bend=np.interp(times(2), [0.5, 1.5], [0, 100])))
    (plucked,), moved = notes(sound, "plucked"), notes(sound, "moved")
    assert {note.start_s for note in moved} == {plucked.start_s}
    assert cents(moved[-1].hz, plucked.hz) == pytest.approx(100, abs=0.2)


def test_a_slur_is_cut_where_the_pitch_moves_on():
    steps = np.interp(times(1.5), [0.48, 0.52, 0.98, 1.02], [0, 112, 112, 316])
    long = [note for note in notes(in_a_room(held(294, 1.5, bend=steps)), "ended") if note.end_s - note.start_s > 0.1]
    assert cents([note.hz for note in long], above(294, [0, 112, 316])) == pytest.approx([0] * 3, abs=0.5)


@needs_data
@pytest.mark.parametrize("name", ["flute_0440", "violin_0247"])
@pytest.mark.parametrize(
    ("note_s", "gap_s", "ramp_s"), [(0.4, 0.03, 0.03), (0.25, 0.01, 0.02), (0.2, 0.05, 0.03), (0.4, 0, 0.04)]
)
@pytest.mark.parametrize("wet_db", [-99, -15])
def test_tongued_notes_on_one_pitch_stay_apart(name, note_s, gap_s, ramp_s, wet_db):
    samples, rate = real_note(DATA / f"notes/{name}.wav", 1.2)
    note = signal.resample_poly(samples, RATE, rate)[round(0.6 * RATE) :][: round(note_s * RATE)]
    ramp = np.minimum(1, times(note_s) / ramp_s)
    sound = echoing(in_a_room(*[np.r_[note * ramp * ramp[::-1], np.zeros(round(gap_s * RATE))]] * 8), wet_db, 1)
    starts_s = [note.start_s for note in notes(sound, "ended")]
    assert starts_s == pytest.approx(0.2 + (note_s + gap_s) * np.arange(8), abs=0.05)


@needs_data
@pytest.mark.parametrize("name", ["flute_0440", "violin_0247", "kanun_0349", "oud_0197", "guitar_0110"])
def test_one_real_note_is_one_note(name):
    samples, rate = real_note(DATA / f"notes/{name}.wav", 2)
    assert len(notes(in_a_room(signal.resample_poly(samples, RATE, rate)), "ended")) == 1
