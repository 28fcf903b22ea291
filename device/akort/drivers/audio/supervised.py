"""The real mic and headphones: each a worker process that is replaced whenever it dies or falls silent."""

import collections
import contextlib
import dataclasses
import os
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


class _Supervisor:
    """A thread that runs workers one after another, so that the app never waits for a device."""

    def __init__(self, direction: Direction, monitor: socket.socket) -> None:
        self.status = DeviceStatus()
        self._direction = direction
        self._monitor = monitor
        self._name: str | None = None
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._supervise, name=f"audio {direction}", daemon=True)

    def use(self, name: str) -> None:
        first, self._name = self._name is None, name
        if first:
            self._thread.start()

    def close(self) -> None:
        self._closing.set()
        if self._thread.is_alive():
            self._thread.join()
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
        deadline_s = time.monotonic() + _SILENT_START_S
        while name == self._name and not self._closing.is_set() and time.monotonic() < deadline_s:
            message = channel.receive(0.03)
            if isinstance(message, DeviceStatus):
                self.status = message
            if message is not None:
                working = self.status.state == "working"
                deadline_s = time.monotonic() + (_SILENT_WORK_S if working else _SILENT_START_S)
            self._exchange(channel, message)

    def _begin(self) -> None:
        """A new worker has been started."""

    def _exchange(self, channel: Channel, message: object) -> None:
        """Take a message from the worker, if there was one, and send it anything that is due."""


class SupervisedMic(_Supervisor):
    def __init__(self, monitor: socket.socket) -> None:
        super().__init__("input", monitor)
        self._blocks: collections.deque[Block] = collections.deque(maxlen=_KEPT_BLOCKS)

    def read(self) -> list[Block]:
        return [self._blocks.popleft() for _ in range(len(self._blocks))]

    def _exchange(self, channel: Channel, message: object) -> None:
        if isinstance(message, bytes):
            samples = np.frombuffer(message, np.float32)
            if self.status.channels > 1:
                samples = samples.reshape(-1, self.status.channels).mean(axis=1)
            self._blocks.append(Block(samples, self.status.rate_hz, time.monotonic()))


class SupervisedOutput(_Supervisor):
    def __init__(self, monitor: socket.socket) -> None:
        super().__init__("output", monitor)
        self._wanted = Mix()
        self._sent: Mix | None = None

    def play(self, mix: Mix) -> None:
        self._wanted = mix

    def _begin(self) -> None:
        self._sent = None

    def _exchange(self, channel: Channel, message: object) -> None:
        if self.status.state == "working" and self._sent is not self._wanted:
            self._sent = self._wanted
            channel.send(self._sent)


def real_audio() -> tuple[SupervisedMic, SupervisedOutput]:
    """The two workers share a socket, so the mic reaches the headphones without waiting for the screen."""
    ends = socket.socketpair(type=socket.SOCK_DGRAM)
    for end in ends:
        for buffer in (socket.SO_SNDBUF, socket.SO_RCVBUF):
            end.setsockopt(socket.SOL_SOCKET, buffer, 1 << 16)
    return SupervisedMic(ends[0]), SupervisedOutput(ends[1])
