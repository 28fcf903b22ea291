"""The process that holds one PortAudio stream. It mends nothing: at any fault it dies and is replaced."""

import contextlib
import faulthandler
import itertools
import math
import os
import signal
import sys
import threading
import time
from typing import Any

import pyaudio

from akort.drivers.audio.cards import alsa_cards
from akort.drivers.audio.channel import Channel
from akort.drivers.audio.monitor import MonitorReceiver, MonitorSender
from akort.drivers.audio.portaudio import Devices, block_count
from akort.drivers.audio.process import call_back
from akort.drivers.audio.status import DeviceStatus, Direction
from akort.drivers.audio.timing import OutputClock

_OPENING_S = 4.0
_FIRST_SOUND_S = 2.0
_STALL_S = 0.7
_RETRY_S = 0.5
_TRIES_EACH = 2  # a card is busy for a moment whenever another process lists the devices
_IDLE_LOOKS = 20
_PRIORITY = -10
_REST_AFTER_S = 2.0  # of silence; a stopped stream costs no power
_WIND_EVERY_S = 0.2


class _Alarm:
    """PortAudio can hang for good inside any call. This ends the process, from a thread that needs no Python."""

    def __init__(self) -> None:
        self._due_s = math.inf

    def die_unless_heard_from_in(self, seconds: float) -> None:
        due_s = time.monotonic() + seconds
        if not 0 <= self._due_s - due_s <= _WIND_EVERY_S:  # winding it starts a thread
            self._due_s = due_s + _WIND_EVERY_S
            faulthandler.dump_traceback_later(seconds + _WIND_EVERY_S, exit=True, file=2)


_alarm = _Alarm()


def _wait_for_device(channel: Channel, direction: Direction, name: str, callback: Any) -> tuple[Any, DeviceStatus]:
    tries = 0
    while True:
        _alarm.die_unless_heard_from_in(_OPENING_S)
        audio = pyaudio.PyAudio()  # anew each time, since it lists the devices only once
        devices = Devices(audio, direction, cards := alsa_cards(direction))
        candidates = [name] if name else devices.automatic()
        for candidate in candidates[: 1 + tries // _TRIES_EACH]:
            if opened := devices.open(candidate, callback):
                _alarm.die_unless_heard_from_in(_FIRST_SOUND_S)
                return opened
        audio.terminate()
        tries = tries + 1 if candidates else 0
        is_there = not set(candidates).isdisjoint(devices.choices)
        may_be_busy = is_there and tries <= _TRIES_EACH * len(candidates)
        channel.send(DeviceStatus("starting" if may_be_busy else "missing", name, choices=devices.choices))
        # Starting PortAudio opens every device, which costs power. The kernel's list tells when it is worth it.
        for _ in range(1 if is_there or not devices.is_bare_alsa else _IDLE_LOOKS):
            _alarm.die_unless_heard_from_in(_OPENING_S)
            time.sleep(_RETRY_S)
            if alsa_cards(direction) != cards:
                break


def _capture(channel: Channel, name: str) -> None:
    """Reads in this thread, since a callback would need a second one to wake for every block."""
    stream, status = _wait_for_device(channel, "input", name, None)
    stream.start_stream()
    count, monitor = block_count("input", status.rate_hz), None
    for number in itertools.count():
        data, arrived_s = stream.read(count, exception_on_overflow=False), time.monotonic()
        _alarm.die_unless_heard_from_in(_STALL_S)
        if (order := channel.receive(0)) is not None:
            if monitor:
                monitor.close()
            monitor = MonitorSender(*order) if order else None
        if monitor:
            monitor.send(data, status.channels, status.rate_hz)
        if number == 0:
            channel.send(status)
        channel.send((data, arrived_s))


def _play(channel: Channel, name: str) -> None:
    import numpy as np

    from akort.dsp.mixer import Mixer

    moved, timing, monitor = threading.Event(), OutputClock(), MonitorReceiver()

    def callback(_: None, count: int, __: object, flags: int) -> tuple[bytes, int]:
        moved.set()
        if flags & pyaudio.paOutputUnderflow:
            timing.restart()
        clock_s, slipped = timing.next_block(count / status.rate_hz, time.monotonic())
        if mixer.silent:
            return bytes(4 * count * status.channels), pyaudio.paContinue
        if slipped:
            mixer.catch_up(clock_s)
        for heard, rate_hz in monitor.blocks():
            mixer.add_mic(np.frombuffer(heard, np.float32), rate_hz)
        return mixer.render(count, clock_s).astype(np.float32).repeat(status.channels).tobytes(), pyaudio.paContinue

    stream, status = _wait_for_device(channel, "output", name, callback)
    mixer = Mixer(status.rate_hz)
    channel.send(monitor.inlet)
    stream.start_stream()
    needed_s, resting = time.monotonic(), False
    while True:
        if not resting:
            moved.wait()
            moved.clear()
        channel.send(status)
        _alarm.die_unless_heard_from_in(_OPENING_S if resting else _STALL_S)
        if (mix := channel.receive(_RETRY_S if resting else 0.2)) is not None:
            _alarm.die_unless_heard_from_in(_OPENING_S)  # preparing a long sound takes time on a small board
            mixer.set(mix)
        if not mixer.silent:
            needed_s = time.monotonic()
        if resting != (time.monotonic() - needed_s > _REST_AFTER_S):
            resting = not resting
            timing.restart()
            _alarm.die_unless_heard_from_in(_FIRST_SOUND_S)
            (stream.stop_stream if resting else stream.start_stream)()


def main() -> None:
    """Its arguments are the direction and the device's name; with no name it only lists the devices."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the app's
    if hasattr(os, "nice"):
        with contextlib.suppress(OSError):  # only the box's unit allows it
            os.nice(_PRIORITY)  # a card holds just two blocks, so a short wait for the processor loses sound
    direction: Direction = "input" if sys.argv[1] == "input" else "output"
    with contextlib.suppress(OSError):
        channel = call_back()
        if sys.argv[2:]:
            (_capture if direction == "input" else _play)(channel, sys.argv[2])
        _alarm.die_unless_heard_from_in(_OPENING_S)
        channel.send(Devices(pyaudio.PyAudio(), direction).choices)
    os._exit(0)  # closing the stream politely might hang


if __name__ == "__main__":
    main()
