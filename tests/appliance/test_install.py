import os
import shutil
import subprocess

import pytest

from tests.commands import BIN, ROOT

pytestmark = pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd's tools")
as_root = pytest.mark.skipif(os.getuid() != 0, reason="only root can give files to the tuner's user")


@pytest.fixture
def root(tmp_path):
    files = {"boot/firmware/cmdline.txt": "rootwait\n", "boot/firmware/config.txt": "[pi5]\n", "etc/fstab": "# disks\n"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


def install(root, *words, **options):
    words = [ROOT / "systemd/install", "--root", root, *words]
    return subprocess.run(words, capture_output=True, text=True, check=options.pop("check", True), **options)


def contents(root):
    return {str(path.relative_to(root)): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def test_a_dry_run_and_a_bad_option_change_nothing(root):
    before = contents(root)
    assert "enable akort.service" in install(root, "--dry-run", "--display", "touch").stdout
    assert "no display 'big'" in install(root, "--dry-run", "--display", "big", check=False).stderr
    assert contents(root) == before


@as_root
def test_install_upgrade_and_uninstall_keep_the_users_data(root):
    install(root, "--display", "touch2")
    assert (root / "etc/systemd/system/multi-user.target.wants/akort.service").is_symlink()
    user = next(line.split(":") for line in (root / "etc/passwd").read_text().splitlines() if line.startswith("akort:"))
    assert (root / "var/lib/akort/packs").stat().st_uid == int(user[2]) != 0
    for name in ("var/lib/akort/packs/mine.akort", "etc/default/akort"):
        (root / name).write_text("mine")
    before = contents(root)
    install(root, "--display", "touch2")
    assert contents(root) == before
    install(root, "--uninstall")
    assert [name for name in contents(root) if "akort" in name] == ["var/lib/akort/packs/mine.akort"]
    assert b"akort" not in contents(root)["boot/firmware/config.txt"]


@as_root
def test_a_read_only_root_leaves_the_data_writable(root, tmp_path_factory):
    """The partition is pretended: mounting needs more than a test may have."""
    tools = tmp_path_factory.mktemp("tools")
    for name, script in {"blkid": '[ "$4" = TYPE ] && echo ext4 || echo 12-34', "mount": "", "umount": ""}.items():
        (tools / name).write_text(f"#!/bin/sh\n{script}\n")
        (tools / name).chmod(0o755)
    for _ in range(2):
        install(root, "--read-only", "data", env=os.environ | {"PATH": f"{tools}:{os.environ['PATH']}"})
    assert (root / "boot/firmware/cmdline.txt").read_text() == "rootwait overlayroot=tmpfs:recurse=0\n"
    assert (root / "etc/fstab").read_text().count("UUID=12-34 /var/lib/akort ext4") == 1
    assert (root / "run/akort-data/packs").is_dir()
    install(root, "--writable")
    assert (root / "boot/firmware/cmdline.txt").read_text() == "rootwait\n"


@pytest.mark.parametrize("misspelt", [False, True])
def test_systemd_accepts_the_unit(tmp_path, misspelt):
    text = (ROOT / "systemd/files/akort.service").read_text().replace("/opt/akort/bin", str(BIN))
    (unit := tmp_path / "akort.service").write_text(text.replace("WatchdogSec", "Watchdog") if misspelt else text)
    result = subprocess.run(
        ["systemd-analyze", "verify", "--recursive-errors=no", unit], capture_output=True, check=False
    )
    assert bool(result.returncode) == misspelt, result.stderr
