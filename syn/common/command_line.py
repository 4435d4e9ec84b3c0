"""What the commands of syn/ share."""

import argparse
import glob
import os
import shlex
import sys
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path

from cells.technology import Technology
from common.design import BY_NAME, Design
from common.tools import ROOT, FlowError, InputError


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is no number above 0")
    return int(text)


def parser_for(description: str | None, folder: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("txsim", type=lambda path: Path(path).resolve())
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / folder)
    parser.add_argument("--jobs", type=positive, default=os.cpu_count())
    return parser


def add_design_flags(parser: argparse.ArgumentParser, machine: str) -> None:
    parser.add_argument("--protocol", action="append", type=str.lower, help="may repeat")
    parser.add_argument("--machine", default=machine, help="a preset or a TOML file")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--rtl", type=Path, default=ROOT / "rtl", help="a copy of rtl/")


def liberty_files(text: str) -> list[Path]:
    """One file's path, or else several words as a shell would expand them."""
    if os.path.exists(text):
        return [Path(text)]
    words = map(os.path.expanduser, shlex.split(text))
    return [Path(file) for word in words for file in sorted(glob.glob(word)) or [word]]


def add_cell_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--liberty", action="append", type=liberty_files, help="the standard cells")
    parser.add_argument(
        "--dont-use", action="append", type=str.split, default=[], help="cells to leave out"
    )


def cells_of(flags: argparse.Namespace) -> Technology:
    files = tuple(chain(*flags.liberty or [Technology.liberty]))
    return Technology(files, tuple(chain(*flags.dont_use)))


def designs_of(flags: argparse.Namespace, usual: Iterable[str] = BY_NAME) -> list[Design]:
    return [
        Design(flags.txsim, protocol, flags.machine, tuple(flags.set), flags.rtl)
        for protocol in dict.fromkeys(flags.protocol or usual)
    ]


def exit_with(main: Callable[[], None]) -> None:
    """The status is 1 if a design fails, and 2 for bad input or an output that cannot be written."""
    try:
        main()
    except (FlowError, OSError) as error:
        print(f"{Path(sys.argv[0]).name}: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError | OSError) else 1)
