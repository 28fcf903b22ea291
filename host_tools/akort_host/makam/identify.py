"""The tonic, makam and ahenk of a pitch track."""

import math
from dataclasses import dataclass, field

import numpy as np

from akort.dsp.arrays import Floats
from akort.music.ahenks import all_ahenks
from akort.music.makams import Makam, all_makams, find_makam, makam_by_id
from akort.music.pitch import cents_between, fold_cents, transpose
from akort.packs.naming import KARAR_REACH_CENTS
from akort_host.analysis.comparison import shifted_overlaps
from akort_host.analysis.distributions import ClassHistogram
from akort_host.makam.features import Description, describe
from akort_host.makam.model import shipped_model
from akort_host.tracking.track import Track

_SURE_TONIC_CHANCE = 0.9
_FAINT_CHANCE = 0.03
_CENTRE_CENTS, _HIGH_CENTRE_CENTS = 550, 700  # above the karar
_LAST_NOTE_S = 1.0
_AHENK_SPREAD_CENTS = 22.0
_SHARPENING = 25.0


@dataclass(frozen=True, kw_only=True)
class Identity:
    """Confidences run from 0 to 1; what was given has 1, and they fall to 0 for music that is unlike any makam."""

    tonic_hz: float | None = None
    tonic_confidence: float = 0.0
    other_tonics: dict[float, float] = field(default_factory=dict)
    """What else the karar might be, in Hz, with confidences; best first."""
    makams: dict[str, float] = field(default_factory=dict)
    """Ids and their confidences, best first."""
    ahenk: str | None = None
    ahenk_confidence: float = 0.0
    sure: bool = False
    """Of the makam, which is then right over four times in five. False if the music is too short, too unlike any
    makam, or too much like several."""

    @property
    def tonic_sure(self) -> bool:
        return self.tonic_confidence >= _SURE_TONIC_CHANCE

    @property
    def makam(self) -> str | None:
        """The best makam, if it is sure."""
        return next(iter(self.makams)) if self.sure else None

    def contradicts(self, makam: Makam | None, tonic_hz: float | None) -> bool:
        """Whether it is sure of another scale, or of another karar, than these."""
        found = makam_by_id(self.makam)
        if found is None or self.tonic_hz is None:
            return False
        other_karar = tonic_hz and abs(fold_cents(cents_between(tonic_hz, self.tonic_hz))) > KARAR_REACH_CENTS
        return bool(other_karar or (makam and not makam.shares_scale_with(found)))


def identify(track: Track, *, tonic_hz: float | None = None, makam: str | None = None) -> Identity:
    """Find whichever of the tonic and the makam is not given, and from them the ahenk."""
    given, model = find_makam(makam) if makam else None, shipped_model()
    if not track.hz.any():
        return Identity(tonic_hz=tonic_hz, tonic_confidence=float(bool(tonic_hz)))
    heard = describe(track.hz, track.hop_s, tonic_hz and _peak_near(track, tonic_hz))
    chances = model.chances(heard)
    if given is None:
        ranked = np.argsort(-chances.sum(axis=0)).tolist()
        makams = {model.makams[index]: float(chances[:, index].sum()) for index in ranked}
        best, tonic_chances = int(chances[:, ranked[0]].argmax()), chances.sum(axis=1)
        sure = model.is_sure(heard, chances)
        resemblance = model.resemblance(heard, chances)
        tonic_chances *= 1 if tonic_hz else resemblance
    else:
        makams, sure, resemblance, known = {given.id: 1.0}, True, 1.0, given.id in model.makams
        tonic_chances = chances[:, model.makams.index(given.id)] if known else _by_scale(track, heard, given)
        best, tonic_chances = int(tonic_chances.argmax()), tonic_chances / tonic_chances.sum()

    tonics_hz = _in_their_octave(heard.tonics_hz, track, find_makam(next(iter(makams))))
    tonic_hz, tonic_confidence = tonic_hz or float(tonics_hz[best]), min(float(tonic_chances[best]), 1.0)
    others = [index for index in np.argsort(-tonic_chances) if index != best and tonic_chances[index] > _FAINT_CHANCE]
    ahenk, share = ahenk_of(tonic_hz, makams)
    return Identity(
        tonic_hz=tonic_hz,
        tonic_confidence=tonic_confidence,
        other_tonics={float(tonics_hz[index]): float(tonic_chances[index]) for index in others},
        makams={name: chance * resemblance for name, chance in makams.items()},
        ahenk=ahenk,
        ahenk_confidence=share * tonic_confidence,
        sure=sure,
    )


def _peak_near(track: Track, tonic_hz: float) -> float:
    """Where the note that is meant is really played. People give a round figure, or the book's."""
    heights = ClassHistogram.of_track(track).smoothed(10).from_tonic(tonic_hz)
    offsets_cents = np.arange(-round(KARAR_REACH_CENTS), round(KARAR_REACH_CENTS) + 1)
    best = int(heights[offsets_cents].argmax())
    is_peak = 0 < best < len(offsets_cents) - 1
    return transpose(tonic_hz, offsets_cents[best]) if is_peak else tonic_hz


def _in_their_octave(tonics_hz: Floats, track: Track, makam: Makam) -> Floats:
    """A melody centres between a fourth and a fifth above its karar, or higher in a makam whose güçlü is."""
    centre_cents = _HIGH_CENTRE_CENTS if makam.guclu.commas - makam.karar.commas > 31 else _CENTRE_CENTS
    wanted_hz = np.median(track.hz[track.hz > 0]) * 2 ** (-centre_cents / 1200)
    moved_hz: Floats = tonics_hz * 2 ** np.rint(np.log2(wanted_hz / tonics_hz))
    return moved_hz


def _by_scale(track: Track, heard: Description, makam: Makam) -> Floats:
    """For a makam that the model lacks: where its scale fits, favouring the last note."""
    scale = ClassHistogram.of_pitches(
        [440 * 2 ** ((perde.cents - makam.karar.cents) / 1200) for perde in makam.scale], 22
    )
    fits = shifted_overlaps(scale, ClassHistogram.of_track(track).smoothed(15))
    tonics_cents = 1200 * np.log2(heard.tonics_hz / 440)
    last_cents = 1200 * np.log2(np.median(track.hz[track.hz > 0][-round(_LAST_NOTE_S / track.hop_s) :]) / 440)
    is_last = np.abs(fold_cents(tonics_cents - last_cents)) < 50
    near = np.rint(tonics_cents).astype(int)[:, None] + np.arange(-10, 11)
    chances: Floats = np.exp(_SHARPENING * (fits[near % 1200].max(axis=1) + 0.1 * is_last))
    return chances


def ahenk_of(tonic_hz: float, makams: dict[str, float]) -> tuple[str, float]:
    """The ahenk in which the karar sounds at this pitch, in any octave. Makams with one karar vote together."""
    votes = dict.fromkeys((ahenk.id for ahenk in all_ahenks()), 0.0)
    for makam in (makam for makam in all_makams() if makam.id in makams):
        misses = {ahenk.id: fold_cents(cents_between(tonic_hz, ahenk.hz(makam.karar))) for ahenk in all_ahenks()}
        nearness = {name: math.exp(-0.5 * (cents / _AHENK_SPREAD_CENTS) ** 2) for name, cents in misses.items()}
        for name, value in nearness.items():
            votes[name] += makams[makam.id] * value / sum(nearness.values())
    return max(votes.items(), key=lambda vote: vote[1])
