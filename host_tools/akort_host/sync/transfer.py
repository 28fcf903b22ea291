"""Sending, fetching, listing and removing. Nothing is written over but an earlier copy of the same file."""

import contextlib
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from akort.errors import AkortError, os_reason
from akort.files.disk import home_folder
from akort.files.names import file_names
from akort.files.stored import StoredFile
from akort.packs import read_pack
from akort.packs.archive import SUFFIX
from akort.packs.library import is_pack_name
from akort_host.sync.ssh import SshStore
from akort_host.sync.store import ENDINGS, FolderStore, checksum

Store: TypeAlias = FolderStore | SshStore
_HOST = re.compile(r"(?P<host>(\w[\w.-]*@)?\w[\w.-]*)(:(?P<folder>.*))?")
_REMEMBERED = 10_000


class Change(NamedTuple):
    name: str
    action: Literal["sent", "updated", "unchanged", "removed", "fetched", "listed"]


class Target:
    def __init__(self, name: str, store: Store, dry_run: bool) -> None:
        self._name, self._store, self._dry_run = name, store, dry_run
        self._ledger = StoredFile(home_folder() / "sync.json", "akort-sync", 1, lambda _: None)
        self._copied = self._ledger.load(lambda fields: fields.items("copied", _REMEMBERED)) or []
        """A mark for each content that was ever copied from each place."""

    def packs(self) -> list[Change]:
        return [Change(name, "listed") for name in sorted(self._store.checksums("packs"))]

    def send(self, paths: Sequence[Path]) -> Iterator[Change]:
        """Every pack is checked before any is sent. A folder stands for the packs in it."""
        paths = [pack for path in paths for pack in _packs_in(path)]
        for path in paths:
            read_pack(path)
        there = self._store.checksums("packs")
        for path in paths:
            yield self._copy(str(path.resolve()), path.stem, path.read_bytes(), "packs", self._store, there)

    def fetch(self, folder: Path) -> Iterator[Change]:
        """Packs, fret reports and practice history."""
        if not self._dry_run:
            folder.mkdir(parents=True, exist_ok=True)
        local = FolderStore(folder)
        for kind in ENDINGS:
            here = local.checksums(kind)
            for name, expected in sorted(self._store.checksums(kind).items()):
                if expected in here.values():
                    yield Change(name, "unchanged")
                    continue
                if checksum(content := self._store.get(kind, name)) != expected:
                    raise AkortError(f"{name} changed on its way from {self._name}. Try again.")
                change = self._copy(f"{self._name}/{kind}/{name}", Path(name).stem, content, kind, local, here)
                yield Change(change.name, "fetched")

    def remove(self, names: Sequence[str]) -> Iterator[Change]:
        there = list(self._store.checksums("packs"))
        doomed = []
        for name in names:
            wanted = name if is_pack_name(name) else name + SUFFIX
            found = [wanted] if wanted in there else [each for each in there if _folded(each) == _folded(wanted)]
            if len(found) != 1:
                raise AkortError(f"{self._name} has no pack called '{name}'. See its packs with --list.")
            doomed += found
        for name in dict.fromkeys(doomed):
            if not self._dry_run:
                self._store.remove("packs", name)
            yield Change(name, "removed")

    def _copy(self, origin: str, title: str, content: bytes, kind: str, store: Store, there: dict[str, str]) -> Change:
        def mark(content_checksum: str) -> str:
            return checksum(ascii((origin, content_checksum)).encode())[:24]

        wanted, taken = checksum(content), {_folded(name): name for name in there}
        if not self._dry_run and mark(wanted) not in self._copied:
            self._copied = [*self._copied, mark(wanted)][-_REMEMBERED:]
            self._ledger.save({"copied": self._copied})
        for name in file_names(title, ENDINGS[kind]):
            name = taken.get(_folded(name), name)
            if there.get(name) == wanted:
                return Change(name, "unchanged")
            if name not in there or mark(there[name]) in self._copied:
                break
        if twin := next((other for other in there if there[other] == wanted), None):
            return Change(twin, "unchanged")
        if not self._dry_run and store.put(kind, name, content) != wanted:
            raise AkortError(f"{name} was damaged on its way, and was not kept. Try again, or try another stick.")
        change = Change(name, "updated" if name in there else "sent")
        there[name] = wanted
        return change


@contextlib.contextmanager
def open_target(
    name: str, *, dry_run: bool = False, ssh_config: Path | None = None, askpass: str | None = None
) -> Iterator[Target]:
    """`name` is a folder that exists, or `[user@]host[:folder]`."""
    with contextlib.ExitStack() as stack:
        store: Store
        if name and Path(name).is_dir():
            store = FolderStore(Path(name))
        elif match := _HOST.fullmatch(name):
            store = SshStore(match["host"], match["folder"] or "", ssh_config, askpass)
            stack.callback(store.close)
        else:
            raise AkortError(
                f"'{name}' is neither a folder nor a host. Plug the stick in, or name the box: pi@akort.local."
            )
        try:
            yield Target(name, store, dry_run)
        except BrokenPipeError:
            raise
        except OSError as error:
            remedy = "Check that it is still there, has room and may be written."
            raise AkortError(f"Cannot sync with {name}: {os_reason(error)}. {remedy}") from error


def _packs_in(path: Path) -> list[Path]:
    if path.is_dir():
        return sorted(each for each in path.iterdir() if is_pack_name(each.name))
    return [] if path.name.startswith("._") else [path]


def _folded(name: str) -> str:
    """A stick ignores case, and macOS takes accents apart."""
    return unicodedata.normalize("NFC", name).casefold()
