"""What a program can be written against: the public names with their arguments, and each command's flags."""

import argparse
import contextlib
import importlib
import inspect
from functools import cache
from pathlib import Path
from unittest import mock

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
PUBLIC = {
    "akort.errors": "AkortError",
    "akort.packs": "read_pack write_pack Pack Frame Histogram Rhythm Clip",
    "akort_host.packing": "make_pack",
    "akort_host.analysis": "load_track Track PitchHistogram ClassHistogram degrees_cents interval_matrix Interval "
    "overlap best_match Match nearest_scales ScaleMatch find_drift Drift scale_over_time Section",
    "akort_host.makam.identify": "identify Identity",
    "akort_host.study": "open_study Study",
    "akort_host.export.files": "export",
}
COMMANDS = {"akort": "akort.cli", "akort-host": "akort_host.__main__"}


@cache
def python_names():
    """By dotted name: its arguments. `*` marks one given by keyword only, and `=` one that may be left out."""
    found = {}
    for module, names in PUBLIC.items():
        for name in names.split():
            value = getattr(importlib.import_module(module), name)
            found[f"{module}.{name}"] = _arguments(value)
            for member in vars(value) if inspect.isclass(value) else ():
                if not member.startswith("_"):
                    found[f"{module}.{name}.{member}"] = _arguments(getattr(value, member))
    return found


def _arguments(value):
    with contextlib.suppress(TypeError, ValueError):
        return [
            "*" * (each.kind is each.KEYWORD_ONLY) + each.name + "=" * _is_optional(each)
            for each in inspect.signature(value).parameters.values()
        ]
    return []


def _is_optional(parameter):
    return parameter.default is not parameter.empty or parameter.kind is parameter.VAR_POSITIONAL


@cache
def flags():
    """By command, then by flag: the values that it offers, if it has a list of them."""
    found = {}
    for program, module in COMMANDS.items():
        (commands,) = (each for each in _parser(module)._actions if isinstance(each, argparse._SubParsersAction))
        for name, parser in commands.choices.items():
            options = [action for action in parser._actions if action.dest != "help"]
            found[f"{program} {name}"] = {f: list(a.choices or ()) for a in options for f in a.option_strings}
    return found


def _parser(module):
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
        importlib.import_module(module).main(["--help"])
    return parse.call_args.args[0]
