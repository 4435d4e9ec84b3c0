#!/usr/bin/env python3
"""Places and routes a small machine for a Lattice ECP5, with its arrays in block RAM."""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "spec"))

from common import ecp5
from common.command_line import add_design_flags, designs_of, exit_with, parser_for
from common.design import TIE_OFF, Design
from common.summary import print_table
from common.tools import ROOT, SYN, require, yosys, yosys_program, yosys_version
from figures import DataFile, Row, add_figures_flag


def place_and_route(design: Design, folder: Path) -> Row:
    design.stage(folder)
    shutil.copy(ROOT / "constraints" / "txc_top.lpf", folder)
    yosys(
        folder / "map.ys",
        design.read(),
        "flatten -noscopeinfo",
        *TIE_OFF,
        'setattr -set ram_style "block" m:*',
        f"{ecp5.SYNTHESIZE} -top txc_top -nolutram",
        "# The ports outnumber the pins. Out of context, nextpnr would give the clock no global net.",
        "delete -port x:* w:clk_i w:rst_ni %u %d",
        "write_json netlist.json",
    )
    device = ("--package", "CABGA756", "--speed", "8", "--lpf", "txc_top.lpf")
    leave = ("--lpf-allow-unconstrained", "--timing-allow-fail")  # any pins will do
    return [design.name(), *ecp5.place_and_route(folder, *device, *leave)]


def main() -> None:
    parser = parser_for(__doc__, "fpga")
    add_design_flags(parser, str(SYN / "fpga.toml"))
    add_figures_flag(parser)
    flags = parser.parse_args()
    require(yosys_program(), ecp5.nextpnr_program())
    data = DataFile(flags.figures, "fpga", flags.rtl)
    with ThreadPoolExecutor(flags.jobs) as pool:
        rows = pool.map(
            lambda design: place_and_route(design, flags.folder / design.name()),
            designs_of(flags, usual=("litetm",)),
        )
        table: list[Row] = [["Build", *ecp5.COLUMNS], *rows]
    print_table(table)
    method = f"On an LFE5U-85F of speed grade 8, with {yosys_version()} and nextpnr's seed 1."
    data.save("fpga", "make fpga", method, table)


if __name__ == "__main__":
    exit_with(main)
