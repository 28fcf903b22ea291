"""The subcommands of `akort-host`. Each module adds its own."""

import argparse

from akort_host.cli import analyze, edit, frets, launcher, loop, pack, rhythm, scale, show, study, sync, track


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="akort-host", description="Make packs for the Akort tuner from recordings.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (edit, pack, sync, show, loop, track, analyze, study, scale, frets, rhythm, launcher):
        module.add_to(commands)
    return parser
