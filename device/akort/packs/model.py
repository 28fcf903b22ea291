"""A pack in memory."""

import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import soundfile

from akort.dsp.arrays import Floats
from akort.errors import AkortError

LONGEST_CLIP_S = 10.0
LONGEST_RHYTHM_S = 60.0
MOST_RHYTHM_STROKES = 500
CLIP_RATES_HZ = (4_000, 192_000)


@dataclass(frozen=True)
class Clip:
    """A frame's original sound, kept as FLAC so that a rewrite changes nothing."""

    flac: bytes = field(repr=False)
    longest_s: float = field(default=LONGEST_CLIP_S, compare=False, repr=False)

    @classmethod
    def encode(cls, samples: Floats, rate_hz: int, longest_s: float = LONGEST_CLIP_S) -> Self:
        """From mono samples. They are scaled to just under full scale, to make the most of 16 bits."""
        file = io.BytesIO()
        scaled = samples * (0.9 / max(float(np.abs(samples).max(initial=0)), 1e-9))
        soundfile.write(file, scaled, rate_hz, format="FLAC", subtype="PCM_16")
        return cls(file.getvalue(), longest_s)

    def decode(self) -> tuple[Floats, int]:
        """The mono samples and their rate in Hz."""
        try:
            with self._open() as file:
                return file.read(dtype="float32"), file.samplerate
        except soundfile.SoundFileError as error:
            raise AkortError("its sound is damaged") from error

    def check(self) -> None:
        """Refuse, from the header alone, a clip that `decode` would."""
        self._open().close()

    def _open(self) -> soundfile.SoundFile:
        if not self.flac.startswith(b"fLaC"):
            raise AkortError("its sound is not FLAC")
        try:
            file = soundfile.SoundFile(io.BytesIO(self.flac))
        except soundfile.SoundFileError as error:
            raise AkortError("its sound is damaged") from error
        low_hz, high_hz = CLIP_RATES_HZ
        if (
            file.channels == 1
            and low_hz <= file.samplerate <= high_hz
            and 0 < file.frames <= self.longest_s * file.samplerate
        ):
            return file
        file.close()
        raise AkortError(f"its sound must be mono, at {low_hz} to {high_hz} Hz, and at most {self.longest_s:g} s long")


@dataclass(frozen=True, kw_only=True)
class CoursePlace:
    """Where on an instrument a pitch was taken from."""

    number: int
    """Of the course, from 0."""
    mandals_up: int
    peg_cents: float
    """How far the course was from its home tuning."""
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Frame:
    """One steady reference pitch."""

    name: str
    hz: float
    """Its pitch: where the line through its partials starts."""
    perde: str | None = None
    """The id of the perde that it stands for."""
    filled: str | None = None
    """Where it came from if it was not played: `octave`, `makam`, or the `target` of a course that was not heard."""
    partials: tuple[float, ...] = ()
    """The timbre: each harmonic's amplitude, from the first."""
    source: str | None = None
    """Which recording it is from, if the pack has several."""
    start_s: float | None = None
    end_s: float | None = None
    clip: Clip | None = None
    speed: float = 1.0
    """How fast the clip must be played to sound at `hz`."""
    variant_of: str | None = None
    """The id of the perde of which it is a second pitch. Another frame bears that perde."""
    notes_heard: int | None = None
    """How many notes of the recording were played on it."""
    uncertainty_cents: float | None = None
    """How far either way the player's pitch may lie from `hz`. It is within that about nine times in ten."""
    course: CoursePlace | None = None
    """In a pack that was kept from an instrument."""
    extra: Mapping[str, Any] = field(default_factory=dict)
    """Keys that this release does not know, kept for the one that does."""


@dataclass(frozen=True, kw_only=True)
class Histogram:
    """How long the master spent at each pitch, from `lowest_hz` up. The highest value is 1."""

    lowest_hz: float
    step_cents: float
    values: tuple[float, ...]
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Rhythm:
    """A master's playing of an usul."""

    tempo: float
    """Quarter notes a minute."""
    strokes_s: tuple[float, ...]
    lows: tuple[bool, ...] = ()
    """For each stroke, whether it is a düm; empty if that is not known."""
    clip: Clip | None = None
    extra: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Pack:
    """A tuning. Its frames are kept in order of rising pitch."""

    name: str
    frames: tuple[Frame, ...]
    performer: str | None = None
    source: str | None = None
    tonic_hz: float | None = None
    makam: str | None = None
    ahenk: str | None = None
    origin: str | None = None
    """What it was made from if not from sound: `book`, `performed`, `equal`, `scala` or `instrument`."""
    histogram: Histogram | None = None
    rhythm: Rhythm | None = None
    synthetic: bool = False
    """Whether it was made from generated sound, and not from a player."""
    drift_left_cents: float | None = None
    """How far its recording's pitch moves from start to end, if that was not taken out."""
    unmoved_in: str | None = None
    """The id of an ahenk in which it is right as it stands, since it was made on a box that was set to that one."""
    period_cents: float | None = None
    """The interval at which its scale repeats, if that is not the octave."""
    extra: Mapping[str, Any] = field(default_factory=dict)
    extra_files: Mapping[str, bytes] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "frames", tuple(sorted(self.frames, key=lambda frame: frame.hz)))

    def frame(self, index: int) -> Frame:
        """Frame number `index`, or a refusal that gives the range."""
        if not 0 <= index < len(self.frames):
            raise AkortError(
                f"'{self.name}' has no frame {index}. Its frames are numbered 0 to {len(self.frames) - 1}."
            )
        return self.frames[index]
