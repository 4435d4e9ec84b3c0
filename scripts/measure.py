"""What the measuring scripts share: running txsim, and printing Markdown tables."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent

Result = dict[str, Any]
Settings = dict[str, int | str]
Row = Sequence[object]


class Bench:
    """Runs each `txsim bench` command once, and several side by side."""

    def __init__(self, txsim: str, machine: str) -> None:
        self._txsim = txsim
        self._machine = machine
        self._results: dict[tuple[str, ...], Result] = {}

    def all(self, protocol: str, runs: Iterable[tuple[str, int, Settings]]) -> list[Result]:
        """Each run is a workload, a seed and its settings."""
        commands = []
        for workload, seed, settings in runs:
            command = ["bench", workload, "--machine", self._machine, "--protocol", protocol]
            command += ["--seed", str(seed), "--json"]
            for key, value in sorted(settings.items()):
                command += ["--set", f"{key}={value}"]
            commands.append(tuple(command))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(self._run, commands))

    def _run(self, command: tuple[str, ...]) -> Result:
        if command not in self._results:
            run = subprocess.run([self._txsim, *command], stdout=subprocess.PIPE, check=False)
            if run.returncode != 0:
                sys.exit(f"failed: txsim {' '.join(command)}")
            self._results[command] = json.loads(run.stdout)
        return self._results[command]


def share(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}%"


def counter(result: Result, name: str) -> int:
    return int(result["counters"][name])


def print_row(row: Row, is_heading: bool = False) -> None:
    print("|", " | ".join(str(cell).replace("|", r"\|") for cell in row), "|", flush=True)
    if is_heading:
        print("|---" * len(row) + "|")


def print_tables(
    description: str, machine: str, makers: Sequence[Callable[[Bench], Iterable[Row]]]
) -> None:
    """Prints the tables that the command line names. A table's first row is its heading."""
    tables = {maker.__name__: maker for maker in makers}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("txsim")
    parser.add_argument("tables", nargs="*", help=f"some of {', '.join(tables)}; all by default")
    arguments = parser.parse_args()
    for name in arguments.tables:
        if name not in tables:
            parser.error(f"unknown table '{name}'; there are {', '.join(tables)}")

    bench = Bench(arguments.txsim, machine)
    for name in arguments.tables or tables:
        print(f"## {name}\n")
        for number, row in enumerate(tables[name](bench)):
            print_row(row, is_heading=number == 0)
        print()
