"""What a screen has the box do while it is on top."""

from collections.abc import Sequence

from akort.drivers.audio.ports import Block
from akort.dsp.loops import Sound
from akort.dsp.pitch import Estimate, NoteEvent
from akort.packs import Frame


class Activity:
    def hear(self, estimate: Estimate) -> None:
        """Take the engine's next estimate."""

    def hear_note(self, event: NoteEvent) -> None:
        """Take what an estimate shows of a note, just before the estimate itself."""

    def expected_hz(self) -> Sequence[float] | None:
        """The pitches that are likely to be played; none leaves it to the open pack."""
        return None

    def hear_sound(self, block: Block, clock_s: float) -> None:
        """Take the mic's next block, whose first sample was heard at `clock_s`."""

    def update(self, elapsed_s: float) -> None:
        """Called once a frame, after that frame's estimates."""

    def sounds(self) -> tuple[Sound, ...] | None:
        """What the headphones should carry; none leaves it to the loop, if that is switched on."""
        return None

    def frame_to_loop(self) -> Frame | None:
        """None is the tuner's target."""
        return None


class Silent(Activity):
    """One during which the box makes no sound of its own."""

    def sounds(self) -> tuple[()]:
        return ()


class Looping(Activity):
    """One that only offers a frame to the headphones."""

    def __init__(self, frame: Frame) -> None:
        self._frame = frame

    def frame_to_loop(self) -> Frame:
        return self._frame


SILENCE: Activity = Silent()
