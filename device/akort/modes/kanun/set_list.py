"""The packs of a concert, in order, and which of them is being played."""

from collections.abc import Hashable

from akort.box.open_pack import OpenPack
from akort.box.settings import SET_LIST, SET_PLACE, Settings
from akort.modes.kanun.mandals import Plan
from akort.modes.kanun.pegs import tuned_once
from akort.music.instruments import Profile
from akort.packs.library import Library

LONGEST_SET = 40


class SetList:
    """It is in use while the open pack is one of its pieces."""

    def __init__(self, open_pack: OpenPack, library: Library, settings: Settings) -> None:
        self._open_pack, self._library, self._settings = open_pack, library, settings
        self._laid: dict[str, tuple[Hashable, Plan]] = {}

    @property
    def keys(self) -> list[str]:
        return [key for key in self._settings[SET_LIST] if isinstance(key, str) and "\0" not in key][:LONGEST_SET]

    @property
    def place(self) -> int | None:
        """Of the piece that is being played. A pack may be on the list twice."""
        places = [place for place, key in enumerate(self.keys) if key == self._open_pack.key]
        return min(places, key=lambda place: place != self._settings[SET_PLACE], default=None)

    def name(self, place: int) -> str:
        return self._library.entry(self.keys[place]).name

    def rearrange(self, keys: list[str], place: int) -> None:
        self._settings[SET_LIST], self._settings[SET_PLACE] = keys, place

    def open(self, place: int) -> bool:
        """Or say why not."""
        before, self._settings[SET_PLACE] = self._settings[SET_PLACE], place
        if not (opened := self._open_pack.choose(self.keys[place])):
            self._settings[SET_PLACE] = before
        return opened

    def plans(self, profile: Profile) -> list[Plan | None]:
        """Each piece on the one tuning that serves them all; none for a pack that cannot be read."""
        alone = [self._plan(key, profile) for key in self.keys]
        shared = iter(tuned_once([plan for plan in alone if plan]))
        return [plan and next(shared) for plan in alone]

    def _plan(self, key: str, profile: Profile) -> Plan | None:
        open_pack = self._open_pack
        if key == open_pack.key:  # only this one has its sounds
            return Plan(profile, open_pack.placed, open_pack.placement.reference_hz)
        if (stored := self._library.entry(key).pack) is None:
            return None
        placement = open_pack.placement_of(key)
        state = (self._library.stamp(key), placement)
        if key not in self._laid or self._laid[key][0] != state or self._laid[key][1].profile is not profile:
            self._laid[key] = (state, Plan(profile, placement.place(stored), placement.reference_hz))
        return self._laid[key][1]
