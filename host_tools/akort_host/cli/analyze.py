"""`akort-host analyze`: one file or whole folders, on all cores."""

import argparse
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from akort.errors import AkortError
from akort.files.names import printable
from akort.music.ahenks import find_ahenk
from akort.music.makams import find_makam, makam_name
from akort.remarks import hearing_remarks, remark
from akort_host.cli.sources import add_identity_options, add_track_options, filtered_track
from akort_host.cli.terminal import Commands, add_command, print_json, print_table, progress_bar

_MOST_WORKERS = 61  # Windows can wait for no more
_SOUND_SUFFIXES = "3gp aac aif aiff amr avi caf csv flac m4a mkv mov mp3 mp4 oga ogg opus pitch wav webm wma".split()  # noqa: SIM905


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "analyze", "find the tonic, makam, ahenk and scale of recordings or tracks", _run)
    parser.add_argument(
        "files", type=Path, nargs="+", metavar="FILE", help="sound, a track CSV, a .pitch file or a folder"
    )
    add_identity_options(parser)
    parser.add_argument(
        "--peak-window", type=int, choices=range(10, 601), metavar="CENTS", help="default: searched for"
    )
    parser.add_argument("--peak-threshold", type=float, default=1.0, metavar="SCORE", help="with --peak-window")
    add_track_options(parser)


def _run(options: argparse.Namespace) -> None:
    if options.makam:
        find_makam(options.makam)
    paths = [found for path in options.files for found in _files_in(path)]
    results = []
    with progress_bar("Analysing") as progress:
        for result in _analysed(paths, options):
            if "error" in result and len(paths) == 1:
                raise AkortError(result["error"])
            results.append(result)
            progress(len(results) / len(paths))
    for result in results:
        if options.json:
            print_json(result)
        for message in result.get("remarks", ()):
            remark(message)
        if "error" in result:
            print(printable(result["error"]), file=sys.stderr)
    if not options.json:
        print_table(
            ["File", "Tonic, Hz", "Makam", "Ahenk", "Drift", "Peaks, cents"], map(_row, results), left=(0, 2, 3, 5)
        )
    if failed := sum("error" in result for result in results):
        raise AkortError(f"{failed} of {len(results)} files could not be analysed; the reasons are above.")


def _files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = sorted(
        each for each in path.rglob("[!.]*") if each.suffix.lower()[1:] in _SOUND_SUFFIXES and each.is_file()
    )
    if not found:
        raise AkortError(f"There are no recordings or tracks in {path}. Name another folder, or the files themselves.")
    return found


def _analysed(paths: list[Path], options: argparse.Namespace) -> Iterator[dict[str, Any]]:
    work, workers = partial(_analyse, options=options), min(len(paths), os.cpu_count() or 1, _MOST_WORKERS)
    if workers == 1:
        yield from map(work, paths)
        return
    pool = ProcessPoolExecutor(workers)
    try:
        yield from pool.map(work, paths)
    finally:
        pool.shutdown(cancel_futures=True)


def _analyse(path: Path, options: argparse.Namespace) -> dict[str, Any]:
    from akort_host.analysis import degrees_cents, find_drift
    from akort_host.makam.identify import identify
    from akort_host.study import class_histogram

    try:
        with hearing_remarks() as remarks:  # this may be another process
            track = filtered_track(path, options)
    except AkortError as error:
        return {"file": str(path), "tonic_hz": None, "makams": [], "peaks_cents": [], "error": str(error)}
    identity = identify(track, tonic_hz=options.tonic, makam=options.makam)
    peaks_hz = class_histogram(track).peaks_hz(options.peak_window, options.peak_threshold)
    return {
        "file": str(path),
        "tonic_hz": identity.tonic_hz and round(identity.tonic_hz, 2),
        "tonic_confidence": round(identity.tonic_confidence, 3),
        "makams": list(identity.makams),
        "makam_confidences": [round(chance, 3) for chance in identity.makams.values()],
        "sure": identity.sure,
        "ahenk": identity.ahenk,
        "ahenk_confidence": round(identity.ahenk_confidence, 3),
        "drift_cents": round(find_drift(track).total_cents, 1),
        "peaks_cents": [round(cents, 1) for cents in degrees_cents(peaks_hz, identity.tonic_hz or 440)],
        "remarks": remarks,
    }


def _row(result: dict[str, Any]) -> list[str]:
    if "error" in result or not result["makams"]:
        return [result["file"], "", "cannot be read" if "error" in result else "no pitch", "", "", ""]
    ranked = zip(result["makams"][: 1 if result["sure"] else 3], result["makam_confidences"], strict=False)
    makam = ("" if result["sure"] else "unsure: ") + ", ".join(f"{makam_name(m)} {chance:.0%}" for m, chance in ranked)
    ahenk = ""
    if result["sure"]:
        ahenk = f"{find_ahenk(result['ahenk']).name} {result['ahenk_confidence']:.0%}"
    confidence = f"{result['tonic_confidence']:.0%}" if result["tonic_confidence"] else "a guess"
    tonic = f"{result['tonic_hz']:.1f} ({confidence})"
    peaks = " ".join(f"{cents:z.0f}" for cents in result["peaks_cents"])
    return [result["file"], tonic, makam, ahenk, f"{result['drift_cents']:+z.0f}", peaks]
