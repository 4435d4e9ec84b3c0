#!/usr/bin/env python3
"""Builds the reference SoC for a ULX3S 85F, and simulates its top level from the netlist."""

import argparse
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "spec"))

from board.simulation import simulate_netlist, simulate_rtl
from board.sources import FILE_LISTS, OBJCOPY, stage
from common import ecp5
from common.command_line import exit_with, positive
from common.design import BY_NAME
from common.summary import print_table
from common.tools import (
    ROOT,
    FlowError,
    program_named,
    require,
    run,
    yosys,
    yosys_program,
    yosys_version,
)
from figures import DataFile, Row, add_figures_flag

STEPS = ("rtl", "netlist", "route")


def ecppack_program() -> str:
    return program_named("ECPPACK", "ecppack")


def synthesize(folder: Path, parameters: dict[str, int]) -> None:
    sources = [*(f"-F {each}" for each in FILE_LISTS), "board/EHXPLLL.sv"]
    given = (f"-G {name}={value}" for name, value in parameters.items())
    read = ["read_slang -j 1 --single-unit --top txc_ulx3s --blackboxed-module EHXPLLL"]
    yosys(
        folder / "map.ys",
        " ".join([*read, *sources, *given]),
        "delete =EHXPLLL",
        f"{ecp5.SYNTHESIZE} -top txc_ulx3s",
        "write_json netlist.json",
    )


def route(folder: Path) -> Row:
    """nextpnr fails if the design misses its clock."""
    board = ("--package", "CABGA381", "--speed", "6", "--lpf", "ulx3s.lpf")
    figures = ecp5.place_and_route(folder, *board, "--textcfg", "routed.config")
    run([ecppack_program(), "--compress", "routed.config", "ulx3s.bit"], folder / "ecppack.log")
    return figures


def check_netlist(folder: Path, expected: str) -> None:
    printed = simulate_netlist(folder)
    if printed != expected:
        raise FlowError(f"the netlist prints {printed!r}, and the RTL {expected!r}")
    print(f"The netlist prints: {printed}", end="", flush=True)


def parse_flags() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="from `txcc --soc`")
    parser.add_argument("--protocol", type=str.lower, choices=BY_NAME, default="besteffort")
    parser.add_argument("--mhz", type=int, choices=range(5, 101, 5), default=15, metavar="MHZ")
    parser.add_argument("--only", choices=STEPS, help="one simulation, or just the bitstream")
    parser.add_argument("--rtl", type=Path, default=ROOT / "rtl", help="a copy of rtl/")
    parser.add_argument("--folder", type=Path, default=ROOT / "build" / "bitstream")
    parser.add_argument("--jobs", type=positive, default=os.cpu_count())
    add_figures_flag(parser)
    return parser.parse_args()


def main() -> None:
    flags = parse_flags()
    folder = flags.folder
    simulates, routes = flags.only != "route", flags.only in (None, "route")
    parameters = {"Protocol": BY_NAME[flags.protocol].table["number"], "Mhz": flags.mhz}
    require(
        OBJCOPY,
        *(["verilator"] if simulates else []),
        *([yosys_program()] if flags.only != "rtl" else []),
        *([ecp5.nextpnr_program(), ecppack_program()] if routes else []),
    )
    data = DataFile(flags.figures, "bitstream", flags.rtl)
    stage(folder, flags.rtl, flags.program)
    if simulates:
        expected = simulate_rtl(folder, parameters)
        print(f"The RTL prints: {expected}", end="", flush=True)
    if flags.only == "rtl":
        return

    synthesize(folder, parameters)
    with ThreadPoolExecutor(flags.jobs) as pool:
        routed = pool.submit(route, folder) if routes else None
        if simulates:
            pool.submit(check_netlist, folder, expected).result()
    if routed:
        table: list[Row] = [["Protocol", *ecp5.COLUMNS], [flags.protocol, *routed.result()]]
        print_table(table)
        print(f"{folder / 'ulx3s.bit'} meets its clock of {flags.mhz} MHz.")
        method = (
            f"The two-core SoC on an LFE5U-85F of speed grade 6, for a clock of {flags.mhz} MHz, "
            f"with {yosys_version()} and nextpnr's seed 1."
        )
        data.save("bitstream", "make bitstream", method, table)


if __name__ == "__main__":
    exit_with(main)
