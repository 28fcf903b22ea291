"""A box with a read-only root and no mic: nothing is lost when a stick is pulled or the power is cut."""

import json
import random
import re
import shutil
import subprocess

import numpy as np
import pytest

from akort.app.rig import Rig
from akort.box.settings import LANGUAGE, REFERENCE_HZ
from akort.files.store import checksum
from akort.packs import Clip, Frame, Pack, read_pack, write_pack
from tests.boot.images import run
from tests.boot.sticks import Stick
from tests.boot.user import YES
from tests.journeys.virtual import until

NAMES = ["Hicaz Şarkı İğne ıöüç", *(f"Taksim {number}" for number in range(4))]
HOME = "/var/lib/akort"
STICK = "$(findmnt -nlt autofs -o TARGET | grep ^/media/akort || echo /no/stick)"


def packs_in(folder, seed):
    rng = np.random.default_rng(seed)
    for name in NAMES:
        frame = Frame(name="a", hz=220.0, clip=Clip.encode(rng.normal(0, 0.1, 60_000), 48_000))
        write_pack(Pack(name=name, frames=(frame,)), folder / f"{name}.akort")
    return sorted(folder.glob("*.akort"))


def sums(box, folder):
    """Of the packs there, by name."""
    lines = box.sh(f"cd {folder}; sha256sum *.akort").splitlines()
    return {name: digest for digest, name in (line.split("  ", 1) for line in lines)}


def open_stick(box, stick):
    box.plug(stick.image)
    if "this tuning" not in box.text() and "Plug in a USB" not in box.text():
        box.open_settings("USB stick")
    box.see("this tuning")


def pull_when_told(box, stick, after):
    """The moment that the screen allows it."""
    until(lambda: re.search(after, text := box.text()) and "can take the stick out" in text, 90)
    box.pull()
    status, report = stick.fsck()
    assert status == 0 and not stick.is_marked_in_use(), report
    if "copied" in after:
        box.press("esc")
    box.see("Plug in a USB")


@pytest.fixture(scope="module")
def packs(tmp_path_factory):
    return packs_in(tmp_path_factory.mktemp("packs"), 0)


@pytest.fixture(scope="module")
def box(boot, packs, tmp_path_factory):
    """It has been given some packs by stick."""
    box = boot()
    open_stick(box, stick := Stick(tmp_path_factory.mktemp("stick"), "fat32", packs))
    box.tap("Copy from the stick")
    pull_when_told(box, stick, f"copied: {len(packs)}")
    assert sums(box, f"{HOME}/packs") == {path.name: checksum(path.read_bytes()) for path in packs}
    return box


def test_a_backup_on_fat32_is_whole(box, packs, tmp_path):
    open_stick(box, stick := Stick(tmp_path, "fat32"))
    box.tap("Put everything")
    pull_when_told(box, stick, "copied")
    files = stick.files()
    assert all(files[path.name] == path.read_bytes() for path in packs)
    assert all(files.values()) and json.loads(files["backups/0001.json"])


def test_a_backup_on_exfat_is_whole_and_an_idle_stick_is_let_go(box, tmp_path):
    open_stick(box, stick := Stick(tmp_path, "exfat"))
    box.tap("Put everything")
    pull_when_told(box, stick, "copied")
    open_stick(box, stick)
    box.see("Backups on it: 1")
    assert sums(box, STICK) == sums(box, f"{HOME}/packs")
    box.sh("while grep -q exfat /proc/mounts; do sleep 0.2; done")  # since the test itself has just looked at it
    pull_when_told(box, stick, "Backups on it")


def test_a_stick_from_a_mac_gets_its_files_where_the_mac_shows_them(box, tmp_path):
    open_stick(box, stick := Stick(tmp_path, "mac"))
    box.tap("this tuning")
    pull_when_told(box, stick, "copied: 1")
    assert stick.files(0) == {}
    (tmp_path / "copy.akort").write_bytes(stick.files()["Uşşak demo.akort"])
    assert read_pack(tmp_path / "copy.akort").frames


