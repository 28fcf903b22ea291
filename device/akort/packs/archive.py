"""The `.akort` file: a zip of a manifest and FLAC frames. Nothing in it is ever extracted to disk."""

import contextlib
import dataclasses
import io
import itertools
import os
import struct
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

from akort.errors import AkortError
from akort.files.disk import atomic_write, open_input
from akort.files.fields import NewerVersionError, dump_json, parse_json
from akort.files.kinds import PACKS
from akort.files.names import printable
from akort.packs.manifest import manifest_from_pack, pack_from_manifest
from akort.packs.model import Clip, Pack

SUFFIX = PACKS.suffix
MANIFEST = "manifest.json"
LARGEST_PACK_BYTES = 48_000_000
LARGEST_MANIFEST_BYTES = 2_000_000
MOST_MEMBERS = 2000

_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, RuntimeError, OverflowError)


def read_pack(path: str | os.PathLike[str]) -> Pack:
    """Read and check a whole pack. Raises `AkortError` if it cannot be used."""
    with _opened(Path(path)) as archive:
        return _read_whole(archive)


def read_without_sounds(path: Path) -> Pack:
    """Only what the manifest says, which is quick enough for a list of packs."""
    with _opened(path) as archive:
        return pack_from_manifest(parse_json(_read_member(archive, MANIFEST)), lambda *_: None)


def write_pack(pack: Pack, path: str | os.PathLike[str]) -> None:
    """Write a pack whole or not at all. Equal packs give equal bytes."""
    members = dict(pack.extra_files)
    free_names = (name for i in itertools.count() if (name := f"frames/{i:03d}.flac") not in members)

    def store_clip(clip: Clip) -> str:
        name = next(free_names)
        members[name] = clip.flac
        return name

    members[MANIFEST] = dump_json(manifest_from_pack(pack, store_clip))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in sorted(members, key=lambda name: (name != MANIFEST, name)):
            info = zipfile.ZipInfo(name)
            info.external_attr = 0o644 << 16
            archive.writestr(info, members[name], zipfile.ZIP_DEFLATED)
    try:
        with zipfile.ZipFile(content) as archive:
            _check_members(archive)
            _read_whole(archive)
    except AkortError as error:
        raise AkortError(f"Cannot write {path}, as it could not be opened again: {error}.") from error
    with atomic_write(Path(path)) as file:
        file.write(content.getbuffer())


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    """The archive, checked. Whatever goes wrong while it is open becomes one clear refusal."""
    file = open_input(path)
    remedy = "Copy it again, or make it anew with 'akort-host pack'."
    try:
        with file:
            _check_size(os.fstat(file.fileno()).st_size, LARGEST_PACK_BYTES, "it")
            with zipfile.ZipFile(file) as archive:
                _check_members(archive)
                yield archive
    except NewerVersionError as error:
        raise NewerVersionError(f"Cannot open {path}: {error}. Update Akort.") from error
    except AkortError as error:
        raise AkortError(f"Cannot open {path}: {error}. {remedy}") from error
    except (OSError, *_ZIP_FAULTS) as error:
        raise AkortError(f"Cannot open {path}: it is damaged, cut short or not a pack. {remedy}") from error


def _check_members(archive: zipfile.ZipFile) -> None:
    members = archive.infolist()
    if len(members) > MOST_MEMBERS:
        raise AkortError(f"it holds {len(members)} files, and the limit is {MOST_MEMBERS}")
    for member in members:
        _check_path(member.filename)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or member.flag_bits & 1:
            raise AkortError("it is encrypted, or compressed by a method other than deflate")
        if member.filename == MANIFEST:
            _check_size(member.file_size, LARGEST_MANIFEST_BYTES, "its manifest")
    _check_size(sum(member.file_size for member in members), LARGEST_PACK_BYTES, "unpacked, it")


def _check_size(size_bytes: int, limit_bytes: int, what: str) -> None:
    if size_bytes > limit_bytes:
        raise AkortError(f"{what} takes {size_bytes / 1e6:.1f} MB, and the limit is {limit_bytes / 1e6:g} MB")


def _check_path(name: str) -> None:
    path = PureWindowsPath(name)  # which knows both kinds of slash, and drives
    if path.anchor or ".." in path.parts:
        raise AkortError(f"the path '{printable(name)}' leads out of the archive")


def _read_member(archive: zipfile.ZipFile, name: str) -> bytes:
    _check_path(name)
    try:
        member = archive.getinfo(name)
    except KeyError:
        raise AkortError(f"'{printable(name)}' is missing from it") from None
    with archive.open(member) as file:
        return file.read(member.file_size + 1)  # a bound, in case the stated size is a lie


def _read_whole(archive: zipfile.ZipFile) -> Pack:
    clips: dict[str, Clip] = {}

    def load_clip(name: str, longest_s: float) -> Clip:
        if name not in clips:
            clips[name] = Clip(_read_member(archive, name), longest_s)
            try:
                clips[name].check()
            except AkortError as error:
                raise AkortError(f"in '{printable(name)}', {error}") from error
        return clips[name]

    pack = pack_from_manifest(parse_json(_read_member(archive, MANIFEST)), load_clip)
    others = {name for name in archive.namelist() if not name.endswith("/")} - {MANIFEST, *clips}
    return dataclasses.replace(pack, extra_files={name: _read_member(archive, name) for name in sorted(others)})
