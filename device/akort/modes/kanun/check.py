"""The check: a glissando or a run of plucks over the instrument, which shows the courses that are out."""

from collections.abc import Iterable

from akort.box.activity import Silent
from akort.box.glissandos import FEWEST_COURSES, GlissandoListener
from akort.box.listener import Listener
from akort.box.tuner import Verdict
from akort.dsp.glissando.measuring import SweptCourse
from akort.dsp.pitch import Estimate
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.mandals import Plan
from akort.music.pitch import cents_between

# A pluck that lies between two courses is the one that is due, or else one that has not been heard.
_NOT_NEXT_CENTS, _HEARD_CENTS = 15.0, 40.0


class GlissandoWatch(Silent):
    """Listens for a glissando over the instrument, as its targets now are."""

    def __init__(self, instrument: Instrument, listener: Listener) -> None:
        self._instrument, self._listener = instrument, listener
        self._glissandos: tuple[Plan, GlissandoListener] | None = None
        self._heard: list[SweptCourse] = []

    def hear(self, estimate: Estimate) -> None:
        instrument = self._instrument
        if instrument.count < FEWEST_COURSES:
            return
        if self._glissandos is None or self._glissandos[0] is not instrument.plan:
            listener = GlissandoListener(self._listener, instrument.targets_hz(), self._heard.extend)
            self._glissandos = (instrument.plan, listener)
        self._glissandos[1].update(estimate.t_s)

    def take(self) -> list[SweptCourse]:
        """The courses of one that has ended since the last call."""
        courses, self._heard[:] = self._heard[:], []
        return courses


class Check:
    """It only keeps count. The verdicts are the instrument's own."""

    def __init__(self, instrument: Instrument, heard: Iterable[int] = ()) -> None:
        self._instrument = instrument
        self.heard = list(heard)
        """In the order of their plucks."""

    def not_heard(self) -> list[int]:
        return sorted(set(range(self._instrument.count)) - set(self.heard))

    def out(self) -> list[int]:
        """Of those that were heard, worst first. Strings that are apart come before any."""
        instrument = self._instrument
        verdicts = {index: instrument.verdict(index) for index in self.heard if not instrument.is_done(index)}
        out = (index for index, verdict in verdicts.items() if verdict not in (None, Verdict.UNSURE))
        return sorted(out, key=lambda index: (verdicts[index] is not Verdict.APART, -abs(instrument.cents(index) or 0)))

    def course_at(self, hz: float) -> int:
        heard = set(self.heard)
        way = -1 if len(self.heard) > 1 and self.heard[-1] < self.heard[-2] else 1
        due = self.heard[-1] + way if self.heard else 0

        def distance_cents(index: int) -> float:
            doubt_cents = _HEARD_CENTS if index in heard else _NOT_NEXT_CENTS * (index != due)
            return abs(cents_between(hz, self._instrument.target_hz(index))) + doubt_cents

        return min(range(self._instrument.count), key=distance_cents)
