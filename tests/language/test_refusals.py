import errno
import os
import re
import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.errors import AkortError, os_reason
from akort.files.fields import parse_json
from akort.ui.refusals import TABLES, rendering, rows_in, translated
from akort_host.editor.language import REFUSALS
from tests.language.messages import refusals

# These speak only to a terminal. The editor borrows `console.py`.
ON_A_TERMINAL = re.compile(r"/cli/(?!console)|/app/|/ui/window\.py|/editor/app\.py")
ROWS = [*rows_in(TABLES), *rows_in(REFUSALS)]


def turkish(message):
    return translated(message, "tr", REFUSALS)


def blanks(text):
    return sorted(name for _, name, _, _ in string.Formatter().parse(text) if name)


@pytest.fixture(scope="module")
def shown():
    return [(path, line, text) for path, line, text in refusals() if not ON_A_TERMINAL.search(path)]


def test_the_search_for_messages_follows_them_through_variables_and_callers(shown):
    assert {
        "Cannot read 7: it is not a recording, or it is damaged. Use WAV, FLAC, MP3, M4A or a video.",
        "'7' of frame 7 must be a number from 7 to 7",
        "Cannot read 7, line 7: its pitch is over 7 Hz.",
        "Cannot copy 7: permission denied. Check the free space and the permissions.",
        "Found no steady pitch in 7. The recording is silent. Check that it is the right file, and that the mic "
        "was on.",
    } <= {text for _, _, text in shown}


def test_every_refusal_has_its_turkish(shown):
    """To mend this, add a row to a table in `ui/text/refusals/` or, for the host's code, `editor/refusals/`."""
    lacking = [
        f"{path}:{line}: {text}"
        for path, line, text in shown
        if re.search("[A-Za-z]", rendering(text, "tr", *[REFUSALS] * ("host" in path or "/cli/" in path)).unexplained)
    ]
    assert not lacking, "No Turkish for:\n" + "\n".join(lacking)


def test_every_row_has_the_same_blanks_in_both_languages():
    for row in ROWS:
        assert list(row) == ["en", "tr"] and row["tr"], row
        assert blanks(row["en"]) == blanks(row["tr"]), row
        assert not re.search(r"\{\w*:|\{\}", row["tr"]), row
    assert len({row["en"] for row in ROWS}) == len(ROWS)


def test_no_row_outlives_its_message(shown):
    others_words = [TABLES / "system.tsv", TABLES / "json_parser.tsv", REFUSALS / "ssh.tsv", REFUSALS / "midi.tsv"]
    said = "\n".join([*(text for _, _, text in shown), *(path.read_text(encoding="utf-8") for path in others_words)])
    said += "'7' is no name for a file"  # an OSError, since `files/store.py` also runs without Akort
    assert [row["en"] for row in ROWS if not all(words in said for words in re.split(r"\{.*?\}", row["en"]))] == []


def test_the_systems_usual_reasons_are_turkish_whatever_language_it_speaks():
    fixed = [reason for code in errno.errorcode if (reason := os_reason(OSError(code, "Erişim"))) != "erişim"]
    assert {"no space left on device", "permission denied", "no such file or directory"} <= set(fixed)
    assert [reason for reason in fixed if turkish(reason) == reason] == []
    assert os_reason(OSError(errno.EDOM, os.strerror(errno.EDOM))) == os.strerror(errno.EDOM).lower()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{\n"a" 1}', "satır 2, sütun 5"),
        (b"[NaN]", "NaN bir sayı değil"),
        (b"[" * 100_000, "çok fazla iç içe geçmiş"),
        (b"1" * 5000, "içindeki bir sayı çok uzun"),
    ],
    ids=["syntax", "nan", "deep", "long"],
)
def test_the_json_parsers_words_are_turkish(content, cause):
    with pytest.raises(AkortError, match="its JSON cannot be read") as raised:
        parse_json(content)
    assert turkish(str(raised.value)) == f"içindeki JSON verisi okunamıyor ({cause})"


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ("ssh: Could not resolve hostname kutu: Name or service not known", "ağda kutu adında bir cihaz bulunamadı"),
        ("ssh: connect to host kutu port 22: Connection refused", "cihaz bağlantıyı reddetti"),
        ("pi@kutu: Permission denied (publickey,password)", "kullanıcı adı, parola ya da anahtar kabul edilmedi"),
        ("Something that ssh has never said", "Something that ssh has never said"),
    ],
)
def test_sshs_words_are_turkish_or_else_kept(said, cause):
    message = f"Cannot reach pi@kutu: {said}. Check that the box is on and connected, and that 'ssh pi@kutu' works."
    assert turkish(message).startswith(f"pi@kutu adresine ulaşılamadı: {cause}. Cihazın açık")


def test_numbers_take_a_comma_and_names_do_not():
    message = "Cannot open 1.5.akort: it takes 50.2 MB, and the limit is 48 MB. Update Akort."
    assert turkish(message) == "1.5.akort açılamadı: boyutu 50,2 MB; en fazla 48 MB olabilir. Akort'u güncelleyin."
    assert translated(message, "en") == message


AWKWARD = st.sampled_from([": ", ". ", ", line 3", "'", "{path}", "{", "\n", "permission denied", "given", " must be "])


@given(st.lists(AWKWARD | st.text(max_size=6), max_size=6).map("".join))
def test_a_files_name_is_kept_whatever_it_holds(name):
    message = f"Cannot write {name}.akort: no space left on device. Free some space, or choose another place."
    assert turkish(message) == f"{name}.akort kaydedilemedi: diskte yer kalmadı. Yer açın ya da başka bir klasör seçin."


def test_an_endless_name_is_cut_and_the_cause_kept():
    text = turkish(f"Cannot open a.akort: the path '../{'a: ' * 20_000}' leads out of the archive. Update Akort.")
    assert text.endswith("yolu paketin dışına çıkıyor. Akort'u güncelleyin.") and len(text) < 1100
