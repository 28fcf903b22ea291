"""What sound devices are called: in the settings, where a name must last, and on the screen."""

import re
from collections.abc import Sequence

_NUMBERS = re.compile(r"\s*\(hw:(\d+),(\d+)\)")
SOUND_SERVERS = ("pulse", "pipewire")
# Ways of reaching a device, which ALSA and Windows list among the devices themselves.
_PLUMBING = re.compile(
    r"(sys)?default|front|rear|side|center_lfe|surround\d+|iec958|spdif|hdmi|dmix|dsnoop|modem|phoneline|output|a52"
    r"|lavrate|samplerate|speex(rate)?|upmix|vdownmix|usbstream|oss|jack|pulse|pipewire|/dev/dsp\d*"
    r"|Default (Sink|Source)|Microsoft .* - (Input|Output)"
)


def card_numbers(name: str) -> tuple[int, int] | None:
    """Of the card and its device, from PortAudio's name."""
    return (int(found[1]), int(found[2])) if (found := _NUMBERS.search(name)) else None


def lasting_name(name: str) -> str:
    """PortAudio's name without ALSA's card number, which changes between boots."""
    return _NUMBERS.sub(lambda found: "" if found[2] == "0" else f" ({found[2]})", name).strip()


def card_name(card: str, title: str, device: int) -> str:
    """The lasting name of a card's device. Like PortAudio, it drops the words of the title that repeat the card's."""
    words = title.split()
    for word in card.split():
        words = words[1:] if words[:1] == [word] else words
    rest = re.sub("^[-:] ", "", " ".join(words)) or "-"
    return lasting_name(f"{card}: {rest} (hw:0,{device})")


def is_plumbing(name: str) -> bool:
    return bool(_PLUMBING.fullmatch(name))


def is_hdmi(description: str) -> bool:
    return "hdmi" in description.lower()


def is_pi_jack(name: str) -> bool:
    return name.startswith("bcm2835 Headphones")


def plain_name(name: str, others: Sequence[str] = ()) -> str:
    """As short as still tells it from the `others`."""
    if socket := re.match(r"vc4-hdmi-(\d)", name):
        return f"HDMI {socket[1]}"  # as the board is marked
    card, _, device = _NUMBERS.sub("", name).partition(": ")
    alike = sorted({name, *(other for other in others if other.partition(": ")[0] == card)}, key=len)
    if len(alike) == 1 or not device:
        return card
    titles = [re.sub(r" \((\d+|hw:.*)\)$", "", other.partition(": ")[2]) for other in alike]
    place = alike.index(name)
    return f"{card}, {titles[place]}" if len(set(titles) - {"-"}) == len(titles) else f"{card} {place + 1}"
