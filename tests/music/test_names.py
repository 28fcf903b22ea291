import pytest

from akort.errors import AkortError
from akort.music.makams import all_makams, find_makam
from akort.music.pitch import western_name


@pytest.mark.parametrize("typed", ["ussak", "Uşşak", "UŞŞAK", "Us\u0327s\u0327ak"])
def test_names_match_whatever_their_case_or_letters(typed):
    assert find_makam(typed).id == "ussak"


def test_both_kinds_of_i_match():
    assert find_makam("KARCIĞAR") is find_makam("karcığar") is find_makam("KARCİGAR")


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(AkortError, match="Did you mean huzzam"):
        find_makam("huzam")


def test_every_scale_rises_from_its_karar():
    for makam in all_makams():
        commas = [perde.commas for perde in makam.scale]
        assert commas == sorted(commas)
        assert makam.scale[0] == makam.karar


@pytest.mark.parametrize(("hz", "name"), [(440, "A4"), (366.38, "F#4-17"), (264.2, "C4+17"), (123.47, "B2")])
def test_western_names(hz, name):
    assert western_name(hz) == name
