"""A pack's frames, carried on by whole octaves above and below its own range."""

import dataclasses
import math
import re
from functools import cached_property
from typing import NamedTuple

from akort.music.perdes import OCTAVE_COMMAS, octave_mark, perde_ladder
from akort.music.pitch import cents_between, is_western_name
from akort.packs.model import Frame, Pack
from akort.packs.naming import perde_in_name
from akort.packs.pitches import nearest_frame

_RANGE_HZ = (40.0, 2400.0)  # a little more than the box can read
_SAME_FRAME_CENTS = 20.0  # under a comma: nearer than this, a moved frame is a second take of one that is there


class TargetFrame(NamedTuple):
    frame: Frame
    """At the pitch, and with the name, that it has in this octave."""
    number: int
    """Of the pack's frame that it comes from."""
    octaves: int = 0


class Compass:
    """Everything that can be tuned to with a pack. Within the pack's range, that is its own frames alone."""

    def __init__(self, pack: Pack) -> None:
        self.own = [TargetFrame(frame, number) for number, frame in enumerate(pack.frames)]

    @cached_property
    def targets(self) -> list[TargetFrame]:
        """Rising. Where two frames land on one pitch, it goes to the one that has moved least."""
        moved: list[TargetFrame] = []
        for target in sorted(self._moved, key=lambda target: abs(target.octaves)):
            if not any(_is_same(target.frame, other.frame) for other in moved if other.octaves != target.octaves):
                moved.append(target)
        return sorted(self.own + moved, key=lambda target: target.frame.hz)

    @cached_property
    def frames(self) -> list[Frame]:
        return [target.frame for target in self.targets]

    def nearest(self, hz: float) -> TargetFrame:
        return self.targets[nearest_frame(self.frames, hz)]

    def nearest_octave(self, number: int, hz: float) -> TargetFrame:
        """Of one frame."""
        octaves = [self.own[number], *(target for target in self._moved if target.number == number)]
        return min(octaves, key=lambda target: abs(cents_between(hz, target.frame.hz)))

    @cached_property
    def _moved(self) -> list[TargetFrame]:
        lowest, highest = self.own[0].frame, self.own[-1].frame
        targets = []
        for frame, number, _ in self.own:
            first, last = (math.log2(hz / frame.hz) for hz in _RANGE_HZ)
            for octaves in range(math.ceil(first), math.floor(last) + 1):
                if not lowest.hz <= math.ldexp(frame.hz, octaves) <= highest.hz:
                    moved = in_octave(frame, octaves)
                    if not (_is_same(moved, lowest) or _is_same(moved, highest)):
                        targets.append(TargetFrame(moved, number, octaves))
        return targets


def in_octave(frame: Frame, octaves: int) -> Frame:
    """It keeps its sound, which is played faster or slower to match."""
    name, perde = _moved_name(frame.name, octaves)
    hz, speed = (math.ldexp(value, octaves) for value in (frame.hz, frame.speed))
    return dataclasses.replace(frame, name=name, perde=perde, variant_of=None, hz=hz, speed=speed, filled="octave")


def _moved_name(name: str, octaves: int) -> tuple[str, str | None]:
    """And the id of the perde that it then bears."""
    if is_western_name(name):
        return re.sub(r"-?\d", lambda digit: str(int(digit[0]) + octaves), name, count=1), None
    if perde := perde_in_name(name):
        commas, bend = perde.commas + octaves * OCTAVE_COMMAS, name.removeprefix(perde.name)
        if moved := next((other for other in perde_ladder() if other.commas == commas), None):
            return moved.name + bend, None if bend else moved.id or None
    return f"{name} {octave_mark(octaves)}", None


def _is_same(frame: Frame, other: Frame) -> bool:
    return frame.name == other.name or abs(cents_between(frame.hz, other.hz)) < _SAME_FRAME_CENTS
