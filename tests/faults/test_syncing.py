"""The order of system calls that FAT32 needs. The boot test pulls a real one."""

import os
from pathlib import Path

import pytest

from akort.files.disk import atomic_write
from akort.files.store import FolderStore

pytestmark = pytest.mark.skipif(not Path("/proc/self/fd").is_dir(), reason="names open files through /proc")


def save(root):
    with atomic_write(root / "new/file") as file:
        file.write(b"whole")


@pytest.mark.parametrize("write", [save, lambda root: FolderStore(root).put("new", "file", b"whole")])
def test_a_file_is_synced_under_its_own_name_and_so_is_its_new_folder(tmp_path, monkeypatch, write):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(Path(f"/proc/self/fd/{descriptor}").readlink()))
    write(tmp_path)
    assert tmp_path in synced
    assert synced[-3].suffix == ".part" and synced[-2:] == [tmp_path / "new/file", tmp_path / "new"]
