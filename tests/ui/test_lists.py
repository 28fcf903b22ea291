"""Lists under a finger and under the knob."""

import pygame
import pytest

from akort.packs.library import DEMO
from akort.packs.theory import theory_packs
from akort.ui.controls import Control
from tests.journeys.users import by_knob

MIDDLE = list(theory_packs()["book"].values())[15]().name
ROWS = [f"pack:{key}" for key in theory_packs()["book"]]


def place(rig, text):
    return next(each.area.centre for each in rig.canvas.written if each.text == text)


@pytest.fixture
def choices(rig):
    rig.tap("packs", "shelf:book", "page:down", "page:down")
    return rig


@pytest.mark.parametrize("points", [-150, -47, 15, 47])
def test_a_list_follows_the_finger_and_chooses_nothing(choices, points):
    rig, (x, y) = choices, place(choices, MIDDLE)
    rig.finger(pygame.FINGERDOWN, (x, y))
    for share in (0.1, 0.5, 1):
        rig.finger(pygame.FINGERMOTION, (x, y + share * points))
    assert place(rig, MIDDLE)[1] == pytest.approx(y + points, abs=1)
    rig.wait(0.3)
    rig.finger(pygame.FINGERUP, (x, y + points))
    rig.wait(1)
    assert abs(place(rig, MIDDLE)[1] - y - points) < 35
    assert min(target.area.height for target in rig.canvas.targets) >= 56, "it rests on a whole row"
    assert rig.box.open_pack.key == DEMO


def test_a_finger_that_rolls_a_little_still_chooses(choices):
    x, y = place(choices, MIDDLE)
    choices.touch((x, y), (x + 9, y - 8))
    assert choices.box.tuner.pack.name == MIDDLE


def test_a_flick_glides_on_and_a_touch_only_stops_it(choices):
    rig = choices
    rig.finger(pygame.FINGERDOWN, (300, 450))
    for y in (350, 250, 150):
        rig.finger(pygame.FINGERMOTION, (300, y))
    rig.finger(pygame.FINGERUP, (300, 100))
    lifted = rig.text
    rig.wait(0.1)
    assert rig.text != lifted
    rig.touch((300, 250))
    rig.wait(1)
    assert rig.text.startswith("Makams by the book")
    assert rig.box.open_pack.key == DEMO


def test_the_strip_of_frames_follows_the_finger(rig):
    rig.tap("packs", "shelf:book", "pack:builtin:book:hicaz")
    x, y = place(rig, "Rast")
    rig.finger(pygame.FINGERDOWN, (x, y))
    rig.finger(pygame.FINGERMOTION, (x + 47, y))
    assert place(rig, "Rast")[0] == pytest.approx(x + 47, abs=1)
    rig.finger(pygame.FINGERUP, (x + 47, y))
    assert not rig.box.tuner.locked


def test_a_drag_across_a_button_does_not_press_it(rig):
    rig.tap("menu")
    x, y = place(rig, "Frets")
    rig.touch((x, y), (x, y - 47))
    assert rig.text.startswith("Menu")


def test_the_knob_goes_through_a_long_list_row_by_row(choices):
    shell, visited = choices.app.shell, []
    while shell.focus.name != ROWS[-1]:
        shell.handle(Control.NEXT)
        visited.append(shell.focus.name)
    assert visited[-18:] == ROWS[-18:]
    for _ in range(len(ROWS) - 1):
        shell.handle(Control.PREVIOUS)
    assert shell.focus.name == ROWS[0]
    by_knob(choices, ROWS[20])
    assert f"pack:{choices.box.open_pack.key}" == ROWS[20]
