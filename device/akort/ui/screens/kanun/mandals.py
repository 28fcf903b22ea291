"""Where the mandals stand, where a pack wants them, and what changes between the packs of a set list."""

from collections.abc import Sequence
from functools import partial

from akort.box import settings as keys
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.mandals import CoursePitch
from akort.modes.kanun.set_list import SetList
from akort.ui.canvas import Action
from akort.ui.readout import how_well_known
from akort.ui.screen import Navigator
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.packs import PacksScreen
from akort.ui.widgets import Row
from akort.ui.words import Words


class _InstrumentList(ListScreen):
    def __init__(self, navigator: Navigator, instrument: Instrument) -> None:
        super().__init__(navigator)
        self.instrument = instrument

    def course_name(self, index: int) -> str:
        return f"{index + 1}  {self.instrument.profile.courses[index].name}"


class MandalsScreen(_InstrumentList):
    title_key = "mandals"

    def rows(self, say: Words) -> Sequence[Row]:
        return [self._row(say, pitch) for pitch in self.instrument.plan.every_pitch]

    def _row(self, say: Words, pitch: CoursePitch) -> Row:
        detail = " · ".join((say("on_course", number=pitch.course + 1), *how_well_known(say, pitch.frame)))
        value = f"{say('mandals_up', count=pitch.up)}, {say.interval(pitch.left_cents)}"
        return Row("", pitch.frame.name, detail=detail, value=value)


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


class SetListScreen(_InstrumentList):
    title_key = "set_list"

    def __init__(self, navigator: Navigator, instrument: Instrument) -> None:
        super().__init__(navigator, instrument)
        self._set_list = SetList(instrument, self.box.open_pack, self.box.library, self.box.settings)

    def rows(self, say: Words) -> Sequence[Row]:
        rows = [
            Row(f"piece:{place}", f"{place + 1}  {name}", partial(self._show, place), icon="right")
            for place, name in enumerate(self._set_list.names())
        ]
        return [*rows, self.link("add_pack", say, partial(PacksScreen, choose=self._set_list.add), icon="plus")]

    def _show(self, place: int) -> None:
        self.navigator.open(ChangesScreen(self.navigator, self.instrument, self._set_list, place))


class ChangesScreen(_InstrumentList):
    def __init__(self, navigator: Navigator, instrument: Instrument, set_list: SetList, place: int) -> None:
        super().__init__(navigator, instrument)
        self._plan_anew = partial(set_list.plans, place)
        self._plans = self._plan_anew()
        self._actions = {"use_pack": partial(set_list.open, place), "remove": partial(set_list.remove, place)}
        self.box.open_pack.watch(self._pack_changed)

    def _pack_changed(self) -> None:
        self._plans = self._plan_anew()

    def title(self, say: Words) -> str:
        return " → ".join(plan.pack.name for plan in self._plans) if self._plans else say("cannot_be_opened")

    def rows(self, say: Words) -> Sequence[Row]:
        changes = self._plans[1].changes_from(self._plans[0]) if self._plans else []
        changes.sort(key=lambda change: change[0].up == change[1].up)  # mandals first: there may be no time for pegs
        rows = [self._row(say, *change) for change in changes] or [Row("", say("no_changes"))] * bool(self._plans)
        return rows + [
            Row(key, say(key), partial(self._act, action), icon="right") for key, action in self._actions.items()
        ]

    def _row(self, say: Words, old: CoursePitch, new: CoursePitch) -> Row:
        peg_cents = new.left_cents - old.left_cents
        detail = f"→ {new.frame.name}"
        if abs(peg_cents) >= 1:
            detail += " · " + say("peg", offset=say.interval(peg_cents))
        value = say("mandals_change", before=old.up, after=new.up) if old.up != new.up else ""
        return Row("", self.course_name(new.course), detail=detail, value=value)

    def _act(self, action: Action) -> None:
        action()
        self.navigator.back()
