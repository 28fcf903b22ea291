"""The process that holds one PortAudio stream. It mends nothing: at any fault it dies and is replaced.

PortAudio can hang for good inside any call, so an alarm signal, which needs no Python to run, ends the
process unless sound keeps moving.
"""

import contextlib
import itertools
import os
import signal
import socket
import struct
import sys
import threading
import time
from typing import Any

import pyaudio

from akort.drivers.audio.channel import Channel
from akort.drivers.audio.portaudio import block_count, open_stream
from akort.drivers.audio.status import DeviceStatus, Direction
from akort.drivers.audio.timing import StreamClock

_OPENING_S = 4.0
_FIRST_SOUND_S = 2.0
_STALL_S = 0.7
_RETRY_S = 0.5
_REST_AFTER_S = 2.0  # of silence; a stopped stream costs no power
_MONITOR_HEADER = struct.Struct("<II")  # rate in Hz, channels


def _die_unless_heard_from_in(seconds: float) -> None:
    signal.setitimer(signal.ITIMER_REAL, seconds)


def _wait_for_device(channel: Channel, direction: Direction, name: str, callback: Any) -> tuple[Any, DeviceStatus]:
    while True:
        _die_unless_heard_from_in(_OPENING_S)
        audio = pyaudio.PyAudio()  # anew each time, since it lists the devices only once
        stream, status = open_stream(audio, direction, name, callback)
        if stream is not None:
            _die_unless_heard_from_in(_FIRST_SOUND_S)
            return stream, status
        audio.terminate()
        channel.send(status)
        time.sleep(_RETRY_S)


def _capture(channel: Channel, monitor: socket.socket, name: str) -> None:
    """Reads in this thread, since a callback would need a second one to wake for every block."""
    stream, status = _wait_for_device(channel, "input", name, None)
    header = _MONITOR_HEADER.pack(status.rate_hz, status.channels)
    stream.start_stream()
    count = block_count("input", status.rate_hz)
    for number in itertools.count():
        data, arrived_s = stream.read(count, exception_on_overflow=False), time.monotonic()
        _die_unless_heard_from_in(_STALL_S)
        with contextlib.suppress(OSError):  # full, because the output is not taking it
            monitor.send(header + data)
        if number == 0:
            channel.send(status)
        channel.send((data, arrived_s))


def _play(channel: Channel, monitor: socket.socket, name: str) -> None:
    import numpy as np

    from akort.dsp.mixer import Mixer

    moved, timing, played_s = threading.Event(), StreamClock(), 0.0

    def callback(_: None, count: int, *__: object) -> tuple[bytes, int]:
        nonlocal played_s
        moved.set()
        timing.note(played_s, time.monotonic())
        clock_s, played_s = timing.clock_s(played_s), played_s + count / status.rate_hz
        if mixer.silent:
            return bytes(4 * count * status.channels), pyaudio.paContinue
        with contextlib.suppress(BlockingIOError):
            while packet := monitor.recv(1 << 16):
                rate_hz, channels = _MONITOR_HEADER.unpack_from(packet)
                heard = np.frombuffer(packet, np.float32, offset=_MONITOR_HEADER.size)
                mixer.add_mic(heard if channels == 1 else heard.reshape(-1, channels).mean(axis=1), rate_hz)
        return mixer.render(count, clock_s).astype(np.float32).repeat(status.channels).tobytes(), pyaudio.paContinue

    stream, status = _wait_for_device(channel, "output", name, callback)
    mixer = Mixer(status.rate_hz)
    stream.start_stream()
    needed_s, resting = time.monotonic(), False
    while True:
        if not resting:
            moved.wait()
            moved.clear()
        channel.send(status)
        _die_unless_heard_from_in(_OPENING_S if resting else _STALL_S)
        if (mix := channel.receive(_RETRY_S if resting else 0.2)) is not None:
            _die_unless_heard_from_in(_OPENING_S)  # preparing a long sound takes time on a small board
            mixer.set(mix)
        if not mixer.silent:
            needed_s = time.monotonic()
        if resting != (time.monotonic() - needed_s > _REST_AFTER_S):
            resting, timing = not resting, StreamClock()
            _die_unless_heard_from_in(_FIRST_SOUND_S)
            (stream.stop_stream if resting else stream.start_stream)()


def main() -> None:
    direction, channel_fd, monitor_fd, name = sys.argv[1:]
    monitor = socket.socket(fileno=int(monitor_fd))
    monitor.setblocking(False)
    work = _capture if direction == "input" else _play
    with contextlib.suppress(OSError):
        work(Channel(socket.socket(fileno=int(channel_fd))), monitor, name)
    os._exit(0)  # closing the stream politely might hang


if __name__ == "__main__":
    main()
