"""Rebuilding the makam model, and measuring it: `python -m akort_host.makam.training FOLDER [--write]`."""

import argparse
import csv
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from akort.dsp.arrays import Floats
from akort_host.makam.examples import Example, read_examples
from akort_host.makam.features import CANDIDATES
from akort_host.makam.model import LENGTHS_S, MODEL_FOLDER, MODEL_PATH, Model, blend_of, shape_of

FOLDS = 10

# These three were chosen by cross-validation, which changes by a point or less over a threefold range of each.
_PENALTY, _LENGTH_PENALTY = 100.0, 60.0
_WHOLE_WEIGHT = 10.0  # a piece has twenty excerpts and one whole
_ITERATIONS = 60
_UNLIKE_PERCENT = 3
_REPERTOIRE_TRUST = (0.5, 0.5, 0.0)  # for each length; a body of scores only hints at what people record
_RIGHT_TONIC_CENTS = 25

_GROUPS: dict[str, Callable[[Example], bool]] = {
    "Whole pieces": lambda each: each.part == "whole",
    "Excerpts of 45 to 100 s": lambda each: each.part != "whole" and 45 <= each.heard.pitched_s < 100,
    "Excerpts of 20 to 45 s": lambda each: each.part != "whole" and 20 <= each.heard.pitched_s < 45,
    "Under 20 s, up to the end": lambda each: each.part == "close" and each.heard.pitched_s < 20,
    "Under 20 s, from elsewhere": lambda each: each.part in ("opening", "middle") and each.heard.pitched_s < 20,
}


def train(examples: Sequence[Example]) -> Model:
    """From the examples whose true tonic is among their candidates."""
    examples = [example for example in examples if example.tonic_errors_cents.min() < 50]
    makams = sorted({example.makam for example in examples})
    centre = np.concatenate([example.heard.features for example in examples]).mean(axis=0)
    with (MODEL_FOLDER / "repertoire.tsv").open(encoding="utf-8") as file:
        scores = {row["makam"]: int(row["scores"]) for row in csv.DictReader(file, delimiter="\t")}
    biases = np.outer(_REPERTOIRE_TRUST, np.log([scores[makam] for makam in makams]))

    wholes = [example for example in examples if example.part == "whole"]
    own_shapes = np.array([shape_of(each.heard.features[each.tonic_errors_cents.argmin()]) for each in wholes])
    labels = np.array([makams.index(example.makam) for example in wholes])
    shapes = np.array([own_shapes[labels == label].mean(axis=0) for label in range(len(makams))])
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True)
    least_likeness = float(np.percentile((own_shapes * shapes[labels]).sum(axis=1), _UNLIKE_PERCENT))
    return Model(tuple(makams), centre, _fit(examples, makams, centre), biases, shapes, least_likeness)


def _fit(examples: Sequence[Example], makams: list[str], centre: Floats) -> Floats:
    """A softmax over all pairs of tonic and makam at once.

    Each weight is a sum of parts: its own, and those that it shares with the other makams and lengths. The
    shared parts come last along their axes.
    """
    rows = np.zeros((len(examples), CANDIDATES, len(centre)), dtype=np.float32)
    absent = np.full((len(examples), CANDIDATES, 1), -1e9, dtype=np.float32)
    for index, example in enumerate(examples):
        count = len(example.heard.tonics_hz)
        rows[index, :count], absent[index, :count] = example.heard.features - centre, 0
    flat = rows.reshape(-1, len(centre))
    tonics = [example.tonic_errors_cents.argmin() for example in examples]
    truth = (np.arange(len(examples)), np.array(tonics), np.array([makams.index(each.makam) for each in examples]))
    blends = np.array([blend_of(example.heard.pitched_s) for example in examples], dtype=np.float32)
    counts = np.array([_WHOLE_WEIGHT if example.part == "whole" else 1 for example in examples], dtype=np.float32)
    shape = len(centre), len(LENGTHS_S) + 1, len(makams) + 1
    penalty = np.r_[np.full(len(LENGTHS_S), _LENGTH_PENALTY), _PENALTY][:, None]

    def summed(parts: Floats) -> Floats:
        by_length = parts[:, :-1] + parts[:, -1:]
        return (by_length[..., :-1] + by_length[..., -1:]).astype(np.float32)

    def loss(parameters: Floats) -> tuple[float, Floats]:
        parts = parameters.reshape(shape)
        by_length = (flat @ summed(parts).reshape(len(centre), -1)).reshape(*rows.shape[:2], len(LENGTHS_S), -1)
        scores = np.einsum("eclm,el->ecm", by_length, blends) + absent
        chances = np.exp(scores - scores.max(axis=(1, 2), keepdims=True))
        chances /= chances.sum(axis=(1, 2), keepdims=True)
        value = -counts @ np.log(chances[truth] + 1e-30) + (penalty * parts**2).sum() / 2
        chances[truth] -= 1
        blame = chances[:, :, None] * (blends * counts[:, None])[:, None, :, None]
        slope = (flat.T @ blame.reshape(len(flat), -1)).reshape(len(centre), len(LENGTHS_S), -1)
        for axis in (1, 2):
            slope = np.concatenate((slope, slope.sum(axis=axis, keepdims=True)), axis=axis)
        return float(value), (slope + penalty * parts).ravel()

    best = minimize(loss, np.zeros(shape).ravel(), jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS})
    return summed(best.x.reshape(shape)).transpose(1, 2, 0)


def cross_validate(examples: Sequence[Example], seed: int) -> Floats:
    """A row of `_marks` for each example, from a model that saw nothing of its track."""
    makams = np.array([example.makam for example in examples if example.part == "whole"])
    order = np.lexsort((np.random.default_rng(seed).random(len(makams)), makams))
    results = np.zeros((len(examples), 5))
    for fold in range(FOLDS):
        held_out = set(order[fold::FOLDS].tolist())
        model = train([example for example in examples if example.track not in held_out])
        for index, example in enumerate(examples):
            if example.track in held_out:
                results[index] = _marks(model, example)
    return results


def _marks(model: Model, example: Example) -> tuple[bool, ...]:
    """Tonic right; tonic right given the makam; makam right; makam in the first three; sure."""
    chances = model.chances(example.heard)
    ranked, label = np.argsort(-chances.sum(axis=0)).tolist(), model.makams.index(example.makam)
    tonics = example.tonic_errors_cents[chances[:, [ranked[0], label]].argmax(axis=0)] <= _RIGHT_TONIC_CENTS
    return *tonics, ranked[0] == label, label in ranked[:3], model.is_sure(example.heard, chances)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="gzipped pitch tracks, and their labels.tsv")
    parser.add_argument("--write", action="store_true", help="replace the shipped model, trained on everything")
    parser.add_argument("--seed", type=int, default=0, help="for the folds")
    options = parser.parse_args()
    examples = read_examples(options.folder)
    if options.write:
        train(examples).save(MODEL_PATH)
        return
    results = cross_validate(examples, options.seed)
    print("| | Tonic | Tonic, makam given | Makam | In the first three | Sure | Right when sure |\n" + "|---" * 7 + "|")
    for name, belongs in _GROUPS.items():
        marks = results[[belongs(example) for example in examples]]
        sure = marks[marks[:, 4] > 0]
        right = f"{100 * sure[:, 2].mean():.1f}" if len(sure) else "–"
        print(f"| {name} | " + " | ".join(f"{100 * share:.1f}" for share in marks.mean(axis=0)) + f" | {right} |")


if __name__ == "__main__":
    main()
