"""The box's fret template, written to a file."""

import os
from pathlib import Path

from akort.files.disk import atomic_write
from akort.modes.frets.report import FretReport
from akort.ui.words import Words


def write_template(report: FretReport, path: Path, language: str = "en") -> None:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")  # it would greet on stdout, among the JSON
    from akort.ui.template import template_pdf

    with atomic_write(path) as file:
        file.write(template_pdf(report, Words(language, "cents")))
