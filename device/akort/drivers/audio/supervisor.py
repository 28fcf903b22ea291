"""Keeping one worker alive on the right device, in a thread, so that the app never waits for a device."""

import contextlib
import dataclasses
import math
import select
import socket
import threading
import time
from typing import Any

from akort.drivers.audio.cards import DISPLAY, Card, alsa_cards
from akort.drivers.audio.channel import Channel
from akort.drivers.audio.process import START_S, worker
from akort.drivers.audio.status import DeviceStatus, Direction

_SILENT_WORK_S = 1.5
_RESTART_S = 0.2
_CARDS_EVERY_S = 1.0
_LIST_EVERY_S = 2.0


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


class Supervisor:
    """A worker is replaced when it dies or falls silent, or when another device is chosen."""

    def __init__(self, direction: Direction) -> None:
        self.status = DeviceStatus()
        self._direction = direction
        self._name: str | None = None
        self._channel: Channel | None = None
        self._reported: DeviceStatus | None = None
        self._collecting = threading.RLock()
        self._deadline_s = 0.0
        self._cards: list[Card] = []
        self._cards_seen_s = self._listed_s = -math.inf
        self._lister: threading.Thread | None = None
        self._bell = _Bell()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._supervise, name=f"audio {direction}", daemon=True)

    def use(self, name: str) -> None:
        last_name, self._name = self._name, name
        if last_name is None:
            self._thread.start()
        elif name != last_name:
            self._bell.ring()

    def look_again(self) -> None:
        """ALSA's cards are always watched. Elsewhere it takes a new process to see a new device."""
        if not self._cards and self.status.state == "working" and time.monotonic() > self._listed_s + _LIST_EVERY_S:
            self._listed_s = math.inf
            self._lister = threading.Thread(target=self._list, name=f"list {self._direction}", daemon=True)
            self._lister.start()

    def close(self) -> None:
        self._closing.set()
        self._bell.ring()
        for thread in (self._thread, self._lister):
            if thread and thread.is_alive():
                thread.join()
        self._bell.close()

    def _supervise(self) -> None:
        while True:
            name, outranked = self._name or "", False
            with contextlib.suppress(OSError):
                outranked = self._run_worker(name)
            self._note(state="starting" if outranked or name != self._name else "missing")
            if self._closing.wait(_RESTART_S):
                return

    def _run_worker(self, name: str) -> bool:
        """True if it was stopped for a likelier device."""

        def wanted() -> bool:
            return name == self._name and not self._closing.is_set()

        self._cards = alsa_cards(self._direction)
        with worker([self._direction, name], wanted) as channel:
            self._deadline_s, self._reported, self._channel = time.monotonic() + START_S, None, channel
            try:
                while wanted() and time.monotonic() < self._deadline_s:
                    if self._outranked_by(self._new_cards()) and not name:
                        return True
                    self._attend(channel)
                    self._collect()
            finally:
                with self._collecting:
                    self._channel = None
                self._begin()
        return False

    def _new_cards(self) -> list[Card]:
        """Those plugged in since the last look, which also brings the choices up to date."""
        if time.monotonic() < self._cards_seen_s + _CARDS_EVERY_S or self.status.state != "working":
            return []
        known, self._cards, self._cards_seen_s = self._cards, alsa_cards(self._direction), time.monotonic()
        if self._cards != known:
            if self.status.card is not None and self.status.card not in (card.number for card in self._cards):
                raise ConnectionError("the card has gone")  # which an output at rest does not notice
            names = [card.name for card in self._cards]
            others = [name for name in self.status.choices if name not in (card.name for card in known)]
            self._note(choices=tuple(dict.fromkeys(names + others)))
        return [card for card in self._cards if card not in known]

    def _outranked_by(self, cards: list[Card]) -> bool:
        """One that is only as likely does not take over, as it might in the middle of a piece."""
        rank = next((card.rank for card in self._cards if card.name == self.status.name), DISPLAY)
        return any(card.rank < rank for card in cards)

    def _list(self) -> None:
        with contextlib.suppress(OSError), worker([self._direction], lambda: not self._closing.is_set()) as channel:
            if (names := channel.receive(START_S)) is not None:
                in_use = [name for name in self.status.choices if name == self.status.name and name not in names]
                self._note(choices=(*in_use, *names))
        self._listed_s = time.monotonic()

    def _note(self, **changes: Any) -> None:
        with self._collecting:
            self.status = dataclasses.replace(self.status, **changes)

    def _collect(self) -> None:
        """Take all that the worker has sent. Any thread may call this."""
        with self._collecting:
            while self._channel and (message := self._channel.receive(0)) is not None:
                if not isinstance(message, DeviceStatus):
                    self._take(message)
                elif message != self._reported:
                    self.status = self._reported = message
                self._deadline_s = time.monotonic() + (_SILENT_WORK_S if self.status.state == "working" else START_S)

    def _begin(self) -> None:
        """Forget the last worker."""

    def _attend(self, channel: Channel) -> None:
        """Send the worker anything that is due, and sleep until there may be more to do."""
        raise NotImplementedError

    def _take(self, message: Any) -> None:
        """Anything but a status."""
        raise NotImplementedError
