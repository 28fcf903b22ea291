"""Which columns of another tool's track hold the pitch and how sure it is, by their headings and their values."""

from collections.abc import Sequence

import numpy as np

from akort.dsp.arrays import Flags, Floats
from akort.errors import AkortError
from akort.files.tables import Column, NumberTable
from akort.files.tables.times import words
from akort.music.pitch import A4_HZ
from akort.remarks import remark

_HIGHEST_HZ = 20_000
_HIGHEST_KEY = 135  # about as high as a person hears
_LOWEST_HZ = 16
# Almost no tune stays under the first or goes on above the second, but MIDI's numbers and cents from a low C do.
_TUNE_HZ = (100, 2100)
_OWN_HEADINGS = ["time_s", "hz", "confidence"]
_RESTS_SHARE = 0.01  # a tracker that marks fewer rests than this is one that guesses through them
_SURE_ENOUGH = 0.5  # for such a tracker, as CREPE is
_SURE_ENOUGH_WITH_RESTS = 0.1  # of the highest confidence, whose scale differs from tracker to tracker

_CENTS = words("cent cents sent")
_KINDS = {  # the first that has a word of a heading is that column's
    "confidence": words("conf confidence prob probs probability periodicity salience strength clarity")
    | words("guven guvenilirlik olasilik"),
    "voiced": words("voiced voicing vuv flag sesli"),
    "unvoiced": words("unvoiced silent silence rest sessiz sus"),
    "other_unit": _CENTS | words("koma comma commas semitone semitones st log mel erb bark khz"),
    "midi": words("midi key"),
    "other_pitch": words("tonic karar durak formant f1 f2 f3 f4"),
    "hz": words("hz hertz"),
    "frequency": words("freq freqs frequency frequencies frekans frekansi"),
    "pitch": words("pitch f0 fo perde value deger"),
    "level": words("amp amplitude rms energy level loudness intensity db volume velocity duration genlik siddet"),
}
# Best first. MIDI numbers are often rounded, and the empty kind has no known word.
_PITCH_KINDS = ("hz", "frequency", "pitch", "midi", "", "other_unit")


def kind_of(column: Column) -> str:
    return next((kind for kind, known in _KINDS.items() if column.words & known), "")


def pitches_hz(table: NumberTable, among: Sequence[Column]) -> tuple[Column, Floats]:
    """The column of pitches, and its values with 0 for none."""
    among = [column for column in among if kind_of(column) in _PITCH_KINDS]
    among = [column for column in among if column.has_numbers or not column.first_text]
    if not among or not len(table.line_numbers):
        raise AkortError(f"Cannot read {table.path}: it holds no pitches. A track has lines of seconds and Hz.")
    column = _pitch_column(table, among)
    values = np.fmax(table.numbers(column), 0)
    is_midi = kind_of(column) == "midi"
    if is_midi and (too_high := values > _HIGHEST_KEY).any():
        raise table.refusal(table.line_numbers[too_high.argmax()], f"its MIDI number is over {_HIGHEST_KEY}")
    if (too_high := values > _HIGHEST_HZ).any():
        raise table.refusal(table.line_numbers[too_high.argmax()], f"its pitch is over {_HIGHEST_HZ} Hz")
    hz = A4_HZ * 2 ** ((values - 69) / 12 + _bends_cents(among, values) / 1200) * (values > 0) if is_midi else values
    if count := np.count_nonzero(too_low := (hz >= 1) & (hz < _LOWEST_HZ / 2)):
        remark(
            f"In {table.path}, {count} of the pitches are too low to hear, and count as rests. "
            "Write thousands with no separator."
        )
    return column, np.where(too_low | (hz < 1), 0, hz)


def _bends_cents(among: Sequence[Column], keys: Floats) -> Floats | float:
    """Whole MIDI numbers may have a column beside them of how far each note is from its key."""
    bends = (np.nan_to_num(column.values) for column in among if column.words & _CENTS and not (keys % 1).any())
    return next((cents for cents in bends if np.abs(cents).max() <= 100), 0.0)


