"""The tonic, makam and ahenk of a pitch track."""

import math
from dataclasses import dataclass, field

import numpy as np

from akort.dsp.arrays import Floats
from akort.music.ahenks import all_ahenks
from akort.music.makams import Makam, all_makams, find_makam
from akort.music.pitch import cents_between, fold_cents
from akort_host.analysis.comparison import shifted_overlaps
from akort_host.analysis.distributions import ClassHistogram
from akort_host.makam.features import Candidates, describe
from akort_host.makam.model import shipped_model
from akort_host.tracking.track import Track

SURE_CHANCE = 0.3
ENOUGH_S = 20.0
"""Of pitched sound. The model has only seen whole pieces."""
_LAST_NOTE_S = 1.0
_AHENK_SPREAD_CENTS = 22.0
_SHARPENING = 25.0


@dataclass(frozen=True, kw_only=True)
class Identity:
    """Confidences run from 0 to 1; what was given has 1, and a guess at music that the model cannot judge has 0."""

    tonic_hz: float | None = None
    tonic_confidence: float = 0.0
    makams: dict[str, float] = field(default_factory=dict)
    """Ids and their confidences, best first."""
    ahenk: str | None = None
    ahenk_confidence: float = 0.0
    sure: bool = False
    """False if the music is too short, too unlike any makam, or too much like several."""

    @property
    def makam(self) -> str | None:
        """The best makam, if it is sure."""
        return next(iter(self.makams)) if self.sure else None


def identify(track: Track, *, tonic_hz: float | None = None, makam: str | None = None) -> Identity:
    """Find whichever of the tonic and the makam is not given, and from them the ahenk."""
    given, model = find_makam(makam) if makam else None, shipped_model()
    if not track.hz.any():
        return Identity(tonic_hz=tonic_hz, tonic_confidence=float(bool(tonic_hz)))
    candidates = describe(track.hz, track.hop_s, tonic_hz)
    chances, long_enough = model.chances(candidates.features), track.pitched_s >= ENOUGH_S
    if given is None:
        ranked = np.argsort(-chances.sum(axis=0)).tolist()
        makams = {model.makams[index]: float(chances[:, index].sum()) for index in ranked}
        tonic_chances = chances.sum(axis=1)
        alike = model.likeness(candidates.features[tonic_chances.argmax()], ranked[0]) >= model.least_likeness
        guessing = tonic_hz is None and not (long_enough and alike)
        sure = long_enough and alike and max(makams.values()) >= SURE_CHANCE
    else:
        makams, sure, guessing = {given.id: 1.0}, True, False
        known = long_enough and given.id in model.makams
        tonic_chances = chances[:, model.makams.index(given.id)] if known else _by_scale(track, candidates, given)

    best = int(tonic_chances.argmax())
    tonic_hz = tonic_hz or float(candidates.tonics_hz[best])
    tonic_confidence = 0.0 if guessing else float(tonic_chances[best] / tonic_chances.sum())
    ahenk, share = ahenk_of(tonic_hz, makams)
    return Identity(
        tonic_hz=tonic_hz,
        tonic_confidence=tonic_confidence,
        makams=makams,
        ahenk=ahenk,
        ahenk_confidence=share * tonic_confidence,
        sure=sure,
    )


def _by_scale(track: Track, candidates: Candidates, makam: Makam) -> Floats:
    """For a short phrase, or a makam that the model lacks: where its scale fits, favouring the last note."""
    scale = ClassHistogram.of_pitches(
        [440 * 2 ** ((perde.cents - makam.karar.cents) / 1200) for perde in makam.scale], 22
    )
    fits = shifted_overlaps(scale, ClassHistogram.of_track(track).smoothed(15))
    tonics_cents = 1200 * np.log2(candidates.tonics_hz / 440)
    last_cents = 1200 * np.log2(np.median(track.hz[track.hz > 0][-round(_LAST_NOTE_S / track.hop_s) :]) / 440)
    is_last = np.abs((tonics_cents - last_cents + 600) % 1200 - 600) < 50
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
