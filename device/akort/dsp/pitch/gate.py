"""Whether a pitched sound is a note to be shown, or hum, talk or chance."""

import math
import statistics
from itertools import pairwise
from typing import NamedTuple

from akort.dsp.pitch.note import Note

_MAINS_HZ = (50.0, 60.0, 100.0, 120.0)
_MAINS_TOLERANCE = 0.008
_LOUDEST_HUM_POWER = 10 ** (-26 / 10)
_STREAM_START_S = 0.05
_WARY_S = 12.0
_MUCH_QUIETER = 10 ** (-12 / 10)
_HIGHEST_TALK_HZ = 340.0
_VIBRATO_HOPS = 18
_WIDEST_VIBRATO_CENTS = 220.0
_JOLT_CENTS = 7.0
_SURE_HOPS = 22
_GLIDE_CENTS = 16.0


class _Proof(NamedTuple):
    """A sound proves itself by staying within `cents` for `hops`, if it began in the way that is named."""

    hops: int
    cents: float
    struck: bool = False
    sudden: bool = False


_AT_EASE = (_Proof(2, 25, struck=True), _Proof(3, 14), _Proof(8, 60))
_AFTER_A_PLUCK = (
    _Proof(2, 2, sudden=True),
    _Proof(4, 14, sudden=True),
    _Proof(4, 0.7),
    _Proof(11, 6, struck=True),
    _Proof(16, 12),
)
_AFTER_A_LOUDER_NOTE = (
    _Proof(3, 2, sudden=True),
    _Proof(6, 9, sudden=True),
    _Proof(5, 0.7),
    _Proof(12, 5),
    _Proof(18, 14),
)
_FEW_PARTIALS = (_Proof(4, 0.3), _Proof(14, 4), _Proof(24, 20))


class Gate:
    """Trusts a sound once it holds its pitch, which speech and rumble never do for long.

    After a plucked or much louder note, the next sound may well be talk, and has more to prove.
    """

    def __init__(self) -> None:
        self._last_note_s = -_WARY_S
        self._last_power = 0.0
        self._last_was_plucked = False
        self._sure: Note | None = None

    def judge(self, note: Note, now_s: float) -> None:
        """Set `note.trusted`, after each of the note's measurements."""
        if note.trusted and self._has_lapsed(note, now_s):
            note.doubt()
        if not note.trusted:
            note.trusted = not _is_hum(note) and self._holds_pitch(note, now_s)
        if note.trusted and (
            note is self._sure or note.dying or note.spread_cents(_SURE_HOPS) < 15 or _has_steady_centre(note)
        ):
            self._last_note_s, self._last_power, self._last_was_plucked = now_s, note.peak_power, note.dying
            self._sure = note

    def _has_lapsed(self, note: Note, now_s: float) -> bool:
        if note.dying:
            # A dying string does not jump: something else has taken over its partials.
            return note.jolt_cents > (_JOLT_CENTS if len(note.partials) >= 3 else _JOLT_CENTS / 2)
        on_trial = note is not self._sure and self._proofs(note, now_s) is not _AT_EASE
        return on_trial and _GLIDE_CENTS < note.spread_cents(4) < math.inf and note.hops > 6

    def _holds_pitch(self, note: Note, now_s: float) -> bool:
        return _has_steady_centre(note) or any(
            note.spread_cents(proof.hops) < proof.cents * (1 + min(note.error_cents, 1.0) / 2)
            for proof in self._proofs(note, now_s)
            if (note.struck or not proof.struck) and ((note.struck and note.sudden) or not proof.sudden)
        )

    def _proofs(self, note: Note, now_s: float) -> tuple[_Proof, ...]:
        rich, low = len(note.partials) >= 3, note.hz < _HIGHEST_TALK_HZ
        if low and not rich:
            return _FEW_PARTIALS
        if now_s - self._last_note_s > _WARY_S:
            return _AT_EASE
        if note.peak_power < _MUCH_QUIETER * self._last_power:
            return _AFTER_A_LOUDER_NOTE if low or not rich else _AFTER_A_PLUCK
        return _AFTER_A_PLUCK if self._last_was_plucked and (low or not rich) else _AT_EASE


def _is_hum(note: Note) -> bool:
    """At a mains frequency, quiet, and never struck. A stream that opens on hum only seems to strike."""
    struck = note.attack_s is not None and note.attack_s > _STREAM_START_S
    at_mains = any(abs(note.hz / hz - 1) < _MAINS_TOLERANCE for hz in _MAINS_HZ)
    return at_mains and not struck and note.power < _LOUDEST_HUM_POWER


def _has_steady_centre(note: Note) -> bool:
    """Vibrato: the pitch crosses its mean again and again, and the mean stays put."""
    if note.spread_cents(_VIBRATO_HOPS) > _WIDEST_VIBRATO_CENTS or (len(note.partials) < 3 and note.hz < 200):
        return False
    recent = list(note.recent_cents)[-_VIBRATO_HOPS:]
    mean = statistics.fmean(recent)
    crossings = sum((a < mean) != (b < mean) for a, b in pairwise(recent))
    return crossings >= 3 and abs(statistics.fmean(recent[: _VIBRATO_HOPS // 2]) - mean) < 10
