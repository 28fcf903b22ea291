"""Cutting one frame for each pitch out of the recording, and measuring it as the box would."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from akort.dsp.arrays import Floats
from akort.dsp.frames import measure_hz, measure_partials
from akort.dsp.resample import resample
from akort.music.pitch import cents_between, western_name
from akort.packs import Clip, Frame
from akort_host.analysis.drift import Drift
from akort_host.analysis.stable import Take
from akort_host.packing.prune import Pitch
from akort_host.tracking.recording import read_spans

_TAKES_TRIED = 3
_LONGEST_FRAME_S = 2.0
_LEAD_S = 0.12
_HIGHEST_CLIP_RATE_HZ = 48_000
_AGREEMENT_CENTS = 35.0
_SAME_FRAME_CENTS = 12.0
_CORRECTED_SAME_FRAME_CENTS = 45.0


@dataclass(frozen=True)
class Finding:
    """A frame, and the takes that it stands for."""

    frame: Frame
    pitch: Pitch


def cut_frames(path: Path, pitches: list[Pitch], drift: Drift | None = None) -> list[Finding]:
    """`drift` is what has been taken out of the track, and is taken out of the frames too."""
    takes = [take for pitch in pitches for take in pitch.best_takes()[:_TAKES_TRIED]]
    excerpts, rate_hz = read_spans(path, [span_s(take) for take in takes])
    excerpt_of = dict(zip(takes, excerpts, strict=True))

    def measure(take: Take) -> Frame | None:
        frame = frame_of_take(take, excerpt_of[take], rate_hz)
        if frame and drift:
            return moved_frame(frame, -float(drift.at(np.array([take.start_s, take.end_s])).mean()))
        return frame

    return choose_frames(pitches, measure)


def choose_frames(pitches: list[Pitch], measure: Callable[[Take], Frame | None]) -> list[Finding]:
    """The best measurable take of each pitch, from low to high.

    The live engine is a second opinion on the tracker. Where they differ, as they do by an octave when
    the first partial is weak, the engine is believed, and the frame is dropped if its pitch is taken.
    """
    agreed: list[Finding] = []
    corrected: list[Finding] = []
    for pitch in pitches:
        second_opinion = None
        for take in pitch.best_takes()[:_TAKES_TRIED]:
            frame = measure(take)
            if frame and abs(cents_between(frame.hz, take.hz)) < _AGREEMENT_CENTS:
                agreed.append(Finding(frame, pitch))
                break
            second_opinion = second_opinion or frame
        else:
            corrected += [Finding(second_opinion, pitch)] if second_opinion else []

    kept: list[Finding] = []
    for findings, apart_cents in ((agreed, _SAME_FRAME_CENTS), (corrected, _CORRECTED_SAME_FRAME_CENTS)):
        for finding in sorted(findings, key=lambda finding: finding.pitch.weight, reverse=True):
            if all(abs(cents_between(finding.frame.hz, other.frame.hz)) > apart_cents for other in kept):
                kept.append(finding)
    return sorted(kept, key=lambda finding: finding.frame.hz)


def moved_frame(frame: Frame, cents: float) -> Frame:
    """Higher by `cents`, with its sound played faster to match."""
    ratio = 2 ** (cents / 1200)
    return dataclasses.replace(
        frame, name=western_name(frame.hz * ratio), hz=frame.hz * ratio, speed=frame.speed * ratio
    )


def span_s(take: Take) -> tuple[float, float]:
    """The sound that `frame_of_take` needs."""
    return max(take.start_s - _LEAD_S, 0), min(take.end_s, take.start_s + _LONGEST_FRAME_S)


def frame_of_take(take: Take, excerpt: Floats, rate_hz: int) -> Frame | None:
    first_s, end_s = span_s(take)
    lead_s = take.start_s - first_s
    hz = measure_hz(excerpt, rate_hz, lead_s)
    if hz is None:
        return None
    samples = excerpt[round(lead_s * rate_hz) :]
    clip_rate_hz = min(rate_hz, _HIGHEST_CLIP_RATE_HZ)
    return Frame(
        name=western_name(hz),
        hz=round(hz, 5),
        partials=measure_partials(samples, rate_hz, hz),
        start_s=round(take.start_s, 3),
        end_s=round(end_s, 3),
        clip=Clip.encode(resample(samples - samples.mean(), rate_hz, clip_rate_hz), clip_rate_hz),
    )
