"""Calling the two commands."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

BIN = Path(sys.executable).parent
ROOT = Path(__file__).resolve().parents[1]


class Command:
    """A command's `main`, run in this process with its output captured."""

    def __init__(self, name, main, capfd):
        self._name, self._main, self._capfd = name, main, capfd

    def in_a_process(self, *words):
        done = subprocess.run([BIN / self._name, *words], capture_output=True, text=True, check=False)
        return done.returncode, done.stdout, done.stderr

    def attempt(self, *words):
        self._capfd.readouterr()
        try:
            status = self._main([str(word) for word in words])
        except SystemExit as leaving:
            status = leaving.code
        return status, *self._capfd.readouterr()

    def __call__(self, *words):
        status, out, err = self.attempt(*words)
        assert status == 0, err
        return out

    def json(self, *words):
        return [json.loads(line) for line in self(*words, "--json").splitlines()]

    def refusal(self, *words):
        status, out, err = self.attempt(*words)
        assert status != 0
        assert out == ""
        return err


@pytest.fixture
def akort(capfd):
    from akort.cli import main

    return Command("akort", main, capfd)


@pytest.fixture
def host(capfd):
    from akort_host.__main__ import main

    return Command("akort-host", main, capfd)
