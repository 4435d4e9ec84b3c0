#!/usr/bin/env python3
"""Synthesizes and times each protocol, and sets it against moesi."""

import json
from pathlib import Path

from command_line import add_design_flags, designs_of, exit_with, parser_for
from flow import Flow
from mapping import DEFAULT_LIBERTY, Technology
from summary import print_costs, print_modules, summary


def main() -> None:
    parser = parser_for(__doc__, "synth")
    add_design_flags(parser, "small")
    parser.add_argument("--liberty", type=Path, default=DEFAULT_LIBERTY, help="the standard cells")
    parser.add_argument(
        "--srams", type=Path, help="a folder with a txc_sram.sv, and its .lib files"
    )
    parser.add_argument("--sdc", type=Path, default=Flow.constraints)
    flags = parser.parse_args()

    designs = designs_of(flags)
    written = flags.folder / "summary.json"
    written.unlink(missing_ok=True)
    flow = Flow(flags.folder, Technology(flags.liberty, flags.srams), flags.sdc)
    builds = flow.with_baselines(designs, flags.jobs)
    objects = [summary(design, builds[design], builds[design.baseline()]) for design in designs]
    written.write_text(json.dumps(objects, indent=2) + "\n")

    print_modules(builds)
    print_costs(builds)
    print(f"Figures: {written}\nNetlists and reports are in a folder for each build, beside it.")


if __name__ == "__main__":
    exit_with(main)
