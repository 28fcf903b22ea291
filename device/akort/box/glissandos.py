"""Listening for a glissando over a whole instrument."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from akort.box.listener import Listener
from akort.dsp.glissando.finding import CourseOnset, GlissandoFinder
from akort.dsp.glissando.measuring import SweptCourse, measure

FEWEST_COURSES = 8
"""Up to six fall into order by chance, in talk or in other people's playing."""
_STEPS_PER_HOP = 16  # a whole kanun then takes a fifth of a second


class GlissandoListener:
    def __init__(
        self,
        listener: Listener,
        courses_hz: Sequence[float],
        on_glissando: Callable[[list[SweptCourse]], None],
        fewest: int = FEWEST_COURSES,
    ) -> None:
        self._listener, self._courses_hz, self._on_glissando, self._fewest = listener, courses_hz, on_glissando, fewest
        self._finder = GlissandoFinder(courses_hz, listener.engine.rate_hz, fewest)
        self._heard_s = listener.heard_s
        self._work: Iterator[None] = iter(())

    def update(self, now_s: float) -> None:
        """Call for each estimate. It measures a few courses at a time, so that no call holds up the screen."""
        if (rate_hz := self._listener.engine.rate_hz) != self._finder.rate_hz:
            self._finder = GlissandoFinder(self._courses_hz, rate_hz, self._fewest)
        samples, self._heard_s = self._listener.sound_between(self._heard_s, now_s), now_s
        if onsets := self._finder.hear(samples):
            self.finish()
            self._work = self._measure(self._finder, onsets, now_s - self._finder.sound.total / rate_hz)
        list(islice(self._work, _STEPS_PER_HOP))

    def finish(self) -> None:
        list(self._work)

    def _measure(self, finder: GlissandoFinder, onsets: list[CourseOnset], began_s: float) -> Iterator[None]:
        """`began_s` is the listener's time at which the finder's began."""
        courses = yield from measure(onsets, finder.sound, finder.rate_hz, self._courses_hz)
        if len(courses) >= self._fewest:
            self._on_glissando([course._replace(start_s=course.start_s + began_s) for course in courses])
