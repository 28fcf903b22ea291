"""On tables like those of a booted box."""

from pathlib import Path

import pytest

from akort.drivers.mounts import keeps_changes, root_protection
from akort.drivers.sticks import StickWatch, sticks

CARD = "28 1 179:2 / / ro,noatime shared:1 - ext4 /dev/mmcblk0p2 rw"
OVERLAY = "32 1 0:26 / / ro,relatime shared:1 - overlay overlayroot rw,lowerdir=/media/root-ro"
LOWER = "28 32 179:2 / /media/root-ro ro,relatime shared:2 - ext4 /dev/mmcblk0p2 ro"
DATA = "50 32 179:3 / /var/lib/akort rw,noatime - ext4 /dev/mmcblk0p3 rw"
BOUND = "51 28 179:2 /var/lib/akort /var/lib/akort rw,noatime - ext4 /dev/mmcblk0p2 rw"
FSTAB = "# disks\n\nUUID=1 /var/lib/akort ext4 noatime,nofail 0 2\n"
WAITING, MOUNTED = (
    "60 28 0:50 / /media/akort/{} rw - autofs systemd-1 rw",
    "61 60 8:1 / /media/akort/{} rw - vfat sda rw",
)


def machine(root, *mounts, **files):
    named = {"proc/self/mountinfo": "\n".join(mounts)} | {name.replace("_", "/"): text for name, text in files.items()}
    for name, text in named.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return root


@pytest.mark.parametrize(
    ("mounts", "cmdline", "verdict"),
    [
        ((LOWER, OVERLAY), "overlayroot=tmpfs:recurse=0", "protected"),
        ((LOWER.removesuffix("ro") + "rw", OVERLAY), "overlayroot=tmpfs:recurse=0", "failed"),
        ((CARD,), "overlayroot=tmpfs:recurse=0", "failed"),
        ((CARD,), "rootwait", "writable"),
    ],
)
def test_the_root_is_protected_only_if_it_really_is(tmp_path, mounts, cmdline, verdict):
    assert root_protection(machine(tmp_path, *mounts, proc_cmdline=cmdline)) == verdict


@pytest.mark.parametrize(
    ("mounts", "fstab", "kept"),
    [
        ((CARD, BOUND), "", True),
        ((LOWER, OVERLAY, DATA), FSTAB, True),
        ((CARD, DATA), FSTAB, True),
        ((LOWER, OVERLAY), FSTAB, False),
        ((LOWER, OVERLAY), "", False),
        ((CARD, BOUND), FSTAB, False),
    ],
)
def test_changes_are_kept_only_on_the_partition_that_is_meant(tmp_path, mounts, fstab, kept):
    assert keeps_changes(Path("/var/lib/akort"), machine(tmp_path, *mounts, etc_fstab=fstab)) == kept


def test_sticks_are_found_without_touching_them_the_largest_first(tmp_path, monkeypatch):
    monkeypatch.setenv("AKORT_STICKS", "/media/akort")
    lines = [WAITING.format("sda1"), WAITING.format("sda2"), MOUNTED.format("sda2"), MOUNTED.format(r"MY\040STICK")]
    root = machine(tmp_path, CARD, *lines, sys_class_block_sda1_size="100\n", sys_class_block_sda2_size="9000\n")
    assert [stick.name for stick in sticks(root)] == ["sda2", "sda1", "MY STICK"]


def test_a_stick_is_free_only_once_it_has_been_let_go_and_has_settled(tmp_path):
    now_s, waiting, mounted = 0.0, WAITING.format("sda1"), MOUNTED.format("sda1")
    watch = StickWatch(lambda: now_s, tmp_path)

    def after(seconds, *mounts, inflight="0 0"):
        nonlocal now_s
        now_s += seconds
        machine(tmp_path, *mounts, sys_class_block_sda1_inflight=inflight)
        return watch.state([Path("/media/akort/sda1")])

    assert [after(1, waiting, mounted), after(1, waiting, inflight="0 1"), after(1, waiting)] == ["busy"] * 3
    assert after(1, waiting) == "free"
    assert [after(9, waiting), after(1, waiting), after(1, waiting, mounted)] == ["busy", "free", "busy"]
    assert after(1, mounted) == "needs_ejecting"
