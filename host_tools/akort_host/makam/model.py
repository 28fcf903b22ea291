"""The makam model: one linear score for each pair of a candidate tonic and a makam."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy import ndimage

from akort.dsp.arrays import Floats
from akort.storage import atomic_write
from akort_host.makam.features import FINE_BINS

MODEL_PATH = Path(__file__).parent / "model" / "model.json"
_SHAPE_BLUR_BINS = 1.5


@dataclass(frozen=True)
class Model:
    makams: tuple[str, ...]
    centre: Floats
    weights: Floats
    """Shaped (features, makams)."""
    shapes: Floats
    """Each makam's usual pitch classes, shaped (makams, bins)."""
    least_likeness: float
    """Nearly all makam music is more like its makam's shape than this."""

    def chances(self, features: Floats) -> Floats:
        """Shaped (candidates, makams), and adding up to 1."""
        scores = (features - self.centre) @ self.weights
        chances: Floats = np.exp(scores - scores.max())
        return chances / float(chances.sum())

    def likeness(self, features: Floats, makam_index: int) -> float:
        return float(shape_of(features) @ self.shapes[makam_index])

    def save(self, path: Path) -> None:
        rows = {"makams": list(self.makams), "least_likeness": round(self.least_likeness, 4)}
        tables = {
            name: np.round(getattr(self, name).astype(float).T, 3).tolist() for name in ("centre", "weights", "shapes")
        }
        with atomic_write(path) as file:
            file.write(json.dumps(rows | tables, separators=(",", ":")).replace("],", "],\n").encode() + b"\n")


def shape_of(features: Floats) -> Floats:
    """A performance's pitch classes from its tonic, blurred, as a unit vector about their mean."""
    blurred = np.sqrt(ndimage.gaussian_filter1d(features[:FINE_BINS] ** 2, _SHAPE_BLUR_BINS, mode="wrap"))
    shape: Floats = (blurred - blurred.mean()) / (np.linalg.norm(blurred - blurred.mean()) + 1e-9)
    return shape


@cache
def shipped_model() -> Model:
    stored = json.loads(MODEL_PATH.read_bytes())
    centre, weights, shapes = (np.array(stored[name]).T for name in ("centre", "weights", "shapes"))
    return Model(tuple(stored["makams"]), centre, weights, shapes, stored["least_likeness"])
