"""Measured figures: the data files that the measuring commands write, and the manual's tables of
them. A data file maps the name of a table to its command, method, RTL fingerprint and rows."""

import hashlib
import json
import re
from argparse import ArgumentParser
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from declarations import ROOT, Table

Row = Sequence[object]

MANUAL = ROOT / "docs" / "results"


def fingerprint(rtl: Path = ROOT / "rtl") -> str:
    """Of the SystemVerilog's words, so that a comment, a reformatting or a move changes nothing."""
    sources = sorted(rtl.rglob("*.sv"), key=lambda source: source.name)
    code = re.sub(r"//.*", "", "\n".join(source.read_text() for source in sources))
    return hashlib.sha256("".join(code.split()).encode()).hexdigest()[:8]


def print_row(row: Row, is_heading: bool = False) -> None:
    print("|", " | ".join(str(cell).replace("|", r"\|") for cell in row), "|", flush=True)
    if is_heading:
        print("|---" * len(row) + "|")


def print_rows(rows: Iterable[Row]) -> None:
    """As a Markdown table, whose heading is the first row."""
    for number, row in enumerate(rows):
        print_row(row, is_heading=number == 0)
    print()


def add_figures_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--figures", type=Path, help="a folder, whose data/ gets the data file")


class DataFile:
    """Make it before measuring, as it takes the fingerprint then. With no folder it saves nothing."""

    def __init__(self, folder: Path | None, name: str, rtl: Path = ROOT / "rtl") -> None:
        self.path = folder and folder / "data" / f"{name}.json"
        if self.path:
            self.rtl = fingerprint(rtl)
            self.path.parent.mkdir(parents=True, exist_ok=True)

    def save(self, name: str, command: str, method: str, rows: Iterable[Row]) -> None:
        """Replaces this table, and keeps the file's others."""
        if not self.path:
            return
        tables = json.loads(self.path.read_text()) if self.path.exists() else {}
        cells = [[str(cell) for cell in row] for row in rows]
        tables[name] = {"command": command, "method": method, "rtl": self.rtl, "rows": cells}
        text = json.dumps(tables, indent=2, ensure_ascii=False)
        self.path.write_text(re.sub(r"\n {8}|\n {6}(?=\])", " ", text) + "\n")  # a row to a line


def recorded(name: str) -> Table:
    """The manual's table `FILE/TABLE`."""
    file, table = name.split("/")
    return dict(json.loads((MANUAL / "data" / f"{file}.json").read_text())[table])


@cache
def current_rtl() -> str:
    return fingerprint()


def is_stale(table: Table) -> bool:
    return bool(table["rtl"] != current_rtl())


def print_source(table: Table) -> None:
    """The notice leaves out today's fingerprint, so that further edits of the RTL do not move it."""
    notice = " **The RTL has changed since.**" if is_stale(table) else ""
    print(f"From `{table['command']}`, on RTL `{table['rtl']}`.{notice}\n")


def show(name: str) -> None:
    table = recorded(name)
    print(f"\n{table['method']}\n")
    print_rows(table["rows"])
    print_source(table)


def plot(name: str) -> None:
    """For a page that lies beside plots/."""
    table = recorded(f"plots/{name}")
    print(f"\n![{name}](plots/{name}.png)\n")
    print(table["method"].removesuffix(".") + ".", end=" ")
    print_source(table)
