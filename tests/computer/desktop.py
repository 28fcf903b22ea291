"""A private screen, and the windows on it."""

import contextlib
import os
import shutil
import signal
import subprocess

import pytest

from tests.journeys.virtual import until

AWKWARD = """Ayşe'nin "İş" 100%f $HOME =ğ"""
"""A folder's name."""
TOOLS = ("Xvfb", "xdotool", "gio", "desktop-file-validate")
needs_desktop = pytest.mark.skipif(not all(map(shutil.which, TOOLS)), reason=f"needs {', '.join(TOOLS)}")


@contextlib.contextmanager
def screen():
    """The environment of a program that is to be shown there. It has no session bus, so starts no service."""
    words = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x800x24"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            display = f":{server.stdout.readline().strip()}"
            yield os.environ | {
                "DISPLAY": display,
                "QT_QPA_PLATFORM": "xcb",
                "SDL_VIDEODRIVER": "x11",
                "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            }
        finally:
            server.terminate()


@contextlib.contextmanager
def started(words, environment):
    """A program and all that it starts, which are ended afterwards."""
    with subprocess.Popen(words, env=environment, start_new_session=True) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def window_with(environment, *search):
    """Waits for it, and gives its number."""
    words = ["xdotool", "search", "--onlyvisible", *search]
    return until(lambda: subprocess.run(words, env=environment, capture_output=True, text=True).stdout.split(), 60)[0]
