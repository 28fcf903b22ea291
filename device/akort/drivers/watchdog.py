"""Telling systemd that the tuner is up and still drawing, by the protocol of sd_notify(3)."""

import contextlib
import math
import os
import socket
from collections.abc import Mapping

from akort.drivers.local import socket_for


class Watchdog:
    """Does nothing outside systemd."""

    def __init__(self, environment: Mapping[str, str]) -> None:
        address, limit_us = environment.get("NOTIFY_SOCKET", ""), environment.get("WATCHDOG_USEC", "")
        self._address = os.fsencode("\0" + address[1:] if address.startswith("@") else address)
        self._every_s = int(limit_us) / 2e6 if limit_us.isdecimal() else math.inf
        self._due_s: float | None = None

    def beat(self, now_s: float) -> None:
        """Call after every frame. The first says that the tuner is ready."""
        if not self._address or (self._due_s is not None and now_s < self._due_s):
            return
        with contextlib.suppress(OSError), socket_for(self._address, socket.SOCK_DGRAM) as line:
            line.setblocking(False)
            line.sendto(b"READY=1" if self._due_s is None else b"WATCHDOG=1", self._address)
            self._due_s = now_s + self._every_s
