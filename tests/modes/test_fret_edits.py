import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from akort.files.fields import Fields
from akort.modes.frets import editing
from akort.modes.frets.report import FretReport, read_report
from akort.music.frets import Fret, all_layouts

EDITS = st.lists(st.tuples(st.sampled_from(["add", "remove", "repitch"]), st.integers(0, 99), st.floats(-50, 4000)))


def sounding_cents(report):
    return {report.frets[index].name: report.frets[index].cents + off for index, off in report.off_cents.items()}


@given(st.sampled_from(all_layouts()), EDITS)
def test_after_any_edits_the_frets_rise_keep_what_was_heard_and_can_be_stored(layout, edits):
    report = FretReport("Saz", layout.name, 880, layout.frets, {i: i / 2 - 5 for i in range(0, len(layout.frets), 2)})
    heard = sounding_cents(report)
    for number, (edit, place, cents) in enumerate(edits):
        index = place % len(report.frets)
        name = report.frets[index].name
        with contextlib.suppress(editing.FretEditError):
            if edit == "add":
                editing.add_fret(report, Fret(f"new {number}", cents))
            elif edit == "remove":
                editing.remove_fret(report, index)
                heard.pop(name, None)
            else:
                editing.repitch_fret(report, index, cents)
                if abs(heard.get(name, cents) - cents) > 1200:
                    del heard[name]
    assert sounding_cents(report) == pytest.approx(heard)
    assert [fret.cents for fret in report.frets] == sorted({fret.cents for fret in report.frets})
    assert read_report(Fields(report.content())) == report


@given(st.sampled_from(all_layouts()), st.floats(0.01, 0.99), st.sampled_from([0.1, 0.001, 10]))
def test_a_length_in_the_wrong_unit_is_queried_and_its_meaning_found(layout, share, slip):
    length_mm = round(layout.usual_mm[0] + share * (layout.usual_mm[1] - layout.usual_mm[0]))
    assert (layout.is_usual(length_mm), layout.meant_mm(length_mm)) == (True, None)
    assert (layout.is_usual(length_mm * slip), layout.meant_mm(length_mm * slip)) == (False, length_mm)
