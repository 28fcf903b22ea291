"""The options that say how a file is tracked and filtered, which several commands share."""

import argparse
import math
from pathlib import Path
from typing import TYPE_CHECKING

from akort.cli.console import number
from akort.files.names import printable
from akort.packs.archive import SUFFIX
from akort.packs.scala import SCALA_SUFFIX
from akort_host.cli.terminal import progress_bar

if TYPE_CHECKING:
    from akort_host.study import Study
    from akort_host.tracking.track import Progress, Track


def add_track_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("tracking and filtering").add_argument
    trackers = ("default", "melody", "period", "yin", "mpm", "hps")
    add("--tracker", choices=trackers, default="default", help="default: melody or period, as the sound needs")
    add("--hop", type=number(0.001, 0.25), metavar="S", help="between the lines of a .pitch file")
    add("--start", type=number(0, 1e5), default=0.0, metavar="S")
    add("--end", type=number(0, 1e5), default=math.inf, metavar="S")
    add("--lowest", type=number(0, 2e4), default=0.0, metavar="HZ")
    add("--highest", type=number(0, 2e4), default=math.inf, metavar="HZ")
    add("--confidence", type=number(0, 1), default=0.0, metavar="LEAST")
    add("--steady", action="store_true", help="only what stays within --steady-cents for --steady-ms")
    add("--steady-ms", type=number(10, 5000), default=100.0, metavar="MS", help="default: 100")
    add("--steady-cents", type=number(1, 200), default=15.0, metavar="CENTS", help="default: 15")
    add("--near", type=number(16, 8000), action="append", metavar="HZ", help="only near this pitch class; repeatable")
    add("--near-cents", type=number(1, 600), default=15.0, metavar="CENTS", help="default: 15")


def add_identity_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--tonic", type=number(16, 8000), metavar="HZ", help="if it is known")
    parser.add_argument("--makam", metavar="ID", help="if it is known")


def filtered_track(path: Path, options: argparse.Namespace, progress: "Progress | None" = None) -> "Track":
    from akort_host.analysis import load_track

    track = load_track(path, tracker=options.tracker, hop_s=options.hop, progress=progress)
    track = (
        track.between(options.start, options.end).within(options.lowest, options.highest).confident(options.confidence)
    )
    track = track.steady(options.steady_ms / 1000, options.steady_cents) if options.steady else track
    return track.near(options.near, options.near_cents) if options.near else track


def shown_track(path: Path, options: argparse.Namespace) -> "Track":
    with progress_bar(path.name) as progress:
        return filtered_track(path, options, progress)


def chosen_study(path: Path, options: argparse.Namespace) -> "Study":
    from akort_host.study import Study, open_study

    if path.suffix.lower() in (SUFFIX, SCALA_SUFFIX):
        return open_study(path, tonic_hz=options.tonic)
    return Study.of_track(printable(path.stem), shown_track(path, options), tonic_hz=options.tonic, makam=options.makam)
