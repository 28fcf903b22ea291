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


def pretending(folder, uuid="12-34", initramfs="scripts/init-bottom/overlayroot usr/bin/busybox"):
    """An environment with a pretended partition and apt: mounting needs more than a test may have."""
    tools = {
        "blkid": f'[ "$4" = TYPE ] && echo ext4 || echo {uuid}',
        "chroot": f'[ "$2" != lsinitramfs ] || printf "%s\\n" {initramfs}',
        "mount": "",
        "umount": "",
    }
    for name, script in tools.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    return os.environ | {"PATH": f"{folder}:{os.environ['PATH']}"}


@as_root
def test_a_root_that_cannot_be_protected_is_not_said_to_be(root, tmp_path_factory):
    for folder in ("usr/bin", "opt/akort"):
        (root / folder).mkdir(parents=True)
    (root / "usr/bin/apt-get").touch(0o755)
    tools = tmp_path_factory.mktemp("tools")
    lacking = install(
        root, "--read-only", "data", env=pretending(tools, initramfs="init-bottom/overlayroot"), check=False
    )
    assert lacking.returncode and "lacks overlayroot or busybox" in lacking.stderr and "Done" not in lacking.stdout
    assert "overlayroot" not in (root / "boot/firmware/cmdline.txt").read_text()
    assert "protected from then on" in install(root, "--read-only", "data", env=pretending(tools)).stdout
    assert "auto_initramfs=1" in (root / "boot/firmware/config.txt").read_text()


@as_root
def test_the_installer_says_how_to_reach_this_box(root):
    assert "ssh is off" in install(root).stdout
    (root / "etc/systemd/system/multi-user.target.wants/ssh.service").symlink_to("/no/matter")
    (root / "etc/hostname").write_text("kanun\n")
    assert "--to ayse@kanun.local" in install(root, env=os.environ | {"SUDO_USER": "ayse"}).stdout


@as_root
def test_a_read_only_root_leaves_the_data_writable(root, tmp_path_factory):
    for uuid in ("lost-since", "12-34", "12-34"):
        install(root, "--read-only", "data", env=pretending(tmp_path_factory.mktemp("tools"), uuid))
    assert (root / "boot/firmware/cmdline.txt").read_text() == "rootwait overlayroot=tmpfs:recurse=0\n"
    assert (root / "etc/fstab").read_text() == "# disks\nUUID=12-34 /var/lib/akort ext4 noatime,nofail 0 2\n"
    assert (root / "run/akort-data/packs").is_dir()
    install(root, "--writable")
    assert (root / "boot/firmware/cmdline.txt").read_text() == "rootwait\n"


@pytest.mark.parametrize(("name", "key"), [("akort", "WatchdogSec"), ("akort-console", "OnSuccess")])
@pytest.mark.parametrize("misspelt", [False, True])
def test_systemd_accepts_the_unit(tmp_path, name, key, misspelt):
    text = (ROOT / f"systemd/files/{name}.service").read_text().replace("/opt/akort/bin", str(BIN))
    (unit := tmp_path / f"{name}.service").write_text(text.replace(key, key[:-3]) if misspelt else text)
    result = subprocess.run(
        ["systemd-analyze", "verify", "--recursive-errors=no", unit], capture_output=True, check=False
    )
    assert bool(result.returncode) == misspelt, result.stderr
