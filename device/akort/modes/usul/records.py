"""What is kept about the player: their scores for each usul, and the sound of their two strokes."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from akort.box.box import Box
from akort.dsp.arrays import Floats
from akort.dsp.rhythm.hands import StrokeSounds
from akort.dsp.rhythm.onsets import COLOUR_BANDS
from akort.files.fields import Fields
from akort.files.names import file_names
from akort.files.stored import StoredFile

MOST_ATTEMPTS = 20_000


@dataclass(frozen=True)
class Attempt:
    date: str
    way: str
    score: float


class UsulHistory:
    def __init__(self, box: Box, key: str) -> None:
        self._key = key
        self._file = StoredFile(
            box.home / "history" / next(file_names(key, ".json")), "akort-usul-history", 1, box.tell
        )
        self.attempts = self._file.load(_read_attempts) or []

    def add(self, attempt: Attempt) -> None:
        self.attempts = [*self.attempts, attempt][-MOST_ATTEMPTS:]
        self._file.save({"usul": self._key, "attempts": [dataclasses.asdict(each) for each in self.attempts]})


def _read_attempts(fields: Fields) -> list[Attempt]:
    attempts = map(Fields, fields.items("attempts", MOST_ATTEMPTS))
    return [Attempt(each.text("date"), each.text("way"), each.number("score", 0, 100)) for each in attempts]


def _sounds_file(box: Box) -> StoredFile:
    return StoredFile(box.home / "strokes.json", "akort-stroke-sounds", 1, box.tell)


def save_stroke_sounds(box: Box, lows: list[Floats], highs: list[Floats]) -> None:
    _sounds_file(box).save({"dum": np.round(lows, 2).ravel().tolist(), "tek": np.round(highs, 2).ravel().tolist()})


def load_stroke_sounds(box: Box) -> StrokeSounds | None:
    def colours(fields: Fields, key: str) -> list[Floats]:
        levels_db = fields.numbers(key, 100 * COLOUR_BANDS, -300, 300)
        if not levels_db or len(levels_db) % COLOUR_BANDS:
            fields.refuse(key, f"{COLOUR_BANDS} numbers for each stroke")
        return list(np.reshape(levels_db, (-1, COLOUR_BANDS)))

    return _sounds_file(box).load(lambda fields: StrokeSounds(colours(fields, "dum"), colours(fields, "tek")))
