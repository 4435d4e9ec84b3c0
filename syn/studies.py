#!/usr/bin/env python3
"""Synthesizes the papers' machines, and the options that cost area."""

import comparator
from command_line import exit_with, parser_for
from design import Design
from flow import Flow
from summary import print_costs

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
    flags = parser.parse_intermixed_args()
    if unknown := set(flags.tables) - set(tables):
        parser.error(f"unknown table '{min(unknown)}'; there are {', '.join(tables)}")
    for name in flags.tables or tables:
        print(f"## {name}\n", flush=True)
        if name == "comparator":
            comparator.compare(flags.txsim, flags.folder / name, flags.jobs)
            continue
        builds = (line.split() for line in STUDIES[name])
        designs = [Design(flags.txsim, words[0], words[1], tuple(words[2:])) for words in builds]
        print_costs(Flow(flags.folder, workload="none").with_baselines(designs, flags.jobs))


if __name__ == "__main__":
    exit_with(main)
