"""Work off the window's thread, with progress and cancelling."""

import threading
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from akort.remarks import hearing_remarks
from akort_host.editor.language import refusal_for
from akort_host.tracking.track import Progress

T = TypeVar("T")


class _CancelledError(Exception):
    pass


class Worker(QObject):
    """Runs one job at a time. A new one cancels the last, and nothing more is heard of that."""

    changed = Signal()
    failed = Signal(str)
    remarked = Signal(str)
    _arrived = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.share = 0.0
        self._job: threading.Thread | None = None
        self._arrived.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Progress], T], then: Callable[[T], object]) -> None:
        """`then` is called on the window's thread."""

        def progress(share: float) -> None:
            if self._job is not job:
                raise _CancelledError
            if abs(share - self.share) >= 0.01:
                self.share = share
                self._arrived.emit(job, self.changed.emit)

        def succeed(result: T, remarks: list[str]) -> None:
            then(result)
            for message in remarks:
                self.remarked.emit(message)

        def run() -> None:
            ending: Callable[[], object]
            try:
                with hearing_remarks() as remarks:
                    ending = partial(succeed, work(progress), remarks)
            except _CancelledError:
                return
            except Exception as error:  # the user's edits must outlive a fault of ours
                ending = partial(self.failed.emit, str(refusal_for(error)))
            self._arrived.emit(job, partial(self._finish, ending))

        self._job = job = threading.Thread(target=run, daemon=True)
        self.share = 0.0
        job.start()
        self.changed.emit()

    def cancel(self) -> None:
        self._job = None
        self.changed.emit()

    def _deliver(self, job: threading.Thread, call: Callable[[], object]) -> None:
        if job is self._job:
            call()

    def _finish(self, ending: Callable[[], object]) -> None:
        self._job = None
        ending()
        self.changed.emit()
