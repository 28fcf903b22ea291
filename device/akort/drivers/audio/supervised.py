"""The real mic and headphones: each a worker process that is replaced whenever it dies or falls silent."""

import collections
import contextlib
import dataclasses
import os
import select
import socket
import subprocess
import sys
import threading
import time

import numpy as np

from akort.drivers.audio.channel import Channel
from akort.drivers.audio.ports import Block
from akort.drivers.audio.status import DeviceStatus, Direction
from akort.dsp.mixer import Mix

_SILENT_START_S = 15.0  # a small board is slow to load numpy; the worker's own alarm is much quicker
_SILENT_WORK_S = 1.5
_RESTART_S = 0.2
_KEPT_BLOCKS = 200
_LOOK_EVERY_S = 0.25  # seldom enough to cost nothing, and often enough that a mic which nobody reads loses no sound
_CHANNEL_BYTES = 1 << 19  # about a second of stereo, or as near as the system allows


class _Bell:
    """Wakes a thread that may also be waiting for a channel."""

    def __init__(self) -> None:
        self._button, self._ringer = socket.socketpair()
        self._button.setblocking(False)

    def ring(self) -> None:
        with contextlib.suppress(OSError):  # it is ringing already, or closed
            self._button.send(b"!")

    def wait(self, timeout_s: float, *channels: Channel) -> None:
        watched: list[socket.socket | Channel] = [self._ringer, *channels]
        if self._ringer in select.select(watched, [], [], timeout_s)[0]:
            self._ringer.recv(1 << 10)

    def close(self) -> None:
        self._button.close()
        self._ringer.close()


class _Supervisor:
    """A thread that runs workers one after another, so that the app never waits for a device."""

    def __init__(self, direction: Direction, monitor: socket.socket) -> None:
        self.status = DeviceStatus()
        self._direction = direction
        self._monitor = monitor
        self._name: str | None = None
        self._channel: Channel | None = None
        self._collecting = threading.Lock()
        self._deadline_s = 0.0
        self._bell = _Bell()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._supervise, name=f"audio {direction}", daemon=True)

    def use(self, name: str) -> None:
        last_name, self._name = self._name, name
        if last_name is None:
            self._thread.start()
        elif name != last_name:
            self._bell.ring()

    def close(self) -> None:
        self._closing.set()
        self._bell.ring()
        if self._thread.is_alive():
            self._thread.join()
        self._bell.close()
        self._monitor.close()

    def _supervise(self) -> None:
        while True:
            name = self._name or ""
            with contextlib.suppress(OSError):
                self._run_worker(name)
            self.status = dataclasses.replace(self.status, state="missing" if name == self._name else "starting")
            if self._closing.wait(_RESTART_S):
                return

    def _run_worker(self, name: str) -> None:
        ours, theirs = socket.socketpair()
        with ours:
            with theirs:
                theirs.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _CHANNEL_BYTES)
                descriptors = (theirs.fileno(), self._monitor.fileno())
                worker = subprocess.Popen(
                    [
                        sys.executable,
                        "-P",
                        "-m",
                        "akort.drivers.audio.worker",
                        self._direction,
                        *map(str, descriptors),
                        name,
                    ],
                    pass_fds=descriptors,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    # ALSA prints a page of complaints each time it lists the devices.
                    stderr=None if os.environ.get("AKORT_AUDIO_LOG") else subprocess.DEVNULL,
                    start_new_session=True,
                )
            try:
                self._converse(Channel(ours), name)
            finally:
                worker.kill()
                worker.wait()

    def _converse(self, channel: Channel, name: str) -> None:
        self._begin()
        self._deadline_s, self._channel = time.monotonic() + _SILENT_START_S, channel
        try:
            while name == self._name and not self._closing.is_set() and time.monotonic() < self._deadline_s:
                self._attend(channel)
                self._collect()
        finally:
            with self._collecting:
                self._channel = None

    def _collect(self) -> None:
        """Take all that the worker has sent. Any thread may call this."""
        with self._collecting:
            while self._channel and (message := self._channel.receive(0)) is not None:
                if isinstance(message, DeviceStatus):
                    self.status = message
                else:
                    self._take_sound(*message)
                working = self.status.state == "working"
                self._deadline_s = time.monotonic() + (_SILENT_WORK_S if working else _SILENT_START_S)

    def _begin(self) -> None:
        """A new worker has been started."""

    def _attend(self, channel: Channel) -> None:
        """Send the worker anything that is due, and sleep until there may be more to do."""
        raise NotImplementedError

    def _take_sound(self, data: bytes, arrived_s: float) -> None:
        """Only a mic sends any."""


class SupervisedMic(_Supervisor):
    """Whoever reads it collects its sound, so that no thread has to wake for every block."""

    def __init__(self, monitor: socket.socket) -> None:
        super().__init__("input", monitor)
        self._blocks: collections.deque[Block] = collections.deque(maxlen=_KEPT_BLOCKS)

    def read(self) -> list[Block]:
        try:
            self._collect()
        except OSError:
            self._bell.ring()  # the thread will find the same, and replace the worker
        return [self._blocks.popleft() for _ in range(len(self._blocks))]

    def _attend(self, channel: Channel) -> None:
        if self.status.state == "working":
            self._bell.wait(_LOOK_EVERY_S)
        else:
            self._bell.wait(_LOOK_EVERY_S, channel)

    def _take_sound(self, data: bytes, arrived_s: float) -> None:
        samples = np.frombuffer(data, np.float32)
        if self.status.channels > 1:
            samples = samples.reshape(-1, self.status.channels).mean(axis=1)
        self._blocks.append(Block(samples, self.status.rate_hz, arrived_s))


class SupervisedOutput(_Supervisor):
    def __init__(self, monitor: socket.socket) -> None:
        super().__init__("output", monitor)
        self._wanted = Mix()
        self._sent: Mix | None = None

    def play(self, mix: Mix) -> None:
        self._wanted = mix
        self._bell.ring()

    def _begin(self) -> None:
        self._sent = None

    def _attend(self, channel: Channel) -> None:
        if self.status.state == "working" and self._sent is not self._wanted:
            self._sent = self._wanted
            channel.send(self._sent)
        self._bell.wait(_SILENT_WORK_S, channel)


def real_audio() -> tuple[SupervisedMic, SupervisedOutput]:
    """The two workers share a socket, so the mic reaches the headphones without waiting for the screen."""
    ends = socket.socketpair(type=socket.SOCK_DGRAM)
    for end in ends:
        for buffer in (socket.SO_SNDBUF, socket.SO_RCVBUF):
            end.setsockopt(socket.SOL_SOCKET, buffer, 1 << 16)
    return SupervisedMic(ends[0]), SupervisedOutput(ends[1])
