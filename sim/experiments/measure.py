#!/usr/bin/env python3
"""Measures the tables of one study, latencies, the SoC, txsim's own speed, or the papers' plots."""

import argparse
import sys
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[2] / folder) for folder in ("scripts", "spec")]

import speed
from arguments import exit_with, positive, program, require_known
from declarations import ROOT
from figures import MANUAL, DataFile, Row, add_figures_flag, print_rows
from grids import STUDIES, grids_of
from latency import bandwidth, latency
from runs import Store
from soc import soc

TARGETS = {
    "hmtx": "speedup",
    "dptm": "dptm-results",
    "litetm": "litetm-results",
    "schedulers": "scheduler-results",
    "speed": "speed",
}

# Each of these studies is one table, with its make target.
SINGLE_TABLES = {
    "latency": (latency, "latency"),
    "bandwidth": (bandwidth, "latency"),
    "soc": (soc, "soc-results"),
}


def report(data: DataFile, study: str, name: str, method: str, rows: list[Row]) -> None:
    print(f"## {name}\n\n{method}\n")
    print_rows(rows)
    direct = f"sim/experiments/measure.py build/txsim {study} {name}"
    command = f"make {TARGETS[study]} TABLES={name}" if study in TARGETS else direct
    data.save(name, command, method, rows)


def measure_speed(flags: argparse.Namespace) -> None:
    require_known("table", flags.names, speed.TABLES)
    data = DataFile(flags.figures, "speed")
    for name in flags.names or speed.TABLES:
        table = speed.TABLES[name]
        report(data, "speed", name, f"{table.__doc__} {speed.host()}", list(table(flags.txsim)))


def measure_study(flags: argparse.Namespace) -> None:
    grids = grids_of(flags.study, "tables")
    require_known("table", flags.names, grids)
    store, data = Store(flags.txsim, flags.folder, flags.jobs), DataFile(flags.figures, flags.study)
    for name in flags.names or grids:
        grid = grids[name]
        report(data, flags.study, name, grid.method(), grid.rows(store.results(grid.runs())))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("txsim", type=program)
    parser.add_argument("study", choices=[*STUDIES, *SINGLE_TABLES, "speed", "plots"])
    parser.add_argument("names", nargs="*", help="of tables or plots; all by default")
    parser.add_argument("--jobs", type=positive)
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "results")
    add_figures_flag(parser)
    parser.add_argument("--quick", action="store_true", help="plots: on small, with two seeds")
    summary = MANUAL / "data" / "synth-summary.json"
    parser.add_argument("--costs", type=Path, default=summary, help="plots: from `make synth`")
    flags = parser.parse_intermixed_args()
    if flags.study == "plots":
        from papers import rerun  # only the plots need matplotlib

        rerun(flags)
    elif flags.study in SINGLE_TABLES:
        table, target = SINGLE_TABLES[flags.study]
        data, rows = DataFile(flags.figures, flags.study), list(table(flags.txsim))
        print_rows(rows)
        data.save(flags.study, f"make {target}", " ".join(str(table.__doc__).split()), rows)
    elif flags.study == "speed":
        measure_speed(flags)
    else:
        measure_study(flags)


if __name__ == "__main__":
    try:
        exit_with(main)
    except KeyboardInterrupt:
        sys.exit("interrupted; the same command goes on from here")
