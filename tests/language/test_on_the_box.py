import pytest

from akort.app.rig import Rig
from akort.drivers.buttons import read_pins
from akort.errors import AkortError


@pytest.mark.parametrize(
    ("text", "refusal"),
    [
        ("darplar: düm:2 tak:1", "Oynak.txt okunamadı, 1. satır: 'tak:1' bir darp değil."),
        ("darplar: düm:2", "Oynak.txt okunamadı: en az iki darp gerekli."),
        ("darplar: düm:1 tek:1/2\nvelvele: te:1 ke:1", "2. satır: velvelenin toplamı da 1,5 zaman olmalı."),
    ],
)
def test_a_mistyped_usul_is_refused_in_turkish_and_in_full(home, text, refusal):
    (home / "usuls").mkdir(parents=True)
    (home / "usuls/Oynak.txt").write_text(text, encoding="utf-8")
    rig = Rig(home, (480, 320), language="tr")
    rig.tap("menu", "mode.usul")
    rig.step()
    assert refusal in rig.text
    assert not any(written.cut_short for written in rig.canvas.written)


def test_the_doctor_names_a_fault_of_the_pins_in_turkish(home):
    rig = Rig(home, language="tr")
    with pytest.raises(AkortError) as raised:
        read_pins("back=5")
    rig.system.buttons_fault = str(raised.value)
    rig.tap("settings", "doctor", "doctor.buttons", "ok")
    assert "iki düğme aynı pine bağlı" in rig.text
