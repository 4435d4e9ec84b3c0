"""What the commands of this folder share."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from design import Design
from tools import ROOT, FlowError

PROTOCOLS = ("moesi", "besteffort", "dptm", "tokentm", "litetm", "hmtx")


def parser_for(description: str | None, folder: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("txsim", type=lambda path: Path(path).resolve())
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / folder)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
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
    try:
        main()
    except (FlowError, OSError) as error:
        sys.exit(f"{Path(sys.argv[0]).name}: {error}")
