"""A folder of Akort's files, on this computer or at the far end of ssh.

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

ENDINGS = {"packs": ".akort", "frets": ".json", "history": ".json"}
BOX_HOME = Path("/var/lib/akort")


class FolderStore:
    """Akort's own folder keeps packs under `packs`. Any other, such as a stick, keeps them at its top."""

    def __init__(self, root: Path, *, is_home: bool = False) -> None:
        self._root = root
        self._is_home = is_home or (root / "settings.json").is_file()

    def checksums(self, kind: str) -> dict[str, str]:
        paths = self._folder(kind).glob("[!.]*")
        return {p.name: checksum(p.read_bytes()) for p in paths if p.suffix.lower() == ENDINGS[kind] and p.is_file()}

    def get(self, kind: str, name: str) -> bytes:
        return self._path(kind, name).read_bytes()

    def put(self, kind: str, name: str, content: bytes) -> str:
        """Write a file whole or not at all, and return the checksum of what the disk then holds."""
        path = self._path(kind, name)
        if self._is_home or path.parent != self._root:  # a stick that has gone must not be made up
            path.parent.mkdir(parents=self._is_home, exist_ok=True)
        draft = path.with_name(f".{uuid.uuid4().hex[:12]}.part")
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
                if sys.platform == "linux":  # so that it is read back from the disk, not from memory
                    os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            if (written := checksum(draft.read_bytes())) == checksum(content):
                draft.replace(path)
                self._flush(path.parent)
            return written
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()

    def remove(self, kind: str, name: str) -> None:
        self._path(kind, name).unlink()
        self._flush(self._folder(kind))

    def _folder(self, kind: str) -> Path:
        return self._root if kind == "packs" and not self._is_home else self._root / kind

    def _path(self, kind: str, name: str) -> Path:
        if Path(name).name != name or not name.lower().endswith(ENDINGS[kind]):
            raise OSError(0, f"'{name}' is no name for such a file")
        return self._folder(kind) / name

    @staticmethod
    def _flush(folder: Path) -> None:
        with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
            descriptor = os.open(folder, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            os.fsync(descriptor)


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def serve(folder: str) -> None:
    """Answer each line of JSON on stdin with one on stdout. Contents travel as base64."""
    os.umask(0o002)  # the tuner's user shares a group with whoever logs in
    usual = BOX_HOME if BOX_HOME.is_dir() else Path.home() / ".local/share/akort"
    store = FolderStore(Path(folder or os.environ.get("AKORT_HOME") or usual).expanduser(), is_home=True)
    for line in sys.stdin:
        action, kind, name, content = json.loads(line)
        result: object = None
        try:
            if action == "checksums":
                result = store.checksums(kind)
            elif action == "get":
                result = base64.b64encode(store.get(kind, name)).decode()
            elif action == "put":
                result = store.put(kind, name, base64.b64decode(content))
            elif action == "remove":
                store.remove(kind, name)
            print(json.dumps({"akort": result}), flush=True)
        except OSError as error:
            print(json.dumps({"akort": None, "errno": error.errno, "error": error.strerror}), flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