def test_a_file_is_on_fat32_as_soon_as_it_is_written(box, tmp_path):
    """With the stick held mounted and pulled so, as a desktop's user may. Sync writes through the same code."""
    box.plug((stick := Stick(tmp_path, "fat32")).image)
    write = (
        "from pathlib import Path; from akort.files import disk, store; "
        "store.FolderStore(Path()).put('new', 'sent', 9000 * b's')\n"
        "with disk.atomic_write(Path('saved')) as file: file.write(9000 * b's')"
    )
    box.sh(f"""until cd "{STICK}"; do sleep 0.5; done; sleep 60 & /opt/akort/bin/python3 -c "{write}" """)
    box.see("is in use")
    box.pull()
    assert stick.is_marked_in_use()
    assert stick.files() == {"new/sent": 9000 * b"s", "saved": 9000 * b"s"}
    box.sh("pkill -x sleep")
    box.see("Plug in a USB")


def test_the_root_takes_no_writes(box):
    box.sh(f"echo scribble >/etc/scribble; test ! -e /media/root-ro/etc/scribble; mountpoint {HOME}")


def backup_stick(folder):
    """From a box with other packs of the same names, and other settings."""
    rig = Rig(folder / "other")
    rig.box.settings[REFERENCE_HZ] = 442
    packs = packs_in(folder / "other/packs", 1)
    place = rig.plug_in_a_stick()
    rig.tap("settings", "stick", "export_all")
    rig.wait(2)
    return Stick(folder, "fat32", list(place.iterdir())), {path.read_bytes() for path in packs}


def data_after_a_cut(box, folder):
    """Mended only as a boot would mend it, after which it must be sound."""
    run("qemu-img", "convert", box.folder / "data.qcow2", image := folder / "data.img")
    mended = subprocess.run(["e2fsck", "-p", image], capture_output=True, text=True)
    assert mended.returncode in (0, 1) and "recovering journal" in mended.stdout + mended.stderr, mended
    run("e2fsck", "-fn", image)
    shutil.rmtree(home := folder / "cut", ignore_errors=True)
    home.mkdir()
    run("debugfs", "-R", f"rdump / {home}", image)
    return home


def test_ten_power_cuts_during_a_restore_lose_nothing(box, images, packs, tmp_path):
    """Each starts from a snapshot of the running box, since ten boots would take too long. The last is booted."""
    stick, theirs = backup_stick(tmp_path)
    ours = {path.read_bytes() for path in packs}
    box.open_settings("USB stick")
    box.plug(stick.image)
    box.tap("Restore a backup", "Backup 1")
    box.see("Put this backup")
    box.save_state()

    rng, restored = random.Random(0), []
    for number in range(10):
        box.resume()
        box.throttle("data")
        cut_at = box.writes("data") + 6 * number + rng.randint(1, 6)
        box.touch(*YES)
        until(lambda cut_at=cut_at: box.writes("data") >= cut_at, 90)
        box.cut_power()

        home = data_after_a_cut(box, tmp_path)
        found = {path.read_bytes() for path in home.glob("packs/*.akort")}
        assert ours <= found <= ours | theirs
        rig = Rig(home, language=None)
        assert rig.box.notices == [] and LANGUAGE in rig.box.settings
        restored.append(len(found - ours))
    assert len(set(restored)) >= 3 and restored[0] < len(theirs), "the cuts did not fall in the writing"

    run("qemu-img", "compare", images / "root.img", box.folder / "root.qcow2")
    box.initrd = images / "initrd-plain"  # one that cannot protect the root, for the next test
    box.power_on()
    box.see("No microphone")  # the tuner, in the language that was chosen
    assert set(sums(box, f"{HOME}/packs").values()) == set(map(checksum, found))
    assert box.attempt("test -e /etc/scribble")[0] == 1


def test_the_check_finds_a_root_that_should_be_protected_and_is_not(box):
    assert box.sh("findmnt -no FSTYPE /; grep -o overlayroot /proc/cmdline").split() == ["ext4", "overlayroot"]
    box.open_settings("Check the box")
    box.see("Display")
    box.press("pgdn")
    assert "Fault" in box.beside("Protection")
