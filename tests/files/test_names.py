"""Names in every script survive as files' names, and are sorted and matched as their readers expect."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.files.folder import Folder
from akort.files.kinds import PACKS
from akort.files.names import file_names, isolated, plain, without_steering

IN_ORDER = [
    *("Hicaz", "Ἄλφα", "βήτα", "Ἦχος", "ᾠδή", "Хиджаз", "այբ", "Բեն", "Հիջազ", "שיר"),
    *("اصفهان", "بُوسلیک", "بيات", "پنجگاه", "ترک", "چهارگاه", "حجاز", "سه\u200cگاه", "کرد", "گوشه", "لامی", "یگاه"),
]


def test_names_come_back_from_the_disk_whole_and_in_the_order_of_a_dictionary(tmp_path):
    folder = Folder(tmp_path)
    folder.path(PACKS).mkdir(parents=True, exist_ok=True)
    for name in reversed(IN_ORDER):
        folder.new_path(PACKS, name).touch()
    assert folder.names(PACKS) == [f"{name}.akort" for name in IN_ORDER]


@pytest.mark.parametrize("word", ["حجاز", "Ἦχος", "Հիջազ"])
def test_a_long_name_is_cut_between_letters(word):
    stem = next(file_names(title := "a" + word * 60, ""))
    assert title.startswith(stem) and 117 < len(stem.encode()) <= 120


@pytest.mark.parametrize(
    ("one", "other"), [("كردي 2", "کردی ۲"), ("حِجـــاز", "حجاز"), ("ἦχος", "ΗΧΟΣ"), ("Երևան", "ԵՐԵՒԱՆ")]
)
def test_two_ways_to_type_a_name_agree(one, other):
    assert plain(one) == plain(other) != ""


@given(st.text("aş ب٢א!\u202e\u2066\u2067\u2069"))
def test_a_name_is_isolated_once_and_loses_nothing_that_is_seen(name):
    assert isolated(isolated(name)) == isolated(name)
    assert without_steering(isolated(name)) == without_steering(name)


def test_a_name_that_reads_from_the_left_is_left_alone():
    assert isolated("Uşşak Ἦχος Հիջազ") == "Uşşak Ἦχος Հիջազ"
