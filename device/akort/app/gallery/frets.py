"""Scenes of placing frets."""

from collections.abc import Iterator

import numpy as np

from akort.app.gallery.sounds import pluck
from akort.app.rig import Rig


def _frets(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.frets", "new_instrument")
    yield "frets-layout"
    rig.tap("layout:tanbur_aeu", "key:1", "key:0", "key:4")
    yield "frets-length"
    rig.tap("done")
    yield "frets-length-query"
    rig.tap("meant")
    rig.type("Tanbur 1")
    for cents in (90.6, 90.6, 113.4, 113.4, 181):
        rig.play(np.r_[pluck(110, 0, 0.6), pluck(110, cents, 0.6)])
    yield "frets-once-more"
    for cents in (181, 208.8):
        rig.play(np.r_[pluck(110, 0, 0.6), pluck(110, cents, 0.6)])
    yield "frets"
    rig.play(pluck(110, 0, 0.6))
    yield "frets-old-advice"
    rig.tap("table", "all_frets")
    yield "frets-table"
    rig.tap("back", "bridge")
    rig.play(np.tile(np.r_[pluck(220, 0, 0.6), pluck(220, 3, 0.6)], 2))
    yield "frets-bridge"
    rig.tap("back", "back", "back")
    yield "frets-workshop"


def _baglama(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "mode.frets", "new_instrument", "layout:baglama_long")
    rig.type("880")
    rig.type("Dut bağlama")
    rig.play(np.r_[pluck(220, 0, 0.6), pluck(110, 100, 0.6)])
    yield "frets-octave-off"
    rig.play(np.r_[pluck(220, 0, 0.6), pluck(220, 152, 0.6)])
    yield "frets-neighbour"
    rig.plug_in_a_stick()
    rig.tap("table")
    yield "frets-neck"
    rig.tap("add_fret")
    yield "frets-add"
    rig.tap("spare:Tiz do diyez 3", "table", "remove_fret")
    yield "frets-remove"
    rig.tap("back", "template")
    rig.wait(0.1)
    yield "frets-template"


def _survey(rig: Rig) -> Iterator[str]:
    def play(*cents: float) -> None:
        rig.play(np.concatenate([pluck(220, each, 0.5) for each in cents]))

    rig.tap("menu", "mode.frets", "survey", "choice:0")
    rig.type("880")
    rig.type("Ustanın sazı")
    yield "frets-survey-start"
    play(0, 0, 96, 0, 141, 0, 203, 0, 296, 0, 344)
    yield "frets-survey-heard-once"
    play(344, 0)
    yield "frets-survey"
    play(252, 252)
    yield "frets-survey-question"
    rig.tap("no", "table")
    yield "frets-surveyed"


def _first_makam(rig: Rig) -> Iterator[str]:
    rig.tap("menu", "musician", "musician.baglama")
    yield "which-makam"


SCENES = (_frets, _baglama, _survey, _first_makam)
