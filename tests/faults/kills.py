"""Kills a writer at random moments and checks what it leaves. A program of its own, so that it can fork safely."""

import itertools
import os
import random
import signal
import sys
import time
from pathlib import Path

import numpy as np

from akort.box.settings import SET_LIST, Settings
from akort.files.folder import Folder
from akort.packs import Clip, Frame, Pack, read_pack, write_pack
from akort.packs.library import Library
from akort_host.sync.transfer import open_target

folder, count = Path(sys.argv[1]), int(sys.argv[2])
home, stick = Path(os.environ["AKORT_HOME"]), folder / "stick"
clips = [Clip.encode(np.random.default_rng(seed).normal(size=200_000), 48_000) for seed in range(2)]
packs = [Pack(name="a", frames=(Frame(name="a", hz=220.0, clip=clip),)) for clip in clips]
lists = [[letter * 100] * 2000 for letter in "ab"]


def save_settings(turn):
    settings = Settings(Folder(home, sys.exit))
    settings[SET_LIST] = lists[turn]
    settings.save()


def save_pack(turn):
    write_pack(packs[turn], home / "packs/saved.akort")


def import_pack(turn):
    (home / "other/packs" / Library(Folder(home / "other")).add(folder / f"{turn}.akort")).unlink()


def sync_pack(turn):
    write_pack(packs[turn], folder / "sent.akort")
    with open_target(str(stick)) as target:
        list(target.send([folder / "sent.akort"]))


jobs, rng, interrupted = (save_settings, save_pack, import_pack, sync_pack), random.Random(0), 0
stick.mkdir()
for turn, job in itertools.product((0, 1), jobs):
    write_pack(packs[turn], folder / f"{turn}.akort")
    job(turn)
for job in itertools.islice(itertools.cycle(jobs), count):
    if not (child := os.fork()):
        for turn in itertools.cycle((0, 1)):
            job(turn)
    time.sleep(rng.uniform(0.005, 0.04))
    os.kill(child, signal.SIGKILL)
    assert os.waitpid(child, 0)[1] == signal.SIGKILL
    assert Settings(Folder(home, sys.exit))[SET_LIST] in lists
    assert [path.name for path in stick.glob("[!.]*")] == ["sent.akort"]
    for path in {*folder.rglob("*.akort"), home / "packs/saved.akort"}:
        assert read_pack(path) in packs, path
    drafts = list(folder.rglob(".*.part"))
    interrupted += bool(drafts)
    for draft in drafts:
        draft.unlink()
print(interrupted)
