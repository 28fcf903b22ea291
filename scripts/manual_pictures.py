"""Renew the pictures that the manual shows: each `images/NAME.png` that a page names is taken afresh."""

import re
import sys
from pathlib import Path

from akort.app.gallery import tour
from akort.ui.window import save_png

folder = Path(sys.argv[1])
pages = [folder.parent.parent / "README.md", *folder.parent.glob("*.md")]
wanted = {name for page in pages for name in re.findall(r"images/([\w.-]+)\.png", page.read_text())}
for language, suffix in (("en", ""), ("tr", ".tr")):
    for name, rig in tour(language, (800, 480)):
        if name + suffix in wanted:
            save_png(rig.surface, folder / f"{name}{suffix}.png")
