#!/usr/bin/env python3
"""Synthesizes the papers' machines, and the options that cost area."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "spec"))

from asic.flow import Flow
from common.command_line import exit_with, parser_for
from common.design import Design
from common.summary import costs_table, print_table
from common.tools import yosys_version
from comparators import comparator
from figures import DataFile, add_figures_flag

# Each build is a protocol, a machine and its settings.
STUDIES = {
    "papers": [
        "besteffort dptm-paper",
        "dptm dptm-paper",
        "tokentm litetm-paper",
        "litetm litetm-paper",
        "hmtx hmtx-paper",
    ],
    "granularities": [
        "dptm small",
        *(f"dptm small dptm.granularity={size}" for size in (8, 16, 32, 64)),
    ],
    "schedulers": [
        "litetm small",
        *(
            f"litetm small threads=16 scheduler={name}"
            for name in ("shrink", "ats", "pool", "serializer")
        ),
    ],
    "overflow": ["hmtx small", "hmtx small hmtx.overflow=memory"],
}


def main() -> None:
    parser = parser_for(__doc__, "synth")
    tables = [*STUDIES, "comparator"]
    parser.add_argument("tables", nargs="*", help=f"some of {', '.join(tables)}; all by default")
    add_figures_flag(parser)
    flags = parser.parse_intermixed_args()
    if unknown := set(flags.tables) - set(tables):
        parser.error(f"unknown table '{min(unknown)}'; there are {', '.join(tables)}")
    data = DataFile(flags.figures, "synth-studies")
    for name in flags.tables or tables:
        print(f"## {name}\n", flush=True)
        if name == "comparator":
            rows = comparator.compare(flags.txsim, flags.folder / name, flags.jobs)
        else:
            builds = (line.split() for line in STUDIES[name])
            designs = [Design(flags.txsim, each[0], each[1], tuple(each[2:])) for each in builds]
            flow = Flow(flags.folder, workload="none")
            rows = costs_table(flow.with_baselines(designs, flags.jobs))
        print_table(rows)
        method = f"In OSU's 0.18 µm library, with {yosys_version()}."
        data.save(name, f"make synth-studies TABLES={name}", method, rows)


if __name__ == "__main__":
    exit_with(main)
