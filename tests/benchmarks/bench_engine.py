"""The live engine beside aubio, both giving 50 readings a second from blocks of 48 kHz sound."""

import aubio

from akort.dsp.pitch import Engine
from tests.benchmarks.material import best_time_s, melody

SECONDS = 30


def measure(_):
    blocks = melody(SECONDS).reshape(-1, 960)

    def speed(make):
        return SECONDS / best_time_s(lambda: list(map(make(), blocks)))

    makers = (lambda: Engine(48_000).feed, lambda: aubio.pitch("yinfast", 4096, 960, 48_000))
    rounds = [[speed(make) for make in makers] for _ in range(4)]  # by turns, so that both meet the same machine
    ours, peer = map(max, zip(*rounds, strict=True))
    yield f"{ours:.0f} times real time; aubio yinfast {peer:.0f}; ratio {ours / peer:.2f}"
