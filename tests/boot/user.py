"""Someone at the box, who has only its screen to go by. That is read by OCR."""

import re
import time

import pygame

from tests.boot.images import run
from tests.boot.machine import Machine
from tests.journeys.virtual import until

BACK, SETTINGS, YES = (40, 36), (764, 36), (520, 312)
_ENLARGED = 2


class UsedMachine(Machine):
    _picture, _lines = b"", ()

    def choose_english(self):
        self.tap("English")
        self.see("you play")
        self.touch(*BACK)
        self.see("Chromatic")

    def open_settings(self, *rows):
        """From any screen, paging down to the first of these rows."""
        while "Chromatic" not in self.text():
            self._turn("esc")
        self.touch(*SETTINGS)
        self.see("Microphone and output")
        while not re.search(rows[0], self.text()):
            self._turn("pgdn")
        self.tap(*rows)

    def tap(self, *patterns):
        """Touch these words in turn, as each appears."""
        for pattern in patterns:
            self.touch(*self.see(pattern))

    def see(self, pattern, patience_s=60):
        """Wait for a line of text, and give the place of its start."""
        deadline_s = time.monotonic() + patience_s
        while not (places := [place for text, place in self._read() if re.search(pattern, text)]):
            assert time.monotonic() < deadline_s, f"'{pattern}' is not in {self.screenshot()}: {self.text()}"
        return places[0]

    def beside(self, pattern):
        """All that is on the same row as these words."""
        _, height = self.see(pattern)
        return " ".join(text for text, (_, y) in self._lines if abs(y - height) < 15)

    def text(self):
        return " | ".join(text for text, _ in self._read())

    def _turn(self, key):
        """Press a key, and wait for another screen or page. Figures do not count, since they may change anyway."""
        before = set(re.findall("[A-Za-z]{4,}", self.text()))
        self.press(key)
        until(lambda: len(before ^ set(re.findall("[A-Za-z]{4,}", self.text()))) > 2, 40)

    def _read(self):
        time.sleep(0.5)  # the emulator needs the processor more
        if (picture := (path := self.screenshot()).read_bytes()) != self._picture:
            self._picture, self._lines = picture, lines_in(path)
        return self._lines


def lines_in(path):
    """Each line of text in a picture, and where its first word is."""
    light = pygame.surfarray.array3d(pygame.transform.smoothscale_by(pygame.image.load(path), _ENLARGED)).max(axis=2)
    pygame.image.save(pygame.surfarray.make_surface((255 - light)[..., None].repeat(3, 2)), path.with_suffix(".bmp"))
    table = run("env", "OMP_THREAD_LIMIT=1", "tesseract", path.with_suffix(".bmp"), "-", "--psm", "11", "tsv")
    lines = {}
    for row in table.splitlines()[1:]:
        _, _, *line, _, left, top, width, height, _, word = row.split("\t")
        if word.strip():
            place = (int(left) + int(width) // 2) // _ENLARGED, (int(top) + int(height) // 2) // _ENLARGED
            lines.setdefault(tuple(line), ([], place))[0].append(word)
    return [(" ".join(words), place) for words, place in lines.values()]
