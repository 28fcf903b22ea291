"""Every picture of the gallery, and so of the manual, shows what its name says."""

import re

import pytest

from akort.app.gallery import tour
from tests.ui.shown import appliance, ensemble, frets, kanun, recorder, scripts, tuner, usul

SHOWS = tuner.SHOWS | kanun.SHOWS | frets.SHOWS | ensemble.SHOWS | recorder.SHOWS | usul.SHOWS | appliance.SHOWS
SHOWS |= scripts.SHOWS
"""For each picture: patterns of its English text, and tests of its pixels or its sound."""


def figures(text):
    """The signed ones, which are readings."""
    return [figure.replace(",", ".") for figure in re.findall(r"[+−]\d+(?:[.,]\d+)?", text)]


@pytest.fixture(scope="module")
def english():
    """For each picture: its text, its screen, and what it fails to show."""
    pictures = {}
    for name, rig in tour("en", (800, 480)):
        wanted = SHOWS.get(name, [])
        lacking = [each for each in wanted if not (each(rig) if callable(each) else re.search(each, rig.text))]
        pictures[name] = (rig.text, type(rig.app.shell.navigator.top), lacking)
    return pictures


pytestmark = pytest.mark.xdist_group("gallery")


def test_every_picture_is_described(english):
    assert sorted(english) == sorted(SHOWS)


@pytest.mark.parametrize("name", SHOWS)
def test_a_picture_shows_what_its_name_says(english, name):
    text, _, lacking = english[name]
    assert not lacking, text


def test_the_turkish_pictures_show_the_same_screens_and_readings(english):
    turkish = {name: (figures(rig.text), type(rig.app.shell.navigator.top)) for name, rig in tour("tr", (800, 480))}
    assert turkish["tuner-flat"][0] == ["−6.4"]
    assert turkish == {name: (figures(text), screen) for name, (text, screen, _) in english.items()}
