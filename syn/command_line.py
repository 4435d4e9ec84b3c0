"""What the commands of this folder share."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from design import Design
from tools import ROOT, FlowError, InputError

PROTOCOLS = ("moesi", "besteffort", "dptm", "tokentm", "litetm", "hmtx")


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


def designs_of(flags: argparse.Namespace, usual: tuple[str, ...] = PROTOCOLS) -> list[Design]:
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
