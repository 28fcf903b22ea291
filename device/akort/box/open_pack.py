"""The pack that the box is tuning to."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from akort.box import settings as keys
from akort.box.settings import Settings
from akort.box.targets import Targets
from akort.errors import AkortError
from akort.files.fields import Fields
from akort.music.ahenks import BOLAHENK, Ahenk, ahenk_by_id, find_ahenk
from akort.music.instruments import REGISTERS
from akort.music.pitch import cents_between, fold_cents
from akort.notices import Notice
from akort.packs import Pack
from akort.packs.filling import filled
from akort.packs.first_filling import first_filling_hz
from akort.packs.library import DEMO, Library, is_built_in
from akort.packs.moving import own_pitch, placed, unplaced
from akort.packs.pitches import nearest_frame
from akort.packs.register import in_register, pitch_name

_SAME_FRAME_CENTS = 20.0  # under a comma, so that a lock with no perde to go by cannot slip to a neighbour
_USUAL_AHENK = find_ahenk(BOLAHENK)
OTHER_PITCH_CENTS = 8.0
"""Half a mandal. A pack that is further from the player's pitch asks for other mandals."""


class Placement(NamedTuple):
    """All that moves a stored pack."""

    ahenk: Ahenk | None
    reference_hz: float
    octaves: int | None

    def place(self, stored: Pack) -> Pack:
        pack = placed(stored, self.ahenk, self.reference_hz)
        return pack if self.octaves is None else in_register(pack, self.octaves, self.reference_hz)


