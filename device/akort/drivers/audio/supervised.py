"""The real mic and headphones, each in a supervised process."""

import collections
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from akort.drivers.audio.channel import Channel
from akort.drivers.audio.inputs import LiveInput
from akort.drivers.audio.levels import open_up_output, set_gain
from akort.drivers.audio.monitor import Inlet
from akort.drivers.audio.ports import Block
from akort.drivers.audio.status import Gain
from akort.drivers.audio.supervisor import Supervisor
from akort.dsp.mixer import Mix

_KEPT_BLOCKS = 200
_LOOK_EVERY_S = 0.25  # seldom enough to cost nothing, and often enough that a mic which nobody reads loses no sound
_ATTEND_EVERY_S = 1.0


class SupervisedMic(Supervisor):
    """Whoever reads it collects its sound, so that no thread has to wake for every block."""

    def __init__(self, inlet: Callable[[], Inlet | None], *, owns_levels: bool) -> None:
        super().__init__("input")
        self._inlet, self._owns_levels = inlet, owns_levels
        self._blocks: collections.deque[Block] = collections.deque(maxlen=_KEPT_BLOCKS)
        self._setter = ThreadPoolExecutor(1)
        self._wanted_gain: tuple[str, Gain] | None = None
        self._begin()

    def read(self) -> list[Block]:
        try:
            self._collect()
        except OSError:
            self._bell.ring()  # the thread will find the same, and replace the worker
        return [self._blocks.popleft() for _ in range(len(self._blocks))]

    def set_gain(self, name: str, gain: Gain) -> None:
        self._wanted_gain = name, gain

    def close(self) -> None:
        super().close()
        self._setter.shutdown()

    def _begin(self) -> None:
        self._input = LiveInput()
        self._ordered: tuple[Inlet, int] | tuple[()] = ()
        self._gain_set: Gain | None = None
        self._setting: Future[Gain] | None = None

    def _attend(self, channel: Channel) -> None:
        if self.status.state != "working":
            self._bell.wait(_LOOK_EVERY_S, channel)
            return
        order = (inlet, self._input.which) if (inlet := self._inlet()) else ()
        if order != self._ordered:
            self._ordered = order
            channel.send(order)
        if self._owns_levels and self.status.card is not None:
            self._follow_gain(self.status.card)
        self._bell.wait(_LOOK_EVERY_S)

    def _follow_gain(self, card: int) -> None:
        if self._setting and self._setting.done():
            self._note(gain=self._setting.result())
            self._setting = None
        name, gain = self._wanted_gain or (None, Gain())
        if not self._setting and name == self.status.name and gain != self._gain_set:
            self._gain_set, self._setting = gain, self._setter.submit(set_gain, card, gain)

    def _take(self, message: tuple[bytes, float]) -> None:
        data, arrived_s = message
        inputs = np.frombuffer(data, np.float32).reshape(-1, self.status.channels)
        self._blocks.append(Block(self._input.take(inputs, self.status.rate_hz), self.status.rate_hz, arrived_s))
        if self._input.silent != self.status.silent:
            self._note(silent=self._input.silent)


class SupervisedOutput(Supervisor):
    def __init__(self, *, owns_levels: bool) -> None:
        super().__init__("output")
        self._owns_levels = owns_levels
        self._wanted = Mix()
        self._begin()

    def play(self, mix: Mix) -> None:
        self._wanted = mix
        self._bell.ring()

    def inlet(self) -> Inlet | None:
        """Where the mic should send its sound, if that is to be heard."""
        return self._inlet if self._wanted.mic_gain else None

    def _begin(self) -> None:
        self._sent: Mix | None = None
        self._inlet: Inlet | None = None

    def _attend(self, channel: Channel) -> None:
        if self.status.state == "working" and self._sent is not self._wanted:
            if self._sent is None and self._owns_levels and self.status.card is not None:
                open_up_output(self.status.card)
            self._sent = self._wanted
            channel.send(self._sent)
        self._bell.wait(_ATTEND_EVERY_S, channel)

    def _take(self, message: Inlet) -> None:
        self._inlet = message


def real_audio(*, owns_levels: bool = False) -> tuple[SupervisedMic, SupervisedOutput]:
    """The box owns its cards' levels. A desktop's belong to its user and their other programs."""
    output = SupervisedOutput(owns_levels=owns_levels)
    return SupervisedMic(output.inlet, owns_levels=owns_levels), output
