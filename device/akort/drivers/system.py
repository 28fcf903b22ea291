"""What the box asks of the operating system."""

import contextlib
import datetime
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Protocol

from akort.drivers import mounts
from akort.drivers.buttons import Buttons, Press, read_pins
from akort.drivers.sticks import StickState, StickWatch, sticks
from akort.errors import AkortError

_BACKLIGHTS = Path("/sys/class/backlight")
_INPUT_DEVICES = Path("/proc/bus/input/devices")
_POLKIT_S = 12.0  # it is started by the first question, and the watchdog allows a frame 15 s
_TOUCHES_DIRECTLY = 2  # the kernel's INPUT_PROP_DIRECT, as a mask


class System(Protocol):
    is_box: bool
    """Whether the machine is Akort's own, and no desktop."""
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

    def sticks(self) -> list[Path]:
        """Without touching them."""

    def stick_state(self) -> StickState: ...

    def root_protection(self) -> mounts.Protection: ...

    def keeps_changes(self, home: Path) -> bool:
        """Whether what is written to this folder will be there after a restart."""

    def open_console(self) -> bool:
        """Give the screen to a login prompt, until its user logs out. False if it was refused."""

    def power_off(self) -> bool:
        """False if it was refused."""


class RealSystem:
    """A desktop keeps its own brightness and is never shut down."""

    def __init__(self, display: str) -> None:
        self.is_box, self.display = is_box(), display
        self.buttons_fault: str | None = ""
        self._buttons: Buttons | None = None
        self._stick_watch = StickWatch(time.monotonic)
        if is_raspberry_pi() or "GPIOZERO_PIN_FACTORY" in os.environ:
            try:
                self._buttons = Buttons(read_pins(os.environ.get("AKORT_PINS", "")), time.monotonic)
                self.buttons_fault = None
            except AkortError as error:
                self.buttons_fault = str(error) or "?"

    def today(self) -> datetime.date:
        return datetime.date.today()

    def set_backlight(self, share: float) -> bool:
        for folder in sorted(_BACKLIGHTS.glob("*")) if self.is_box else ():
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
        return sticks()

    def stick_state(self) -> StickState:
        return self._stick_watch.state(sticks())

    def root_protection(self) -> mounts.Protection:
        return mounts.root_protection()

    def keeps_changes(self, home: Path) -> bool:
        return not self.is_box or mounts.keeps_changes(home)

    def open_console(self) -> bool:
        return self._ask_systemd("start", "akort-console.service")

    def power_off(self) -> bool:
        return self._ask_systemd("poweroff")

    def _ask_systemd(self, *words: str) -> bool:
        return (
            self.is_box
            and _output("systemctl", "--no-block", "--no-ask-password", *words, timeout_s=_POLKIT_S) is not None
        )

    def close(self) -> None:
        if self._buttons:
            self._buttons.close()


class FakeSystem:
    def __init__(self) -> None:
        self.is_box = self.synchronised = self.touch = self.on = self.lasting = True
        self.display = "kmsdrm"
        self.buttons_fault: str | None = None
        self.pressed: list[Press] = []
        self.plugged: list[Path] = []
        self.stick: StickState = "free"
        self.protection: mounts.Protection = "protected"
        self.at_console = False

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

    def stick_state(self) -> StickState:
        return self.stick

    def root_protection(self) -> mounts.Protection:
        return self.protection

    def keeps_changes(self, home: Path) -> bool:
        return self.lasting

    def open_console(self) -> bool:
        self.at_console = True
        return True

    def power_off(self) -> bool:
        self.on = False
        return True


def is_box() -> bool:
    """The installed unit says so, whatever the board."""
    return os.environ.get("AKORT_BOX") == "1" or is_raspberry_pi()


def tuner_is_running() -> bool:
    """The installed one."""
    return is_box() and _output("systemctl", "is-active", "akort.service") == "active"


def is_raspberry_pi() -> bool:
    with contextlib.suppress(OSError):
        return b"Raspberry Pi" in Path("/proc/device-tree/model").read_bytes()
    return False


def touch_nodes(listing: str) -> list[str]:
    """The touch screens in the kernel's list of input devices."""
    devices = re.findall(r"Handlers=.*?(event\d+).*\nB: PROP=([0-9a-f]+)", listing)
    return [f"/dev/input/{node}" for node, properties in devices if int(properties, 16) & _TOUCHES_DIRECTLY]


def _output(*words: str, timeout_s: float = 3.0) -> str | None:
    """None if the command fails."""
    try:
        return subprocess.run(words, capture_output=True, timeout=timeout_s, check=True, text=True).stdout.strip()
    except (OSError, subprocess.SubprocessError):
        return None
