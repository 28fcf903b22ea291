"""The mic's way to the headphones: straight from one worker to the other, without waiting for the screen."""

import contextlib
import os
import socket
import struct
from collections.abc import Iterator
from typing import NamedTuple

from akort.drivers.local import Address, bound_socket, socket_for

_HEADER = struct.Struct("<16sI")  # password, rate in Hz
_BUFFER_BYTES = 1 << 16


class Inlet(NamedTuple):
    """Where the output's worker takes the mic's sound."""

    address: Address
    password: bytes


class MonitorReceiver:
    def __init__(self) -> None:
        self._socket = bound_socket(socket.SOCK_DGRAM)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_BYTES)
        self._socket.setblocking(False)
        self.inlet = Inlet(self._socket.getsockname(), os.urandom(16))

    def blocks(self) -> Iterator[tuple[bytes, int]]:
        """What has come: mono float32, and its rate."""
        with contextlib.suppress(OSError):  # there is no more
            while True:
                if (packet := self._socket.recv(_BUFFER_BYTES)).startswith(self.inlet.password):
                    yield packet[_HEADER.size :], _HEADER.unpack_from(packet)[1]


class MonitorSender:
    """Passes on one of the mic's inputs."""

    def __init__(self, inlet: Inlet, which: int) -> None:
        self._inlet, self._which = inlet, which
        self._socket = socket_for(inlet.address, socket.SOCK_DGRAM)
        self._socket.setblocking(False)

    def send(self, data: bytes, channels: int, rate_hz: int) -> None:
        mono = memoryview(data).cast("f")[self._which :: channels].tobytes()
        with contextlib.suppress(OSError):  # the output is not taking it
            self._socket.sendto(_HEADER.pack(self._inlet.password, rate_hz) + mono, self._inlet.address)

    def close(self) -> None:
        self._socket.close()
