#!/usr/bin/env python3
"""Places and routes a small machine for a Lattice ECP5, with its arrays in block RAM."""

import json
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "spec"))

from common.command_line import add_design_flags, designs_of, exit_with, parser_for
from common.design import TIE_OFF, Design
from common.summary import print_table
from common.tools import ROOT, SYN, program_named, require, run, yosys, yosys_program, yosys_version
from figures import DataFile, Row, add_figures_flag

DEVICE = ("--85k", "--package", "CABGA756", "--speed", "8")
RESOURCES = {"LUTs": "TRELLIS_COMB", "Flops": "TRELLIS_FF", "Block RAMs": "DP16KD"}


def nextpnr_program() -> str:
    return program_named("NEXTPNR", "nextpnr-ecp5")


def place_and_route(design: Design, folder: Path) -> Row:
    design.stage(folder)
    shutil.copy(ROOT / "constraints" / "txc_top.lpf", folder)
    yosys(
        folder / "map.ys",
        design.read(),
        "flatten -noscopeinfo",
        *TIE_OFF,
        'setattr -set ram_style "block" m:*',
        "# The design never uses a read that meets a write.",
        "synth_ecp5 -top txc_top -no-rw-check -nolutram -nowidelut -noiopad",
        "# The ports outnumber the pins. Out of context, nextpnr would give the clock no global net.",
        "delete -port x:* w:clk_i w:rst_ni %u %d",
        "write_json netlist.json",
    )
    nextpnr = [nextpnr_program(), *DEVICE, "--seed", "1"]
    files = ["--json", "netlist.json", "--lpf", "txc_top.lpf", "--report", "report.json"]
    leave = ["--lpf-allow-unconstrained", "--timing-allow-fail"]  # any pins will do
    # The line-wide buses route badly if packed tightly, drawn together for timing, or in wide LUTs.
    spread = ["--placer-heap-beta", "0.3", "--no-tmdriv"]
    run([*nextpnr, *files, *leave, *spread], folder / "nextpnr.log")

    report = json.loads((folder / "report.json").read_text())
    used = (report["utilization"][cell] for cell in RESOURCES.values())
    clock = min(each["achieved"] for each in report["fmax"].values())
    return [design.name(), *(f"{n['used']:,} of {n['available']:,}" for n in used), f"{clock:.1f}"]


def main() -> None:
    parser = parser_for(__doc__, "fpga")
    add_design_flags(parser, str(SYN / "fpga.toml"))
    add_figures_flag(parser)
    flags = parser.parse_args()
    require(yosys_program(), nextpnr_program())
    data = DataFile(flags.figures, "fpga", flags.rtl)
    with ThreadPoolExecutor(flags.jobs) as pool:
        rows = pool.map(
            lambda design: place_and_route(design, flags.folder / design.name()),
            designs_of(flags, usual=("litetm",)),
        )
        table: list[Row] = [["Build", *RESOURCES, "MHz"], *rows]
    print_table(table)
    method = f"On an LFE5U-85F of speed grade 8, with {yosys_version()} and nextpnr's seed 1."
    data.save("fpga", "make fpga", method, table)


if __name__ == "__main__":
    exit_with(main)
