"""Which perde a held note is, and the ahenk and reference pitch that put the open pack on it."""

import math
from typing import NamedTuple

from akort.box import settings as keys
from akort.box.open_pack import OpenPack
from akort.box.settings import Settings
from akort.music.ahenks import BOLAHENK, Ahenk, ahenk_by_id, all_ahenks, find_ahenk
from akort.music.makams import makam_by_id
from akort.music.perdes import find_perde
from akort.music.pitch import A4_HZ, cents_between, fold_cents, transpose
from akort.packs import Frame
from akort.packs.moving import is_at_concert_pitch, own_pitch
from akort.packs.naming import degree_of
from akort.packs.octaves import Compass
from akort.packs.pitches import base_hz, nearest_frame
from akort.packs.register import rast_hz

_GIVEN_PERDES = ("rast", "dugah", "neva")  # besides the karar and the güçlü, those that a ney is asked for
# A note is taken for a less likely perde only if that is nearer by so much.
_IN_SCALE_CENTS, _OCCASIONAL_CENTS = 30.0, 60.0
_SAME_AHENK_CENTS = 20.0  # the ahenk is kept until another is nearer by this
_SAME_PERDE_CENTS = 45.0


class Proposal(NamedTuple):
    perde: Frame
    ahenk: Ahenk | None
    """None for a pack that no ahenk moves."""
    reference_hz: float


def sounding_ahenk(open_pack: OpenPack) -> Ahenk:
    """The one that the open pack is in, or nearest to."""
    stored, usual = open_pack.stored, find_ahenk(BOLAHENK)
    if is_at_concert_pitch(stored):
        return usual
    own = own_pitch(stored)
    return open_pack.placement.ahenk or (own.ahenk if own else ahenk_by_id(stored.ahenk)) or usual


class PitchTaking:
    """A perde stands for all its octaves, since a ney sounds an octave above the kanun's perde of the same name."""

    def __init__(self, open_pack: OpenPack, settings: Settings) -> None:
        self._open_pack, self._settings = open_pack, settings
        self._said: Frame | None = None
        self._said_of_hz: float | None = None
        self._lay_pack()
        open_pack.watch(self._lay_pack)

    @property
    def is_usual(self) -> bool:
        return not self._settings[keys.AHENK] and self._settings[keys.REFERENCE_HZ] == A4_HZ

    def say_perde(self, perde: Frame, hz: float | None) -> None:
        """Correct which of `perdes` a note is; or with no note, say which the next will be."""
        self._said, self._said_of_hz = perde, hz

    def perde(self, hz: float | None) -> Frame | None:
        """The player's word holds until another note is heard."""
        if hz is None:
            return self._said
        self._said_of_hz = self._said_of_hz or hz
        if self._said and abs(_apart_cents(hz, self._said_of_hz)) < _SAME_PERDE_CENTS:
            return self._said
        return min(self.perdes, key=lambda perde: abs(_apart_cents(hz, perde.hz)) + self._handicap_cents(perde))

    def proposal(self, hz: float) -> Proposal | None:
        """In the ahenk that leaves the reference nearest to the usual one. None if it would be out of range in all."""
        perde, (lowest_hz, highest_hz) = self.perde(hz), keys.REFERENCE_RANGE_HZ
        assert perde
        each = (Proposal(perde, ahenk, self._reference_hz(perde, hz / ratio)) for ahenk, ratio in self._ratios.items())
        in_range = (proposal for proposal in each if lowest_hz <= proposal.reference_hz <= highest_hz)
        return min(in_range, key=self._unlikelihood_cents, default=None)

    def take(self, proposal: Proposal) -> None:
        """The ahenk is set even if it is the usual one, so that packs from recordings come to the note too."""
        open_pack = self._open_pack
        self._settings[keys.REFERENCE_HZ] = proposal.reference_hz
        if proposal.ahenk:
            self._settings[keys.AHENK] = proposal.ahenk.id
            if open_pack.keeps_own_pitch(open_pack.key):
                open_pack.choose_pitch(open_pack.key, own=False)
        open_pack.follow_settings()

    def move_reference(self, by_hz: float) -> None:
        lowest_hz, highest_hz = keys.REFERENCE_RANGE_HZ
        moved_hz = round(self._settings[keys.REFERENCE_HZ] + by_hz, 1)
        self._settings[keys.REFERENCE_HZ] = min(max(moved_hz, lowest_hz), highest_hz)

    def _lay_pack(self) -> None:
        open_pack = self._open_pack
        pack, placement = open_pack.placed, open_pack.placement
        shown = Compass(open_pack.pack).frames
        names = {frame.name for frame in shown}
        missing = [frame for frame in open_pack.filled.frames if frame.name not in names]
        self._frames = sorted(shown + missing, key=lambda frame: frame.hz)
        low_hz = transpose(min(rast_hz(pack) or math.inf, base_hz(pack)), -_SAME_PERDE_CENTS)
        self.perdes = [frame for frame in self._frames if low_hz <= frame.hz < 2 * low_hz] or list(pack.frames)
        """One octave of the pack, from rast or a karar below it."""
        self._said = next((perde for perde in self.perdes if self._said and perde.name == self._said.name), None)
        self._ahenk = None if is_at_concert_pitch(pack) else sounding_ahenk(open_pack)
        self._ratios = {
            ahenk: placement._replace(ahenk=ahenk, reference_hz=A4_HZ).place(open_pack.stored).frames[0].hz
            / pack.frames[0].hz
            for ahenk in (all_ahenks() if self._ahenk else (None,))
        }
        """By which each ahenk, at the usual reference, would move the pack from where it is."""

    def _reference_hz(self, perde: Frame, hz: float) -> float:
        """That puts the pack's own octave of the perde on `hz`; it need not be a true one."""
        octave_hz = transpose(hz, -_apart_cents(hz, perde.hz))
        own_hz = self._frames[nearest_frame(self._frames, octave_hz)].hz
        is_there = abs(cents_between(own_hz, octave_hz)) < _SAME_PERDE_CENTS
        return round(A4_HZ * hz / (own_hz if is_there else octave_hz), 1)

    def _unlikelihood_cents(self, proposal: Proposal) -> float:
        from_usual_cents = abs(cents_between(proposal.reference_hz, A4_HZ))
        if proposal.ahenk != self._ahenk:
            return from_usual_cents + _SAME_AHENK_CENTS
        return min(from_usual_cents, abs(cents_between(proposal.reference_hz, self._settings[keys.REFERENCE_HZ])))

    def _handicap_cents(self, perde: Frame) -> float:
        pack, degree = self._open_pack.placed, degree_of(perde)
        makam = makam_by_id(pack.makam)
        given = (*map(find_perde, _GIVEN_PERDES), *((makam.karar, makam.guclu) if makam else ()))
        if degree in {each.degree for each in given} or perde.hz == pack.tonic_hz:
            return 0.0
        return _OCCASIONAL_CENTS if makam and degree not in {each.degree for each in makam.scale} else _IN_SCALE_CENTS


def _apart_cents(hz: float, other_hz: float) -> float:
    return fold_cents(cents_between(hz, other_hz))
