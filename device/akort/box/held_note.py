"""The pitch of the latest long note."""

from akort.box.activity import Silent
from akort.dsp.pitch import Estimate, Measurement, NoteEvent, is_same_note, pooled
from akort.dsp.pitch.measurement import median_of

_ATTACK_HOPS = 10  # a ney slides into its note for about a fifth of a second
_STRETCH_HOPS = 15  # nearly two cycles of vibrato
_FEWEST_STRETCHES = 3  # with the attack, 1.1 s: the longest vowel in a crowd's talk was 0.9 s
_MOST_STRETCHES = 30  # about one breath
_BREAK_S = 0.3  # breath noise or a room's echo cuts a ney's note in pieces, with gaps of up to this
_ROUGHEST_CENTS = 8.0  # half a mandal; a note that is known less well has no one pitch to take


class HeldNote(Silent):
    """A blown note wanders by several cents, so its pitch is the median of all of it, and its ± comes from how far
    its stretches differ. The figure stands until another long note is heard.

    A string that is left to ring will do, but does not replace a blown note: it is the player, comparing.
    """

    def __init__(self) -> None:
        self.pitch: Measurement | None = None
        self.wavers = False
        """Whether the latest long note was too unsteady to take."""
        self._readings: list[Measurement] = []
        """Of the note that is sounding."""
        self._start_s = self._heard_s = 0.0
        self._kinds: set[str] = set()
        """Of its events so far."""
        self._has_blown_note = False

    @property
    def progress(self) -> float:
        """How much of a long enough note is sounding, from 0 to 1."""
        return min(len(self._readings) / (_ATTACK_HOPS + _FEWEST_STRETCHES * _STRETCH_HOPS), 1)

    def hear_note(self, event: NoteEvent) -> None:
        kind, note = event
        if kind == "began" and not (self._readings and is_same_note(note.hz, median_of(self._readings).hz)):
            self._readings, self._start_s, self._kinds = [], note.start_s, set()
        if note.start_s >= self._start_s:
            self._kinds.add(kind)

    def hear(self, estimate: Estimate) -> None:
        if estimate.hz is None:
            if estimate.t_s - self._heard_s > _BREAK_S:
                self._readings = []
            return
        self._heard_s = estimate.t_s
        self._readings.append(Measurement(estimate.heard_hz or estimate.hz, estimate.error_cents))
        count, left_over = divmod(len(self._readings) - _ATTACK_HOPS, _STRETCH_HOPS)
        if count > _MOST_STRETCHES:
            del self._readings[:_STRETCH_HOPS]
        if count >= _FEWEST_STRETCHES and not left_over and not (self._is_pluck and self._has_blown_note):
            self._measure(self._readings[_ATTACK_HOPS:])

    @property
    def _is_pluck(self) -> bool:
        """A tongued note starts as a pluck does, but keeps its strength."""
        return "plucked" in self._kinds and "held" not in self._kinds

    def _measure(self, readings: list[Measurement]) -> None:
        whole = median_of(readings)
        starts = range(0, len(readings), _STRETCH_HOPS)
        stretches = [whole._replace(hz=median_of(readings[start : start + _STRETCH_HOPS]).hz) for start in starts]
        error_cents = max(pooled(stretches).error_cents, whole.error_cents)
        self.wavers = error_cents > _ROUGHEST_CENTS
        self.pitch = None if self.wavers else Measurement(whole.hz, error_cents)
        self._has_blown_note = not (self.wavers or self._is_pluck)
