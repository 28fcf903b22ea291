import pickle

import numpy as np
import pytest

from akort.dsp.rhythm.drums import Drumming
from akort.dsp.rhythm.groove import Groove
from akort.modes.usul.lesson import COUNT_IN_TICKS, Lesson
from akort.music.usuls import find_usul

RATE = 16_000


@pytest.mark.parametrize(("usul", "tempo"), [("sofyan", 120), ("aksak", 240), ("curcuna", 300)])
def test_a_groove_sounds_as_its_cycles_written_out_do(usul, tempo):
    lesson = Lesson.of_usul(find_usul(usul))
    hits, cycle_s = lesson.hits(lesson.timeline(1, tempo), "kudum"), lesson.beats * 60 / tempo
    groove = Groove(7.0, "kudum", hits[:COUNT_IN_TICKS], hits[COUNT_IN_TICKS:], cycle_s)
    player = pickle.loads(pickle.dumps(groove)).player(RATE)  # as the audio process gets it
    written = Drumming(7.0, "kudum", lesson.hits(lesson.timeline(8, tempo), "kudum")).player(RATE)
    player.begin(6.5)
    written.begin(6.5)
    expected = written.render(150_000)
    assert np.abs(expected[-RATE:]).max() > 0.1
    assert np.allclose(np.concatenate([player.render(1000) for _ in range(150)]), expected)
