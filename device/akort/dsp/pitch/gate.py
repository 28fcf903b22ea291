"""Whether a pitched sound is a note to be shown, or hum, talk or chance."""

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
_VIBRATO_HOPS = 18
_WIDEST_VIBRATO_CENTS = 220.0


class _Proof(NamedTuple):
    """A sound proves itself by staying within `cents` for `hops`."""

    hops: int
    cents: float
    plucks_only: bool = False


_AT_EASE = (_Proof(2, 25, plucks_only=True), _Proof(3, 14), _Proof(8, 60))
_AFTER_A_PLUCK = (_Proof(2, 2.5, plucks_only=True), _Proof(4, 16, plucks_only=True), _Proof(8, 6), _Proof(16, 25))
_AFTER_A_LOUDER_NOTE = (_Proof(4, 2, plucks_only=True), _Proof(7, 10, plucks_only=True), _Proof(18, 20))


class Gate:
    """Trusts a sound once it holds its pitch, which speech never does for long.

    After a plucked or much louder note, the next sound may well be talk, and has more to prove.
    """

    def __init__(self) -> None:
        self._last_note_s = -_WARY_S
        self._last_power = 0.0
        self._last_was_plucked = False

    def judge(self, note: Note, now_s: float) -> None:
        """Set `note.trusted`, after each of the note's measurements."""
        if not note.trusted:
            note.trusted = not _is_hum(note) and self._holds_pitch(note, now_s)
        if note.trusted and note.hops > 12:
            self._last_note_s, self._last_power = now_s, note.peak_power
            self._last_was_plucked = note.plucked and note.power < 0.5 * note.peak_power

    def _holds_pitch(self, note: Note, now_s: float) -> bool:
        proofs: tuple[_Proof, ...] = _AT_EASE
        if now_s - self._last_note_s < _WARY_S:
            if note.peak_power < _MUCH_QUIETER * self._last_power:
                proofs = _AFTER_A_LOUDER_NOTE
            elif self._last_was_plucked:
                proofs = _AFTER_A_PLUCK
        allowance = min(2 * note.error_cents, 4.0)
        return _has_steady_centre(note) or any(
            note.spread_cents(proof.hops) < proof.cents + allowance
            for proof in proofs
            if note.plucked or not proof.plucks_only
        )


def _is_hum(note: Note) -> bool:
    """At a mains frequency, quiet, and never struck. A stream that opens on hum only seems to strike."""
    struck = note.attack_s is not None and note.attack_s > _STREAM_START_S
    at_mains = any(abs(note.hz / hz - 1) < _MAINS_TOLERANCE for hz in _MAINS_HZ)
    return at_mains and not struck and note.power < _LOUDEST_HUM_POWER


def _has_steady_centre(note: Note) -> bool:
    """Vibrato: the pitch crosses its mean again and again, and the mean stays put."""
    if note.spread_cents(_VIBRATO_HOPS) > _WIDEST_VIBRATO_CENTS:
        return False
    recent = list(note.recent_cents)[-_VIBRATO_HOPS:]
    mean = statistics.fmean(recent)
    crossings = sum((a < mean) != (b < mean) for a, b in pairwise(recent))
    return crossings >= 3 and abs(statistics.fmean(recent[: _VIBRATO_HOPS // 2]) - mean) < 10
