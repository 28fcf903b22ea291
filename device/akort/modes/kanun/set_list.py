"""The packs of a concert, in order."""

from akort.box.open_pack import OpenPack
from akort.box.settings import SET_LIST, Settings
from akort.errors import AkortError
from akort.modes.kanun.instrument import Instrument
from akort.modes.kanun.mandals import Plan
from akort.packs.library import Library

_LONGEST_SET = 40


class SetList:
    def __init__(self, instrument: Instrument, open_pack: OpenPack, library: Library, settings: Settings) -> None:
        self._instrument, self._open_pack, self._library, self._settings = instrument, open_pack, library, settings

    def names(self) -> list[str]:
        return [self._library.entry(key).name for key in self._keys]

    def add(self, key: str) -> None:
        self._settings[SET_LIST] = [*self._keys, key][:_LONGEST_SET]

    def remove(self, place: int) -> None:
        self._settings[SET_LIST] = self._keys[:place] + self._keys[place + 1 :]

    def open(self, place: int) -> None:
        for key in self._keys[place : place + 1]:
            self._open_pack.choose(key)

    def plans(self, place: int) -> tuple[Plan, Plan] | None:
        """Before a piece and for it; none if either cannot be opened. Before the first comes the open pack."""
        before, after = self._plan(place - 1) if place else self._instrument.plan, self._plan(place)
        return (before, after) if before and after else None

    @property
    def _keys(self) -> list[str]:
        return [key for key in self._settings[SET_LIST] if isinstance(key, str) and "\0" not in key]

    def _plan(self, place: int) -> Plan | None:
        try:
            return self._instrument.plan_for(self._open_pack.place(self._library.open(self._keys[place])))
        except (AkortError, IndexError):
            return None
