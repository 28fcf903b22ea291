"""The box in qemu: powered, touched, plugged and unplugged from outside."""

import contextlib
import json
import shutil
import socket
import subprocess
import time

from tests.boot.images import run
from tests.journeys.virtual import until

STICK = "usb-storage,id=stick,drive=stick,removable=on,port=2"
HARDWARE = (
    # One processor, since with two the emulated kernel panics now and then.
    "-accel tcg -cpu Nehalem -smp 1 -m 1024 -nodefaults -display none "
    "-device virtio-gpu-pci,xres=800,yres=480 -device qemu-xhci,p2=8,p3=8 -device usb-kbd,port=1 "
    "-audiodev none,id=speaker -device intel-hda -device hda-output,audiodev=speaker "
    "-device virtio-serial -device virtserialport,chardev=agent,name=agent "
    "-chardev socket,id=agent,path=agent.sock,server=on,wait=off -qmp unix:qmp.sock,server=on,wait=off"
)
# With addresses that stay put, the emulator need not translate a library again for each process.
HASTE = "quiet mitigations=off norandmaps nokaslr init_on_alloc=0 audit=0 apparmor=0 systemd.condition_needs_update=0"


class Machine:
    def __init__(self, images, folder, *, disks=("root", "data"), cmdline=""):
        self.folder, self.initrd, self._process = folder, images / "initrd", None
        self._words = ["qemu-system-x86_64", *HARDWARE.split(), "-kernel", images / "vmlinuz"]
        self._words += ["-append", f"{(images / 'cmdline.txt').read_text().strip()} {HASTE} {cmdline}"]
        for disk in disks:
            run(
                "qemu-img", "create", "-f", "qcow2", "-F", "raw", "-b", images / f"{disk}.img", folder / f"{disk}.qcow2"
            )
            self._words += ["-drive", f"file={disk}.qcow2,if=virtio,id={disk}"]

    def power_on(self):
        self._start()
        until(lambda: any(each["label"] == "agent" and each["frontend-open"] for each in self._ports()), 150)
        self.sh("systemctl start akort")  # which waits for the first screen

    def save_state(self):
        """Of the running box and its disks, with its stick. The power is then cut."""
        self.qmp("stop")
        self.qmp("migrate", uri="exec:cat >state")
        until(lambda: self.qmp("query-migrate")["status"] == "completed", 90)
        self.cut_power()
        for disk in self.folder.glob("*.qcow2"):
            shutil.copy(disk, disk.with_suffix(".saved"))

    def resume(self):
        for disk in self.folder.glob("*.saved"):
            shutil.copy(disk, disk.with_suffix(".qcow2"))
        stick = ["-drive", f"file={self._stick},format=raw,if=none,id=stick,snapshot=on", "-device", STICK]
        self._start(*stick, "-incoming", "exec:cat state")
        until(lambda: self.qmp("query-status")["status"] == "paused", 60)
        self.qmp("cont")

    def throttle(self, disk):
        """Make it as slow as a card, so that there is time to cut the power in the middle of a write."""
        limits = dict.fromkeys(("bps", "bps_rd", "bps_wr", "iops", "iops_rd"), 0)
        self.qmp("block_set_io_throttle", device=disk, iops_wr=50, **limits)

    def writes(self, disk):
        return next(each["stats"]["wr_operations"] for each in self.qmp("query-blockstats") if each["device"] == disk)

    def cut_power(self):
        if self._process:
            self._process.kill()
            self._process.wait()

    def has_stopped(self):
        return self._process.poll() is not None

    def attempt(self, command):
        """A shell command's exit status and what it printed."""
        with self._line("agent.sock") as line:
            print(json.dumps(command), file=line, flush=True)
            return json.loads(line.readline())

    def sh(self, command):
        status, said = self.attempt(command)
        assert status == 0, f"{command}: {said}"
        return said.strip()

    def qmp(self, command, **arguments):
        reply = self._ask(command, arguments)
        assert "return" in reply, reply
        return reply["return"]

    def _ask(self, command, arguments):
        with self._line("qmp.sock") as line:
            line.readline()
            for message in ({"execute": "qmp_capabilities"}, {"execute": command, "arguments": arguments}):
                print(json.dumps(message), file=line, flush=True)
                while "event" in (reply := json.loads(line.readline())):
                    pass
        return reply

    def plug(self, image):
        self.qmp(
            "blockdev-add", driver="raw", file={"driver": "file", "filename": str(image)}, **{"node-name": "stick"}
        )
        self.qmp("device_add", driver="usb-storage", id="stick", drive="stick", removable=True, port="2")
        self._stick = image

    def pull(self):
        """With no warning to the box."""
        self.qmp("device_del", id="stick")
        until(lambda: "return" in self._ask("blockdev-del", {"node-name": "stick"}))

    def press(self, *keys):
        for key in keys:
            self.qmp("send-key", keys=[{"type": "qcode", "data": key}], **{"hold-time": 30})
            time.sleep(0.15)

    def touch(self, x, y):
        self.sh(f"echo {x} {y} >/run/touch")

    def screenshot(self):
        self.qmp("screendump", filename=str(path := self.folder / "screen.png"), format="png")
        return path

    def _start(self, *options):
        for name in ("qmp.sock", "agent.sock"):
            (self.folder / name).unlink(missing_ok=True)
        self._process = subprocess.Popen([*self._words, "-initrd", self.initrd, *options], cwd=self.folder)
        until(lambda: (self.folder / "qmp.sock").exists() and (self.folder / "agent.sock").exists())

    def _ports(self):
        time.sleep(0.5)
        return self.qmp("query-chardev")

    @contextlib.contextmanager
    def _line(self, name):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(170)
            connection.connect(str(self.folder / name))
            with connection.makefile("rw") as line:
                yield line
