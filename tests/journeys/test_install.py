"""Building Akort with and without a C compiler."""

import os
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from tests.commands import BIN, ROOT
from tests.sounds import in_a_room, readings, string

LISTEN = """
import sys
sys.path.insert(0, "site")
import numpy as np
from akort.dsp import kernel, pitch
assert "site" in kernel.__file__.split("/")
np.save("heard.npy", np.array([each.hz for each in pitch.Engine(48_000).feed(np.load("sound.npy"))], float))
print(kernel.compiled is not None)
"""


@pytest.mark.parametrize(("compiler", "works"), [("cc", True), ("no-such-compiler", False), ("false", False)])
def test_a_wheel_reads_the_same_whether_or_not_its_kernel_could_be_compiled(tmp_path, compiler, works):
    if works and not shutil.which(compiler):
        pytest.skip("there is no C compiler")
    build = [BIN / "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, env=os.environ | {"CC": compiler}, check=True, capture_output=True)
    with zipfile.ZipFile(wheel := next(tmp_path.glob("*.whl"))) as archive:
        archive.extractall(tmp_path / "site")
    assert wheel.name.endswith("-none-any.whl") != works

    np.save(tmp_path / "sound.npy", sound := in_a_room(string(220, 0.6)))
    listened = subprocess.run([sys.executable, "-c", LISTEN], cwd=tmp_path, check=True, capture_output=True, text=True)
    assert listened.stdout.strip() == str(works)
    np.testing.assert_allclose(np.load(tmp_path / "heard.npy"), readings(sound)[1], rtol=1e-8)
