"""Finding where a mic's sound was lost. PortAudio does not say, so it is told from when the blocks come."""

from collections import deque
from itertools import pairwise

from akort.drivers.audio.ports import Block
from akort.drivers.audio.timing import StreamClock

_LEAST_LOST_S = 0.008  # beyond the device's usual lateness; under a 128th note at any tempo that is taught
_CAUGHT_UP_IN_S = 0.3  # of sound; a device that was only held up is prompt again within it
_LONGEST_BURST_S = 0.15  # what is later than this was a stall, and no habit of the device
_REMEMBERED_BLOCKS = 100


class DropoutFinder:
    """After a stall, blocks come late. If none were lost they catch up; otherwise all stay late, by what was lost.

    Late blocks are held until it is clear which, so that the gap can be marked in its place.
    """

    def __init__(self) -> None:
        self._timing = StreamClock()
        self._stream_s = 0.0
        self._held: list[tuple[Block, float, float]] = []
        """With when each ends in the stream, and when it came."""
        self._usual_s: deque[float] = deque(maxlen=_REMEMBERED_BLOCKS)

    def take(self, block: Block) -> list[Block]:
        """The blocks that are now ready."""
        if block.arrived_s is None:
            return [block]
        self._stream_s += len(block.samples) / block.rate_hz
        self._held.append((block, self._stream_s, block.arrived_s))
        if not self._usual_s or self._is_prompt(self._late_s(-1)):
            return self._release(len(self._held))
        if not self._has_caught_up():
            return []
        # The promptest gives the gap's length. Any after it that are later still may lie beyond another.
        lates_s = [self._late_s(index) for index in range(len(self._held))]
        lost_s = min(lates_s)
        self._stream_s += lost_s
        self._held = [(held, end_s + lost_s, arrived_s) for held, end_s, arrived_s in self._held]
        first, *others = self._release(
            1 + max(i for i, late_s in enumerate(lates_s) if self._is_prompt(late_s - lost_s))
        )
        return [first._replace(lost_s=lost_s), *others]

    def _has_caught_up(self) -> bool:
        """Whether sound has been coming no faster than it is made, so that no backlog can be left."""
        waited_for = [
            (end_s, came_s)
            for (_, before_s, came_before_s), (_, end_s, came_s) in pairwise(self._held)
            if came_s - came_before_s > (end_s - before_s) / 2
        ]
        earlier = [each for each in waited_for if waited_for[-1][0] - each[0] >= _CAUGHT_UP_IN_S]
        return bool(earlier) and waited_for[-1][1] - earlier[-1][1] > 0.8 * (waited_for[-1][0] - earlier[-1][0])

    def _late_s(self, index: int) -> float:
        _, end_s, arrived_s = self._held[index]
        return arrived_s - self._timing.clock_s(end_s)

    def _is_prompt(self, late_s: float) -> bool:
        """Some devices hand over several blocks at a time, so that most are always late."""
        return late_s < _LEAST_LOST_S or late_s < _LEAST_LOST_S + sorted(self._usual_s)[len(self._usual_s) * 3 // 4]

    def _release(self, count: int) -> list[Block]:
        ready, self._held = self._held[:count], self._held[count:]
        for _, end_s, arrived_s in ready:
            self._timing.note(end_s, arrived_s)
        lates_s = (arrived_s - self._timing.clock_s(end_s) for _, end_s, arrived_s in ready)
        self._usual_s.extend(late_s for late_s in lates_s if late_s < _LONGEST_BURST_S)
        return [
            block._replace(arrived_s=self._timing.clock_s(end_s)) if count > 1 else block for block, end_s, _ in ready
        ]
