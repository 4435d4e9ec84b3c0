#!/usr/bin/env python3
"""Synthesizes and times each protocol, measures its power, and sets it against moesi."""

import json
import shutil
import sys
from dataclasses import replace
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "spec"))

from asic.flow import Flow
from cells.technology import Technology
from common.command_line import (
    add_cell_flags,
    add_design_flags,
    cells_of,
    designs_of,
    exit_with,
    parser_for,
    positive,
)
from common.summary import costs_table, modules_table, power_table, print_table, summary
from common.tools import yosys_version
from figures import DataFile, add_figures_flag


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
    parser.add_argument(
        "--seeds", type=positive, default=Flow.seeds, help="of the mapper; the median is kept"
    )
    add_figures_flag(parser)
    flags = parser.parse_args()

    designs = designs_of(flags)
    written = flags.folder / "summary.json"
    data = DataFile(flags.figures, "synth", flags.rtl)
    written.unlink(missing_ok=True)
    technology = replace(cells_of(flags), macros=flags.srams, feature_nm=flags.feature_nm)
    flow = Flow(flags.folder, technology, flags.sdc, flags.workload, flags.seeds)
    builds = flow.with_baselines(designs, flags.jobs)
    objects = [summary(design, builds[design], builds[design.baseline()]) for design in designs]
    written.write_text(json.dumps(objects, indent=2) + "\n")

    srams = flags.srams or f"modelled at {flags.feature_nm} nm"
    corner, cells = builds[designs[0]].corner, ", ".join(f.name for f in technology.liberty)
    machine = " ".join([Path(flags.machine).stem, *flags.set])
    method = f"For `{machine}`, in `{cells}` ({corner}), with SRAMs {srams}; {yosys_version()}."
    method += f" The median of {flags.seeds} mapping seeds."
    for name, make in (("modules", modules_table), ("costs", costs_table), ("power", power_table)):
        if len(rows := make(builds)) > 1:
            print_table(rows)
            data.save(name, "make synth", method, rows)
    if data.path:
        shutil.copy(written, data.path.with_name("synth-summary.json"))
    print(f"Corner: {corner}\nSRAMs: {srams}")
    print(f"Figures: {written}\nNetlists and reports are in a folder for each build, beside it.")


if __name__ == "__main__":
    exit_with(main)
