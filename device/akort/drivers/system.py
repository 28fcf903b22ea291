"""What the box asks of the operating system."""

import contextlib
import datetime
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Protocol

from akort.drivers.buttons import Buttons, Press, read_pins
from akort.errors import AkortError

_BACKLIGHTS = Path("/sys/class/backlight")
_INPUT_DEVICES = Path("/proc/bus/input/devices")
_TOUCHES_DIRECTLY = 2  # the kernel's INPUT_PROP_DIRECT, as a mask


class System(Protocol):
    is_pi: bool
    display: str
    """SDL's driver; empty if there is no display."""
    buttons_fault: str | None
    """Why the pins cannot be read: empty where there are none, and `None` if they can."""

    def clock_is_synchronised(self) -> bool:
        """Whether the system's clock is being kept right over the network."""

    def set_backlight(self, share: float) -> bool:
        """Set the display's brightness, from 0 to 1. False if it has no backlight that may be set."""

    def today(self) -> datetime.date: ...

    def presses(self) -> list[Press]: ...

    def has_touch(self) -> bool:
        """Whether there is a touch screen that this user may read."""

    def sticks(self) -> list[Path]: ...

    def power_off(self) -> bool:
        """False if it was refused."""


class RealSystem:
    """A desktop keeps its own brightness and is never shut down."""

    def __init__(self, display: str) -> None:
        self.is_pi, self.display = is_raspberry_pi(), display
        self.buttons_fault: str | None = ""
        self._buttons: Buttons | None = None
        if self.is_pi or "GPIOZERO_PIN_FACTORY" in os.environ:
            try:
                self._buttons = Buttons(read_pins(os.environ.get("AKORT_PINS", "")), time.monotonic)
                self.buttons_fault = None
            except AkortError as error:
                self.buttons_fault = str(error) or "?"

    def today(self) -> datetime.date:
        return datetime.date.today()

    def set_backlight(self, share: float) -> bool:
        for folder in sorted(_BACKLIGHTS.glob("*")) if self.is_pi else ():
            with contextlib.suppress(OSError, ValueError):
                brightest = int((folder / "max_brightness").read_text())
                (folder / "brightness").write_text(str(max(1, round(share**2 * brightest))))
                return True
        return False

    def clock_is_synchronised(self) -> bool:
        return _output("timedatectl", "show", "--property=NTPSynchronized", "--value") == "yes"

    def presses(self) -> list[Press]:
        return self._buttons.read() if self._buttons else []

    def has_touch(self) -> bool:
        with contextlib.suppress(OSError):
            return any(os.access(node, os.R_OK) for node in touch_nodes(_INPUT_DEVICES.read_text(errors="replace")))
        return False

    def sticks(self) -> list[Path]:
        user, chosen = os.environ.get("USER", "akort"), os.environ.get("AKORT_STICKS")
        found: list[Path] = []
        for root in [chosen] if chosen else [f"/media/{user}", f"/run/media/{user}", "/Volumes"]:
            with contextlib.suppress(OSError):
                found += [path for path in sorted(Path(root).iterdir()) if path.is_mount()]
        return found

    def power_off(self) -> bool:
        return self.is_pi and _output("systemctl", "--no-block", "--no-ask-password", "poweroff") is not None

    def close(self) -> None:
        if self._buttons:
            self._buttons.close()


class FakeSystem:
    def __init__(self) -> None:
        self.is_pi = self.synchronised = self.touch = self.on = True
        self.display = "kmsdrm"
        self.buttons_fault: str | None = None
        self.pressed: list[Press] = []
        self.plugged: list[Path] = []

    def today(self) -> datetime.date:
        return datetime.date(2026, 1, 1)

    def set_backlight(self, share: float) -> bool:
        return False

    def clock_is_synchronised(self) -> bool:
        return self.synchronised

    def presses(self) -> list[Press]:
        presses, self.pressed = self.pressed, []
        return presses

    def has_touch(self) -> bool:
        return self.touch

    def sticks(self) -> list[Path]:
        return self.plugged

    def power_off(self) -> bool:
        self.on = False
        return True


def is_raspberry_pi() -> bool:
    with contextlib.suppress(OSError):
        return b"Raspberry Pi" in Path("/proc/device-tree/model").read_bytes()
    return False


def touch_nodes(listing: str) -> list[str]:
    """The touch screens in the kernel's list of input devices."""
    devices = re.findall(r"Handlers=.*?(event\d+).*\nB: PROP=([0-9a-f]+)", listing)
    return [f"/dev/input/{node}" for node, properties in devices if int(properties, 16) & _TOUCHES_DIRECTLY]


def _output(*words: str) -> str | None:
    """None if the command fails."""
    try:
        return subprocess.run(words, capture_output=True, timeout=3, check=True, text=True).stdout.strip()
    except (OSError, subprocess.SubprocessError):
        return None
