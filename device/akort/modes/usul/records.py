"""What is kept about the player: their scores for each usul, and the sound of their two strokes."""

import dataclasses
import datetime
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.rhythm.hands import StrokeSounds
from akort.dsp.rhythm.onsets import COLOUR_BANDS
from akort.files.fields import Fields
from akort.files.folder import Folder
from akort.files.kinds import STROKE_SOUNDS, USUL_HISTORY
from akort.files.names import file_names
from akort.files.stored import JsonFile

MOST_ATTEMPTS = 20_000


@dataclass(frozen=True)
class Attempt:
    date: str
    way: str
    score: float


class UsulRecords:
    def __init__(self, folder: Folder, today: Callable[[], datetime.date]) -> None:
        self._folder, self._today = folder, today

    def attempts(self, usul_key: str) -> list[Attempt]:
        return self._history(usul_key).load(_read_attempts) or []

    def add_attempt(self, usul_key: str, way: str, score: float) -> None:
        file = self._history(usul_key)
        attempts = [*(file.load(_read_attempts) or []), Attempt(self._today().isoformat(), way, round(score, 1))]
        file.save({"usul": usul_key, "attempts": [dataclasses.asdict(each) for each in attempts[-MOST_ATTEMPTS:]]})

    def stroke_sounds(self) -> StrokeSounds | None:
        return self._folder.file(STROKE_SOUNDS).load(lambda f: StrokeSounds(_colours(f, "dum"), _colours(f, "tek")))

    def store_stroke_sounds(self, lows: list[Floats], highs: list[Floats]) -> None:
        levels_db = {"dum": np.round(lows, 2).ravel().tolist(), "tek": np.round(highs, 2).ravel().tolist()}
        self._folder.file(STROKE_SOUNDS).save(levels_db)

    def _history(self, usul_key: str) -> JsonFile:
        return self._folder.file(USUL_HISTORY, next(file_names(usul_key, USUL_HISTORY.suffix)))


def _read_attempts(fields: Fields) -> list[Attempt]:
    attempts = map(Fields, fields.items("attempts", MOST_ATTEMPTS))
    return [Attempt(each.text("date"), each.text("way"), each.number("score", 0, 100)) for each in attempts]


def _colours(fields: Fields, key: str) -> list[Floats]:
    levels_db = fields.numbers(key, 100 * COLOUR_BANDS, -300, 300)
    if not levels_db or len(levels_db) % COLOUR_BANDS:
        fields.refuse(key, f"{COLOUR_BANDS} numbers for each stroke")
    return list(np.reshape(levels_db, (-1, COLOUR_BANDS)))
