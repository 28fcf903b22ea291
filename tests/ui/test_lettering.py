"""Names in every script are joined, ordered, measured and fitted properly."""

import subprocess
import sys

import numpy as np
import pygame
import pytest
from bidi import get_display
from fontTools.ttLib import TTFont
from hypothesis import example, given, settings
from hypothesis import strategies as st

from akort.files.names import END_OF_NAME, LEFT_TO_RIGHT, RIGHT_TO_LEFT, without_steering
from akort.ui.area import Area
from akort.ui.canvas import Canvas
from akort.ui.lettering import fit, latin, line_surface, width_px
from akort.ui.lettering.direction import clusters, runs
from akort.ui.lettering.mixed import pieces
from akort.ui.theme import THEMES
from akort.ui.typefaces import FONT_FILES
from akort.ui.words import Words

WHITE = (255, 255, 255)
ZWJ, ZWNJ = "\u200d", "\u200c"
HIJAZ, RAST = "حجاز", "راست"
LONG = "تقسیم بیاتی با صدای استاد و سنتور در تالار شهر"


def ink(text, size_px=60, bold=False):
    """Rows of pixels, cropped to what is drawn."""
    image = line_surface(text, size_px, bold, WHITE)
    return pygame.surfarray.array_alpha(image.subsurface(image.get_bounding_rect(128))).T.astype(int)


def blots(text):
    return len(pygame.mask.from_surface(line_surface(text, 80, False, WHITE)).connected_components())


def glyphs(text):
    """Those with ink, from left to right."""
    found = ((piece.typeface.path.name, glyph) for piece in pieces(text, False) for glyph in piece.shaped.glyphs)
    return [(font, glyph.number) for font, glyph in found if glyph.ink.right > glyph.ink.left]


def side_by_side(*texts):
    return [glyph for text in texts for glyph in glyphs(text)]


def drawn(text, area, size, **options):
    """On a canvas: the box round the ink, and the canvas."""
    canvas = Canvas(pygame.Surface((800, 480)), THEMES["dark"], Words("en", "cents"))
    canvas.text(text, area, size, WHITE, **options)
    xs, ys = np.nonzero(pygame.surfarray.array_red(canvas.surface) > 128)
    return pygame.Rect(xs.min(), ys.min(), np.ptp(xs) + 1, np.ptp(ys) + 1), canvas


def test_arabic_letters_join_unless_a_non_joiner_parts_them():
    assert (blots("محمد"), blots(f"مح{ZWNJ}مد"), blots(ZWNJ.join("محمد"))) == (1, 2, 4)


@pytest.mark.parametrize(
    ("word", "forms"),
    [
        ("محمد", "\ufeaa\ufee4\ufea4\ufee3"),
        (f"سه{ZWNJ}گاه", "\ufee9\ufe8e\ufb94\ufeea\ufeb3"),
        ("پیچ", "\ufb7b\ufbff\ufb58"),
    ],
)
def test_each_letter_has_the_form_for_its_place(word, forms):
    """Unicode has a character for each form. They are given from left to right, and drawn without any shaping."""
    wanted = np.array(sum(ink(form).sum() for form in forms))
    assert ink(word).sum() == pytest.approx(wanted, rel=0.04)
    assert ink(ZWNJ.join(word)).sum() != pytest.approx(wanted, rel=0.1)


def test_lam_and_alef_are_one_shape():
    assert np.abs(ink("لا") - ink("\ufefb")).mean() < 3


