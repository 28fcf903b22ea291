"""Tuning to a pack: which frame is the target, and how far the instrument is from it."""

import enum
import json
from dataclasses import dataclass

from akort.box.targets import Targets
from akort.dsp.pitch import Estimate, Measurement
from akort.music.pitch import OCTAVE_CENTS, cents_between
from akort.packs import Frame, Pack
from akort.packs.octaves import Compass, TargetFrame
from akort.packs.pitches import base_hz, nearest_frame

# A pitch that hovers midway between two frames must not make the name flicker. So the other frame has to be
# nearer by a share of the gap between them, though by no more than half a comma, and stay so for a moment.
_STICKY_SHARE, _STICKIEST_CENTS, _SWITCH_S = 0.2, 12.0, 0.1
_LEAP_SHARE = 0.8  # nearer by this much of the gap, the pitch is on the other frame, and there is no need to wait
# Talk lies octaves under most packs, and must not move a locked loop there. It does not hold a pitch for this long.
_HELD_S, _HELD_CENTS = 0.2, 20.0
_GAP_S = 0.16
"""A reading stays bright over a gap this short, so that plucking again does not make the screen blink."""
_VERDICT_SLACK = 1.25
FAR_CENTS = 150.0
"""Half of a makam's widest step. Further out is more likely another note, and pulling it in could break the string."""
_FAR_SLACK_CENTS = 10.0


class Verdict(enum.Enum):
    FLAT = "flat"
    IN_TUNE = "in_tune"
    SHARP = "sharp"
    FAR = "far"
    UNSURE = "unsure"
    """The measurement's ± is too wide to say."""
    APART = "apart"
    """Of a course whose strings differ, so that it has no one pitch."""


def judge(cents: float, tolerance_cents: float, before: Verdict | None = None, error_cents: float = 0.0) -> Verdict:
    """In tune and far are a little harder to lose than to gain, so that they do not flicker at the edge.

    Nothing is called sharp or flat by less than its ±, `error_cents`.
    """
    if abs(cents) > FAR_CENTS - _FAR_SLACK_CENTS * (before is Verdict.FAR):
        return Verdict.FAR
    if abs(cents) <= tolerance_cents * (_VERDICT_SLACK if before is Verdict.IN_TUNE else 1):
        return Verdict.IN_TUNE
    if abs(cents) <= error_cents:
        return Verdict.UNSURE
    return Verdict.SHARP if cents > 0 else Verdict.FLAT


@dataclass(frozen=True)
class Reading:
    t_s: float
    hz: float | None = None
    cents: float | None = None
    name: str | None = None
    octaves: int | None = None
    """How far the pack's frame was moved to meet a note beyond its range."""
    error_cents: float | None = None

    @classmethod
    def of(cls, t_s: float, pitch: Measurement, target: TargetFrame | None) -> "Reading":
        if target is None:
            return cls(t_s, pitch.hz, error_cents=pitch.error_cents)
        cents = cents_between(pitch.hz, target.frame.hz)
        return cls(t_s, pitch.hz, cents, target.frame.name, target.octaves, pitch.error_cents)

    def fields(self, digits: int) -> dict[str, float | str | None]:
        """For JSON, without its time."""
        numbers = {"hz": self.hz, "cents": self.cents, "uncertainty_cents": self.error_cents}
        rounded = {key: None if value is None else round(value, digits) for key, value in numbers.items()}
        return {**rounded, "name": self.name, "octaves": self.octaves}

    def json_line(self) -> str:
        return json.dumps({"t": round(self.t_s, 5), **self.fields(5)})

    def __str__(self) -> str:
        if self.hz is None:
            return f"{self.t_s:7.2f} s          -"
        target = "" if self.cents is None else f"  {self.cents:+8.2f} cents from {self.name}"
        return f"{self.t_s:7.2f} s  {self.hz:9.3f} Hz{target}  ±{self.error_cents:.1f}"


