"""Sockets between processes of this machine, in a way that Windows has too."""

import socket
import sys
from typing import TypeAlias

Address: TypeAlias = bytes | tuple[str, int]


def bound_socket(kind: socket.SocketKind) -> socket.socket:
    """At a free address. The box's unit forbids network sockets, and only Linux has Unix ones that need no file."""
    address: Address = b"" if sys.platform == "linux" and hasattr(socket, "AF_UNIX") else ("127.0.0.1", 0)
    bound = socket_for(address, kind)
    bound.bind(address)
    return bound


def socket_for(address: Address, kind: socket.SocketKind) -> socket.socket:
    return socket.socket(socket.AddressFamily["AF_UNIX" if isinstance(address, bytes) else "AF_INET"], kind)


def hurried(stream: socket.socket) -> socket.socket:
    """TCP would hold a small message back, in hope of more."""
    if stream.family == socket.AF_INET:
        stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return stream
