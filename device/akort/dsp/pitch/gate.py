"""Whether a pitched sound is a note to be shown, or hum, talk or chance."""

import math
import statistics
from itertools import pairwise
from typing import NamedTuple

from akort.dsp.pitch.note import Note

_MAINS_HZ = (50.0, 60.0, 100.0, 120.0)  # and twice it, from a rectifier or a transformer
_MAINS_TOLERANCE = 0.008  # 14 cents, for the grid's wandering and a rough first measurement
_LOUDEST_HUM_POWER = 10 ** (-26 / 10)  # a louder steady tone is someone playing that pitch
_FAINTEST_POWER = 10 ** (-90 / 10)  # the aliases of a loud whistle, far above the range, stay under this
_STREAM_START_S = 0.05  # a sound that is there when the mic opens looks like an attack within this time
_WARY_S = 12.0  # about as long as people talk between plucks before they have put the instrument down
_MUCH_QUIETER = 10 ** (-12 / 10)  # a voice from four times as far away as the instrument
_HIGHEST_TALK_HZ = 340.0  # the top of most adults' speaking voices

# Vibrato, of 4.5 to 7 Hz and up to a semitone either way.
_VIBRATO_HOPS = 18  # one and a half cycles of the slowest
_VIBRATO_CROSSINGS = 3  # of its mean, in that time
_WIDEST_VIBRATO_CENTS = 220.0
_CENTRE_DRIFT_CENTS = 10.0  # between the first half and the whole; speech slides by much more
_RUMBLE_HZ = 200.0  # below this, one or two wavering peaks are more often rumble than a singer

_JOLT_CENTS = 7.0  # in one hop, which is far quicker than a peg is turned
_SURE_HOPS, _SURE_CENTS = 22, 15.0  # 0.44 s, which is longer than a syllable
_GLIDE_HOPS, _GLIDE_CENTS = 4, 16.0  # 200 cents a second: a speaking voice glides so, and a string does not
_SETTLING_HOPS = 6  # until then the windows are short, and even a string's measurements scatter


class _Proof(NamedTuple):
    """A sound proves itself by staying within `cents` for `hops`, if it began in the way that is named."""

    hops: int
    cents: float
    struck: bool = False
    sudden: bool = False

    def is_open_to(self, note: Note) -> bool:
        if self.sudden:
            return note.struck and note.sudden
        return note.struck or not self.struck


# Each set trades time against steadiness: the steadier a sound and the more like a pluck, the sooner it is shown.
# Under a cent is steadier than any voice, and 0.3 s or more is longer than most syllables.

# With no reason for suspicion, a pluck shows after two hops, and even a wavering note after eight.
_AT_EASE = (_Proof(2, 25, struck=True), _Proof(3, 14), _Proof(8, 60))
# Someone who plucks is likely to pluck again, so only another pluck is shown as quickly.
_AFTER_A_PLUCK = (
    _Proof(2, 2, sudden=True),
    _Proof(4, 14, sudden=True),
    _Proof(4, 0.7),
    _Proof(11, 6, struck=True),
    _Proof(16, 12),
)
# A much quieter sound is more likely still to be talk, so each proof takes a hop or two longer.
_AFTER_A_LOUDER_NOTE = (
    _Proof(3, 2, sudden=True),
    _Proof(6, 9, sudden=True),
    _Proof(5, 0.7),
    _Proof(12, 5),
    _Proof(18, 14),
)
# One or two low peaks may be rumble, which seems steady for as long as its windows overlap.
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
            note.trusted = note.power > _FAINTEST_POWER and not _is_hum(note) and self._holds_pitch(note, now_s)
        if note.trusted and (note is self._sure or _is_surely_music(note)):
            self._last_note_s, self._last_power, self._last_was_plucked = now_s, note.peak_power, note.dying
            self._sure = note

    def _has_lapsed(self, note: Note, now_s: float) -> bool:
        if note.dying:
            # If a dying string's reading jumps, another sound has taken over its partials.
            return note.jolt_cents > (_JOLT_CENTS if note.rich else _JOLT_CENTS / 2)
        on_trial = note is not self._sure and self._proofs(note, now_s) is not _AT_EASE
        return on_trial and note.hops > _SETTLING_HOPS and _GLIDE_CENTS < note.spread_cents(_GLIDE_HOPS) < math.inf

    def _holds_pitch(self, note: Note, now_s: float) -> bool:
        noise_allowance = 1 + min(note.error_cents, 1.0) / 2
        return _has_steady_centre(note) or any(
            proof.is_open_to(note) and note.spread_cents(proof.hops) < proof.cents * noise_allowance
            for proof in self._proofs(note, now_s)
        )

    def _proofs(self, note: Note, now_s: float) -> tuple[_Proof, ...]:
        low = note.hz < _HIGHEST_TALK_HZ
        if low and not note.rich:
            return _FEW_PARTIALS
        if now_s - self._last_note_s > _WARY_S:
            return _AT_EASE
        may_be_talk = low or not note.rich
        if note.peak_power < _MUCH_QUIETER * self._last_power:
            return _AFTER_A_LOUDER_NOTE if may_be_talk else _AFTER_A_PLUCK
        return _AFTER_A_PLUCK if self._last_was_plucked and may_be_talk else _AT_EASE


def _is_surely_music(note: Note) -> bool:
    """It has died away like a string, or been held for longer than a syllable, with or without vibrato."""
    return note.dying or note.spread_cents(_SURE_HOPS) < _SURE_CENTS or _has_steady_centre(note)


def _is_hum(note: Note) -> bool:
    """At a mains frequency, quiet, and never struck."""
    struck = note.attack_s is not None and note.attack_s > _STREAM_START_S
    at_mains = any(abs(note.hz / hz - 1) < _MAINS_TOLERANCE for hz in _MAINS_HZ)
    return at_mains and not struck and note.power < _LOUDEST_HUM_POWER


def _has_steady_centre(note: Note) -> bool:
    """Vibrato: the pitch crosses its mean again and again, and the mean stays put."""
    may_be_rumble = not note.rich and note.hz < _RUMBLE_HZ
    if may_be_rumble or note.spread_cents(_VIBRATO_HOPS) > _WIDEST_VIBRATO_CENTS:
        return False
    recent = list(note.recent_cents)[-_VIBRATO_HOPS:]
    mean = statistics.fmean(recent)
    crossings = sum((a < mean) != (b < mean) for a, b in pairwise(recent))
    centre_drift_cents = abs(statistics.fmean(recent[: _VIBRATO_HOPS // 2]) - mean)
    return crossings >= _VIBRATO_CROSSINGS and centre_drift_cents < _CENTRE_DRIFT_CENTS
