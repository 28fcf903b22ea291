"""Images of USB sticks, made and examined without mounting them."""

import shutil
import subprocess

from tests.boot.images import run

EFI = "C12A7328-F81F-11D2-BA4B-00A0C93EC93B"
DATA = "EBD0A0A2-B9E5-4433-87C0-68B6B72699C7"
MIB = 1 << 20
LAYOUTS = {
    "fat32": ("dos", [("c", "fat32", 100)]),
    "exfat": ("dos", [("7", "exfat", 100)]),
    # The data partition is the smaller here, so that nothing but the other's type can keep files off that.
    "mac": ("gpt", [(EFI, "fat32", 200), (DATA, "fat32", 100)]),
}


class Stick:
    def __init__(self, folder, layout, files=()):
        """`files` go on the last partition, which must then be FAT32."""
        label, self._parts = LAYOUTS[layout]
        self.image, self._part, table, start_mib = folder / f"{layout}.img", folder / "part.img", f"label: {label}\n", 1
        run("truncate", "-s", (2 + sum(size for *_, size in self._parts)) * MIB, self.image)
        for number, (kind, system, size_mib) in enumerate(self._parts, 1):
            self._part.unlink(missing_ok=True)
            run("truncate", "-s", size_mib * MIB, self._part)
            run(*(("mkfs.vfat", "-F32") if system == "fat32" else ("mkfs.exfat",)), self._part)
            if files and number == len(self._parts):
                run("env", "LC_ALL=C.UTF-8", "mcopy", "-s", "-i", self._part, *files, "::")
            run("dd", f"if={self._part}", f"of={self.image}", "bs=1M", f"seek={start_mib}", "conv=notrunc,sparse")
            table += f"start={start_mib}MiB, size={size_mib}MiB, type={kind}\n"
            start_mib += size_mib
        run("sfdisk", "-q", self.image, input=table)

    def fsck(self, option="-n"):
        """Of the last partition: the exit status, which is 0 only if it is sound and was let go, and the report."""
        tool = "fsck.vfat" if self._parts[-1][1] == "fat32" else "fsck.exfat"
        done = subprocess.run([tool, option, self._extract(-1)], capture_output=True, text=True, errors="replace")
        return done.returncode, done.stdout + done.stderr

    def is_marked_in_use(self):
        """By the flag in its boot sector, which fsck.exfat does not report."""
        with self._extract(-1).open("rb") as part:
            sector = part.read(512)
        return bool(sector[0x41] & 1 if self._parts[-1][1] == "fat32" else sector[106] & 2)

    def files(self, index=-1):
        """What a FAT32 partition holds, by path."""
        shutil.rmtree(copies := self.image.with_name("copies"), ignore_errors=True)
        copies.mkdir()
        run("env", "LC_ALL=C.UTF-8", "mcopy", "-s", "-i", self._extract(index), "::", copies)
        return {str(path.relative_to(copies)): path.read_bytes() for path in copies.rglob("*") if path.is_file()}

    def _extract(self, index):
        start_mib, size_mib = 1 + sum(size for *_, size in self._parts[:index]), self._parts[index][2]
        run(
            "dd",
            f"if={self.image}",
            f"of={self._part}",
            "bs=1M",
            f"skip={start_mib}",
            f"count={size_mib}",
            "conv=sparse",
        )
        return self._part
