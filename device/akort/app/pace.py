"""How often the screen is drawn."""

from collections.abc import Callable

FAST_FRAME_S = 1 / 60
SLOW_FRAME_S = 1 / 30
_IDLE_FRAME_S = 1 / 20
_IDLE_AFTER_FRAMES = 30
_MEMORY = 0.97


class Pace:
    """60 frames a second where the board can keep it up, or else a steady 30: a strobe must not stutter."""

    def __init__(self, clock: Callable[[], float], sleep: Callable[[float], None]) -> None:
        self._clock, self._sleep = clock, sleep
        self._woke_s = self._due_s = clock()
        self._late_share = 0.0
        self._still_frames = 0
        self.frame_s = FAST_FRAME_S

    def wait(self, *, busy: bool) -> None:
        """Sleep until the next frame is due. `busy` says whether this one drew anything new."""
        now_s = self._clock()
        self._still_frames = 0 if busy else self._still_frames + 1
        if busy:
            # Waiting for the display's own refresh can stretch a frame to its full length, but no further.
            late = now_s - self._woke_s > 1.1 * FAST_FRAME_S
            self._late_share = _MEMORY * self._late_share + (1 - _MEMORY) * late
            if self._late_share > 0.2:
                self.frame_s = SLOW_FRAME_S
            elif self._late_share < 0.002:
                self.frame_s = FAST_FRAME_S
        frame_s = _IDLE_FRAME_S if self._still_frames > _IDLE_AFTER_FRAMES else self.frame_s
        self._due_s = max(self._due_s + frame_s, now_s)
        self._sleep(self._due_s - now_s)
        self._woke_s = self._clock()
