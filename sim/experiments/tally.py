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


def group_of(result: Result, by: str) -> str:
    """A regression's machine is named after its swept settings, as in `tiny,threads=4`."""
    swept = dict(part.partition("=")[::2] for part in result["name"].split(","))
    return str(swept.get(by) or result[by])


def rows_of(results: list[Result], by: str) -> list[Row]:
    columns = {
        title: name for title, name in COLUMNS.items() if any(count(r, name) for r in results)
    }
    rows: list[Row] = [[by.capitalize(), *columns, "Failures"]]
    for group in dict.fromkeys(group_of(result, by) for result in results):
        own = [result for result in results if group_of(result, by) == group]
        sums = (f"{sum(count(result, name) for result in own):,}" for name in columns.values())
        rows.append([group, *sums, sum(result["result"] != "pass" for result in own)])
    return rows


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_figures_flag(parser)
    parser.add_argument("--by", default="protocol", help="a swept setting to sum by instead")
    parser.add_argument("target", help="of make; it names the table")
    parser.add_argument("method")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    flags = parser.parse_args()
    data = DataFile(flags.figures, "campaigns")
    run = subprocess.run(flags.command, stdout=subprocess.PIPE, text=True, check=False)
    if results := [json.loads(line) for line in run.stdout.splitlines()]:
        print_rows(rows_of(results, flags.by))
    if results and run.returncode == 0:
        data.save(flags.target, f"make {flags.target}", flags.method, rows_of(results, flags.by))
    return run.returncode


if __name__ == "__main__":
    exit_with(main)
