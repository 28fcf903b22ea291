"""ALSA's sound cards, as the kernel lists them.

PortAudio opens every device in order to list it, so it leaves out any that is in use, and never looks again.
"""

import contextlib
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from akort.drivers.audio.names import card_name, is_hdmi
from akort.drivers.audio.status import Direction

_CARD = re.compile(r"^ ?(\d+) \[(.*?) *\]: (.*?) - (.*)$", re.MULTILINE)
_DEVICE = re.compile(r"^(\d+)-(\d+): .*? : (.*?)((?: : (?:playback|capture) \d+)+)$", re.MULTILINE)
_STREAMS = {"input": "capture", "output": "playback"}
_WORN = re.compile("head(set|phone)|ear(bud|phone|pod)", re.IGNORECASE)

PLUGGED_IN, BUILT_IN, SPARE, DISPLAY = range(4)
"""How likely a device is to be the one that is meant, the likeliest first."""


class Card(NamedTuple):
    """One device of a card."""

    name: str
    number: int
    device: int
    rank: int


def alsa_cards(direction: Direction, root: Path = Path("/")) -> list[Card]:
    """Those that this user may open. There are none on other systems."""
    found = []
    with contextlib.suppress(OSError):
        listed, devices = ((root / "proc/asound" / name).read_text("utf-8", "replace") for name in ("cards", "pcm"))
        cards = {int(number): rest for number, *rest in _CARD.findall(listed)}
        for number, device, title, streams in _DEVICE.findall(devices):
            node = root / f"dev/snd/pcmC{int(number)}D{int(device)}{_STREAMS[direction][0]}"
            if int(number) in cards and os.access(node, os.R_OK | os.W_OK):
                key, driver, name = cards[int(number)]
                rank = rank_of(f"{key} {driver} {name} {title}", direction, records="capture" in streams)
                found.append(Card(card_name(name, title, int(device)), int(number), int(device), rank))
    return told_apart(found)


def rank_of(description: str, direction: Direction, *, records: bool) -> int:
    """Many a USB mic has an output that nothing is plugged into, so that comes after the board's own jack."""
    if is_hdmi(description):
        return DISPLAY
    if "USB" not in description:
        return BUILT_IN
    return SPARE if direction == "output" and records and not _WORN.search(description) else PLUGGED_IN


def told_apart(cards: Iterable[Card]) -> list[Card]:
    """The likeliest first. The second of two alike has its numbers in its name."""
    named: dict[str, Card] = {}
    for card in cards:
        plain = card.name.removesuffix(f" ({card.device})")
        name = f"{plain} (hw:{card.number},{card.device})" if card.name in named else card.name
        named[name] = card._replace(name=name)
    return sorted(named.values(), key=lambda card: card.rank)
