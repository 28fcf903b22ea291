"""The lines and cells of a table."""

import csv
import re

NO_VALUE = ("", "nan", "na", "n/a", "none", "null", "-", "inf", "-inf", "--undefined--", "#n/a", "#yok")
# Audacity starts a label's range of frequencies with a backslash. A spreadsheet's total is passed over, but not
# its error.
COMMENT = re.compile(
    r'\s*(\\|#(?![^\W\d]+(/0)?[!?]|N/A|YOK)|"?(?i:total|toplam|sum|mean|average|ortalama|median|medyan|std)\b)'
)

_LONGEST_LINE = 10_000
_TRUTHS = {"true": 1.0, "false": 0.0, "doğru": 1.0, "yanliş": 0.0, "yanlış": 0.0}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|\d*,\d+)([eE][-+]?\d+)?")
_DRESSING = re.compile(r"^%|(?<=\d)\s*(?:%|:|hz|s|sn|sec)$", re.IGNORECASE)
_GROUPED = re.compile(r"\d{1,3}(?:,\d{3})+\.\d+|\d{1,3}(?:\.\d{3})+,\d+")
_CLOCK = re.compile(r"\d{1,3}(:\d\d){1,2}[.,]\d+")


def cells_of(line: str, separator: str) -> list[str]:
    line = line[:_LONGEST_LINE]
    if separator == " ":
        line = " ".join(line.split())
    quoted = '"' in line
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True)) if quoted else line.split(separator)
    return [cell.strip() for cell in cells]


def number_in(cell: str) -> float | None:
    """Also from `True`, `220 Hz` and `1.200,5`, and as seconds from `1:02.5`."""
    cell = _DRESSING.sub("", cell.replace("−", "-"))
    if cell.lower() in _TRUTHS:
        return _TRUTHS[cell.lower()]
    if _NUMBER.fullmatch(cell):
        return float(cell.replace(",", "."))
    if _GROUPED.fullmatch(cell):
        return float(re.sub(r"[.,](?=.*[.,])", "", cell).replace(",", "."))
    if _CLOCK.fullmatch(cell):
        return sum(float(part) * 60.0**place for place, part in enumerate(cell.replace(",", ".").split(":")[::-1]))
    return None
