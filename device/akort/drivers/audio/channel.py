"""Messages between the app and an audio worker, over a private socket pair."""

import pickle
import select
import socket
import struct
from typing import Any

_LENGTH = struct.Struct("<I")
_STALL_S = 2.0


class Channel:
    """Unlike a multiprocessing pipe, it gives up on a peer that hangs: every failure is an `OSError`."""

    def __init__(self, connection: socket.socket) -> None:
        self._socket = connection
        connection.settimeout(_STALL_S)

    def send(self, message: object) -> None:
        content = pickle.dumps(message)
        self._socket.sendall(_LENGTH.pack(len(content)) + content)

    def receive(self, timeout_s: float) -> Any:
        """The next message, or none if there is none in time."""
        if not select.select([self._socket], [], [], timeout_s)[0]:
            return None
        (length,) = _LENGTH.unpack(self._exactly(_LENGTH.size))
        return pickle.loads(self._exactly(length))

    def _exactly(self, count: int) -> bytes:
        content = bytearray()
        while len(content) < count:
            if not (part := self._socket.recv(count - len(content))):
                raise ConnectionError("the other process has gone")
            content += part
        return bytes(content)
