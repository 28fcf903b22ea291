"""`akort-host pack`."""

import argparse
import dataclasses
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from akort.console import number, protect_input
from akort.errors import AkortError
from akort.fields import printable
from akort.music.ahenks import BOLAHENK, find_ahenk
from akort.music.makams import find_makam, makam_name
from akort.music.pitch import A4_HZ
from akort.packs import Pack, read_pack, write_pack
from akort.packs.archive import SUFFIX
from akort.packs.cautions import cautions
from akort.packs.filling import filled
from akort.packs.moving import placed
from akort.packs.scala import SCALA_SUFFIX, scale_pack
from akort.packs.theory import makam_pack
from akort_host.cli.show import describe, print_pack, warnings_on
from akort_host.cli.terminal import Commands, add_command, print_json, progress_bar

if TYPE_CHECKING:
    from akort_host.makam.identify import Identity

_NOTABLE_DRIFT_CENTS = 10


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "pack", "make a pack from a recording, a Scala file, another pack or a makam", _run)
    add = parser.add_argument
    add("sources", type=Path, nargs="*", metavar="SOURCE", help="recordings of one player; or a .scl file, or a pack")
    add("-o", "--output", type=Path, metavar="FILE.akort", help="default: the source's name, here")
    add("--name", help="the pack's name (default: the file's)")
    add("--performer")
    add("--makam", metavar="ID", help="name the frames by this makam's perdes; with no source, make its pack")
    add("--as-performed", action="store_true", help="with no source: measured pitches, not the book's")
    add("--tonic", type=number(16, 8000), metavar="HZ", help="the karar's frequency")
    add("--ahenk", metavar="ID", help="move the pack to this ahenk")
    add("--reference", type=number(380, 500), default=A4_HZ, metavar="HZ", help="move it to this A (default: 440)")
    add("--remove-drift", action="store_true", help="even out a record whose speed changes")
    add("--fill-in", action="store_true", help="add the pitches that it lacks")
    add("--max-deviation", type=number(1, 200), metavar="CENTS", help="of a note's pitch (default: 30)")
    add("--min-length", type=number(30, 5000), metavar="MS", help="of a note (default: 60)")


def _run(options: argparse.Namespace) -> None:
    source: Path | None = options.sources[0] if options.sources else None
    if source is None and options.makam is None:
        raise AkortError("Name a recording or a Scala file, or a makam such as --makam ussak.")
    ahenk = find_ahenk(options.ahenk) if options.ahenk else None
    output = options.output or Path((source.stem if source else find_makam(options.makam).id) + SUFFIX)
    for each in options.sources:
        protect_input(each, output)
    if options.output is None and output.exists():
        raise AkortError(f"{output} is there already. To replace it, name it with -o.")

    pack, remarks = _make(options)
    pack = placed(pack, ahenk, options.reference)
    pack = dataclasses.replace(pack, name=options.name or pack.name, performer=options.performer or pack.performer)
    if options.fill_in:
        pack = filled(pack)
    write_pack(pack, output)
    if options.json:
        print_json({"file": str(output), **describe(pack)})
    else:
        print_pack(pack)
        print(f"\nTune to it with: akort --pack {printable(shlex.quote(str(output)))}")
    for remark in (*warnings_on(pack), *remarks):
        print(remark, file=sys.stderr)


def _make(options: argparse.Namespace) -> tuple[Pack, list[str]]:
    """The pack, and what the user should know."""
    if len(options.sources) > 1:
        return _from_recording(options)
    if (source := options.sources[0] if options.sources else None) is None:
        return makam_pack(find_makam(options.makam), find_ahenk(BOLAHENK), as_performed=options.as_performed), []
    if source.suffix.lower() == SUFFIX:
        return read_pack(source), []
    if source.suffix.lower() == SCALA_SUFFIX:
        if options.tonic is None:
            raise AkortError(f"{source} gives intervals only. Give its first degree's pitch, such as --tonic 330.")
        return scale_pack(source, options.tonic), []
    return _from_recording(options)


def _from_recording(options: argparse.Namespace) -> tuple[Pack, list[str]]:
    from akort_host.packing import make_pack
    from akort_host.packing.notes import MAX_DEVIATION_CENTS, MIN_DURATION_S

    with progress_bar(options.sources[0].name) as progress:
        packing = make_pack(
            *options.sources,
            remove_drift=options.remove_drift,
            makam=options.makam,
            tonic_hz=options.tonic,
            max_deviation_cents=options.max_deviation or MAX_DEVIATION_CENTS,
            min_duration_s=options.min_length / 1000 if options.min_length else MIN_DURATION_S,
            progress=progress,
        )
    remarks = [f"Few pitches were found. {packing.advice}"] if packing.advice else []
    if abs(packing.drift_cents) >= _NOTABLE_DRIFT_CENTS and "drifting" not in cautions(packing.pack):
        remedy = "That was taken out." if options.remove_drift else "To take that out, add --remove-drift."
        remarks.append(f"The pitch drifts by {packing.drift_cents:+.0f} cents from start to end. {remedy}")
    return packing.pack, [*remarks, *_on_identity(packing.pack, packing.identity, options)]


def _on_identity(pack: Pack, identity: "Identity", options: argparse.Namespace) -> Iterator[str]:
    """What was found and not given, how surely, and how to correct it."""
    likeliest = list(identity.makams.items())[:3]
    if not identity.sure:
        guesses = ", ".join(f"{makam_name(makam)} ({chance:.0%})" for makam, chance in likeliest)
        yield f"The makam is unsure, so the frames have no perde names. The likeliest are {guesses}."
        yield f"For perde names, give it, such as --makam {likeliest[0][0]}."
    elif not options.makam:
        yield f"The makam was found to be {makam_name(likeliest[0][0])} ({likeliest[0][1]:.0%}). If not, give --makam."
    if identity.sure and not identity.tonic_sure:
        others = "".join(
            f" It may be {hz:.1f} Hz ({chance:.0%})." for hz, chance in [*identity.other_tonics.items()][:2]
        )
        yield f"The karar is unsure, and the names hang on it.{others} To correct it, give --tonic with the karar's Hz."
    if options.tonic and pack.tonic_hz != options.tonic:
        yield f"The karar is played at {pack.tonic_hz:.2f} Hz, so that is the tonic, in place of {options.tonic:g}."