def test_the_first_letter_is_on_the_right():
    tops = (ink("اس") > 128).argmax(axis=0)
    assert tops[-3] < 2 and tops[: len(tops) * 3 // 4].min() > 10  # the tall alef


@pytest.mark.parametrize(
    ("text", "left_to_right"),
    [
        (f"{HIJAZ} {RAST}", (RAST, HIJAZ)),
        (f"{HIJAZ} (1928)", ("(1928)", HIJAZ)),
        (f"{HIJAZ} ۱۲!", ("!", "۱", "۲", HIJAZ)),
        (f"Hicaz {HIJAZ} {RAST} taksim", ("Hicaz", RAST, HIJAZ, "taksim")),
        (f"{HIJAZ} {RAST} Live (B)", ("Live (B)", RAST, HIJAZ)),
        (f"12  {HIJAZ}", ("12", HIJAZ)),
        (f"{HIJAZ} → {RAST} · 3", (HIJAZ, "→", RAST, "·", "3")),
        (f"{HIJAZ}: line 3 is not a stroke", (HIJAZ, ": line 3 is not a stroke")),
        ("שיר 2", ("2", "ר", "י", "ש")),
        ("a\u202ebc", ("abc",)),
    ],
)
def test_words_stand_in_order(text, left_to_right):
    assert glyphs(text) == side_by_side(*left_to_right)


@settings(max_examples=400, derandomize=True)
@given(st.text("aبא1٢+%,:! ()[]", min_size=1, max_size=14), st.booleans())
def test_the_order_is_that_of_another_implementation_of_the_standard(name, leftwards):
    line = (RIGHT_TO_LEFT if leftwards else LEFT_TO_RIGHT) + name + END_OF_NAME
    shown = "".join("".join(run.clusters)[:: -1 if run.leftwards else 1] for run in runs(line))
    assert shown == get_display(name, base_dir="R" if leftwards else "L")


@pytest.mark.parametrize("language", ["en", "tr"])
def test_a_name_does_not_reorder_its_phrase(language, tmp_path):
    (tmp_path / "a.tsv").write_text("key\ten\ttr\nk\t{a}, {b}: {n} notes\t{a}, {b}: {n} nota\n", encoding="utf-8")
    phrase = Words(language, "cents", tmp_path)("k", a=f"{HIJAZ} 2!", b=RAST, n=35)
    assert glyphs(phrase) == side_by_side("!2", HIJAZ, ",", RAST, ": 35", {"en": "notes", "tr": "nota"}[language])


@pytest.mark.parametrize(("letter", "marked"), [("د", "دَّ"), ("ᾱ", "ᾱ\u0301"), ("ש", "ש\u05c1"), ("q", "q\u0302")])
def test_a_mark_sits_over_its_letter(letter, marked):
    assert ink(marked).shape[0] > ink(letter).shape[0] + 5
    assert ink(marked).shape[1] == pytest.approx(ink(letter).shape[1], abs=5)


def test_polytonic_greek_is_the_same_whether_or_not_it_is_composed():
    assert fit("Η\u0313\u0342χος", (400, 40), 20, 13, False, 1).lines == ("Ἦχος",)
    assert len(set(glyphs("ΗἨἮᾮ"))) == 4


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("letter", ["ا", "Ո", "Π", "П"])
def test_every_script_has_the_baseline_and_height_of_latin(letter, bold):
    for size in (13, 21, 22, 68):
        ours, theirs = (drawn(text, Area(0, 100, 400, 151), size, bold=bold)[0] for text in ("H", letter))
        assert (theirs.top, theirs.bottom) == pytest.approx((ours.top, ours.bottom), abs=1 + size // 60)


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize(("letter", "stems"), [("ا", 1), ("Ո", 2)])
def test_every_script_has_the_weight_of_latin(letter, stems, bold):
    assert ink(letter, 100, bold)[45].sum() / stems == pytest.approx(ink("I", 100, bold)[45].sum(), rel=0.15)


def test_latin_keeps_its_place_and_its_pixels_beside_tall_script():
    for size in range(13, 30):
        alone, beside = (drawn(text, Area(0, 9, 400, 91), size, align="left") for text in ("Hicaz", "Hicaz أَي"))
        assert np.array_equal(*(pygame.surfarray.array3d(c.surface.subsurface(alone[0])) for _, c in (alone, beside)))


@pytest.mark.parametrize("sign", "♭♮♯")
def test_a_sign_is_level_with_its_letter_and_can_be_bold(sign):
    letter, beside = (drawn(text, Area(0, 0, 400, 200), 100, bold=True)[0] for text in ("H", sign))
    assert beside.centery == pytest.approx(letter.centery, abs=2)
    assert letter.height - 2 <= beside.height < 1.4 * letter.height
    assert ink(sign, bold=True).sum() > 1.1 * ink(sign).sum()


def test_what_no_font_has_is_one_sign_and_what_has_a_plain_twin_is_that():
    assert glyphs("a二\u0301b") == glyphs("a\ufffdb")
    assert glyphs("𝐇icaz：") == glyphs("Hicaz:")
    assert glyphs("a\u200e\ufe0fb") == glyphs("ab")


def test_a_long_name_wraps_from_its_first_word_and_each_line_keeps_its_direction():
    fitted = fit(f"{LONG} 1975!", (220, 200), 24, 13, False, 4)
    assert len(fitted.lines) > 1 and fitted.size_px == 24
    assert without_steering(" ".join(fitted.lines)) == f"{LONG} 1975!"
    assert glyphs(fitted.lines[-1])[:5] == glyphs("!1975")


def test_a_name_that_is_cut_short_keeps_its_start_and_its_joins_and_has_its_dots_on_the_left():
    (line,), _, cut_short, _ = fit("مستشفيمستشفي" * 3, (90, 40), 20, 20, False, 1)
    assert cut_short and 70 < width_px(line, 20, False) <= 90
    assert glyphs(line)[0] == glyphs("…")[0]
    assert glyphs(line)[1:] == glyphs("مستشفيمستشفي")[1 - len(glyphs(line)) :]


@pytest.mark.parametrize("name", [LONG, "مُحَمَّد عَلِي", "Հիջազ թաքսիմ", "جميع"])
@pytest.mark.parametrize("height", [26, 40, 70])
def test_the_ink_stays_in_its_room(name, height):
    inked, canvas = drawn(name, area := Area(50, 50, 160, height), 40, lines=2)
    assert canvas.pixels(area).contains(inked) and inked.width > 25


@settings(derandomize=True)
@given(st.text() | st.text(f"بلاَّא1a (♯{ZWJ}{ZWNJ}\u2066\u2067\u2069\u200f·"), st.integers(30, 300))
@example("a" + "\u0301" * 400, 100)
@example(RIGHT_TO_LEFT, 30)
def test_any_text_is_drawn_as_wide_as_it_is_measured_and_fits(text, room_px):
    fitted = fit(text, (room_px, 60), 22, 13, False, 2)
    for line in fitted.lines:
        image = line_surface(line, fitted.size_px, False, WHITE)
        assert image.get_width() == width_px(line, fitted.size_px, False) <= room_px
        assert image.get_height() < 3 * fitted.size_px


def test_marks_and_joiners_are_never_parted_from_their_letter():
    assert clusters(f"مُهّ{ZWNJ}a") == ["مُ", f"هّ{ZWNJ}", "a"]


def test_what_is_left_to_sdl_is_in_its_fonts():
    left = {code for code in range(0x3000) if latin.suffices(chr(code))}
    assert left >= set(map(ord, "Uşşak İğâ −6,4 ±5¢ · →"))
    assert all(left <= set(TTFont(path).getBestCmap()) for path in FONT_FILES.values())


def test_the_shaper_is_loaded_only_for_a_name_that_needs_it(tmp_path):
    program = f"""
import pathlib, sys
from akort.app.rig import Rig
rig = Rig(pathlib.Path({str(tmp_path)!r}), language="tr")
rig.tap("packs")
print("uharfbuzz" in sys.modules)
rig.canvas.text("\\u0627", rig.canvas.area, 20)
print("uharfbuzz" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split()[-2:] == ["False", "True"]
