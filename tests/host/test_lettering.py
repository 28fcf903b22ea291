"""Names in other scripts, in charts."""

import dataclasses
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imread
from scipy.ndimage import find_objects, label

from akort_host.export.charts import write_chart
from akort_host.export.lettering import set_in_any_script
from akort_host.study import Study

STUDY = Study(name="", tonic_hz=225.0, degrees_cents=(0.0, 150.0))


def blots(text):
    canvas = FigureCanvasAgg(figure := Figure(figsize=(5, 2)))
    set_in_any_script(figure.text(0.1, 0.4, text, size=60))
    canvas.draw()
    return label(np.asarray(canvas.buffer_rgba())[..., 0] < 128)[1]


@pytest.mark.filterwarnings("error:Glyph")
def test_letters_join_even_those_that_matplotlibs_own_font_lacks():
    assert [blots(text) for text in ("محمد", "مح\u200cمد", "لے", "Ոս")] == [1, 2, 1, 2]


def test_a_name_reads_from_the_right_and_stands_at_the_left_of_the_title(tmp_path):
    write_chart(dataclasses.replace(STUDY, name="ا سسسس"), "classes", tmp_path / "a.png")
    inked = (imread(tmp_path / "a.png")[:36, :, 0] < 0.8).any(axis=0)
    word, alef, colon, *_ = (place.stop - place.start for (place,) in find_objects(label(inked)[0]))
    assert word > 50 and max(alef, colon) < 5


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize("name", ["سه\u200cگاه ۲", "Հիջազ", "二胡"])
def test_a_drawing_keeps_the_name_as_text_and_warns_of_nothing(name, tmp_path):
    write_chart(dataclasses.replace(STUDY, name=name), "classes", tmp_path / "a.svg")
    assert name in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
