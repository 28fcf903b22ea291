"""`make bench`: prints every speed and size figure in docs/figures.md. Name some to run only those."""

import importlib
import os
import sys
import tempfile
from pathlib import Path

os.environ["PATH"] += f"{os.pathsep}{sys.prefix}/tools/bin"  # where scripts/setup unpacks PulseAudio
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"

NAMES = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))

for name in sys.argv[1:] or NAMES:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["AKORT_HOME"] = str(Path(scratch, "home"))
        for line in importlib.import_module(f"tests.benchmarks.bench_{name}").measure(Path(scratch)):
            print(f"{name}: {line}", flush=True)