class Tuner:
    def __init__(self, targets: Targets, tolerance_cents: float = 2.0) -> None:
        self._targets = targets
        self.tolerance_cents = tolerance_cents
        self._start_over()
        targets.watch(self._start_over)

    def _start_over(self) -> None:
        self.compass = Compass(self.pack)
        self._followed = self.compass.own[nearest_frame(self.pack.frames, base_hz(self.pack))]
        self.hz: float | None = None
        """The last pitch that was read. It stays when the note dies."""
        self.error_cents = 0.0
        self.verdict: Verdict | None = None
        self.sounding = False
        self._read_s = self._settled_s = self._start_s = self._held_from_s = -1.0
        self._held_hz: float | None = None

    @property
    def pack(self) -> Pack:
        return self._targets.pack

    @property
    def locked(self) -> bool:
        return self._targets.locked is not None

    @property
    def target(self) -> TargetFrame:
        locked = self._targets.locked
        return self._followed if locked is None or locked == self._followed.number else self.compass.own[locked]

    @property
    def index(self) -> int:
        """Of the pack's frame that the target comes from."""
        return self.target.number

    @property
    def frame(self) -> Frame:
        """The target, in the octave in which it was last played."""
        return self.target.frame

    @property
    def cents(self) -> float | None:
        return None if self.hz is None else cents_between(self.hz, self.frame.hz)

    def lock(self, index: int) -> None:
        if index != self.index and not self.sounding:
            self.hz = None
        self._targets.lock(index)
        self._followed = self.target if self.hz is None else self._locked_octave(self.hz)
        self._judge()

    def unlock(self) -> None:
        self._followed = self.target
        self._targets.lock(None)

    def tap(self, index: int) -> None:
        """Lock a frame, or let go of the one that is locked."""
        if index == self._targets.locked:
            self.unlock()
        else:
            self.lock(index)

    def step(self, by: int) -> None:
        self.lock((self.index + by) % len(self.pack.frames))

    def forget(self) -> None:
        self.hz, self.verdict, self.sounding = None, None, False

    def expected_hz(self) -> list[float]:
        return [self.frame.hz] if self.locked else [frame.hz for frame in self.pack.frames]

    def target_for(self, hz: float) -> TargetFrame:
        """What a note would be measured from, whatever has been heard since."""
        return self.compass.nearest_octave(self.index, hz) if self.locked else self.compass.nearest(hz)

    def hear(self, estimate: Estimate) -> Reading:
        is_held = self._is_held(estimate)
        if estimate.hz is None:
            return self._no_reading(estimate.t_s)
        if self.locked:
            octave = self._locked_octave(estimate.hz)
            if octave is not self.target and not is_held:
                return self._no_reading(estimate.t_s)
            self._followed = octave
        else:
            self._follow(estimate.hz, estimate.t_s, new_note=not self.sounding or estimate.start_s != self._start_s)
        self.hz, self.error_cents, self.sounding = estimate.hz, estimate.error_cents, True
        self._read_s, self._start_s = estimate.t_s, estimate.start_s
        self._judge()
        return Reading.of(estimate.t_s, Measurement(self.hz, self.error_cents), self.target)

    def _no_reading(self, now_s: float) -> Reading:
        self.sounding = self.sounding and now_s - self._read_s < _GAP_S
        return Reading(now_s)

    def _follow(self, hz: float, now_s: float, *, new_note: bool) -> None:
        """Move to the nearest frame once it is clearly nearer: at once for a new note or a leap."""
        nearest = self.compass.nearest(hz)
        gap_cents, gain_cents = abs(cents_between(nearest.frame.hz, self.frame.hz)), self._gain_cents(hz, nearest)
        if gain_cents <= min(_STICKY_SHARE * gap_cents, _STICKIEST_CENTS):
            self._settled_s = now_s
        elif new_note or gain_cents > _LEAP_SHARE * gap_cents or now_s - self._settled_s >= _SWITCH_S:
            self._followed, self._settled_s, self.verdict = nearest, now_s, None

    def _locked_octave(self, hz: float) -> TargetFrame:
        """It changes only for one that is far nearer, so that another note does not move it."""
        nearest = self.compass.nearest_octave(self.index, hz)
        return nearest if self._gain_cents(hz, nearest) >= OCTAVE_CENTS - 2 * FAR_CENTS else self.target

    def _gain_cents(self, hz: float, other: TargetFrame) -> float:
        """How much nearer `hz` is to the other than to the target."""
        return abs(cents_between(hz, self.frame.hz)) - abs(cents_between(hz, other.frame.hz))

    def _is_held(self, estimate: Estimate) -> bool:
        if not (estimate.hz and self._held_hz and abs(cents_between(estimate.hz, self._held_hz)) < _HELD_CENTS):
            self._held_hz, self._held_from_s = estimate.hz, estimate.t_s
        return estimate.t_s - self._held_from_s >= _HELD_S

    def _judge(self) -> None:
        cents = self.cents
        self.verdict = None if cents is None else judge(cents, self.tolerance_cents, self.verdict, self.error_cents)
