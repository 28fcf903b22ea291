"""A pack to tune to, and which of its frames is locked."""

import weakref
from collections.abc import Callable

from akort.packs import Pack


class Targets:
    def __init__(self, pack: Pack) -> None:
        self.pack = pack
        self.locked: int | None = None
        self._watchers: list[weakref.WeakMethod[Callable[[], None]]] = []

    def lock(self, index: int | None) -> None:
        """None lets go. Refuses a frame that the pack lacks."""
        if index is not None:
            self.pack.frame(index)
        self.locked = index

    def watch(self, method: Callable[[], None]) -> None:
        """Call it after each change of `pack`, for as long as its object lives. The earliest watcher is told first.

        It should change nothing but its own object, which may be one whose screen has just been closed.
        """
        self._watchers = [*(watcher for watcher in self._watchers if watcher()), weakref.WeakMethod(method)]

    def _tell_watchers(self) -> None:
        for method in filter(None, [watcher() for watcher in self._watchers]):
            method()
