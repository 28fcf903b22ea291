"""Tuning to a pack: which frame is the target, and how far the instrument is from it."""

import bisect
import enum
import json
from dataclasses import dataclass

from akort.dsp.pitch import Estimate
from akort.music.pitch import cents_between
from akort.packs import Frame, Pack

_STICKY_SHARE = 0.2  # of the gap between two frames
_STICKIEST_CENTS = 12.0
_SWITCH_S = 0.1
_GAP_S = 0.16
"""A reading stays bright over a gap this short, so that plucking again does not make the screen blink."""
_VERDICT_SLACK = 1.25


class Verdict(enum.Enum):
    FLAT = "flat"
    IN_TUNE = "in_tune"
    SHARP = "sharp"


def judge(cents: float, tolerance_cents: float, before: Verdict | None = None) -> Verdict:
    """In tune is a little harder to lose than to gain, so that it does not flicker at the edge."""
    if abs(cents) <= tolerance_cents * (_VERDICT_SLACK if before is Verdict.IN_TUNE else 1):
        return Verdict.IN_TUNE
    return Verdict.SHARP if cents > 0 else Verdict.FLAT


@dataclass(frozen=True)
class Reading:
    t_s: float
    hz: float | None = None
    cents: float | None = None
    name: str | None = None

    def json_line(self) -> str:
        hz, cents = (None if value is None else round(value, 5) for value in (self.hz, self.cents))
        return json.dumps({"t": round(self.t_s, 5), "hz": hz, "cents": cents, "name": self.name})

    def __str__(self) -> str:
        if self.hz is None:
            return f"{self.t_s:7.2f} s          -"
        target = "" if self.cents is None else f"  {self.cents:+8.2f} cents from {self.name}"
        return f"{self.t_s:7.2f} s  {self.hz:9.3f} Hz{target}"


class Tuner:
    def __init__(self, pack: Pack, tolerance_cents: float = 2.0) -> None:
        self.pack = pack
        self.tolerance_cents = tolerance_cents
        self._frames_hz = [frame.hz for frame in pack.frames]
        self.index = self.nearest(pack.tonic_hz) if pack.tonic_hz else 0
        """The target frame."""
        self.locked = False
        self.hz: float | None = None
        """The last pitch that was read. It stays when the note dies."""
        self.verdict: Verdict | None = None
        self.sounding = False
        self._read_s = self._settled_s = -1.0
        self._attack_s = -1.0

    @property
    def frame(self) -> Frame:
        return self.pack.frames[self.index]

    @property
    def cents(self) -> float | None:
        return None if self.hz is None else cents_between(self.hz, self.frame.hz)

    def nearest(self, hz: float) -> int:
        above = bisect.bisect(self._frames_hz, hz)
        neighbours = range(max(above - 1, 0), min(above + 1, len(self._frames_hz)))
        return min(neighbours, key=lambda index: abs(cents_between(hz, self._frames_hz[index])))

    def lock(self, index: int) -> None:
        self.pack.frame(index)
        if index != self.index and not self.sounding:
            self.hz = None
        self.index, self.locked = index, True
        self._judge()

    def tap(self, index: int) -> None:
        """Lock a frame, or let go of the one that is locked."""
        if self.locked and index == self.index:
            self.locked = False
        else:
            self.lock(index)

    def step(self, by: int) -> None:
        self.lock((self.index + by) % len(self.pack.frames))

    def hear(self, estimate: Estimate) -> Reading:
        if estimate.hz is None:
            self.sounding = self.sounding and estimate.t_s - self._read_s < _GAP_S
            return Reading(estimate.t_s)
        if not self.locked:
            self._follow(estimate.hz, estimate.t_s, new_note=not self.sounding or estimate.attack_s != self._attack_s)
        self.hz, self.sounding = estimate.hz, True
        self._read_s, self._attack_s = estimate.t_s, estimate.attack_s
        self._judge()
        return Reading(estimate.t_s, self.hz, self.cents, self.frame.name)

    def _follow(self, hz: float, now_s: float, *, new_note: bool) -> None:
        """Move to the nearest frame once it is clearly nearer: at once for a new note or a leap."""
        nearest = self.nearest(hz)
        gap_cents = abs(cents_between(self._frames_hz[nearest], self.frame.hz))
        gain_cents = abs(cents_between(hz, self.frame.hz)) - abs(cents_between(hz, self._frames_hz[nearest]))
        if gain_cents <= min(_STICKY_SHARE * gap_cents, _STICKIEST_CENTS):
            self._settled_s = now_s
        elif new_note or gain_cents > 0.8 * gap_cents or now_s - self._settled_s >= _SWITCH_S:
            self.index, self._settled_s, self.verdict = nearest, now_s, None

    def _judge(self) -> None:
        cents = self.cents
        self.verdict = None if cents is None else judge(cents, self.tolerance_cents, self.verdict)
