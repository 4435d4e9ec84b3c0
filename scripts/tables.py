"""Prints measurements as Markdown tables."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from arguments import exit_with, program, require_known

Row = Sequence[object]
Tool = TypeVar("Tool")


def share(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}%"


def print_row(row: Row, is_heading: bool = False) -> None:
    print("|", " | ".join(str(cell).replace("|", r"\|") for cell in row), "|", flush=True)
    if is_heading:
        print("|---" * len(row) + "|")


def print_tables(
    description: str,
    equip: Callable[[str], Tool],
    makers: Sequence[Callable[[Tool], Iterable[Row]]],
) -> None:
    """Prints the tables that the command line names, and exits. A table's first row is its heading.

    `equip` is given txsim's path, and returns what the makers measure with.
    """
    tables = {maker.__name__: maker for maker in makers}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("txsim", type=program)
    parser.add_argument("tables", nargs="*", help=f"some of {', '.join(tables)}; all by default")

    def main() -> None:
        arguments = parser.parse_args()
        require_known("table", arguments.tables, tables)
        tool = equip(arguments.txsim)
        for name in arguments.tables or tables:
            print(f"## {name}\n")
            for number, row in enumerate(tables[name](tool)):
                print_row(row, is_heading=number == 0)
            print()

    exit_with(main)
