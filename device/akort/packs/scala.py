"""Scala `.scl` files."""

import math
import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from akort.errors import AkortError
from akort.files.fields import LONGEST_TEXT
from akort.files.kinds import SCALES
from akort.files.names import printable
from akort.files.text import read_lines
from akort.music.pitch import OCTAVE_CENTS, transpose, western_name
from akort.packs.manifest import FRAME_RANGE_HZ, MOST_FRAMES, PERIOD_RANGE_CENTS
from akort.packs.model import Frame, Pack
from akort.remarks import remark

SCALA_SUFFIX = SCALES.suffix
LARGEST_SCALA_BYTES = 1_000_000
_WIDEST_CENTS = 100_000.0
_FILLED_RANGE_HZ = (50.0, 2000.0)
_SAME_PITCH_CENTS = 0.005

# Anything may follow a value, but nothing that could be more of the same number.
_END = r"(?![\d.,/]|\s*/|\s*\\\s*\d|[eE][-+]?\d|[:^*÷⁄·'’]\(?\d)"
_CENTS = re.compile(rf"[-+]?(?:\d+[.,]\d*|[.,]\d+){_END}")
_RATIO = re.compile(rf"\+?(\d{{1,300}})(?:\s*/\s*(\d{{1,300}}))?{_END}")
# Scale Workshop's 7\53, which is seven steps of 53 to the octave; and 4\13<3/1>, of 13 to another interval.
_STEPS = re.compile(rf"([-+]?\d{{1,6}})\s*\\\s*([1-9]\d{{0,5}})(?:\s*<([\d/]+)>)?{_END}(?!<)")
_WHOLE_AND_WORDS = re.compile(r"(\d+)(?![\d.,]|\s*[/\\])\s*([^!]*)")
_LIKELY_CENTS = 33  # as a ratio, a whole number from here up is over five octaves


@dataclass(frozen=True)
class Scale:
    description: str
    cents: tuple[float, ...]
    """In the file's order, without the implied 0. The last is the interval at which the scale repeats."""

    @property
    def period_cents(self) -> float:
        """An octave, if it ends on nothing at which it could repeat."""
        return self.cents[-1] if self.cents and self.cents[-1] >= PERIOD_RANGE_CENTS[0] else OCTAVE_CENTS

    def pitches_cents(self, low_cents: float, high_cents: float, most: int) -> list[float]:
        """The scale repeated up and down within a range, nearest periods first, to at most `most` pitches."""
        degrees, period = (0.0, *self.cents), self.cents[-1] if self.cents else 0.0
        found = {round(cents / _SAME_PITCH_CENTS): cents for cents in degrees if low_cents <= cents <= high_cents}
        for repeat in range(1, 400 if period >= 10 else 0):
            shifted = [cents + sign * repeat * period for sign in (1, -1) for cents in degrees]
            more = {round(cents / _SAME_PITCH_CENTS): cents for cents in shifted if low_cents <= cents <= high_cents}
            if not more or len(more | found) > most:
                break
            found = more | found
        return sorted(found.values())


def read_scale(path: str | Path) -> Scale:
    """Raises `AkortError`, naming the line, if the file is not a scale. A likely slip is remarked on, and read as
    Scala reads it."""
    numbered = enumerate(read_lines(Path(path), LARGEST_SCALA_BYTES), 1)
    lines = [(number, line.strip()) for number, line in numbered if not line.lstrip().startswith("!")]
    # The description may be blank, so a blank line counts only if the count follows it.
    while len(lines) > 1 and not lines[0][1] and not re.match(r"\d+\s*(!|$)", lines[1][1]):
        del lines[0]
    values = [(number, line) for number, line in lines[1:] if line]
    if not values:
        raise AkortError(f"Cannot read {path}: a Scala file needs a description, a count of notes, and the notes.")

    def refusal(line_number: int, cause: str) -> AkortError:
        return AkortError(f"Cannot read {path}, line {line_number}: {cause}.")

    (count_line, count_text), *notes = values
    if not (count := re.match(rf"\d{{1,6}}{_END}", count_text)):
        raise refusal(count_line, f"'{count_text[:40]}' should be the number of notes")
    if len(notes) < int(count[0]):
        raise refusal(count_line, f"its count of notes is {int(count[0])}, but it lists {len(notes)}. Mend the count")
    cents = []
    for line_number, text in notes[: int(count[0])]:
        if (value := _pitch_cents(text.replace("−", "-"))) is None:
            raise refusal(line_number, f"'{text[:40]}' is neither cents, such as 148.5, nor a ratio, such as 4/3")
        cents.append(value)
    _remark_on_slips(path, [text for _, text in notes], cents)
    return Scale(lines[0][1], tuple(cents))


