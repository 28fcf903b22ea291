"""The instruments that are being fretted, and the scales that they may be fretted to."""

import contextlib
from dataclasses import dataclass
from pathlib import Path

from akort.errors import AkortError
from akort.files.folder import Folder
from akort.files.kinds import EXPORTS, FRET_REPORTS, SCALES
from akort.files.names import as_on_disk, file_names
from akort.modes.frets.report import FretReport, read_report, report_from_file
from akort.music.frets import Layout
from akort.notices import Notice
from akort.packs.layouts import scala_layout


@dataclass
class Neck:
    """A report, and where it is kept."""

    report: FretReport
    folder: Folder
    key: str

    def save(self) -> None:
        self.folder.file(FRET_REPORTS, self.key).save(self.report.content())

    def set_length(self, length_mm: float) -> None:
        """Measurements are intervals, so they hold for any length."""
        self.report.length_mm = length_mm
        self.save()

    def rename(self, name: str) -> None:
        """The old file goes only once the new one is whole."""
        if as_on_disk(next(file_names(name, FRET_REPORTS.suffix))) == as_on_disk(self.key) or name == self.report.name:
            key = self.key
        else:
            key = self.folder.new_path(FRET_REPORTS, name).name
        self.report.name = name
        if self.folder.file(FRET_REPORTS, key).save(self.report.content()) and key != self.key:
            self.delete()
            self.key = key

    def export_csv(self, *, semicolons: bool) -> None:
        path = self.folder.path(EXPORTS, f"{Path(self.key).stem}.csv")
        try:
            self.report.write_csv(path, semicolons=semicolons)
            self.folder.tell(Notice("exported", str(path)))
        except AkortError:
            self.folder.tell(Notice("not_saved", path.name))

    def delete(self) -> None:
        self.folder.file(FRET_REPORTS, self.key).remove()


class Workshop:
    """A key is a file's name."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder

    def necks(self) -> dict[str, str]:
        """Titles by key."""
        return {key: Path(key).stem for key in self._folder.names(FRET_REPORTS)}

    def surveys(self) -> dict[str, FretReport]:
        """By key. A file's fault is told only when the user opens it."""
        reports = {}
        for key in self._folder.names(FRET_REPORTS):
            with contextlib.suppress(AkortError):
                reports[key] = report_from_file(self._folder.path(FRET_REPORTS, key))
        return {key: report for key, report in reports.items() if report.is_survey}

    def resume(self, key: str) -> Neck | None:
        report = self._folder.file(FRET_REPORTS, key).load(read_report)
        return Neck(report, self._folder, key) if report else None

    def start(self, name: str, layout: Layout, length_mm: float) -> Neck:
        report = FretReport(name, layout.name, length_mm, layout.frets)
        neck = Neck(report, self._folder, self._folder.new_path(FRET_REPORTS, name).name)
        neck.save()
        return neck

    def start_survey(self, name: str, kind: Layout, length_mm: float) -> Neck:
        """`kind` only lends its names. There is no file until a fret has been heard."""
        report = FretReport(name, kind.name or name, length_mm, (), is_survey=True)
        return Neck(report, self._folder, self._folder.new_path(FRET_REPORTS, name).name)

    def scales(self) -> dict[str, str]:
        """Titles by key."""
        return {key: Path(key).stem for key in self._folder.names(SCALES)}

    def layout_of_scale(self, key: str) -> Layout:
        with self._folder.remarking_on(path := self._folder.path(SCALES, key)):
            return scala_layout(path)
