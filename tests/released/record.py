"""Makes a release's folder here: one of every stored file, a backup, and the public names. All its sound is generated.

It uses the release's private parts, so it runs against that commit:

    git worktree add ../released COMMIT
    PYTHONPATH=../released/device:../released/host_tools python -m tests.released.record COMMIT
"""

import json
import os
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pygame

from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig
from akort.dsp.rhythm.drums import Drumming, Hit
from akort.packs import write_pack
from akort_host.__main__ import main as host
from akort_host.editor.model.preferences import Preferences
from akort_host.editor.model.saving import pack_of
from akort_host.editor.model.work import open_draft
from tests.released import surface
from tests.sounds import RATE, above, held, save

HERE = Path(__file__).parent / sys.argv[1]
HOME = HERE / "home"
SMALL_RATE = 8000
REST = np.zeros(RATE)


def drummed(times_s, voices, rate=RATE):
    hits = tuple(map(Hit, times_s, voices))
    return Drumming(0, "bendir", hits).player(rate).render(round((times_s[-1] + 0.6) * rate))


def on_the_computer(scratch):
    notes = [held(above(220, c), 0.4, rate=SMALL_RATE) for c in (0, 140, 294, 498, 702, 0)]
    melody = np.concatenate([np.r_[np.zeros(800), note] for note in notes])
    (HOME / "recordings").mkdir(parents=True)
    take = save(HOME / "recordings/2026-01-01 10.00.00.wav", melody, SMALL_RATE)
    host(["pack", str(take), "--makam", "ussak", "--tonic", "220", "--name", "Usta", "-o", f"{HOME}/packs/Usta.akort"])

    draft, source = open_draft(take, [], lambda _: None)
    draft = draft.titling(draft.items[1], "Hocanın segâhı")
    draft = replace(draft.keeping(draft.items[2], False), peaks_hz=(240.0, 330.0))
    write_pack(pack_of(draft, source), HOME / "packs/Edited.akort")

    drum = drummed([0.2, 0.7, 0.95, 1.2], ["low", "high", "high", "low"], SMALL_RATE)
    host(["rhythm", str(save(scratch / "drum.wav", drum, SMALL_RATE)), "-o", f"{HOME}/packs/Drum.akort"])

    os.chdir(HOME / "packs")
    host(["sync", "Usta.akort", "--to", str(scratch)])
    preferences = Preferences("tr")
    preferences.box, preferences.folders = "me@box", [Path("/music")]
    preferences.save()
    (HOME / "usuls").mkdir()
    (HOME / "usuls/Bizim.txt").write_text("name: Bizim sofyan\ntempo: 80\nstrokes: düm:2 te:1 ke:1\n", encoding="utf-8")
    (HOME / "scales").mkdir()
    (HOME / "scales/Fifths.scl").write_text("fifths\n2\n3/2\n2/1\n")


def on_the_box():
    rig = Rig(HOME, frame_s=0.05)

    def back():
        rig.app.shell.navigator.home()
        rig.step()

    rig.tap("menu", "mode.record")
    rig.play(np.r_[pluck(196, 0, 0.5), REST])
    back()

    rig.tap("packs", "pack:Usta.akort", "pack_pitch.own")
    for fill in ("choice:0", "choice:1"):
        rig.tap("settings", "fill_in", fill, "back", "view", "view.notes", "teach")
        for _ in range([round(frame.hz) for frame in rig.box.tuner.pack.frames].index(220)):
            rig.press(pygame.K_PAGEDOWN)
        rig.play(np.concatenate([np.r_[REST[:9600], pluck(220, 85, 0.4)]] * 3))
        back()

    rig.tap("menu", "mode.kanun", "setup", "edit")
    rig.type("Benim")
    rig.tap("top_courses:less", "back", "set_list", "add_pack", "pack:Edited.akort", "pack_pitch.own", "back", "back")
    rig.play(np.r_[pluck(220, 0, 1.2), pluck(330, -9, 0.8), REST])
    back()
    rig.tap("packs", "pack:Usta.akort")

    rig.tap("menu", "mode.frets", "new_instrument", "layout:tanbur_aeu")
    rig.type("1040")
    rig.type("Tanbur")
    rig.play(np.r_[pluck(110, 0, 1), pluck(110, 95.6, 1)])
    rig.tap("table", "export", "ok", "bridge")
    rig.play(np.r_[pluck(220, 0, 1), pluck(220, 3, 1)])
    back()

    rig.tap("menu", "mode.ensemble", "tune_in", "player:0")
    rig.type("Ayşe")
    rig.play(np.r_[pluck(220, 6, 1), REST])
    rig.tap("back", "passage", "listen")
    rig.play(np.concatenate([pluck(220 * (1, 1.5)[i % 2], i, 0.4) for i in range(9)]))
    back()

    rig.tap("menu", "mode.usul", "usul:sofyan", "tempo:more", "options", "teach_strokes")
    rig.play(drummed([0.6 * i for i in range(1, 9)], ["low"] * 4 + ["high"] * 4))
    rig.tap("back", "back", "way:repeat")
    rig.wait(11)
    rig.play(np.r_[drummed([0.5, 1.7, 2.3, 2.9, 4.1, 4.7], ["low", "high", "high"] * 2), np.zeros(5 * RATE)])
    back()

    rig.tap("view", "view.strobe", "settings", "tolerance_cents", "choice:3", "back")
    rig.play(pluck(238.5))
    rig.tap(f"frame:{rig.box.tuner.index}")
    rig.wait(1)


if __name__ == "__main__":
    shutil.rmtree(HERE, ignore_errors=True)
    os.environ["AKORT_HOME"] = str(HOME)
    with tempfile.TemporaryDirectory() as scratch:
        on_the_computer(Path(scratch))
    on_the_box()
    shutil.rmtree(HOME / "cache")
    if "--restore" in surface.flags()["akort-host sync"]:
        os.chdir(HERE)
        host(["sync", "--to", "home", "--pull", "backup"])
        (listing,) = Path("backup/backups").iterdir()
        listing.write_text(listing.read_text().replace(str(HOME), "box"))  # its label is the folder's whole path
    names = {"python": surface.python_names(), "flags": surface.flags()}
    lines = [
        f' "{kind}": {{\n' + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in each.items()) + "\n }"
        for kind, each in names.items()
    ]
    (HERE / "names.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
