"""`akort-host sync`."""

import argparse
import sys
from itertools import chain
from pathlib import Path

from akort.errors import AkortError
from akort.files.backups import Backup, backup_numbers
from akort.files.names import printable
from akort_host.cli.terminal import Commands, add_command, print_json


def add_to(commands: Commands) -> None:
    add = add_command(
        commands, "sync", "send packs to a USB stick or a box, or back a box up and restore it", _run
    ).add_argument
    add("packs", type=Path, nargs="*", metavar="PACK", help="packs, or folders of them")
    add("--to", required=True, metavar="TARGET", help="a folder, or a box as USER@NAME.local[:FOLDER]")
    add("--list", action="store_true", help="list the packs that are there")
    add("--remove", action="append", default=[], metavar="NAME", help="delete this pack from there; repeatable")
    add("--pull", type=Path, metavar="FOLDER", help="back up everything that is there into this folder")
    add("--restore", type=Path, metavar="FOLDER", help="put back the newest backup in this folder or on this stick")
    add("--dry-run", action="store_true", help="say what would be done, and do nothing")
    add("--ssh-config", type=Path, metavar="FILE", help="in place of ~/.ssh/config")


def _run(options: argparse.Namespace) -> None:
    from akort_host.sync.sticks import may_be_on_stick
    from akort_host.sync.transfer import Change, backup_at, open_target

    def tell(change: Change) -> None:
        if options.json:
            print_json({**change._asdict(), "dry_run": options.dry_run})
        else:
            print(printable(change.name if change.action == "listed" else f"{change.action:10}{change.name}"))

    if not (options.packs or options.list or options.remove or options.pull or options.restore):
        raise AkortError("Name the packs to send, or give --list, --remove, --pull or --restore.")
    backup = backup_at(options.restore) if options.restore else None
    with open_target(options.to, dry_run=options.dry_run, ssh_config=options.ssh_config) as target:
        fetched = target.back_up(options.pull) if options.pull else ()
        restored = target.restore(backup) if backup else ()
        for change in chain(fetched, restored, target.remove(options.remove), target.send(options.packs)):
            tell(change)
        for change in target.packs() if options.list else ():
            tell(change)
    if backup:
        print(printable(_about(backup)), file=sys.stderr)
    written = [options.pull] if options.pull and may_be_on_stick(options.pull) else []
    written += [options.to] if target.is_removable and (options.packs or options.remove or backup) else []
    for folder in () if options.dry_run else written:
        print(printable(f"If {folder} is on a USB stick, eject it before you pull it out."), file=sys.stderr)
    if options.dry_run and not options.json:
        print("This was a dry run: nothing was changed.")


def _about(backup: Backup) -> str:
    if not backup.number:
        return "That backup has no list of its files, so it may be incomplete."
    about = f"That was backup {backup.number} ({backup.label}, {backup.date})."
    if not backup.is_whole:
        about += " Some files could not be copied when it was made."
    if others := len(backup_numbers(backup.place)) - 1:
        about += f" The folder has {others} more: to restore one, name its list in 'backups'."
    return about
