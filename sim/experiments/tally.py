#!/usr/bin/env python3
"""Runs a command that prints txsim's result objects, and sums them for each protocol."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[2] / folder) for folder in ("scripts", "spec")]

from arguments import exit_with
from figures import DataFile, Row, add_figures_flag, print_rows
from grids import count
from runs import Result

COLUMNS = {
    "Runs": "runs",
    "Sequences": "explore.sequences",
    "Accesses": "accesses",
    "Commits": "commits",
    "Aborts": "aborts",
}


def rows_of(results: list[Result]) -> list[Row]:
    columns = {
        title: name for title, name in COLUMNS.items() if any(count(r, name) for r in results)
    }
    rows: list[Row] = [["Protocol", *columns, "Failures"]]
    for protocol in dict.fromkeys(result["protocol"] for result in results):
        own = [result for result in results if result["protocol"] == protocol]
        sums = (f"{sum(count(result, name) for result in own):,}" for name in columns.values())
        rows.append([protocol, *sums, sum(result["result"] != "pass" for result in own)])
    return rows


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_figures_flag(parser)
    parser.add_argument("target", help="of make; it names the table")
    parser.add_argument("method")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    flags = parser.parse_args()
    data = DataFile(flags.figures, "campaigns")
    run = subprocess.run(flags.command, stdout=subprocess.PIPE, text=True, check=False)
    if results := [json.loads(line) for line in run.stdout.splitlines()]:
        print_rows(rows_of(results))
    if results and run.returncode == 0:
        data.save(flags.target, f"make {flags.target}", flags.method, rows_of(results))
    return run.returncode


if __name__ == "__main__":
    exit_with(main)
