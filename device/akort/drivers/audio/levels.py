"""A sound card's own volumes and switches, through `amixer`."""

import re
import subprocess
from typing import NamedTuple

from akort.drivers.audio.status import Gain

_CONTROL = re.compile(r"^Simple mixer control '(.*)',(\d+)\n((?:  .*\n)*)", re.MULTILINE)
_PLAYED_THROUGH = re.compile(r"(Master|PCM|Speaker|Head(phones?|set)|Front|Line Out|Digital|DAC)$")
_AUTOMATIC_GAIN = re.compile(r"auto(matic)? gain|\bAGC\b", re.IGNORECASE)
_PATIENCE_S = 5.0


class _Knob(NamedTuple):
    name: str
    number: str
    report: str

    @property
    def id(self) -> str:
        return f"'{self.name}',{self.number}"

    def can(self, *abilities: str) -> bool:
        return not set(abilities).isdisjoint(self.report.partition("\n")[0].split())


def open_up_output(card: int) -> None:
    """Unmute it at 0 dB, which is as loud as it goes undistorted. The loop's level is then the only one."""
    for knob in _knobs(card):
        if not _PLAYED_THROUGH.match(knob.name):
            continue
        if knob.can("pvolume", "volume"):
            report = _amixer(card, "sset", knob.id, "playback", "0dB")
            if report is None or "[0%]" in report:  # it knows no decibels, or counts them up from its quietest
                _amixer(card, "sset", knob.id, "playback", "100%")
        if knob.can("pswitch", "switch"):
            _amixer(card, "sset", knob.id, "playback", "unmute")


def set_gain(card: int, wanted: Gain) -> Gain:
    """Unmute a mic and set its controls. Returns how they then stand."""
    for knob in (knobs := _knobs(card)):
        if _AUTOMATIC_GAIN.search(knob.name):
            if wanted.automatic is not None and knob.can("switch", "pswitch", "cswitch"):
                words = ("cap", "nocap") if knob.can("cswitch") else ("on", "off")
                _amixer(card, "sset", knob.id, words[not wanted.automatic])
        elif knob.can("cswitch") and not knob.can("cswitch-exclusive"):
            _amixer(card, "sset", knob.id, "cap")
    if wanted.percent is not None:
        for knob in _volumes(knobs):
            _amixer(card, "sset", knob.id, "capture", f"{wanted.percent}%")
    return _gain_of(_knobs(card))


def _gain_of(knobs: list[_Knob]) -> Gain:
    percents = (re.search(r"Capture -?\d+ \[(\d+)%\]", knob.report) for knob in _volumes(knobs))
    states = (re.search(r"\[(on|off)\]", knob.report) for knob in knobs if _AUTOMATIC_GAIN.search(knob.name))
    return Gain(
        next((int(found[1]) for found in percents if found), None),
        next((found[1] == "on" for found in states if found), None),
    )


def _volumes(knobs: list[_Knob]) -> list[_Knob]:
    return [knob for knob in knobs if knob.can("cvolume") and not _AUTOMATIC_GAIN.search(knob.name)]


def _knobs(card: int) -> list[_Knob]:
    return [_Knob(*found) for found in _CONTROL.findall(_amixer(card, "scontents") or "")]


def _amixer(card: int, *words: str) -> str | None:
    """None if it fails. Its percentages are even to the ear, as alsamixer's are."""
    command = ["amixer", "--mapped-volume", "--card", str(card), *words]
    try:
        done = subprocess.run(command, capture_output=True, timeout=_PATIENCE_S, check=True)
    except (OSError, subprocess.SubprocessError):
        return None
    return done.stdout.decode(errors="replace")
