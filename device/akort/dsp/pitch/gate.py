"""Whether a pitched sound is a note to be shown, or hum, talk or chance."""

import statistics

from akort.dsp.pitch.note import Note

_MAINS_HZ = (50.0, 60.0, 100.0, 120.0)
_MAINS_TOLERANCE = 0.008
_LOUDEST_HUM_POWER = 10 ** (-26 / 10)
_WARY_S = 12.0
_MUCH_QUIETER = 10 ** (-15 / 10)
_VIBRATO_HOPS = 18
_WIDEST_VIBRATO_CENTS = 220.0


class Gate:
    """Trusts a clean pluck at once and other sounds as soon as they hold their pitch.

    Speech never holds a pitch for long. After a plucked or much louder note, when a softer sound is
    more likely talk than music, a sound has to hold it for longer.
    """

    def __init__(self) -> None:
        self._last_note_s = -_WARY_S
        self._last_power = 0.0
        self._last_was_plucked = False

    def judge(self, note: Note, now_s: float) -> None:
        """Set `note.trusted`, after each of the note's measurements."""
        if not note.trusted:
            note.trusted = not _is_hum(note) and self._holds_pitch(note, now_s)
        if note.trusted and note.hops > 10:
            self._last_note_s, self._last_power = now_s, note.peak_power
            self._last_was_plucked = note.attacked and note.peak_power < 3 * note.first_power > 6 * note.power

    def _holds_pitch(self, note: Note, now_s: float) -> bool:
        recently = now_s - self._last_note_s < _WARY_S
        quieter = recently and note.peak_power < _MUCH_QUIETER * self._last_power
        wary = quieter or (recently and self._last_was_plucked)
        noise_cents = min(3 * note.error_cents, 10.0)
        if note.attacked and note.peak_power < 1.6 * note.first_power:
            hops = 4 if quieter else 2
            if note.hops <= 6 and note.spread_cents(hops) < 2 + noise_cents:
                return True
            if note.spread_cents(hops + 3) < 8 + noise_cents:
                return True
        if wary:
            return note.spread_cents(8) < 5 or note.spread_cents(16) < 25 or _has_steady_centre(note)
        return note.spread_cents(4) < 10 + noise_cents or note.spread_cents(9) < 45 or _has_steady_centre(note)


def _is_hum(note: Note) -> bool:
    at_mains = any(abs(note.hz / hz - 1) < _MAINS_TOLERANCE for hz in _MAINS_HZ)
    return at_mains and not note.attacked and note.power < _LOUDEST_HUM_POWER


def _has_steady_centre(note: Note) -> bool:
    """Vibrato: the pitch crosses its mean again and again, and the mean stays put."""
    if note.spread_cents(_VIBRATO_HOPS) > _WIDEST_VIBRATO_CENTS:
        return False
    recent = list(note.recent_cents)[-_VIBRATO_HOPS:]
    mean = statistics.fmean(recent)
    crossings = sum((a < mean) != (b < mean) for a, b in zip(recent, recent[1:], strict=False))
    return crossings >= 3 and abs(statistics.fmean(recent[: _VIBRATO_HOPS // 2]) - mean) < 10
