#!/usr/bin/env python3
"""Synthesizes and times each protocol, measures its power, and sets it against moesi."""

import json
from dataclasses import replace
from pathlib import Path

from command_line import (
    add_cell_flags,
    add_design_flags,
    cells_of,
    designs_of,
    exit_with,
    parser_for,
    positive,
)
from flow import Flow
from summary import print_costs, print_modules, print_power, summary
from technology import Technology


def main() -> None:
    parser = parser_for(__doc__, "synth")
    add_design_flags(parser, "small")
    add_cell_flags(parser)
    parser.add_argument(
        "--feature-nm", type=positive, default=Technology.feature_nm, help="of the modelled SRAMs"
    )
    parser.add_argument(
        "--srams", type=Path, help="a folder with a txc_sram.sv, and its .lib files"
    )
    parser.add_argument("--sdc", type=Path, default=Flow.constraints)
    parser.add_argument("--workload", help="of txsim bench, to measure power with; or none")
    flags = parser.parse_args()

    designs = designs_of(flags)
    written = flags.folder / "summary.json"
    written.unlink(missing_ok=True)
    technology = replace(cells_of(flags), macros=flags.srams, feature_nm=flags.feature_nm)
    flow = Flow(flags.folder, technology, flags.sdc, flags.workload)
    builds = flow.with_baselines(designs, flags.jobs)
    objects = [summary(design, builds[design], builds[design.baseline()]) for design in designs]
    written.write_text(json.dumps(objects, indent=2) + "\n")

    print_modules(builds)
    print_costs(builds)
    print_power(builds)
    srams = flags.srams or f"modelled at {flags.feature_nm} nm"
    print(f"Corner: {builds[designs[0]].corner}\nSRAMs: {srams}")
    print(f"Figures: {written}\nNetlists and reports are in a folder for each build, beside it.")


if __name__ == "__main__":
    exit_with(main)
