"""Messages between the app and an audio worker, over a private socket."""

import pickle
import select
import socket
import struct
from typing import Any

_LENGTH = struct.Struct("<I")
_STALL_S = 2.0
_CHUNK_BYTES = 1 << 16


class Channel:
    """Unlike a multiprocessing pipe, it gives up on a peer that hangs: every failure is an `OSError`."""

    def __init__(self, connection: socket.socket) -> None:
        self._socket = connection
        self._received = bytearray()
        connection.settimeout(_STALL_S)

    def fileno(self) -> int:
        return self._socket.fileno()

    def send(self, message: object) -> None:
        content = pickle.dumps(message)
        self._socket.sendall(_LENGTH.pack(len(content)) + content)

    def receive(self, timeout_s: float) -> Any:
        """The next message, or none if the peer is silent for so long. Half a message is kept for the next call."""
        while (message := self._take()) is None and select.select([self._socket], [], [], timeout_s)[0]:
            if not (chunk := self._socket.recv(_CHUNK_BYTES)):
                raise ConnectionError("the other process has gone")
            self._received += chunk
        return message

    def _take(self) -> Any:
        if len(self._received) < _LENGTH.size:
            return None
        end = _LENGTH.size + _LENGTH.unpack_from(self._received)[0]
        if len(self._received) < end:
            return None
        content = self._received[_LENGTH.size : end]
        del self._received[:end]
        return pickle.loads(content)
