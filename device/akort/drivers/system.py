"""What the box asks of the operating system."""

import subprocess
from typing import Protocol


class System(Protocol):
    def clock_is_synchronised(self) -> bool:
        """Whether the system's clock is being kept right over the network."""


class RealSystem:
    def clock_is_synchronised(self) -> bool:
        words = ["timedatectl", "show", "--property=NTPSynchronized", "--value"]
        try:
            return subprocess.run(words, capture_output=True, timeout=2, check=False).stdout.strip() == b"yes"
        except (OSError, subprocess.TimeoutExpired):
            return False


class FakeSystem:
    def __init__(self) -> None:
        self.synchronised = True

    def clock_is_synchronised(self) -> bool:
        return self.synchronised
