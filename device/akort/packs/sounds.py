"""The three sounds of a frame."""

from typing import Literal, TypeAlias, get_args

from akort.dsp.loops import Repeat, Sound, Tone
from akort.packs.model import LONGEST_CLIP_S, Frame

SoundKind: TypeAlias = Literal["pure", "timbre", "original"]
SOUND_KINDS: tuple[SoundKind, ...] = get_args(SoundKind)

_STAND_IN_TIMBRE = (1.0, 0.6, 0.4, 0.25, 0.16, 0.1, 0.06, 0.04)


def frame_sound(frame: Frame, kind: SoundKind) -> Sound:
    """What the box plays for a frame."""
    if kind == "pure":
        return Tone(frame.hz, marked=True)
    if kind == "original" and frame.clip is not None:
        samples, rate_hz = frame.clip.decode()
        if len(samples) / rate_hz / frame.speed <= 2 * LONGEST_CLIP_S:
            return Repeat(samples, round(rate_hz * frame.speed), marked=True)
    return Tone(frame.hz, frame_timbre(frame), marked=True)


def frame_timbre(frame: Frame) -> tuple[float, ...]:
    """A frame that was never recorded gets a plain string-like one."""
    return frame.partials if any(frame.partials) else _STAND_IN_TIMBRE
