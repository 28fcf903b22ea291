"""`akort usul`: scoring a take that is in a file."""

import json
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.onsets import find_onsets
from akort.dsp.rhythm.scoring import MOST_STROKES, Scored, score_take
from akort.errors import AkortError
from akort.files.folder import Folder
from akort.files.kinds import USULS
from akort.files.names import plain
from akort.files.sound import mono_blocks, open_sound
from akort.modes.usul.advice import advise
from akort.modes.usul.lesson import Lesson, recording_whole_notes
from akort.music.usuls import Usul, find_usul, read_usul, sounded
from akort.packs import read_pack
from akort.packs.archive import SUFFIX
from akort.packs.labels import read_label_times_s
from akort.ui.words import Words

_LONGEST_SOUND_S = 1200


def print_score(
    take: Path, usul: str | None, cycles: int | None, reference: Path | None, *, velvele: bool, as_json: bool
) -> None:
    lesson = None if usul is None else Lesson.of_usul(_usul(usul), velvele=velvele)
    if velvele and not (lesson and lesson.usul and lesson.usul.velvele):
        raise AkortError("There is no velvele for that reference. Leave out --velvele.")
    take_s = _strokes_s(take)
    if lesson is not None:
        scored, places = _score_usul(lesson, take_s, cycles)
    else:
        assert reference is not None
        if len(reference_s := _strokes_s(reference)) < 2:
            raise AkortError(f"Found fewer than two strokes in {reference}. Choose another reference.")
        scored, places = score_take(recording_whole_notes(reference_s), take_s), list(range(len(reference_s)))

    key, place = advise(scored, places)
    syllable = lesson.strokes[place].syllable if lesson and place is not None else ""
    sentence = Words("en", "cents").advice(key, place, syllable)
    if as_json:
        paper_score = None if scored.paper_score is None else round(scored.paper_score, 2)
        counts = {"missed": scored.missed, "extra": len(scored.extra_s), "tempo_change": round(scored.tempo_change, 3)}
        onsets = {"onsets_s": np.round(take_s, 4).tolist(), "advice": sentence}
        print(json.dumps({"score": round(scored.score, 2), "paper_score": paper_score} | counts | onsets))
    elif scored.hopeless:
        print(sentence)
    else:
        paper = "" if scored.paper_score is None else f" (by the paper's method, {scored.paper_score:.0f})"
        print(f"{scored.score:.0f} of 100{paper}: {scored.missed} missed, {len(scored.extra_s)} extra.\n{sentence}")


def _usul(name: str) -> Usul:
    """One of the built-in usuls, a text file, or the name of one in the user's folder."""
    if name.lower().endswith(".txt"):
        return read_usul(Path(name))
    own = [path for path in Folder().paths(USULS) if plain(path.stem) == plain(name)]
    return read_usul(own[0]) if own else find_usul(name)


def _score_usul(lesson: Lesson, take_s: Floats, cycles: int | None) -> tuple[Scored, list[int]]:
    """With no count of cycles given, the one that fits best is taken."""
    per_cycle = len(sounded(lesson.strokes, 1))
    if cycles is not None and not 1 <= cycles * per_cycle <= MOST_STROKES:
        raise AkortError(f"--cycles must be from 1 to {MOST_STROKES // per_cycle} for {lesson.name}.")
    about = len(take_s) / per_cycle
    counts = [cycles] if cycles else sorted({max(1, int(about)), max(1, int(np.ceil(about)))})
    timelines = [lesson.timeline(count, lesson.tempo) for count in counts]
    return max(
        ((score_take(each.whole_notes, take_s), each.places) for each in timelines), key=lambda pair: pair[0].score
    )


def _strokes_s(path: Path) -> Floats:
    if path.suffix.lower() == ".txt":
        strokes_s = read_label_times_s(path)
    elif path.suffix.lower() == SUFFIX:
        if (rhythm := read_pack(path).rhythm) is None:
            raise AkortError(f"{path} holds no strokes. Make such a pack with 'akort-host rhythm'.")
        strokes_s = list(rhythm.strokes_s)
    else:
        with open_sound(path) as sound:
            if _LONGEST_SOUND_S < sound.frames / sound.samplerate < 1e9:
                raise AkortError(
                    f"{path} is longer than the limit of {_LONGEST_SOUND_S // 60} minutes. Cut out one take."
                )
            strokes_s = [onset.time_s for onset in find_onsets(mono_blocks(path, sound), sound.samplerate)]
    if len(strokes_s) > MOST_STROKES:
        raise AkortError(f"{path} has {len(strokes_s)} strokes, and the limit is {MOST_STROKES}. Cut out one take.")
    return np.array(strokes_s, dtype=float)