def _remark_on_slips(path: str | Path, texts: list[str], cents: list[float]) -> None:
    listed = len(list(takewhile(lambda text: _pitch_cents(text) is not None, texts[len(cents) :]))) + len(cents)
    if listed > len(cents):
        remark(
            f"{path} counts its notes as {len(cents)}, but it lists {listed}. The rest are left out. Mend the count."
        )
    for text, value in zip(texts, cents, strict=False):
        if _is_doubtful(text, value):
            remark(f"In {path}, '{text[:40]}' is read as {value:.1f} cents. Write cents as 148.5, and a ratio as 4/3.")
            return
    if cents and (min(cents) < 0 or max(cents) > cents[-1]):
        remark(f"{path} has notes below its tonic or above its last note, at which it repeats. Check their order.")


def _is_doubtful(text: str, cents: float) -> bool:
    """As are 702 and `9 koma`, which are ratios to Scala; and 1.5 and `247.5 Hz`, which are cents."""
    if whole := _WHOLE_AND_WORDS.match(text):
        is_named_octave = whole[1] == "2" and not any(map(str.isdigit, whole[2]))
        return int(whole[1]) >= _LIKELY_CENTS or (whole[2] != "" and not is_named_octave)
    decimal = _CENTS.match(text)
    return decimal is not None and (1 <= cents <= 2 or text[decimal.end() :].strip().lower() == "hz")


def _pitch_cents(text: str) -> float | None:
    if match := _CENTS.match(text):
        cents = float(match[0].replace(",", "."))
    elif (match := _RATIO.match(text)) and int(match[1]) and int(match[2] or 1):
        cents = 1200 * (math.log2(int(match[1])) - math.log2(int(match[2] or 1)))
    elif (match := _STEPS.match(text)) and (period_cents := _pitch_cents(match[3] or "2")) is not None:
        cents = period_cents * int(match[1]) / int(match[2])
    else:
        return None
    return cents if abs(cents) <= _WIDEST_CENTS else None


def scale_pack(path: Path, tonic_hz: float) -> Pack:
    """A Scala file's degrees above `tonic_hz`, repeated at its own period over the tuner's range."""
    scale = read_scale(path)
    own_cents = sorted({0.0, *scale.cents})
    low_cents, high_cents = (1200 * math.log2(hz / tonic_hz) for hz in FRAME_RANGE_HZ)
    if len(own_cents) > MOST_FRAMES or own_cents[0] < low_cents or own_cents[-1] > high_cents:
        limits = f"{MOST_FRAMES} pitches from {FRAME_RANGE_HZ[0]:g} to {FRAME_RANGE_HZ[1]:g} Hz"
        raise AkortError(f"Cannot use {path}: a pack holds up to {limits}. Try another tonic or a smaller scale.")
    low_cents, high_cents = (1200 * math.log2(hz / tonic_hz) for hz in _FILLED_RANGE_HZ)
    pitches = scale.pitches_cents(min(low_cents, own_cents[0]), max(high_cents, own_cents[-1]), MOST_FRAMES)
    frames = tuple(Frame(name=western_name(hz), hz=hz) for hz in (transpose(tonic_hz, cents) for cents in pitches))
    source = printable(f"{path.name}: {scale.description}".rstrip(": "))[:LONGEST_TEXT]
    period_cents = None if abs(scale.period_cents - OCTAVE_CENTS) < _SAME_PITCH_CENTS else scale.period_cents
    return Pack(
        name=printable(path.stem),
        source=source,
        tonic_hz=tonic_hz,
        origin="scala",
        frames=frames,
        period_cents=period_cents,
    )
