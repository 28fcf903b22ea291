"""`akort plucks`: the kanun mode's judge, over a sound file."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from akort.box.glissandos import FEWEST_COURSES, GlissandoListener
from akort.box.listener import Listener
from akort.box.tuner import Reading
from akort.box.unisons import RungOut, UnisonListener
from akort.cli.files import FileTuner, file_blocks
from akort.dsp.glissando.measuring import SweptCourse
from akort.dsp.pitch import PLUCK_S, Estimate
from akort.dsp.pitch.beats import CLEAN_CENTS, Spread
from akort.errors import AkortError
from akort.files.names import printable
from akort.packs import read_pack
from akort.packs.octaves import TargetFrame
from akort.remarks import remark

_LAST_PLUCK_S = 0.07  # of silence after the file, so that a pluck of 0.3 s at its end is judged
_LAST_GLISSANDO_S = 1.0
_FEWEST_FRAMES, _MOST_FRAMES = 5, 100


def print_plucks(path: Path, target_hz: float | None, pack_path: Path | None, *, as_json: bool) -> None:
    box = FileTuner(target_hz, pack_path)
    plucks, clipped_s = list[RungOut](), list[float]()
    unisons = UnisonListener(box.listener, plucks.append)
    for estimate in _estimates(path, box.listener, _LAST_PLUCK_S, clipped_s):
        if estimate.pluck:
            unisons.add(estimate.pluck)
        unisons.update(estimate)
    unisons.finish()

    for pluck, spread in plucks:
        _print(box.reading(pluck.start_s, pluck.pitch), spread, _unison(spread), clipped_s, as_json=as_json)
    if not plucks:
        print(printable(f"No plucked string was heard in {path}."), file=sys.stderr)


def print_glissando(path: Path, pack_path: Path | None, *, as_json: bool) -> None:
    """Each of the pack's frames is a course. A glissando that is broken in the middle counts as one."""
    if pack_path is None:
        raise AkortError("--sweep needs the courses' pitches. Give them with --pack.")
    frames = read_pack(pack_path).frames
    if not _FEWEST_FRAMES <= len(frames) <= _MOST_FRAMES:
        raise AkortError(
            f"--sweep takes a pack of {_FEWEST_FRAMES} to {_MOST_FRAMES} pitches, and {pack_path} has {len(frames)}. "
            "Give a pack with one frame for each course."
        )
    courses_hz, runs, clipped_s = [frame.hz for frame in frames], list[list[SweptCourse]](), list[float]()
    listener = Listener(lambda: courses_hz)
    glissandos = GlissandoListener(listener, courses_hz, runs.append, min(FEWEST_COURSES, 2 * len(frames) // 3))
    for estimate in _estimates(path, listener, _LAST_GLISSANDO_S, clipped_s):
        glissandos.update(estimate.t_s)
    glissandos.finish()

    heard = {course.course: course for run in sorted(runs, key=len) for course in run}
    for index, start_s, pitch in sorted(heard.values(), key=lambda course: course.start_s):
        _print(Reading.of(start_s, pitch, TargetFrame(frames[index], 0)), None, "", clipped_s, as_json=as_json)
    if not heard:
        print(printable(f"No glissando was heard in {path}. Play 8 to 12 courses a second."), file=sys.stderr)
    elif missed := [frame.name for index, frame in enumerate(frames) if index not in heard and not frame.filled]:
        print(printable(f"Not heard: {', '.join(missed)}."), file=sys.stderr)


def _estimates(path: Path, listener: Listener, silence_after_s: float, clipped_s: list[float]) -> Iterator[Estimate]:
    """Fills `clipped_s` with the start of each block that is clipped."""
    for block in file_blocks(path, silence_after_s):
        clipped_s += [listener.heard_s] * block.clipped
        yield from (estimate for estimate, _ in listener.hear(block))
    if clipped_s:
        remark(f"{path} is clipped, first at {clipped_s[0]:.1f} s. Record it again with less gain.")


def _print(reading: Reading, spread: Spread | None, about: str, clipped_s: list[float], *, as_json: bool) -> None:
    clipped = any(abs(t_s - reading.t_s - PLUCK_S / 2) < PLUCK_S * 0.6 for t_s in clipped_s)
    line = "  ".join(filter(None, (str(reading), about, "(clipped)" * clipped)))
    print(_json_line(reading, spread, clipped=clipped) if as_json else printable(line))


def _json_line(reading: Reading, spread: Spread | None, *, clipped: bool) -> str:
    return json.dumps(
        {
            "start_s": round(reading.t_s, 3),
            **reading.fields(4),
            "spread_cents": spread and round(spread.cents, 2),
            "beat_hz": spread and round(spread.beat_hz, 2),
            "strings_hz": spread and spread.strings_hz and [round(hz, 3) for hz in spread.strings_hz],
            "clipped": clipped,
        }
    )


def _unison(spread: Spread | None) -> str:
    if spread is None:
        return "(cannot tell how clean)"
    if spread.is_clean:
        return f"(clean: within {CLEAN_CENTS:g} cents)"
    strings = "; strings at " + ", ".join(f"{hz:.2f}" for hz in spread.strings_hz) + " Hz" if spread.strings_hz else ""
    return f"({spread.cents:.1f} cents apart, {spread.beat_hz:.1f} beats a second{strings})"
