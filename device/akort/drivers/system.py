"""What the box asks of the operating system."""

import contextlib
import datetime
import subprocess
from pathlib import Path
from typing import Protocol


class System(Protocol):
    def clock_is_synchronised(self) -> bool:
        """Whether the system's clock is being kept right over the network."""

    def set_backlight(self, share: float) -> bool:
        """Set the display's brightness, from 0 to 1. False if it has no backlight that may be set."""

    def today(self) -> datetime.date: ...


class RealSystem:
    def __init__(self, backlights: Path | None) -> None:
        """`backlights` is the kernel's folder of them. A desktop passes none, and keeps its own brightness."""
        self._backlights = backlights

    def today(self) -> datetime.date:
        return datetime.date.today()

    def set_backlight(self, share: float) -> bool:
        for folder in sorted(self._backlights.glob("*")) if self._backlights else ():
            with contextlib.suppress(OSError, ValueError):
                brightest = int((folder / "max_brightness").read_text())
                (folder / "brightness").write_text(str(max(1, round(share**2 * brightest))))
                return True
        return False

    def clock_is_synchronised(self) -> bool:
        words = ["timedatectl", "show", "--property=NTPSynchronized", "--value"]
        try:
            return subprocess.run(words, capture_output=True, timeout=2, check=False).stdout.strip() == b"yes"
        except (OSError, subprocess.TimeoutExpired):
            return False


class FakeSystem:
    def __init__(self) -> None:
        self.synchronised = True

    def today(self) -> datetime.date:
        return datetime.date(2026, 1, 1)

    def set_backlight(self, share: float) -> bool:
        return False

    def clock_is_synchronised(self) -> bool:
        return self.synchronised
