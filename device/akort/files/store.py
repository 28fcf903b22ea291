"""A folder that files are copied to and from: on this machine, on a stick, or at the far end of ssh.

This file's own text is what the far end runs, so it imports nothing but the standard library.
"""

import base64
import contextlib
import hashlib
import json
import os
import sys
import uuid
from pathlib import Path

BOX_HOME = Path("/var/lib/akort")


class FolderStore:
    """`folder` is one of its own folders, or empty for its top."""

    def __init__(self, root: Path, *, may_create: bool = False) -> None:
        """Without `may_create`, a root that has gone, as a pulled stick's has, is not made again."""
        self._root, self._may_create = root, may_create

    def sizes(self, folder: str) -> dict[str, int]:
        """In bytes, by name."""
        with contextlib.suppress(FileNotFoundError, NotADirectoryError):
            return {path.name: path.stat().st_size for path in (self._root / folder).iterdir() if path.is_file()}
        return {}

    def checksum(self, folder: str, name: str) -> str:
        return checksum(self.get(folder, name))

    def get(self, folder: str, name: str) -> bytes:
        return self._path(folder, name).read_bytes()

    def put(self, folder: str, name: str, content: bytes) -> bool:
        """Write a file whole or not at all. False if it did not read back as it was written."""
        path = self._path(folder, name)
        if folder or self._may_create:
            make_folder(path.parent, parents=self._may_create)
        draft = path.with_name(f".{uuid.uuid4().hex[:12]}.part")
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
                if sys.platform == "linux":  # so that it is read back from the disk, not from memory
                    os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            if whole := draft.read_bytes() == content:
                put_in_place(draft, path)
            return whole
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()

    def remove(self, folder: str, name: str) -> None:
        self._path(folder, name).unlink()
        sync_folder(self._root / folder)

    def _path(self, folder: str, name: str) -> Path:
        if Path(name).name != name:
            raise OSError(0, f"'{name}' is no name for a file")
        return self._root / folder / name


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def put_in_place(draft: Path, path: Path) -> None:
    """Rename a file for good. On FAT its new name is that of an empty file until the file is synced again."""
    draft.replace(path)
    with path.open("r+b") as file:  # Windows syncs only what is open for writing
        os.fsync(file.fileno())
    sync_folder(path.parent)


def make_folder(folder: Path, *, parents: bool) -> None:
    """One that is still there after a power cut, or the files in it would be lost with it."""
    missing = [each for each in (folder, *folder.parents) if not each.is_dir()]
    folder.mkdir(parents=parents, exist_ok=True)
    for each in [*missing, missing[-1].parent] if missing else ():
        sync_folder(each)


def sync_folder(folder: Path) -> None:
    """On the systems that can."""
    with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
        descriptor = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, descriptor)
        os.fsync(descriptor)


def serve(root: str) -> None:
    """Answer each line of JSON on stdin, a method's name and its arguments. Contents travel as base64."""
    os.umask(0o002)  # the tuner's user shares a group with whoever logs in
    usual = BOX_HOME if BOX_HOME.is_dir() else Path.home() / ".local/share/akort"
    store = FolderStore(Path(root or os.environ.get("AKORT_HOME") or usual).expanduser(), may_create=True)
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        if method == "put":
            arguments[-1] = base64.b64decode(arguments[-1])
        try:
            result = getattr(store, method)(*arguments)
            answer = {"akort": base64.b64encode(result).decode() if method == "get" else result}
        except OSError as error:
            answer = {"akort": None, "errno": error.errno, "error": error.strerror}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
