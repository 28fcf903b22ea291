"""Choosing a PortAudio device, and a format that it accepts."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import pyaudio

from akort.drivers.audio.cards import DISPLAY, Card, alsa_cards, rank_of, told_apart
from akort.drivers.audio.names import SOUND_SERVERS, card_numbers, is_plumbing, lasting_name
from akort.drivers.audio.status import DeviceStatus, Direction

_RATES_HZ = (48_000, 44_100)
_MOST_INPUTS = 32


def block_count(direction: Direction, rate_hz: int) -> int:
    """Small blocks wake the processor more often, and on the output they glitch, as does one duplex stream.

    Below 48 kHz a mic's large block would last about as long as the mixer's cushion, and leave gaps in the headphones.
    """
    return 512 if direction == "input" and rate_hz < 48_000 else 1024


class Devices:
    """Those that work in one direction, as PortAudio found them when it started. `cards` are the kernel's."""

    def __init__(self, audio: Any, direction: Direction, cards: Sequence[Card] = ()) -> None:
        self._audio, self._direction = audio, direction
        every = [audio.get_device_info_by_index(index) for index in range(audio.get_device_count())]
        self._listed = [device for device in every if device[f"max{direction.title()}Channels"] > 0]
        self._cards = {card.name: card for card in cards or self._listed_cards()}
        try:
            self._default = getattr(audio, f"get_default_{direction}_device_info")()
        except OSError:
            self._default = None
        names = {device["name"] for device in every}
        all_busy = not names and alsa_cards("output")
        is_alsa = "sysdefault" in names or any(map(card_numbers, names)) or bool(all_busy)
        self.is_bare_alsa = is_alsa and names.isdisjoint(SOUND_SERVERS)

    @property
    def choices(self) -> tuple[str, ...]:
        """Each real device once. Windows lists them all under each of its ways to play sound."""
        api = (self._default or {}).get("hostApi")
        names = (device["name"] for device in self._listed if api in (None, device.get("hostApi")))
        others = (name for name in names if not card_numbers(name) and not is_plumbing(name))
        return tuple(dict.fromkeys((*self._cards, *map(lasting_name, others))))

    def automatic(self) -> list[str]:
        """What to try when nothing is chosen, the likeliest first. Bare ALSA's default is merely its first card."""
        default = [lasting_name(self._default["name"])] if self._default else []
        cards = [name for name, card in self._cards.items() if card.rank != DISPLAY]
        if self.is_bare_alsa:
            return cards or list(dict.fromkeys((*self._cards, *default)))
        return list(dict.fromkeys((*default, *cards, *(name for name in self.choices if name not in self._cards))))

    def open(self, name: str, callback: Callable[..., Any] | None) -> tuple[Any, DeviceStatus] | None:
        """A float32 stream that has not been started, and the status to report. Without a callback it blocks."""
        if (device := self._device(name)) is None:
            return None
        direction, numbers = self._direction, card_numbers(device["name"])
        was_default = self.is_bare_alsa and numbers == (0, 0)
        rates_hz = dict.fromkeys((*_RATES_HZ, int(device["defaultSampleRate"])))
        for channels, rate_hz in product(self._channel_counts(device), rates_hz):
            try:
                stream = self._audio.open(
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
            card, former_name = numbers[0] if numbers else None, "default" if was_default else ""
            return stream, DeviceStatus("working", name, rate_hz, channels, self.choices, card, former_name)
        return None

    def _device(self, name: str) -> Any:
        if card := self._cards.get(name):
            return next((each for each in self._listed if card_numbers(each["name"]) == card[1:3]), None)
        return next((each for each in self._listed if name in (each["name"], lasting_name(each["name"]))), None)

    def _channel_counts(self, device: Any) -> list[int]:
        """Every input is opened, since PortAudio silently drops the rest. ALSA's plugins claim dozens, and mix them."""
        if self._direction == "output":
            return [2, 1]
        is_plugin = device["name"].islower() and is_plumbing(device["name"])
        most = min(device["maxInputChannels"], 2 if is_plugin else _MOST_INPUTS)
        return list(dict.fromkeys((most, min(most, 2), 1)))

    def _listed_cards(self) -> list[Card]:
        return told_apart(
            Card(
                lasting_name(device["name"]),
                *numbers,
                rank_of(device["name"], self._direction, records=device["maxInputChannels"] > 0),
            )
            for device in self._listed
            if (numbers := card_numbers(device["name"]))
        )
