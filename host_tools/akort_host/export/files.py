"""Exporting any step of an analysis. The file's ending chooses the format."""

import os
from pathlib import Path

from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.files.sheets import write_csv
from akort_host.export import tables, tunings
from akort_host.export.latex import write_latex
from akort_host.export.sound import write_wav
from akort_host.export.tracks import resynthesised, write_track_csv
from akort_host.study import Study

_TABLES = ("scale", "intervals", "classes", "histogram", "notes")
_CHARTS = ("classes", "melograph", "histogram")
EXPORTS: dict[str, tuple[str, ...]] = {
    ".csv": (*_TABLES, "track"),
    ".tex": _TABLES,
    ".txt": ("notes",),
    ".png": _CHARTS,
    ".svg": _CHARTS,
    ".wav": ("track",),
    ".scl": ("scale",),
    ".kbm": ("scale",),
    ".syx": ("scale",),
}
"""What each kind of file can hold. The first is the default."""
_SOUND_RATE_HZ = 22_050


def export(
    study: Study,
    path: str | os.PathLike[str],
    what: str | None = None,
    *,
    unit: str = "cents",
    semicolons: bool = False,
) -> None:
    """`unit` is for `intervals`: `cents`, `commas` or `ratios`. `semicolons` is for CSV, and brings decimal commas."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in EXPORTS:
        raise AkortError(f"Cannot tell what to write to {path}. End its name with one of: {' '.join(EXPORTS)}.")
    what = what or EXPORTS[suffix][0]
    if what not in EXPORTS[suffix]:
        raise AkortError(f"{path} cannot hold '{what}'. Choose one of: {', '.join(EXPORTS[suffix])}.")

    if suffix in (".png", ".svg"):
        from akort_host.export.charts import write_chart  # matplotlib is slow to load

        write_chart(study, what, path)
    elif suffix == ".wav":
        write_wav(resynthesised(study.need_track(), _SOUND_RATE_HZ), _SOUND_RATE_HZ, path)
    elif what == "track":
        write_track_csv(study.need_track(), path, semicolons=semicolons)
    elif suffix in (".scl", ".kbm", ".syx"):
        with atomic_write(path) as file:
            file.write(
                {".scl": tunings.scala_scale, ".kbm": tunings.scala_mapping, ".syx": tunings.tuning_dump}[suffix](study)
            )
    elif suffix == ".csv":
        write_csv(path, *_table(study, what, unit), semicolons=semicolons)
    else:
        (write_latex if suffix == ".tex" else tables.write_labels)(_table(study, what, unit), path)


def _table(study: Study, what: str, unit: str) -> tables.Table:
    if what == "intervals":
        return tables.intervals_table(study, unit)
    makers = {"scale": tables.scale_table, "classes": tables.classes_table, "histogram": tables.histogram_table}
    return makers.get(what, tables.notes_table)(study)
