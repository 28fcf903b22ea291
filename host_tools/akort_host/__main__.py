"""The `akort-host` command, which is installed even where the packages that it needs are not."""

import sys
from collections.abc import Sequence
from importlib.util import find_spec

from akort.cli.console import run_command, use_one_thread

_HOST_MODULES = ("av", "matplotlib", "rich", "scipy")


def main(arguments: Sequence[str] | None = None) -> int:
    if missing := [name for name in _HOST_MODULES if find_spec(name) is None]:
        advice = "Install Akort with its 'host' extra: in its folder, pip install '.[host]'"
        print(f"akort-host: {', '.join(missing)} cannot be found. {advice}", file=sys.stderr)
        return 1
    use_one_thread()
    from akort_host.cli import build_parser

    return run_command(build_parser(), (sys.argv[1:] if arguments is None else arguments) or ["edit"])


if __name__ == "__main__":
    sys.exit(main())
