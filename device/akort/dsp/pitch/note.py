"""One note, followed from hop to hop."""

import math
from collections import deque

from akort.dsp.arrays import Floats
from akort.dsp.pitch.harmonics import match_partials
from akort.dsp.pitch.peaks import Peaks
from akort.dsp.pitch.smoothing import Smoother
from akort.dsp.pitch.stiffness import Partial, StringFit
from akort.music.pitch import cents_between, transpose

_STRUCK_GROWTH = 2.0  # the first window is too short to hold all of a pluck's power, but a syllable grows by more
_DYING_POWER = 0.4  # 4 dB down, which a bowed or sung note does not lose while it holds its pitch
_AT_REST_HOPS, _AT_REST_CENTS = 6, 5  # a string keeps to this as it fades; a fading syllable falls in pitch
_REMEMBERED_HOPS = 24  # the longest that the gate looks back
_RICH_PARTIALS = 3  # fewer can fall into line by chance, among hum and rumble


class Note:
    """A note's latest measurement, and enough of its past to judge what kind of sound it is."""

    def __init__(self, near_hz: float, attack_s: float | None, *, sudden: bool) -> None:
        self.attack_s = attack_s
        """When it was struck; none if it swelled, slid in or lay there all along."""
        self.sudden = sudden
        self.trusted = False
        """Whether it has shown itself to be music. `Gate` decides."""
        self.dying = False
        """Whether it was struck, came to rest in pitch, and has lost most of its strength."""
        self.hz = near_hz
        """The latest window's measurement."""
        self.smoothed_hz = near_hz
        self.jolt_cents = 0.0
        """How far the reading moved in the last hop."""
        self.recent_cents: deque[float] = deque(maxlen=_REMEMBERED_HOPS)
        self.error_cents = 0.0
        self.power = self.peak_power = self._first_power = 0.0
        self.hops = self.missed_hops = 0
        self.confirmed_hops = 0
        """Its age when a fresh search last chose it."""
        self.partials: list[Partial] = []
        """Those found in the latest window."""
        self._origin_hz = near_hz
        self._fit = StringFit()
        self._smoother = Smoother()

    @property
    def struck(self) -> bool:
        """It began with an attack, and has hardly grown since."""
        return self.attack_s is not None and self.peak_power < _STRUCK_GROWTH * self._first_power

    @property
    def rich(self) -> bool:
        return len(self.partials) >= _RICH_PARTIALS

    def measure(self, peaks: Peaks, near_hz: float, background: Floats, hop_s: float) -> bool:
        """Look for the note at about `near_hz`; false if this window does not hold it.

        `background` is the amplitude of older sound under each of the peaks.
        """
        partials = match_partials(peaks, near_hz, background)
        is_found = len(partials) >= _RICH_PARTIALS or any(number <= 2 for number, *_ in partials)
        if not is_found:
            self.missed_hops += 1
            return False
        self.partials = partials
        self.hz, self.error_cents = self._fit.measure(partials)
        self.recent_cents.append(cents_between(self.hz, self._origin_hz))
        reading_cents = self._smoother.add(self.recent_cents[-1], self.error_cents, math.ceil(peaks.window_s / hop_s))
        self.jolt_cents = abs(reading_cents - cents_between(self.smoothed_hz, self._origin_hz))
        self.smoothed_hz = transpose(self._origin_hz, reading_cents)

        self.power = sum([amplitude * amplitude for _, _, amplitude, _, _ in partials])
        self._first_power = self._first_power or self.power
        self.peak_power = max(self.peak_power, self.power)
        if not self.dying and self.struck and self.power < _DYING_POWER * self.peak_power:
            self.dying = self.spread_cents(_AT_REST_HOPS) < _AT_REST_CENTS
        self.hops += 1
        self.missed_hops = 0
        return True

    def doubt(self) -> None:
        """Withdraw trust. To win it back it must pass the longer proofs, those for a sound with no attack."""
        self.trusted, self.attack_s = False, None
        self.recent_cents.clear()

    def forget_average(self) -> None:
        """Start averaging anew: the measurements so far came from windows too short to rely on."""
        self._fit = StringFit()
        self._smoother = Smoother()

    def spread_cents(self, hops: int) -> float:
        """How far the last `hops` measurements lie apart; infinite if there are not that many."""
        if len(self.recent_cents) < hops:
            return math.inf
        recent = list(self.recent_cents)[-hops:]
        return max(recent) - min(recent)
