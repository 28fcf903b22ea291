"""The makam model: one linear score for each pair of a candidate tonic and a makam.

What counts as evidence depends on how much is heard. A whole piece ends on its karar, and a clip may end
anywhere. So there is a set of weights for each of three lengths, blended for the length in hand.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Floats
from akort.files.disk import atomic_write
from akort_host.makam.features import FINE_BINS, Description

MODEL_FOLDER = Path(__file__).parent / "model"
MODEL_PATH = MODEL_FOLDER / "model.json"
LENGTHS_S = (8.0, 60.0, 200.0)
"""Of pitched sound: a phrase, an excerpt and a whole piece."""

# For each length, the chance above which cross-validation finds the makam right over four times in five.
_SURE_CHANCES = (0.97, 0.68, 0.45)
_UNLIKE_MARGIN = 0.3  # this far under the least likeness lie equal temperaments and gamelan scales
_SHAPE_BLUR_BINS = 1.5
_TABLES = ("centre", "weights", "biases", "shapes")


@dataclass(frozen=True)
class Model:
    makams: tuple[str, ...]
    centre: Floats
    weights: Floats
    """Shaped (lengths, makams, features)."""
    biases: Floats
    """Shaped (lengths, makams): the less is heard, the more it counts that a makam is a common one."""
    shapes: Floats
    """Each makam's usual pitch classes, shaped (makams, bins)."""
    least_likeness: float
    """Nearly all makam music is more like its makam's shape than this."""

    def chances(self, heard: Description) -> Floats:
        """Shaped (candidates, makams), and adding up to 1."""
        blend = blend_of(heard.pitched_s)
        scores = (heard.features - self.centre) @ np.tensordot(blend, self.weights, 1).T + blend @ self.biases
        chances: Floats = np.exp(scores - scores.max())
        return chances / float(chances.sum())

    def resemblance(self, heard: Description, chances: Floats) -> float:
        """From 0 to 1: whether it is like the likeliest makam at all. The chances add up to 1 whatever the music."""
        tonic, makam = _likeliest(chances)
        margin = shape_of(heard.features[tonic]) @ self.shapes[makam] - self.least_likeness
        return float(np.clip(1 + margin / _UNLIKE_MARGIN, 0, 1))

    def is_sure(self, heard: Description, chances: Floats) -> bool:
        """Whether the likeliest makam, on its likeliest tonic, can be stated as a fact."""
        chance = chances[_likeliest(chances)] * self.resemblance(heard, chances)
        return bool(chance >= blend_of(heard.pitched_s) @ _SURE_CHANCES)

    def save(self, path: Path) -> None:
        rows = {"makams": list(self.makams), "least_likeness": round(self.least_likeness, 4)}
        tables = {name: np.round(getattr(self, name).astype(float), 3).tolist() for name in _TABLES}
        with atomic_write(path) as file:
            file.write(json.dumps(rows | tables, separators=(",", ":")).replace("],", "],\n").encode() + b"\n")


def _likeliest(chances: Floats) -> tuple[int, int]:
    """The tonic's index and the makam's."""
    makam = int(chances.sum(axis=0).argmax())
    return int(chances[:, makam].argmax()), makam


def blend_of(pitched_s: float) -> Floats:
    """The share that each of `LENGTHS_S` has in a performance of this length."""
    return np.array([np.interp(np.log(pitched_s), np.log(LENGTHS_S), unit) for unit in np.eye(len(LENGTHS_S))])


def shape_of(features: Floats) -> Floats:
    """A performance's pitch classes from its tonic, blurred, as a unit vector about their mean."""
    blurred = np.sqrt(ndimage.gaussian_filter1d(features[:FINE_BINS] ** 2, _SHAPE_BLUR_BINS, mode="wrap"))
    shape: Floats = (blurred - blurred.mean()) / (np.linalg.norm(blurred - blurred.mean()) + 1e-9)
    return shape


@cache
def shipped_model() -> Model:
    stored = json.loads(MODEL_PATH.read_bytes())
    tables = {name: np.array(stored[name]) for name in _TABLES}
    return Model(makams=tuple(stored["makams"]), least_likeness=stored["least_likeness"], **tables)
