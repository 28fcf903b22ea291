"""MIDI in and out. With no ports, or no library for them, there is simply nothing to choose."""

import contextlib
from collections.abc import Iterator
from typing import Any

import mido

from akort.errors import AkortError
from akort_host.export.tunings import EQUAL_TEMPERAMENT, KEYS, key_hz, key_number, note_changes, tuning_dump
from akort_host.study import Study

_CHANNELS = (*range(9), *range(10, 16))  # the tenth is for drums
_BEND_SEMITONES = 2
_PORT_ERRORS = (ImportError, OSError, RuntimeError, SystemError, ValueError)


class Midi:
    def __init__(self, backend: Any = mido) -> None:
        self._backend = backend
        self._ports: dict[str, Any] = {}
        self._free = list(_CHANNELS)
        self._sounding: dict[int, tuple[int, int]] = {}
        self._sent: bytes | None = None
        """The tuning that the synthesiser was given, if it still has one."""
        self.bending = True
        """Whether notes go out with pitch bend. Otherwise the synthesiser is kept in tune by itself."""

    def names(self, direction: str) -> list[str]:
        """`direction` is `input` or `output`."""
        with contextlib.suppress(*_PORT_ERRORS):
            return list(getattr(self._backend, f"get_{direction}_names")())
        return []

    def connect(self, direction: str, name: str | None) -> None:
        self._release_all()
        if direction == "output":
            self._undo_tuning()
        if port := self._ports.pop(direction, None):
            port.close()
        try:
            if name:
                self._ports[direction] = getattr(self._backend, f"open_{direction}")(name)
        except _PORT_ERRORS as error:
            raise AkortError(f"Cannot open the MIDI port '{name}': {error}. Plug it in again.") from error

    def heard(self) -> Iterator[tuple[int, int]]:
        """Keys and their velocities since the last call; 0 is a release."""
        for message in self._ports["input"].iter_pending() if "input" in self._ports else ():
            if message.type in ("note_on", "note_off"):
                yield message.note, message.velocity if message.type == "note_on" else 0

    def send_tuning(self, study: Study) -> None:
        self.use_bend(False)
        self._tune(study)

    def use_bend(self, bending: bool) -> None:
        """A bend counts from equal temperament, so a tuning that was sent is undone."""
        self._release_all()
        if bending:
            self._undo_tuning()
        self.bending = bending

    def hold(self, study: Study, key: int, velocity: int) -> None:
        """A bend moves a whole channel, so each note takes the channel that has rested longest."""
        self.release(key)
        if not self.bending and self._sent != tuning_dump(study):  # the scale has been edited, or the port is new
            self._tune(study)
        exact = key_number(key_hz(study, key)) if self.bending else key
        if not (0 <= round(exact) < KEYS and self._free):
            return
        channel = self._free.pop(0) if self.bending else 0
        self._set_parameter(channel, 0, _BEND_SEMITONES)
        self._send("pitchwheel", channel=channel, pitch=round((exact - round(exact)) * 8192 / _BEND_SEMITONES))
        self._send("note_on", channel=channel, note=round(exact), velocity=velocity)
        self._sounding[key] = channel, round(exact)

    def release(self, key: int) -> None:
        if key in self._sounding:
            channel, note = self._sounding.pop(key)
            self._send("note_off", channel=channel, note=note)
            self._free += [channel] if channel not in self._free else []

    def close(self) -> None:
        for direction in list(self._ports):
            self.connect(direction, None)

    def _release_all(self) -> None:
        for key in list(self._sounding):
            self.release(key)

    def _tune(self, study: Study) -> None:
        """In both ways, since few synthesisers know both."""
        self._sent = tuning_dump(study)
        for message in (self._sent, *note_changes(study)):
            self._send("sysex", data=message[1:-1])
        self._set_parameter(0, 3, 0)  # choose the tuning program that they filled
        self._send("pitchwheel", channel=0, pitch=0)

    def _undo_tuning(self) -> None:
        if self._sent:
            self._tune(EQUAL_TEMPERAMENT)
        self._sent = None

    def _set_parameter(self, channel: int, number: int, value: int) -> None:
        for control, data in ((101, 0), (100, number), (6, value)):
            self._send("control_change", channel=channel, control=control, value=data)

    def _send(self, kind: str, **fields: object) -> None:
        if "output" in self._ports:
            with contextlib.suppress(*_PORT_ERRORS):  # a pulled cable must not stop the keyboard
                self._ports["output"].send(mido.Message(kind, **fields))