class OpenPack(Targets):
    """It follows the settings and the pack's file, and tells its watchers when `pack` has changed.

    `placed` is the stored pack in the chosen ahenk, register and reference pitch, and `filled` is that with the
    missing pitches added. `pack` is whichever of the two the Fill in setting asks for.
    """

    def __init__(self, library: Library, settings: Settings) -> None:
        self._library, self._settings = library, settings
        self.key = self._asked_key = settings[keys.PACK]
        if (stored := self._library.open_or_tell(self.key)) is None:
            self.key, stored = DEMO, library.open(DEMO)
        super().__init__(stored)
        self._stamp = 0
        self._take(self.key, stored)
        if keys.LOCK not in settings and self.key == self._asked_key:
            self._lock_by_number(settings[keys.LOCKED_FRAME])

    @cached_property
    def filled(self) -> Pack:
        return filled(self.placed)

    def choose(self, key: str) -> bool:
        """Open a pack of the library, or say why not."""
        if (stored := self._library.open_or_tell(key)) is not None:
            self.use(key, stored)
        return stored is not None

    def use(self, key: str, stored: Pack) -> None:
        self._settings[keys.PACK] = self._asked_key = key
        self._settings[keys.LOCK] = {}
        self._take(key, stored)

    def keep(self, heard: Pack) -> str:
        """Add a pack whose pitches are the ones that are heard now, so that opening it moves none. Gives its key."""
        settings = self._settings
        key = self._library.save(unplaced(heard, ahenk_by_id(settings[keys.AHENK]), settings[keys.REFERENCE_HZ]))
        if own_pitch(heard) or key in settings[keys.OWN_PITCH_IN]:
            settings[keys.OWN_PITCH_IN] = settings[keys.OWN_PITCH_IN] | {key: [""]}
        return key

    def keep_and_open(self, heard: Pack, tell: Callable[[Notice], object]) -> bool:
        """Or say why not."""
        try:
            return self.choose(self.keep(heard))
        except AkortError:
            tell(Notice("not_saved", heard.name))
            return False

    def stored_pack(self, key: str) -> Pack | None:
        """Any pack of the library, unmoved. Only the open one has its sounds."""
        return self.stored if key == self.key else self._library.entry(key).pack

    def is_at_another_pitch(self, key: str) -> bool:
        """Whether it matters if a pack keeps its own pitch or is moved to the player's. Those built in have none."""
        if is_built_in(key) or (stored := self.stored_pack(key)) is None or own_pitch(stored) is None:
            return False
        moved_hz = placed(stored, self.players_ahenk).frames[0].hz
        return abs(fold_cents(cents_between(moved_hz, stored.frames[0].hz))) > OTHER_PITCH_CENTS

    def needs_pitch_chosen(self, key: str) -> bool:
        """Whether a pack would bring another pitch that the player has not agreed to."""
        return self.keeps_own_pitch(key) and self._own_pitch_in(key) is None and self.is_at_another_pitch(key)

    def keeps_own_pitch(self, key: str) -> bool:
        return self.placement_of(key).ahenk is None

    def choose_pitch(self, key: str, *, own: bool) -> None:
        """A pack's own pitch holds only under the ahenk that is set, so that choosing another moves every pack."""
        ahenk = self._settings[keys.AHENK]
        others = [other for other in self._own_pitch_in(key) or () if other != ahenk]
        self._settings[keys.OWN_PITCH_IN] = self._settings[keys.OWN_PITCH_IN] | {key: others + [ahenk] * own}
        self.follow_settings()

    def name_of(self, hz: float) -> str:
        """What every screen calls a pitch, whether or not the pack has it."""
        return pitch_name(self.filled, hz)

    def lock(self, index: int | None) -> None:
        """What is stored is the frame's perde and its stored pitch, which outlast a move or a new copy."""
        super().lock(index)
        frame = None if index is None else self.pack.frames[index]
        self._settings[keys.LOCK] = self._lock = {"perde": frame.perde, "hz": frame.hz / self._ratio} if frame else {}

    def follow_settings(self) -> None:
        if self._settings[keys.PACK] != self._asked_key:
            self._asked_key = self._settings[keys.PACK]
            self._reopen(self._asked_key)
        if self._wanted != self._built_for:
            self._build()
        if self._settings[keys.LOCK] != self._lock:
            self._find_lock()

    def follow_file(self) -> None:
        """Take up a new copy, once a sync has brought it. A pack that has been removed stays open."""
        if (stamp := self._library.stamp(self.key)) not in (0, self._stamp):
            self._stamp = stamp
            self._reopen(self.key)

    @property
    def players_ahenk(self) -> Ahenk:
        return ahenk_by_id(self._settings[keys.AHENK]) or _USUAL_AHENK

    @property
    def placement(self) -> Placement:
        return self.placement_of(self.key)

    def placement_of(self, key: str) -> Placement:
        """How any pack would be moved if it were open."""
        settings, own_in = self._settings, self._own_pitch_in(key)
        keeps_own = settings[keys.AHENK] in ([""] if own_in is None else own_in)
        ahenk = None if keeps_own else self.players_ahenk
        return Placement(ahenk, settings[keys.REFERENCE_HZ], REGISTERS.get(settings[keys.REGISTER]))

    def _own_pitch_in(self, key: str) -> list[object] | None:
        """None until the player has chosen."""
        ahenks = self._settings[keys.OWN_PITCH_IN].get(key)
        return ahenks if isinstance(ahenks, list) else None

    @property
    def _wanted(self) -> tuple[object, ...]:
        """The settings that it is built for. Those of other packs count too, since a set list is tuned as one."""
        settings = self._settings
        return self.placement, settings[keys.AHENK], settings[keys.OWN_PITCH_IN], settings[keys.FILL_IN]

    @property
    def _ratio(self) -> float:
        """Of a heard pitch to its stored one."""
        return self.placed.frames[0].hz / self.stored.frames[0].hz

    def _reopen(self, key: str) -> None:
        if (stored := self._library.open_or_tell(key)) is not None:
            self._take(key, stored)

    def _take(self, key: str, stored: Pack) -> None:
        self.key, self.stored, self._stamp = key, stored, self._library.stamp(key)
        self._build()

    def _build(self) -> None:
        self._built_for = self._wanted
        self.placed = self.placement.place(self.stored)
        vars(self).pop("filled", None)
        self.pack = self.filled if self._settings[keys.FILL_IN] == "on" else self.placed
        self._find_lock()
        self._tell_watchers()

    def _find_lock(self) -> None:
        """A lock on a frame that is not there now, such as a filled one with Fill in off, waits for it."""
        self._lock, self.locked = self._settings[keys.LOCK], None
        try:
            fields = Fields(self._lock)
            perde, hz = fields.optional_text("perde"), fields.number("hz", 1, 100_000) * self._ratio
        except AkortError:
            return
        self.locked = self._index_of(perde, hz)

    def _index_of(self, perde: str | None, hz: float) -> int | None:
        frames = self.pack.frames
        if bearers := [frame for frame in frames if perde and frame.perde == perde]:
            return frames.index(bearers[nearest_frame(bearers, hz)])
        index = nearest_frame(frames, hz)
        return index if abs(cents_between(frames[index].hz, hz)) < _SAME_FRAME_CENTS else None

    def _lock_by_number(self, number: int) -> None:
        """As the first release stored it: among the frames that it showed."""
        filling = self._settings[keys.FILL_IN] == "on"
        shown_hz = first_filling_hz(self.placed) if filling else [frame.hz for frame in self.placed.frames]
        if 0 <= number < len(shown_hz):
            self.lock(self._index_of(None, shown_hz[number]))
