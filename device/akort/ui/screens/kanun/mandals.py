"""Where the mandals stand, and where a pack wants them."""

from collections.abc import Sequence
from functools import partial

from akort.box import settings as keys
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.mandals import CoursePitch
from akort.ui.readout import how_well_known
from akort.ui.screen import Navigator
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


class _InstrumentList(ListScreen):
    def __init__(self, navigator: Navigator, instrument: Instrument) -> None:
        super().__init__(navigator)
        self.instrument = instrument

    def course_name(self, index: int) -> str:
        return f"{index + 1}  {self.instrument.plan.home_name(index)}"


class MandalsScreen(_InstrumentList):
    title_key = "mandals"

    def rows(self, say: Words) -> Sequence[Row]:
        return [self._row(say, pitch) for pitch in self.instrument.plan.every_pitch]

    def _row(self, say: Words, pitch: CoursePitch) -> Row:
        detail = " · ".join((say("on_course", number=pitch.course + 1), *how_well_known(say, pitch.frame)))
        peg = say("peg_from_home", offset=say.step(pitch.left_cents + pitch.over_cents))
        return Row("", pitch.frame.name, detail=detail, value=f"{say('mandals_up', count=pitch.up)}, {peg}")


class StandingScreen(_InstrumentList):
    title_key = "mandals_stand"

    def rows(self, say: Words) -> Sequence[Row]:
        instrument, chosen = self.instrument, self.box.settings[keys.MANDALS_STAND]
        every = [
            Row(f"stand:{way}", say(f"mandals_stand.{way}"), partial(instrument.stand_all, way), selected=way == chosen)
            for way in keys.MANDALS_STAND.choices
        ]
        return every + [
            Row(
                f"course:{i}",
                self.course_name(i),
                partial(self._move, i),
                value=say("mandals_up", count=instrument.standing_up(i)),
            )
            for i in range(instrument.count)
        ]

    def _move(self, index: int) -> None:
        counts, now = range(len(self.instrument.profile.courses[index].steps)), self.instrument.standing_up(index)
        stand = partial(self.instrument.stand, index)
        self.navigator.open(
            ChoiceScreen(
                self.navigator, "mandals_stand", counts, now, lambda say, up: say("mandals_up", count=up), stand
            )
        )
