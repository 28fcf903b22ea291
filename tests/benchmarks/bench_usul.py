"""Scoring a take, and how well it and the stroke sounds are judged."""

import numpy as np

from akort.dsp.rhythm.drums import Drumming
from akort.dsp.rhythm.onsets import find_onsets
from akort.dsp.rhythm.scoring import score_take
from akort.modes.usul.lesson import Lesson
from akort.music.usuls import find_usul
from tests.benchmarks.material import best_time_s
from tests.dsp.test_rhythm import teachers_agreement, untaught_strokes_told
from tests.sounds import DATA, RATE, noise


def measure(_):
    lesson = Lesson.of_usul(find_usul("curcuna"), velvele=True)
    timeline = lesson.timeline(18, 180)
    take = Drumming(0, "kudum", lesson.hits(timeline, "kudum")[4:]).player(RATE).render(63 * RATE) + noise(63, 1e-3)

    def work():
        return score_take(timeline.whole_notes, np.array([onset.time_s for onset in find_onsets([take], RATE)]))

    yield f"a minute of {len(timeline.due_s)} strokes found and scored ({work().score:.0f}): {best_time_s(work):.2f} s"
    if DATA.is_dir():
        yield f"rank correlation with teachers: {teachers_agreement():.2f}"
        right = untaught_strokes_told()
        yield f"real darbuka strokes, not taught, told rightly: {sum(right)} of {len(right)}"
