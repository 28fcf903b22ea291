"""The box's check of itself."""

from collections.abc import Hashable, Sequence
from functools import partial

from akort.notices import Notice
from akort.ui.refusals import translated
from akort.ui.screen import Navigator
from akort.ui.screens.devices import device_label
from akort.ui.screens.lists import ListScreen
from akort.ui.widgets import Row
from akort.ui.words import Words
from akort.upkeep.doctor import Finding, examine, examine_protection, examine_speed, examine_storage


def verdict_key(finding: Finding) -> str:
    """Of the text that says how it is, and how to mend it."""
    return "doctor.ok" if finding.state == "ok" else f"doctor.{finding.part}.{finding.cause or finding.state}"


def detail_of(finding: Finding, say: Words) -> str:
    if finding.part in ("mic", "output") and finding.detail:
        return device_label(say, finding.detail)
    return translated(finding.detail, say.language) if finding.part == "buttons" else finding.detail


class DoctorScreen(ListScreen):
    title_key = "doctor"

    def __init__(self, navigator: Navigator) -> None:
        super().__init__(navigator)
        frames_ms = sorted(self.box.frames_ms) or [0.0]
        self._tried = [
            examine_storage(self.box.folder, keeps_changes=self.box.keeps_changes),
            examine_speed(frames_ms[: len(frames_ms) * 99 // 100 + 1]),
            *examine_protection(self.box.system),
        ]

    def picture_key(self) -> Hashable:
        return self.box.mic.status, self.box.output.status

    def rows(self, say: Words) -> Sequence[Row]:
        return [
            Row(
                f"doctor.{finding.part}",
                say(f"doctor.{finding.part}"),
                partial(self.box.tell, Notice(verdict_key(finding))),
                detail_of(finding, say),
                say(f"doctor.{finding.state}"),
                {"ok": "check", "absent": "right", "fault": "warning"}[finding.state],
            )
            for finding in (*examine(self.box.system, self.box.mic, self.box.output), *self._tried)
        ]