def sure_pitches(table: NumberTable, among: Sequence[Column], hz: Floats) -> tuple[Flags, Floats]:
    """Which of the pitches its tracker meant, and the confidence of each from 0 to 1."""
    among = [column for column in among if column.has_numbers]
    confidence, kept = _confidence(among), hz > 0
    if voiced := [column.values for column in among if kind_of(column) == "voiced"]:
        return kept & (voiced[0] >= 0.5), confidence
    if unvoiced := [column.values for column in among if kind_of(column) == "unvoiced"]:
        return kept & (unvoiced[0] < 0.5), confidence
    if [column.heading for column in table.columns] == _OWN_HEADINGS and not kept.all():
        return kept, confidence
    marks_rests = np.mean(~kept) >= _RESTS_SHARE
    least = _SURE_ENOUGH_WITH_RESTS * confidence.max() if marks_rests else _SURE_ENOUGH
    if count := np.count_nonzero(kept & (confidence < least)):
        remark(f"In {table.path}, {count} of the pitches have a confidence under {least:.2g}, and count as rests.")
    return kept & (confidence >= least), confidence


def _pitch_column(table: NumberTable, among: Sequence[Column]) -> Column:
    """A heading that gives no unit is believed only if the values could be Hz."""
    doubts = []
    for kind in _PITCH_KINDS:
        columns = [column for column in among if kind_of(column) == kind]
        doubts += [(column, doubt) for column in columns if (doubt := _doubt(column))]
        fitting = [column for column in columns if not _doubt(column)]
        sounding = [column for column in fitting if (column.values > 0).any()]
        if len(sounding) > 1 and kind:
            remark(f"{table.path} has several columns of pitches. The first, '{sounding[0].heading[:40]}', is used.")
        elif len(sounding) > 1:
            raise AkortError(f"Cannot tell which column of {table.path} holds the pitch. Give it the heading 'Hz'.")
        if sounding or (fitting and not doubts):
            return (sounding or fitting)[0]
    column, doubt = doubts[0]
    if doubt == "unit":
        heading = column.heading[:40]
        raise AkortError(f"Cannot use {table.path}: its column '{heading}' is not in Hz. Export the pitch in Hz.")
    number = next(number for number, each in enumerate(table.columns, 1) if each is column)
    low, high = np.nanmin(column.values), np.nanmax(column.values)
    raise AkortError(
        f"Cannot use {table.path}: column {number} runs from {low:g} to {high:g}, which is more like MIDI numbers, "
        "cents or a confidence than Hz. Export it in Hz, or give it the heading 'Hz' or 'MIDI'."
    )


def _doubt(column: Column) -> str | None:
    """Whether its `unit` or its `values` speak against it."""
    kind, values = kind_of(column), column.values[column.values > 0]
    if kind == "other_unit":
        return "unit"
    if not len(values):
        return None
    low, high = np.percentile(values, (1, 90))
    if kind in ("hz", "frequency", "midi"):
        return "values" if high < _LOWEST_HZ else None
    return "values" if low < _LOWEST_HZ or not _TUNE_HZ[0] <= high <= _TUNE_HZ[1] else None


def _confidence(among: Sequence[Column]) -> Floats:
    """From the column that is headed so. One with no heading must come near 1, which a level seldom does."""
    for column in sorted(among, key=lambda column: kind_of(column) != "confidence"):
        low, high = np.nanmin(column.values), np.nanmax(column.values)
        is_named = kind_of(column) == "confidence" and 0 < high <= 100
        if is_named or (not column.heading and low >= 0 and high <= 1 and np.nanpercentile(column.values, 90) > 0.6):
            confidence: Floats = np.clip(np.nan_to_num(column.values / (100 if high > 2 else 1), nan=1), 0, 1)
            return confidence
    return np.ones(1)
