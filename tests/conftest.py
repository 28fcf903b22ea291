import os
import sys

os.environ["PATH"] += f"{os.pathsep}{sys.prefix}/tools/bin"  # what scripts/setup unpacked in place of installing it
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import pytest
from hypothesis import HealthCheck, settings

from akort.app.rig import Rig

pytest_plugins = ["tests.commands"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees the real user's packs or settings."""
    monkeypatch.setenv("AKORT_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def rig(home):
    return Rig(home)
