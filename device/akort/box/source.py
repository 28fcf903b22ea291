"""Where the sound comes from: the mic, or a simulated string in its place."""

from collections.abc import Callable, Iterator

from akort.drivers.audio.cleaning import Cleaner
from akort.drivers.audio.dropouts import DropoutFinder
from akort.drivers.audio.fakes import FakeMic
from akort.drivers.audio.ports import Block, Mic
from akort.dsp.arrays import Floats


class SoundSource:
    def __init__(self, mic: Mic, clock: Callable[[], float], on_break: Callable[[], None]) -> None:
        """`on_break` is called when the next sound will not follow on from the last."""
        self._mic, self._clock, self._on_break = mic, clock, on_break
        self._simulated: Mic | None = None
        self._was_working = False
        self._dropouts, self._cleaner = DropoutFinder(), Cleaner()

    @property
    def simulating(self) -> bool:
        return self._simulated is not None

    @property
    def mic_name(self) -> str | None:
        """None unless a real mic is being heard."""
        return self._mic.status.name if self._mic.status.state == "working" and not self.simulating else None

    def simulate(self, blocks: Iterator[Floats], rate_hz: int) -> None:
        self._simulated = mic = FakeMic(self._clock, rate_hz=rate_hz)
        mic.hear(blocks)
        self._on_break()

    def stop_simulating(self) -> None:
        self._simulated = None
        self._on_break()

    def read(self) -> list[Block]:
        # Even while simulating, or they would pile up.
        blocks = [ready for block in self._mic.read() for ready in self._dropouts.take(self._cleaner.clean(block))]
        was_working, self._was_working = self._was_working, self._mic.status.state == "working"
        if self._simulated is not None:
            return self._simulated.read()
        if was_working and not self._was_working:
            self._on_break()
            return []
        return blocks
