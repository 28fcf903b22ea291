"""Scoring a take, and how well it, the stroke sounds and a take beside a speaker are judged."""

import random
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from akort.app.rig import Rig
from akort.box.settings import USUL_KIT
from akort.dsp.rhythm.drums import Drumming
from akort.dsp.rhythm.hands import tell_strokes
from akort.dsp.rhythm.onsets import find_onsets
from akort.dsp.rhythm.scoring import score_take
from akort.modes.usul.lesson import Lesson
from akort.music.usuls import find_usul
from tests.benchmarks.material import best_time_s
from tests.drummers import DRUMS, any_room, drumming, in_room, lows_of, played_along
from tests.dsp.test_rhythm import teachers_agreement, untaught_strokes_told
from tests.sounds import DATA, RATE, noise

_USULS = ("duyek", "aksak", "sofyan", "curcuna", "semai")
_SEEDS = range(2000, 2100)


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
        for drum in (*DRUMS, "clap"):
            yield f"{drum}, told from the take itself: {dict(Counter(_told(drum, seed) for seed in _SEEDS))}"
        for name, levels_db, habits in (
            ("headphones", [None], {}),
            ("headphones, tapping along with the ticks", [None], {"taps_along": True}),
            ("a speaker 15 to 40 dB down", range(-40, -14), {}),
            ("a speaker from 15 dB down to 12 up", range(-15, 13), {}),
            ("a speaker, a stroke left out", range(-40, 13), {"left_out": [2]}),
            ("a speaker, a stroke left out, tapping along", range(-40, 13), {"left_out": [2], "taps_along": True}),
            ("headphones, a stroke left out", [None], {"left_out": [2]}),
            ("headphones, a voice 26 dB down", [None], {"voice_db": -26}),
            ("headphones, a voice 12 dB down", [None], {"voice_db": -12}),
            ("headphones, a voice 20 dB down, a stroke left out", [None], {"voice_db": -20, "left_out": [2]}),
        ):
            yield f"{name}: {dict(Counter(_verdict(seed, levels_db, habits) for seed in _SEEDS))}"


def _told(drum, seed):
    """Every other take has düm and tek swapped."""
    lesson = Lesson.of_usul(find_usul(_USULS[seed % len(_USULS)]))
    timeline, room = lesson.timeline(2, lesson.tempo), any_room(seed)
    lows = lows_of(lesson, timeline) ^ bool(seed % 2)
    take = in_room(drumming(drum, lows, timeline.due_s, seed), room)
    told = tell_strokes(find_onsets([take + noise(len(take) / RATE, room.noise_rms, seed)], RATE))
    right = len(told) == len(lows) and all(heard in (None, low) for heard, low in zip(told, lows, strict=True))
    return "timing only" if not told else "right" if right and drum != "clap" else "wrong"


def _verdict(seed, levels_db, habits):
    pick = random.Random(f"take {seed}").choice
    with tempfile.TemporaryDirectory() as home:
        box = Rig(Path(home)).box
        box.settings[USUL_KIT] = pick(["kudum", "bendir"])
        result = played_along(box, pick(_USULS), pick((*DRUMS, "clap")), any_room(seed), pick(levels_db), **habits)
    if result.advice.key in ("drowned", "other_sounds"):
        return result.advice.key
    scored, left_out = result.scored, len(habits.get("left_out", ()))
    faults = (scored.missed, len(scored.extra_s), len(scored.wrong_sounds))
    return "right" if faults == (left_out, 0, 0) and (left_out or scored.score > 85) else "wrong"
