"""Rebuilding the makam model, and measuring it: `python -m akort_host.makam.training FOLDER [--write]`.

FOLDER holds gzipped pitch tracks of one Hz value a line, and `labels.tsv` with `file`, `makam`, `tonic_hz`.
"""

import argparse
import csv
import gzip
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from akort.dsp.arrays import Floats
from akort_host.makam.features import CANDIDATES, Candidates, describe
from akort_host.makam.identify import SURE_CHANCE
from akort_host.makam.model import MODEL_PATH, Model, shape_of

HOP_S = 1024 / 44100
FOLDS = 10
_OWN_PENALTY, _SHARED_PENALTY = 8.0, 20.0
_ITERATIONS = 80
_UNLIKE_PERCENT = 3


@dataclass(frozen=True)
class Example:
    candidates: Candidates
    makam: str
    tonic_errors_cents: Floats
    """For each candidate, in any octave."""


def read_examples(folder: Path) -> list[Example]:
    with (folder / "labels.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    examples = []
    for row in rows:
        candidates = describe(
            np.array(gzip.decompress((folder / row["file"]).read_bytes()).split(), dtype=float), HOP_S
        )
        cents = 1200 * np.log2(candidates.tonics_hz / float(row["tonic_hz"]))
        examples.append(Example(candidates, row["makam"], np.abs((cents + 600) % 1200 - 600)))
    return examples


def train(examples: Sequence[Example]) -> Model:
    """A softmax over all pairs at once. Each makam's weights are its own plus a part that all share."""
    examples = [example for example in examples if example.tonic_errors_cents.min() < 50]
    makams = sorted({example.makam for example in examples})
    centre = np.concatenate([example.candidates.features for example in examples]).mean(axis=0)
    rows = np.zeros((len(examples), CANDIDATES, len(centre)), dtype=np.float32)
    absent = np.full((len(examples), CANDIDATES, 1), -1e9, dtype=np.float32)
    for index, example in enumerate(examples):
        count = len(example.candidates.tonics_hz)
        rows[index, :count], absent[index, :count] = example.candidates.features - centre, 0
    tonics = np.array([example.tonic_errors_cents.argmin() for example in examples])
    labels = np.array([makams.index(example.makam) for example in examples])
    truth, flat = (np.arange(len(examples)), tonics, labels), rows.reshape(-1, len(centre))
    penalty = np.r_[np.full(len(makams), _OWN_PENALTY), _SHARED_PENALTY]

    def loss(parameters: Floats) -> tuple[float, Floats]:
        parts = parameters.reshape(len(centre), -1)
        scores = (flat @ (parts[:, :-1] + parts[:, -1:]).astype(np.float32)).reshape(*rows.shape[:2], -1) + absent
        chances = np.exp(scores - scores.max(axis=(1, 2), keepdims=True))
        chances /= chances.sum(axis=(1, 2), keepdims=True)
        value = -np.log(chances[truth] + 1e-30).sum() + (penalty * parts**2).sum() / 2
        chances[truth] -= 1
        slope = flat.T @ chances.reshape(len(flat), -1)
        return float(value), (np.c_[slope, slope.sum(axis=1)] + penalty * parts).ravel()

    start = np.zeros(len(centre) * len(penalty))
    parts = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS}).x.reshape(
        len(centre), -1
    )
    own_shapes = np.array([shape_of(row + centre) for row in rows[truth[:2]]])
    shapes = np.array([own_shapes[labels == label].mean(axis=0) for label in range(len(makams))])
    shapes /= np.linalg.norm(shapes, axis=1, keepdims=True)
    least_likeness = float(np.percentile((own_shapes * shapes[labels]).sum(axis=1), _UNLIKE_PERCENT))
    return Model(tuple(makams), centre, parts[:, :-1] + parts[:, -1:], shapes, least_likeness)


def cross_validate(examples: Sequence[Example], seed: int) -> Floats:
    """For each example, from a model that never saw it: tonic right, makam right, in the first three, sure."""
    makams = np.array([example.makam for example in examples])
    order = np.lexsort((np.random.default_rng(seed).random(len(examples)), makams))
    results = np.zeros((len(examples), 4))
    for fold in range(FOLDS):
        held_out = set(order[fold::FOLDS].tolist())
        model = train([example for index, example in enumerate(examples) if index not in held_out])
        for index in held_out:
            example = examples[index]
            chances = model.chances(example.candidates.features)
            tonic, ranked = int(chances.sum(axis=1).argmax()), np.argsort(-chances.sum(axis=0))
            alike = model.likeness(example.candidates.features[tonic], ranked[0]) >= model.least_likeness
            names = [model.makams[label] for label in ranked[:3]]
            sure = alike and chances.sum(axis=0).max() >= SURE_CHANCE
            results[index] = (
                example.tonic_errors_cents[tonic] <= 25,
                names[0] == example.makam,
                example.makam in names,
                sure,
            )
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--write", action="store_true", help="replace the shipped model, trained on everything")
    parser.add_argument("--seed", type=int, default=0, help="for the folds")
    options = parser.parse_args()
    examples = read_examples(options.folder)
    if options.write:
        train(examples).save(MODEL_PATH)
        return
    results, makams = cross_validate(examples, options.seed), np.array([example.makam for example in examples])
    print("| Makam | Tonic | Makam | In the first three |\n|---|---|---|---|")
    for name, chosen in (*((makam, makams == makam) for makam in sorted(set(makams))), ("all", makams != "")):
        print(f"| {name} | " + " | ".join(f"{100 * share:.1f}" for share in results[chosen, :3].mean(axis=0)) + " |")
    sure = results[:, 3] > 0
    print(f"\nSure of {sure.mean():.1%}, and right about the makam in {results[sure, 1].mean():.1%} of those.")


if __name__ == "__main__":
    main()
