"""Debian 13 in place of Raspberry Pi OS Lite, with the project's installer run into it, as disks for qemu."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np

from tests.commands import ROOT

PACKAGES = "linux-image-amd64,systemd-sysv,udev,dbus,kmod,login,passwd,procps,python3,ca-certificates,e2fsprogs,zstd"
# Each costs the emulator seconds.
NEEDLESS_UNITS = (
    "apt-daily.timer apt-daily-upgrade.timer dpkg-db-backup.timer e2scrub_all.timer e2scrub_reap.service fstrim.timer "
    "dev-hugepages.mount dev-mqueue.mount sys-kernel-debug.mount sys-kernel-tracing.mount sys-kernel-config.mount "
    "sys-fs-fuse-connections.mount modprobe@.service serial-getty@.service systemd-binfmt.service "
    "systemd-random-seed.service systemd-journal-flush.service"
)
NEEDLESS_FOLDERS = (
    *(f"/usr/share/{name}" for name in ("doc", "man", "locale")),
    *(f"/usr/lib/modules/*/kernel/{name}" for name in ("net/*", "sound/soc", "fs/xfs", "fs/btrfs")),
    *(f"/usr/lib/modules/*/kernel/drivers/{name}" for name in ("net", "iio", "infiniband", "scsi/*", "hwmon")),
    *(
        f"/usr/lib/modules/*/kernel/drivers/media/{name}"
        for name in ("usb", "pci", "dvb-frontends", "i2c", "tuners", "rc")
    ),
    *(f"/usr/lib/modules/*/kernel/drivers/gpu/drm/{name}" for name in ("amd", "i915", "xe", "nouveau", "radeon")),
)
USER, PASSWORD = "neyzen", "segah"
GUEST = Path(__file__).parent / "guest"
STRING_HZ = 297


def run(*words, **options):
    done = subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{words}: {done.stdout[-2000:]}{done.stderr[-2000:]}"
    return done.stdout


def build(folder):
    """Leaves root.img, data.img, vmlinuz, cmdline.txt, and the initrds from before and after `--read-only`."""
    root = folder / "root"
    if not (folder / "initrd-plain").exists():
        _bootstrap(root)
        shutil.copy(next(root.glob("boot/initrd.img-*")), folder / "initrd-plain")
    (folder / "data.img").unlink(missing_ok=True)
    run("mkfs.ext4", "-q", folder / "data.img", "300M")
    _install(root, "--display", "touch", "--read-only", folder / "data.img")
    _add_test_parts(root)
    for name, pattern in {"vmlinuz": "vmlinuz-*", "initrd": "initrd.img-*", "cmdline.txt": "*/cmdline.txt"}.items():
        shutil.copy(next((root / "boot").glob(pattern)), folder / name)
    (folder / "root.img").unlink(missing_ok=True)
    run("mkfs.ext4", "-q", "-N", 60_000, "-d", root, folder / "root.img", "2G")


def _bootstrap(root):
    shutil.rmtree(root, ignore_errors=True)
    mirror = run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()[:1]
    options = ["--variant=apt", '--aptopt=Acquire::Languages "none"', "--dpkgopt=force-unsafe-io"]
    options += [f"--dpkgopt=path-exclude={path}/*" for path in NEEDLESS_FOLDERS]
    options += [f"--setup-hook=sync-in {shlex.quote(str(GUEST))} /"]
    run("mmdebstrap", *options, f"--include={PACKAGES}", "trixie", root, *(f"deb {uri} trixie main" for uri in mirror))
    write(root / "boot/firmware/cmdline.txt", "console=tty1 root=/dev/vda rootfstype=ext4 fsck.repair=yes rootwait\n")
    write(root / "boot/firmware/config.txt", "[all]\n")
    write(root / "etc/fstab", "/dev/vda / ext4 noatime 0 1\n")
    write(root / "etc/hostname", "akort\n")
    write(root / "usr/sbin/policy-rc.d", "#!/bin/sh\nexit 101\n", 0o755)  # so that packages start nothing here
    run("chroot", root, "useradd", "--create-home", USER)
    run("chroot", root, "chpasswd", input=f"{USER}:{PASSWORD}")


def _install(root, *options):
    """With this machine's way to the package index, since the root has none of its own."""
    environment = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin"}
    environment |= {name: value for name, value in os.environ.items() if name.lower().endswith(("_proxy", "index_url"))}
    for name in ("resolv.conf", "hosts"):
        shutil.copy(Path("/etc", name), root / "etc")
    if certificates := os.environ.get("PIP_CERT"):
        shutil.copy(certificates, root / "root/index.crt")
        environment["PIP_CERT"] = "/root/index.crt"
    script = 'mount -t proc proc "$2/proc"; mount --rbind /dev "$2/dev"; exec "$0" "$@"'
    run("unshare", "--mount", "sh", "-ec", script, ROOT / "systemd/install", "--root", root, *options, env=environment)


def _add_test_parts(root):
    shutil.copytree(GUEST, root, dirs_exist_ok=True)
    run("systemctl", f"--root={root}", "enable", "test-agent", "test-touch", "test-sound")
    run("systemctl", f"--root={root}", "mask", *NEEDLESS_UNITS.split())
    (root / "root/second-input.raw").write_bytes(_second_input())


def _second_input():
    seconds = np.arange(2 * 48_000) / 48_000
    tone = sum(np.sin(2 * np.pi * number * STRING_HZ * seconds) / number for number in (1, 2, 3))
    return np.column_stack((0 * tone, 4000 * tone)).astype("<i2").tobytes()


def write(path, text, mode=0o644):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(mode)
