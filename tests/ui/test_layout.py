"""Every screen, in both languages and at three sizes, must be legible and usable."""

import re
from functools import cache
from itertools import combinations

import pytest
from fontTools.ttLib import TTFont

from akort.app.gallery import tour
from akort.ui.screen import Screen
from akort.ui.theme import THEMES, TOUCH
from akort.ui.typefaces import FONT_FILES, fallback_files
from akort.ui.words import phrases
from tests.commands import ROOT


@cache
def glyphs():
    def held(path):
        return set(map(chr, TTFont(path).getBestCmap()))

    return set.intersection(*map(held, FONT_FILES.values())).union(*map(held, fallback_files()))


def overlap(a, b):
    return min(a.right, b.right) - max(a.x, b.x) > 1 and min(a.bottom, b.bottom) - max(a.y, b.y) > 1


def faults(canvas):
    whole = canvas.area
    if not (canvas.written and canvas.targets):
        yield "nothing to read, or nothing to touch"
    for text, area, cut_short in canvas.written:
        if cut_short or area.x < 0 or area.y < 0 or area.right > whole.right or area.bottom > whole.bottom:
            yield f"clipped: {text}"
        if missing := set(text) - glyphs():
            yield f"no glyph for {missing}"
    yield from (f"{a.text} over {b.text}" for a, b in combinations(canvas.written, 2) if overlap(a.area, b.area))
    for target in canvas.targets:
        if min(target.area.width, target.area.height) < TOUCH - 0.01 or target.area.bottom > whole.bottom:
            yield f"hard to touch: {target.name}"
    yield from (f"{a.name} over {b.name}" for a, b in combinations(canvas.targets, 2) if overlap(a.area, b.area))


def leaves(kind):
    return {leaf for child in kind.__subclasses__() for leaf in leaves(child) or {child}}


@pytest.mark.parametrize("language", ["en", "tr"])
@pytest.mark.parametrize("size", [(800, 480), (480, 320), (1280, 720)], ids=str)
def test_every_screen_is_toured_and_sound(language, size):
    found, seen = [], set()
    for name, rig in tour(language, size):
        found += [f"{name}: {fault}" for fault in faults(rig.canvas)]
        seen.add(type(rig.app.shell.navigator.top))
    assert not found, "\n".join(found)
    assert leaves(Screen) <= seen


def test_every_phrase_is_in_both_languages_with_the_same_blanks():
    for key, texts in phrases().items():
        assert set(texts) == {"en", "tr"}, key
        assert all(texts.values()), key
        assert set(re.findall(r"{\w+", texts["en"])) == set(re.findall(r"{\w+", texts["tr"])), key
        assert set(texts["en"] + texts["tr"]) <= glyphs(), key


def test_no_table_takes_over_anothers_phrase():
    tables = (path.read_text(encoding="utf-8") for path in (ROOT / "device/akort/ui/text").glob("*.tsv"))
    keys = [line.partition("\t")[0] for table in tables for line in table.splitlines()[1:]]
    assert sorted(keys) == sorted(phrases())


def test_every_phrase_that_the_code_names_exists():
    source = "".join(path.read_text() for path in (ROOT / "device").rglob("*.py"))
    assert set(re.findall(r'(?:say|Notice)\("([\w.]+)"', source)) <= set(phrases())


def contrast(first, second):
    def luminance(colour):
        return sum(
            w * ((c / 255 + 0.055) / 1.055) ** 2.4 for w, c in zip((0.2126, 0.7152, 0.0722), colour, strict=True)
        )

    dark, light = sorted(map(luminance, (first, second)))
    return (light + 0.05) / (dark + 0.05)


@pytest.mark.parametrize("name", THEMES)
def test_text_stands_out_in_every_theme(name):
    theme = THEMES[name]
    for ink in (theme.text, theme.quiet, theme.accent, theme.flat, theme.sharp, theme.in_tune, theme.warning):
        assert contrast(ink, theme.panel) >= 4.5
    assert contrast(theme.on_accent, theme.accent) >= 4.5
