import ast
import re

import pytest

from akort.ui.plurals import counted
from akort.ui.words import Words, phrases
from akort_host.editor.desk import TEXT
from tests.host.melodies import recorded
from tests.language.messages import modules
from tests.sounds import above

NOUNS = (
    "backups|beats|cents|commas|courses|cycles|days|degrees|files|frames|frets|hours|lines|mandals|minutes|notes|packs|"
    "peaks|pictures|pieces|pitches|players|plucks|rows|scales|seconds|strings|strokes|takes|times"
)
NEVER_ONE = {
    "caution.drifting": "only a large drift is told of",
    "clock_error": "has decimals",
    "spread.beats": "has decimals",
    "cents_per_turn.value": "five or more",
    "masters_recording": "three strokes or more",
    "hours": "a limit",
    "most_rows": "a limit",
    "degree_count": "over a limit",
    "len(members)": "over a limit",
    "len(steps)": "over a limit",
    "len(strokes)": "over a limit",
    "len(strokes.times_s)": "over a limit",
    "len(frets)": "none, or over a limit",
    "len(results)": "a lone file's fault is raised as it is",
    "len(rhythm.strokes_s)": "three or more",
    "len(pack.rhythm.strokes_s)": "three or more",
    "rhythm.tempo": "tens or hundreds",
    "pack.drift_left_cents": "only a large drift is told of",
    "packing.drift_cents": "only a large drift is told of",
    "len(list(save_gallery(options.folder, options.window)))": "the whole gallery",
    "what": "is followed by a verb",
}
"""A phrase's key, or the expression in an f-string, and why the plural after it is always right."""


@pytest.mark.parametrize(
    ("number", "text"),
    [(0, "0 cents"), (1, "1 cent"), (11, "11 cents"), ("+1", "+1 cent"), ("-1", "-1 cent"), ("1.0", "1.0 cents")],
)
def test_a_noun_agrees_with_its_number(number, text):
    assert counted(number, "cent|cents") == text


def test_no_phrase_puts_a_bare_plural_after_a_count():
    table = [*phrases().items(), *phrases(TEXT).items()]
    bare = {key for key, texts in table if re.search(rf"\{{\w+\}} ({NOUNS})\b", texts["en"])}
    assert "clock_error" in bare
    assert bare - set(NEVER_ONE) == set(), "Write {count} {count:note|notes}"


def test_no_f_string_puts_a_bare_plural_after_a_count():
    texts = (node for module in modules().values() for node in ast.walk(module) if isinstance(node, ast.JoinedStr))
    bare = {
        ast.unparse(blank.value)
        for text in texts
        for blank, words in zip(text.values, text.values[1:], strict=False)
        if isinstance(words, ast.Constant) and re.match(rf" ({NOUNS})\b", words.value)
        if not (blank.format_spec and re.search(r"\.[1-9]f", ast.unparse(blank.format_spec)))
    }
    assert "len(members)" in bare
    constants = {each for each in bare if not re.search("[a-z]", each)}
    assert bare - constants - set(NEVER_ONE) == set(), 'Write counted(count, "note|notes")'


def test_one_of_a_thing_is_singular_on_screen():
    editor, box = Words("en", "cents", TEXT), Words("en", "cents")
    assert editor("distribution", name="Nevâ", count=1, cents=1) == "Nevâ: 1 note, ±1 cent"
    assert editor("distribution", name="Nevâ", count=2, cents=3) == "Nevâ: 2 notes, ±3 cents"
    assert editor("strokes", count=1) == "1 stroke"
    assert box("taught_count", taught=0, total=1) == "0 of 1 note taught"


def test_one_of_a_thing_is_singular_in_the_commands(host, tmp_path):
    first, second = recorded(tmp_path / "a.wav", (0, 500)), recorded(tmp_path / "b.wav", (0, 500), above(220, 1))
    assert "moved +1 cent." in host("compare", first, second)
    (labels := tmp_path / "strokes.txt").write_text("0.5\n")
    assert "Found 1 stroke in" in host.refusal("rhythm", first, "--strokes", labels, "-o", tmp_path / "a.akort")
