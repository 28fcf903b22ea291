"""Tying a stream's samples to the system's clock."""

from collections import deque

_REMEMBERED_S = 2.0


class StreamClock:
    """Blocks are handed over late by varying amounts, but never early, so the promptest of late tells the time."""

    def __init__(self) -> None:
        self._offsets: deque[tuple[float, float]] = deque()

    def note(self, stream_s: float, clock_s: float) -> None:
        """The stream had got as far as `stream_s` at `clock_s`."""
        while self._offsets and self._offsets[-1][1] >= clock_s - stream_s:
            self._offsets.pop()
        self._offsets.append((clock_s, clock_s - stream_s))
        while clock_s - self._offsets[0][0] > _REMEMBERED_S:
            self._offsets.popleft()

    def clock_s(self, stream_s: float) -> float:
        return stream_s + (self._offsets[0][1] if self._offsets else 0.0)
