"""`akort-host launcher`."""

import argparse

from akort.errors import AkortError
from akort.files.names import printable
from akort_host.cli.terminal import Commands, add_command, print_json


def add_to(commands: Commands) -> None:
    parser = add_command(commands, "launcher", "put the editor in this computer's menu of programs", _run)
    parser.add_argument("--remove", action="store_true", help="take it out again")


def _run(options: argparse.Namespace) -> None:
    from akort_host.launcher import identity

    try:
        from akort_host.launcher.menu import add_launcher, remove_launcher

        path = remove_launcher() if options.remove else add_launcher()
    except ImportError as error:
        raise AkortError(f"Cannot change the menu: {error}. Install Akort again: uv run install.py") from error
    if options.json:
        print_json({"file": str(path) if path else None})
    elif path is None:
        print(f"{identity.NAME} was not in the menu.")
    else:
        print(printable(f"{identity.NAME} is {'out of' if options.remove else 'in'} the menu: {path}"))
