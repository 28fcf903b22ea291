"""A fret template as it comes off a printer: rendered by PDFium, and measured on the pixels."""

import numpy as np
import pypdfium2
import pytest
from scipy import ndimage

from akort.ui.template import LEFT_MM, RULER_BOTTOM_MM, STRIP_BOTTOMS_MM

DOTS_PER_MM = 20
MM_PER_POINT = 25.4 / 72


def printed_text(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return " ".join(word for page in pdf for word in page.get_textpage().get_text_range().split())


def lines_across(page, height_mm, darker_than=100):
    """The middle of each black line that crosses this height, in mm from the paper's left edge."""
    crop = (0, height_mm / MM_PER_POINT, 0, page.get_height() - (height_mm + 0.3) / MM_PER_POINT)
    grey = page.render(DOTS_PER_MM * MM_PER_POINT, crop=crop, grayscale=True).to_numpy()[0].ravel()
    lines, count = ndimage.label(grey < darker_than)
    middles = np.ravel(ndimage.center_of_mass(255.0 - grey, lines, range(1, count + 1))) + 0.5
    return middles / len(grey) * page.get_width() * MM_PER_POINT  # the page is stretched to a whole number of dots


def printed_frets_mm(path):
    """From the nut, once each strip is glued at the dashed line of the one before. The paper and ruler are checked."""
    places_mm, joint_mm = [], 0
    with pypdfium2.PdfDocument(path) as pdf:
        for page in pdf:
            assert np.multiply(page.get_size(), MM_PER_POINT) == pytest.approx((297, 210), abs=0.01)
            ticks_mm = lines_across(page, RULER_BOTTOM_MM + 1)
            assert ticks_mm - ticks_mm[0] == pytest.approx(np.arange(201), abs=0.1)
            for bottom_mm in STRIP_BOTTOMS_MM:
                # Only the strip's edge and a dash reach its top. Along its foot are the edge and the frets.
                edges_mm = lines_across(page, bottom_mm + 64.8)
                marks_mm = lines_across(page, bottom_mm + 1.6)
                assert len(marks_mm) == 0 or marks_mm[0] == pytest.approx(LEFT_MM, abs=0.1)
                places_mm += [joint_mm + mark_mm - edges_mm[0] for mark_mm in marks_mm[1:]]
                joint_mm += np.ptp(edges_mm) if len(edges_mm) else 0
    return np.array(places_mm)
