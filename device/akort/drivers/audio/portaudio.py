"""Choosing a PortAudio device by name, and a format that it accepts."""

import re
from collections.abc import Callable
from itertools import product
from typing import Any

import pyaudio

from akort.drivers.audio.status import DeviceStatus, Direction

_RATES_HZ = (48_000, 44_100)
_CHANNELS = {"input": (1, 2), "output": (2, 1)}


def lasting_name(name: str) -> str:
    """A device's name without ALSA's card number, which changes between boots."""
    return re.sub(r"\s*\(hw:\d+,(\d+)\)", lambda match: "" if match[1] == "0" else f" ({match[1]})", name).strip()


def block_count(direction: Direction, rate_hz: int) -> int:
    """Small blocks wake the processor more often, and on the output they glitch, as does one duplex stream.

    Below 48 kHz a mic's large block would last about as long as the mixer's cushion, and leave gaps in the headphones.
    """
    return 512 if direction == "input" and rate_hz < 48_000 else 1024


def open_stream(
    audio: Any, direction: Direction, name: str, callback: Callable[..., Any] | None
) -> tuple[Any, DeviceStatus]:
    """A float32 stream that has not been started, or none; and the status to report. Without a callback it blocks."""
    devices = _devices(audio, direction)
    choices = tuple(devices)
    for candidate in [name] if name else choices:
        if (device := devices.get(candidate)) is None:
            continue
        rates_hz = dict.fromkeys((*_RATES_HZ, int(device["defaultSampleRate"])))
        for rate_hz, channels in product(rates_hz, _CHANNELS[direction]):
            try:
                stream = audio.open(
                    rate=rate_hz,
                    channels=channels,
                    format=pyaudio.paFloat32,
                    frames_per_buffer=block_count(direction, rate_hz),
                    stream_callback=callback,
                    start=False,
                    **{direction: True, f"{direction}_device_index": device["index"]},
                )
            except (OSError, ValueError):
                continue
            return stream, DeviceStatus("working", candidate, rate_hz, channels, choices)
    return None, DeviceStatus("missing", name, choices=choices)


def _devices(audio: Any, direction: Direction) -> dict[str, Any]:
    """The devices that work in this direction, by name, with the system's default first."""
    try:
        default = getattr(audio, f"get_default_{direction}_device_info")()["index"]
    except OSError:
        default = None
    every = [audio.get_device_info_by_index(index) for index in range(audio.get_device_count())]
    devices: dict[str, Any] = {}
    for device in sorted(every, key=lambda device: device["index"] != default):
        if device[f"max{direction.title()}Channels"] > 0:
            name = lasting_name(device["name"])
            devices[device["name"] if name in devices else name] = device
    return devices
