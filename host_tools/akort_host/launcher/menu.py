"""The editor's entry in the desktop's menu. Each system's module has `add(program)` and `remove()`."""

import sys
from pathlib import Path

from akort.errors import AkortError, os_reason
from akort_host.programs import installed_program

if sys.platform == "win32":
    from akort_host.launcher import windows as _system
elif sys.platform == "darwin":
    from akort_host.launcher import macos as _system
else:
    from akort_host.launcher import freedesktop as _system


def add_launcher() -> Path:
    """Returns where it is. An earlier one is replaced."""
    program = installed_program("akort-editor")
    if program is None:
        raise AkortError("The program akort-editor is missing. Install Akort again.")
    return _system.add(program)


def remove_launcher() -> Path | None:
    """Returns where it was, if there was one."""
    try:
        return _system.remove()
    except OSError as error:
        raise AkortError(f"Cannot remove {error.filename}: {os_reason(error)}. Remove it by hand.") from error
