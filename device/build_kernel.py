"""Hatchling's build hook: compiles `akort.dsp.kernel` if it can. Without it Akort reads the same, more slowly."""

import os
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_PACKAGE = "akort/dsp/kernel"
_SOURCES = Path(__file__).parent / _PACKAGE
# Nothing for one processor alone, since a card that was set up on one Pi may be moved to another. No fused
# multiply-add, so that arm64 rounds as x86 does. And no errno, so that square roots can be taken as vectors.
_FLAGS = ("-O3", "-ffp-contract=off", "-fno-math-errno", "-fPIC", "-fvisibility=hidden")
_LINKING = ("-bundle", "-undefined", "dynamic_lookup") if sys.platform == "darwin" else ("-shared", "-lm")


def compile_kernel(target: Path, compiler: list[str]) -> None:
    """`compiler` is a command that can find Python's headers."""
    subprocess.run([*compiler, *_FLAGS, *map(str, sorted(_SOURCES.glob("*.c"))), *_LINKING, "-o", target], check=True)


class KernelHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        if sys.platform == "win32":  # the flags are for GCC and Clang on Unix
            self.app.display_info("Akort's kernel is not compiled on Windows, so the tuner will use more power.")
            return
        name = f"_compiled{sysconfig.get_config_var('EXT_SUFFIX')}"
        target = (_SOURCES if version == "editable" else Path(self._scratch.name)) / name
        compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
        try:
            target.unlink(missing_ok=True)  # one built from older sources must not outlive a failure
            compile_kernel(target, [*compiler, f"-I{sysconfig.get_path('include')}"])
        except (OSError, subprocess.CalledProcessError) as error:
            self.app.display_warning(f"Akort's kernel was not compiled, so the tuner will use more power: {error}")
            return
        if version != "editable":
            build_data["force_include"][str(target)] = f"{_PACKAGE}/{name}"
            build_data.update(pure_python=False, infer_tag=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


if __name__ == "__main__":  # for another machine: TARGET COMPILER [FLAG...]
    compile_kernel(Path(sys.argv[1]), sys.argv[2:])
