"""Renew the manual's pictures of the editor, from the synthesised taksim."""

import gc
import os
import sys
import tempfile
from pathlib import Path

from akort_host.demo import RATE_HZ, taksim
from akort_host.editor.app import save_picture, unheard_window, wait_for
from akort_host.editor.model.work import with_makam
from akort_host.export.sound import write_wav

gc.disable()
with tempfile.TemporaryDirectory() as scratch:
    os.environ.update(AKORT_HOME=scratch, QT_QPA_PLATFORM="offscreen")
    write_wav([taksim()], RATE_HZ, path := Path(scratch, "Uşşak taksim.wav"))
    window = unheard_window()
    desk = window.desk
    desk.open(path)
    wait_for(desk)
    desk.edit(with_makam(desk.draft, desk.source, "ussak"))
    desk.choose(desk.draft.frames[2].hz)
    for index, name in enumerate(("editor", "editor-scale")):
        window.tabs.setCurrentIndex(index)
        save_picture(window, Path(sys.argv[1], f"{name}.png"))
