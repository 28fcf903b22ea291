"""Listening to notes: one measure of pitch with its ±, a reading every 20 ms, and one stream of note events.

Each threshold's comment says what it has to lie between. Most are round values within that room, not measured
optima; `tests/dsp/test_engine_faults.py` plays the sounds that they tell apart.
"""

from akort.dsp.pitch.engine import HISTORY_S, Engine, Estimate
from akort.dsp.pitch.fundamental import HIGHEST_HZ, LOWEST_HZ, is_same_note
from akort.dsp.pitch.measurement import Measurement, pooled
from akort.dsp.pitch.notes import Note, NoteCutter, NoteEvent
from akort.dsp.pitch.plucks import PLUCK_S, Pluck
from akort.dsp.pitch.tone import HOP_S

__all__ = [
    "HIGHEST_HZ",
    "HISTORY_S",
    "HOP_S",
    "LOWEST_HZ",
    "PLUCK_S",
    "Engine",
    "Estimate",
    "Measurement",
    "Note",
    "NoteCutter",
    "NoteEvent",
    "Pluck",
    "is_same_note",
    "pooled",
]
