"""Starting a worker, and the channel between it and the app.

Windows cannot hand a socket down, so the worker calls back. Any program could, so it must give a password.
"""

import ast
import contextlib
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator

from akort.drivers.audio.channel import Channel
from akort.drivers.local import bound_socket, hurried, socket_for

START_S = 15.0  # a small board is slow to load numpy; the worker's own alarm is much quicker
_CALL_BACK = "AKORT_CALL_BACK"
_PASSWORD_BYTES = 16
_LOOK_EVERY_S = 0.1
_CHANNEL_BYTES = 1 << 19  # about a second of stereo, or as near as the system allows


@contextlib.contextmanager
def worker(arguments: list[str], wanted: Callable[[], bool]) -> Iterator[Channel]:
    """It is killed afterwards. One that does not start while it is `wanted` is an `OSError`."""
    password = os.urandom(_PASSWORD_BYTES)
    with contextlib.ExitStack() as stack:
        with bound_socket(socket.SOCK_STREAM) as door:
            door.listen()
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", "akort.drivers.audio.worker", *arguments],
                env=os.environ | {_CALL_BACK: repr((door.getsockname(), password))},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                # ALSA prints a page of complaints each time it lists the devices.
                stderr=None if os.environ.get("AKORT_AUDIO_LOG") else subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            connection = stack.enter_context(admit(door, password, lambda: wanted() and process.poll() is None))
        yield Channel(connection)


def admit(door: socket.socket, password: bytes, expected: Callable[[], bool]) -> socket.socket:
    """The first caller that gives the password."""
    door.settimeout(_LOOK_EVERY_S)
    deadline_s = time.monotonic() + START_S
    while expected() and time.monotonic() < deadline_s:
        with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
            caller = stack.enter_context(door.accept()[0])
            caller.settimeout(10 * _LOOK_EVERY_S)
            if caller.recv(len(password)) == password:
                stack.pop_all()
                return hurried(caller)
    raise ConnectionError("the worker did not start")


def call_back() -> Channel:
    """The worker's end."""
    address, password = ast.literal_eval(os.environ.pop(_CALL_BACK))
    line = hurried(socket_for(address, socket.SOCK_STREAM))
    line.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _CHANNEL_BYTES)
    line.connect(address)
    line.sendall(password)
    return Channel(line)
