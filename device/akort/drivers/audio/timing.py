"""Tying a stream's samples to the system's clock."""

from collections import deque

_REMEMBERED_S = 2.0
_SLIPPED_S = 0.015  # under a block, and over what a clock 100 ppm out gains in two minutes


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


class OutputClock:
    """When each block goes out, and whether sounds that count their own samples have slipped from that."""

    def __init__(self) -> None:
        self._timing = StreamClock()
        self._played_s = self._offset_s = 0.0

    def restart(self) -> None:
        """The stream has stood still, or run dry."""
        self._timing = StreamClock()

    def next_block(self, duration_s: float, now_s: float) -> tuple[float, bool]:
        self._timing.note(self._played_s, now_s)
        clock_s = self._timing.clock_s(self._played_s)
        if slipped := abs(clock_s - self._played_s - self._offset_s) > _SLIPPED_S:
            self._offset_s = clock_s - self._played_s
        self._played_s += duration_s
        return clock_s, slipped
