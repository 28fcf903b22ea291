"""Where the mandals stand, where a pack wants them, and what changes between the packs of a set list."""

from collections.abc import Sequence
from functools import partial

from akort.box import settings as keys
from akort.errors import AkortError
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.mandals import Plan, Setting
from akort.ui.canvas import Action
from akort.ui.readout import how_well_known
from akort.ui.screen import Navigator
from akort.ui.screens.lists import ChoiceScreen, ListScreen
from akort.ui.screens.packs import PacksScreen
from akort.ui.widgets import Row
from akort.ui.words import Words

_LONGEST_SET = 40


class _InstrumentList(ListScreen):
    def __init__(self, navigator: Navigator, instrument: Instrument) -> None:
        super().__init__(navigator)
        self.instrument = instrument

    def course_name(self, index: int) -> str:
        return f"{index + 1}  {self.instrument.profile.courses[index].name}"


class MandalsScreen(_InstrumentList):
    title_key = "mandals"

    def __init__(self, navigator: Navigator, instrument: Instrument) -> None:
        super().__init__(navigator, instrument)
        self._settings = instrument.plan.every_pitch()

    def rows(self, say: Words) -> Sequence[Row]:
        return [self._row(say, setting) for setting in self._settings]

    def _row(self, say: Words, setting: Setting) -> Row:
        detail = " · ".join((say("on_course", number=setting.course + 1), *how_well_known(say, setting.frame)))
        value = f"{say('mandals_up', count=setting.up)}, {say.interval(setting.left_cents)}"
        return Row("", setting.frame.name, detail=detail, value=value)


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

    @property
    def _keys(self) -> list[str]:
        return [key for key in self.box.settings[keys.SET_LIST] if isinstance(key, str) and "\0" not in key]

    def rows(self, say: Words) -> Sequence[Row]:
        rows = [
            Row(
                f"piece:{place}",
                f"{place + 1}  {self.box.library.entry(key).name}",
                partial(self._show, place),
                icon="right",
            )
            for place, key in enumerate(self._keys)
        ]
        return [*rows, self.link("add_pack", say, partial(PacksScreen, choose=self._add), icon="plus")]

    def _add(self, key: str) -> None:
        self.box.settings[keys.SET_LIST] = [*self._keys, key][:_LONGEST_SET]

    def _remove(self, place: int) -> None:
        self.box.settings[keys.SET_LIST] = self._keys[:place] + self._keys[place + 1 :]

    def _plan(self, place: int) -> Plan | None:
        try:
            return self.instrument.plan_for(self.box.place(self.box.library.open(self._keys[place])))
        except AkortError:
            return None

    def _show(self, place: int) -> None:
        """The first piece is compared with the pack that is open."""
        before, after = self._plan(place - 1) if place else self.instrument.plan, self._plan(place)
        use, remove = partial(self.box.choose_pack, self._keys[place]), partial(self._remove, place)
        self.navigator.open(
            ChangesScreen(self.navigator, self.instrument, before, after, {"use_pack": use, "remove": remove})
        )


class ChangesScreen(_InstrumentList):
    def __init__(
        self,
        navigator: Navigator,
        instrument: Instrument,
        before: Plan | None,
        after: Plan | None,
        actions: dict[str, Action],
    ) -> None:
        super().__init__(navigator, instrument)
        self._plans = (before, after) if before and after else None
        self._actions = actions

    def title(self, say: Words) -> str:
        return " → ".join(plan.pack.name for plan in self._plans) if self._plans else say("cannot_be_opened")

    def rows(self, say: Words) -> Sequence[Row]:
        changes = self._plans[1].changes_from(self._plans[0]) if self._plans else []
        changes.sort(key=lambda change: change[0].up == change[1].up)  # mandals first: there may be no time for pegs
        rows = [self._row(say, *change) for change in changes] or [Row("", say("no_changes"))] * bool(self._plans)
        return rows + [
            Row(key, say(key), partial(self._act, action), icon="right") for key, action in self._actions.items()
        ]

    def _row(self, say: Words, old: Setting, new: Setting) -> Row:
        peg_cents = new.left_cents - old.left_cents
        detail = f"→ {new.frame.name}"
        if abs(peg_cents) >= 1:
            detail += " · " + say("peg", offset=say.interval(peg_cents))
        value = say("mandals_change", before=old.up, after=new.up) if old.up != new.up else ""
        return Row("", self.course_name(new.course), detail=detail, value=value)

    def _act(self, action: Action) -> None:
        action()
        self.navigator.back()
