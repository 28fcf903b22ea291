"""Scenes of learning usul."""

from collections.abc import Iterator

import numpy as np

from akort.app.rig import RIG_RATE_HZ, Rig
from akort.dsp.arrays import Floats
from akort.dsp.rhythm.drums import Drumming, Hit
from akort.modes.usul.delay import USUAL_DELAY_S
from akort.modes.usul.lesson import LEAD_S, Lesson
from akort.modes.usul.records import UsulRecords
from akort.music.usuls import find_usul


def _drummed(hits: list[Hit], seconds: float) -> Floats:
    return Drumming(0, "bendir", tuple(hits)).player(RIG_RATE_HZ).render(round(seconds * RIG_RATE_HZ))


def _practice(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.usul")
    yield "usuls"
    rig.tap("usul:aksak")
    yield "usul"
    lesson = Lesson.of_usul(find_usul("aksak"))
    hits = lesson.hits(lesson.timeline(2, lesson.tempo), "bendir")[4:]
    slips_s = (0, -0.07, 0.01, 0, 0.08, 0, 0.01, -0.08, 0, 0, 0.02, 0)
    played = [
        hit._replace(time_s=hit.time_s + LEAD_S + USUAL_DELAY_S + slip_s)
        for hit, slip_s in zip(hits, slips_s, strict=True)
    ]
    rig.tap("way:along")
    rig.mic.hear(iter([_drummed(played, 11)]))
    rig.wait(5.2)
    yield "usul-along"
    rig.wait(5.5)
    yield "usul-result"
    rig.tap("back", "options")
    yield "usul-options"
    for score in (58, 71, 66, 80, 88):
        UsulRecords(rig.box.folder, rig.system.today).add_attempt("aksak", "repeat", score)
    rig.tap("history")
    yield "usul-history"
    rig.tap("back", "teach_strokes")
    rig.play(_drummed([Hit(time_s, "low") for time_s in np.arange(0.5, 1.6, 0.5).tolist()], 2))
    yield "usul-strokes"
    rig.tap("back", "delay")
    yield "usul-delay"
    rig.tap("back", "usul_form", "choice:1", "back")
    yield "usul-velvele"
    rig.tap("back", "usul:devrikebir", "way:listen")
    rig.wait(5)
    yield "usul-long"


def _verdicts(rig: Rig) -> Iterator[str]:
    lesson = Lesson.of_usul(find_usul("semai"))
    hits = [
        hit._replace(time_s=hit.time_s + LEAD_S + USUAL_DELAY_S)
        for hit in lesson.hits(lesson.timeline(2, lesson.tempo), "bendir")[4:]
    ]
    rig.tap("menu", "mode.usul", "usul:semai", "way:along")
    rig.play(_drummed([hit._replace(voice="high" if hit.voice == "low" else "low") for hit in hits], 6))
    yield "usul-swapped"
    rig.tap("again")
    rig.play(_drummed([hit._replace(voice="high") for hit in hits], 6))
    yield "usul-timing-only"
    rig.tap("again")
    rig.step()
    speaker = rig.output.mix.sounds[0].player(RIG_RATE_HZ)
    speaker.begin(rig.now_s - USUAL_DELAY_S)
    rig.mic.hear(iter([speaker.render(6 * RIG_RATE_HZ)]))
    rig.wait(3)
    yield "usul-speaker"
    rig.wait(3)
    yield "usul-drowned"


SCENES = (_practice, _verdicts)
