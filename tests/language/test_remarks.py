"""A slip in a file is told on the box, in its language."""

import pytest

from akort.box.settings import LANGUAGE
from tests.journeys.users import new_box

MISCOUNTED = "Uşşak\n1\n3/2\n2/1\n"


@pytest.fixture
def rig(home):
    rig = new_box(home)
    rig.box.settings[LANGUAGE] = "tr"
    return rig


def test_a_mistyped_key_in_an_usul(rig, home):
    (home / "usuls").mkdir(parents=True)
    (home / "usuls/Bizim.txt").write_text("tempi: 60\nstrokes: dum:1 tek:1\n")
    rig.tap("menu", "mode.usul")
    assert "Bizim.txt dosyasının 1. satırı atlandı: 'tempi'" in rig.text and str(home) not in rig.text


def test_a_miscounted_scale_from_a_stick(rig):
    (rig.plug_in_a_stick() / "a.scl").write_text(MISCOUNTED, encoding="utf-8")
    rig.tap("settings", "stick", "import")
    rig.wait(1)
    assert "a.scl içinde 2 ses var, ama ses sayısı 1 yazılmış" in rig.text


def test_a_miscounted_scale_for_frets(rig, home):
    (home / "scales").mkdir(parents=True)
    (home / "scales/a.scl").write_text(MISCOUNTED, encoding="utf-8")
    rig.tap("menu", "mode.frets", "new_instrument", "scale:a.scl")
    assert "a.scl içinde 2 ses var" in rig.text
