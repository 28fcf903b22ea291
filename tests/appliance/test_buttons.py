import re

import pytest
from gpiozero.pins.mock import MockFactory

from akort.app.gallery import tour
from akort.box.settings import UNIT
from akort.drivers import system
from akort.drivers.buttons import PINS, Buttons, read_pins
from akort.errors import AkortError
from akort.ui.controls import Control
from tests.commands import ROOT

HEADER_PINS = {5: 29, 6: 31, 17: 11, 22: 15, 23: 16, 27: 13}


class Hand:
    """Works mock pins, whose contacts bounce, on a whole box."""

    def __init__(self, rig):
        self.rig, self.factory = rig, MockFactory()
        self.buttons = Buttons(PINS, lambda: rig.now_s, self.factory)

    def set(self, name, closed, bounces=3):
        pin = self.factory.pin(PINS[name])
        for state in [closed, not closed] * bounces + [closed]:
            (pin.drive_low if state else pin.drive_high)()
            self.rig.now_s += 0.001

    def press(self, name, seconds=0.04):
        for closed in (True, False):
            self.set(name, closed)
            self.rig.wait(seconds if closed else 0.04)

    def turn(self, clicks):
        first, second = ("encoder_a", "encoder_b")[:: 1 if clicks > 0 else -1]
        for _ in range(abs(clicks)):
            for name, closed in ((first, True), (second, True), (first, False), (second, False)):
                self.set(name, closed)

    def choose(self, name):
        """Turn until it has the focus, and push."""
        for _ in range(40):
            self.turn(1)
            self.rig.step()
            if self.rig.app.shell.focus.name == name:
                return self.press("select")
        pytest.fail(f"the knob never reaches {name}")


@pytest.fixture
def hand(rig):
    hand = Hand(rig)
    yield hand
    hand.buttons.close()


def test_bouncing_contacts_count_once(hand):
    hand.turn(3)
    hand.turn(-2)
    for name in ("select", "foot_forward", "foot_forward", "foot_back", "back"):
        hand.press(name)
    assert hand.buttons.read() == [
        *["next"] * 3,
        *["previous"] * 2,
        "select",
        *["foot_forward"] * 2,
        "foot_back",
        "back",
    ]


def test_a_setting_is_changed_and_a_long_press_saves_it_and_shuts_down(hand, rig, home):
    rig.system.presses = hand.buttons.read
    for name in ("settings", "unit", "choice:1"):
        hand.choose(name)
    hand.press("back", 2.5)
    assert (rig.box.settings[UNIT], rig.system.on) == ("commas", True)
    hand.press("back", 3.2)
    assert not rig.system.on
    assert "Shutting down" in rig.text
    assert "commas" in (home / "settings.json").read_text()


def test_the_knob_reaches_all_that_a_finger_does_on_every_screen():
    for name, rig in tour("en", (800, 480)):
        if rig.box.notices or name == "stick-copying":
            continue
        shell, reached = rig.app.shell, set()
        tappable = [target.name for target in rig.canvas.targets if target.tap]
        for _ in range(200):
            shell.handle(Control.NEXT)
            if shell.focus.name in reached and shell.focus.name == tappable[0]:
                break
            reached.add(shell.focus.name)
        shell.focus.name = None
        assert reached >= set(tappable), name
        for slider in (target.name for target in rig.canvas.targets if not target.tap):
            assert sum(each.startswith(f"{slider}:") for each in tappable) == 2, name


@pytest.mark.parametrize("text", ["back=17", "knob=4", "back=40", "back"])
def test_senseless_pins_are_refused(text):
    assert read_pins("back=24, select=25") == PINS | {"back": 24, "select": 25}
    with pytest.raises(AkortError):
        read_pins(text)


def test_a_pi_whose_pins_cannot_be_read_goes_on(monkeypatch):
    monkeypatch.setattr(system, "is_raspberry_pi", lambda: True)
    monkeypatch.setenv("GPIOZERO_PIN_FACTORY", "none")
    real = system.RealSystem("kmsdrm")
    assert (real.presses(), "none" in real.buttons_fault) == ([], True)


def test_the_wiring_matches_the_code():
    table = re.findall(r"\| `(\w+)` \| (\d+) \| (\d+) \|", (ROOT / "hardware/README.md").read_text())
    diagram = re.findall(r'id="(\w+)".*?GPIO (\d+), pin (\d+)', (ROOT / "hardware/wiring.svg").read_text())
    assert table == diagram == [(name, str(pin), str(HEADER_PINS[pin])) for name, pin in PINS.items()]
    assert " ".join(f"{name}={pin}" for name, pin in PINS.items()) in (ROOT / "systemd/files/default").read_text()
