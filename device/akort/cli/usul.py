"""`akort usul`: scoring a take that is in a file."""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.hands import tell_strokes
from akort.dsp.rhythm.onsets import Onset, find_onsets
from akort.dsp.rhythm.scoring import MOST_STROKES, Scored, score_take
from akort.dsp.rhythm.strays import score_sure_strokes
from akort.errors import AkortError
from akort.files.folder import Folder
from akort.files.kinds import USULS
from akort.files.names import plain
from akort.files.sound import open_sound
from akort.modes.usul.advice import advise
from akort.modes.usul.lesson import Lesson, recording_whole_notes
from akort.music.usuls import Usul, find_usul, read_usul, sounded
from akort.packs import read_pack
from akort.packs.archive import SUFFIX
from akort.packs.labels import read_label_times_s
from akort.ui.words import Words

_LONGEST_SOUND_S = 1200


class _Strokes(NamedTuple):
    times_s: Floats
    lows: Sequence[bool | None]
    """Which are düms; empty if that is not known."""
    onsets: Sequence[Onset] = ()
    """If they were found in sound."""


def print_score(
    take: Path, usul: str | None, cycles: int | None, reference: Path | None, *, velvele: bool, as_json: bool
) -> None:
    lesson = None if usul is None else Lesson.of_usul(_usul(usul), velvele=velvele)
    if velvele and not (lesson and lesson.usul and lesson.usul.velvele):
        raise AkortError("There is no velvele for that reference. Leave out --velvele.")
    played = _strokes(take)
    if lesson is not None:
        score = partial(_score_usul, lesson, cycles=cycles)
    else:
        assert reference is not None
        score = partial(_score_imitation, _reference(reference))
    if played.onsets:
        scored, is_quiet = score_sure_strokes(played.onsets, lambda some: score(_heard(some)))
    else:
        scored, is_quiet = score(played), True

    say, advice = Words("en", "cents"), advise(scored, _places(lesson, len(scored.due_s)), is_quiet=is_quiet)
    key, place = advice
    sentence = say.advice(key, place, lesson.strokes[place].syllable if lesson and place is not None else "")
    if advice.has_score and not scored.sounds_judged:
        sentence += " " + say("timing_only")
    if as_json:
        print(json.dumps(_fields(scored) | {"advice": sentence}))
    elif not advice.has_score:
        print(sentence)
    else:
        paper = "" if scored.paper_score is None else f" (by the paper's method, {scored.paper_score:.0f})"
        print(f"{scored.score:.0f} of 100{paper}: {scored.missed} missed, {len(scored.extra_s)} extra.")
        if count := scored.sounds_judged:
            print(say("sounds_right", right=count - len(scored.wrong_sounds), count=count))
        print(sentence)


def _fields(scored: Scored) -> dict[str, object]:
    return {
        "score": round(scored.score, 2),
        "paper_score": None if scored.paper_score is None else round(scored.paper_score, 2),
        "missed": scored.missed,
        "extra": len(scored.extra_s),
        "tempo_change": round(scored.tempo_change, 3),
        "timing_only": not scored.sounds_judged,
        "wrong_sounds": len(scored.wrong_sounds) if scored.sounds_judged else None,
        "onsets_s": np.round(scored.onsets_s, 4).tolist(),
    }


def _usul(name: str) -> Usul:
    """One of the built-in usuls, a text file, or the name of one in the user's folder."""
    if name.lower().endswith(".txt"):
        return read_usul(Path(name))
    own = [path for path in Folder().paths(USULS) if plain(path.stem) == plain(name)]
    return read_usul(own[0]) if own else find_usul(name)


def _score_usul(lesson: Lesson, played: _Strokes, cycles: int | None) -> Scored:
    """With no count of cycles given, the one that fits best is taken."""
    per_cycle = len(sounded(lesson.strokes, 1))
    if cycles is not None and not 1 <= cycles * per_cycle <= MOST_STROKES:
        raise AkortError(f"--cycles must be from 1 to {MOST_STROKES // per_cycle} for {lesson.name}.")
    about = len(played.times_s) / per_cycle
    counts = [cycles] if cycles else sorted({max(1, int(about)), max(1, int(np.ceil(about)))})
    timelines = [lesson.timeline(count, lesson.tempo) for count in counts]
    scores = [
        score_take(each.whole_notes, played.times_s, wanted_low=lesson.lows(each), heard_low=played.lows)
        for each in timelines
    ]
    return max(scores, key=lambda scored: scored.score)


def _places(lesson: Lesson | None, count: int) -> list[int]:
    """Where in the cycle each of so many strokes lies. A reference is all one cycle."""
    if lesson is None:
        return list(range(count))
    return lesson.timeline(count // len(sounded(lesson.strokes, 1)), lesson.tempo).places


def _reference(path: Path) -> _Strokes:
    wanted = _strokes(path)
    if len(wanted.times_s) < 2:
        raise AkortError(f"Found fewer than two strokes in {path}. Choose another reference.")
    return wanted


def _score_imitation(wanted: _Strokes, played: _Strokes) -> Scored:
    whole_notes = recording_whole_notes(wanted.times_s)
    return score_take(whole_notes, played.times_s, wanted_low=wanted.lows, heard_low=played.lows)


def _heard(onsets: Sequence[Onset]) -> _Strokes:
    return _Strokes(np.array([onset.time_s for onset in onsets]), tell_strokes(onsets), onsets)


def _strokes(path: Path) -> _Strokes:
    if path.suffix.lower() in (".txt", ".csv", ".tsv"):
        strokes = _Strokes(np.array(read_label_times_s(path), dtype=float), ())
    elif path.suffix.lower() == SUFFIX:
        if (rhythm := read_pack(path).rhythm) is None:
            raise AkortError(f"{path} holds no strokes. Make such a pack with 'akort-host rhythm'.")
        strokes = _Strokes(np.array(rhythm.strokes_s, dtype=float), rhythm.lows)
    else:
        with open_sound(path) as sound:
            if sound.duration_s > _LONGEST_SOUND_S:
                raise AkortError(
                    f"{path} is longer than the limit of {_LONGEST_SOUND_S // 60} minutes. Cut out one take."
                )
            strokes = _heard(find_onsets(sound.blocks, sound.rate_hz))
    if len(strokes.times_s) > MOST_STROKES:
        raise AkortError(
            f"{path} has {len(strokes.times_s)} strokes, and the limit is {MOST_STROKES}. Cut out one take."
        )
    return strokes
