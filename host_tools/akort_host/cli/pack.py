"""`akort-host pack`."""

import argparse
import dataclasses
import shlex
import sys
from pathlib import Path

from akort.cli.console import number, protect_input
from akort.errors import AkortError
from akort.files.names import printable
from akort.music.ahenks import BOLAHENK, find_ahenk
from akort.music.makams import find_makam, makam_by_id
from akort.music.pitch import A4_HZ
from akort.packs import Pack, read_pack, write_pack
from akort.packs.archive import SUFFIX
from akort.packs.filling import filled
from akort.packs.moving import placed
from akort.packs.scala import SCALA_SUFFIX, scale_pack
from akort.packs.theory import makam_pack
from akort_host.cli.show import describe, print_pack, warnings_on
from akort_host.cli.terminal import Commands, add_command, print_json, progress_bar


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
    if ahenk and not (pack.ahenk or pack.origin):
        remarks.append("With no makam there is no karar to go by, so it was moved as if it were in bolâhenk.")
    pack = placed(pack, ahenk, options.reference)
    pack = dataclasses.replace(pack, name=options.name or pack.name, performer=options.performer or pack.performer)
    if options.fill_in:
        pack = filled(pack)
    write_pack(pack, output)
    if options.json:
        print_json({"file": str(output), **describe(pack)})
    else:
        print_pack(pack)
        quoted = f'"{output}"' if sys.platform == "win32" else shlex.quote(str(output))
        print(f"\nTune to it with: akort --pack {printable(quoted)}")
    for remark in (*warnings_on(pack), *remarks):
        print(remark, file=sys.stderr)


def _make(options: argparse.Namespace) -> tuple[Pack, list[str]]:
    """The pack, and what the user should know."""
    if len(options.sources) > 1:
        return _from_recording(options)
    if (source := options.sources[0] if options.sources else None) is None:
        return makam_pack(find_makam(options.makam), find_ahenk(BOLAHENK), as_performed=options.as_performed), []
    if source.suffix.lower() == SUFFIX:
        return _renamed(read_pack(source), options)
    if source.suffix.lower() == SCALA_SUFFIX:
        if options.tonic is None:
            raise AkortError(f"{source} gives intervals only. Give its first degree's pitch, such as --tonic 330.")
        return scale_pack(source, options.tonic), []
    return _from_recording(options)


def _from_recording(options: argparse.Namespace) -> tuple[Pack, list[str]]:
    from akort_host.cli.remarks import remarks_on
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
    return packing.pack, list(remarks_on(packing, options))


def _renamed(pack: Pack, options: argparse.Namespace) -> tuple[Pack, list[str]]:
    """An existing pack, under the makam or on the karar that is given."""
    from akort_host.makam.identify import ahenk_of
    from akort_host.packing.completing import completed

    makam, tonic_hz = (
        find_makam(options.makam) if options.makam else makam_by_id(pack.makam),
        options.tonic or pack.tonic_hz,
    )
    if not (options.makam or options.tonic) or (makam and (makam.id, tonic_hz) == (pack.makam, pack.tonic_hz)):
        return pack, []
    if makam is None or tonic_hz is None:
        return pack, ["Its names are unchanged. Give both --makam and --tonic, or pack the recording again."]
    played = [frame for frame in pack.frames if not frame.filled] or pack.frames
    frames, tonic_hz = completed(played, makam, tonic_hz, tonic_given=True)
    ahenk = tonic_hz and ahenk_of(tonic_hz, {makam.id: 1.0})[0]
    return dataclasses.replace(pack, frames=frames, tonic_hz=tonic_hz, makam=makam.id, ahenk=ahenk or None), []
