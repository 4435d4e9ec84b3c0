#!/usr/bin/env python3
"""Rewrites what is generated: the file lists, and whatever stands between Cog's markers."""

import argparse
import difflib
import io
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from cogapp import Cog

import c
import cpp
import figures
import headlines
import md
import sources
import sv
from declarations import PROTOCOLS, ROOT

FOLDERS = ("docs", "examples", "rtl", "sdk", "sim", "syn", "tb", "verif")
CLANG_FORMAT = ["clang-format", "--assume-filename"]
FORMATTERS = {
    ".sv": ["verible-verilog-format", "--failsafe_success=false", "-", "--stdin_name"],
    ".cpp": CLANG_FORMAT,
    ".hpp": CLANG_FORMAT,
    ".h": CLANG_FORMAT,
}
NAMES = {
    "c": c,
    "cpp": cpp,
    "md": md,
    "sv": sv,
    "figures": figures,
    "headlines": headlines,
    "sources": sources,
    "PROTOCOLS": PROTOCOLS,
    "ROOT": ROOT,
}


def marked_files() -> list[Path]:
    paths = [*ROOT.glob("*"), *(path for folder in FOLDERS for path in (ROOT / folder).rglob("*"))]
    return sorted(path for path in paths if path.is_file() and b"[[[cog " in path.read_bytes())


def regenerated(path: Path) -> str:
    cog = Cog()
    cog.options.print_output = True
    output = io.StringIO()
    cog.process_file(io.StringIO(path.read_text()), output, fname=str(path), globals=dict(NAMES))
    if path.suffix not in FORMATTERS:
        return output.getvalue()
    command = [*FORMATTERS[path.suffix], str(path)]
    return subprocess.check_output(command, input=output.getvalue(), text=True)


def generated() -> Iterator[tuple[Path, str]]:
    """The SystemVerilog comes first, as the rest is made from it."""
    for path in sorted(marked_files(), key=lambda path: path.suffix != ".sv"):
        yield path, regenerated(path)
    lists = {
        "rtl": [],
        "rtl/soc": [],
        "rtl/soc/board": [],
        "tb/model": ["cells.vlt"],
        "tb/model/soc": [],
    }
    for name, first in lists.items():
        folder = ROOT / name
        yield folder / "files.f", "\n".join(first + sources.in_compile_order(folder)) + "\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="only show what is out of date")
    checks = parser.parse_args().check
    stale = False
    for path, text in generated():
        old = path.read_text()
        if text != old and checks:
            stale = True
            name = str(path.relative_to(ROOT))
            found, wanted = (each.splitlines(keepends=True) for each in (old, text))
            sys.stdout.writelines(difflib.unified_diff(found, wanted, name, f"{name}, generated"))
        elif text != old:
            path.write_text(text)
    if stale:
        print("Generated text is out of date; `make generate` rewrites it.", file=sys.stderr)
    return int(stale)


if __name__ == "__main__":
    sys.exit(main())
