#!/usr/bin/env python3
"""Simulates each protocol's netlists under txsim's random traffic: one of operators, with X on its
idle inputs, and then the mapped one beside the RTL."""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "spec"))

from asic.mapping import lower
from cells import srams
from cells.technology import Technology, read_libraries
from common.command_line import (
    add_cell_flags,
    add_design_flags,
    cells_of,
    designs_of,
    exit_with,
    parser_for,
    positive,
)
from common.design import Design, require_outside
from common.tools import SYN, FlowError, InputError, require, txsim, yosys, yosys_program
from replay import four_state
from replay.recording import record


def rtl_with_netlist(design: Design, technology: Technology, folder: Path) -> Path:
    """A copy of rtl/ that has the netlist too. Its stalls and its settings remain inputs."""
    lowered = lower(design, technology, folder, ties_off=False)
    lowered.map(access_ns={})
    inventory = lowered.inventory
    copy = Path(shutil.copytree(design.rtl, folder / "simulated"))

    # Verilator cannot take a library's own models, so Yosys gives each cell its Liberty function.
    yosys(
        folder / "gates.ys",
        *read_libraries(folder, "-ignore_miss_func", "cells"),
        *read_libraries(folder, "-lib", "macros"),
        "read_verilog netlist.v",
        "hierarchy -top txc_top",
        "flatten -noscopeinfo",
        "opt_expr; opt_dff -nodffe -nosdff; splitnets; opt_clean -purge",
        "rename txc_top txc_gates",
        "write_verilog -noattr simulated/gates.sv",
    )
    (copy / "macros.sv").write_text(srams.simulation_models(inventory.srams))
    shutil.copy(SYN / "replay/txc_gates_check.sv", copy)
    with (copy / "files.f").open("a") as files:
        files.write("macros.sv\ngates.sv\ntxc_gates_check.sv\n")
    return copy


def traffic(design: Design, accesses: int) -> list[str]:
    return ["random", *design.flags(), "--accesses", str(accesses)]


def simulate(design: Design, rtl: Path, accesses: int) -> str:
    return txsim([design.txsim, *traffic(design, accesses), "--rtl", rtl])


def simulate_unknowns(design: Design, folder: Path, accesses: int) -> str:
    recording = record(design, traffic(design, accesses))
    four_state.write_netlist(design, folder)
    four_state.replay(folder, recording)
    return f"{design.name()}: no X reaches an output in {len(recording.ports['rst_ni']):,} cycles"


def main() -> None:
    parser = parser_for(__doc__, "gates")
    add_design_flags(parser, "tiny")
    add_cell_flags(parser)
    parser.add_argument("--accesses", type=positive, default=5000)
    parser.add_argument("--x-accesses", type=positive, default=500, help="Icarus is far slower")
    flags = parser.parse_args()
    technology = cells_of(flags)
    require(yosys_program(), "iverilog")

    def passes(design: Design) -> bool:
        folder = flags.folder / design.name()
        require_outside(folder, [design.rtl, *technology.files()])
        try:
            print(simulate_unknowns(design, folder / "unknowns", flags.x_accesses), flush=True)
            rtl = rtl_with_netlist(design, technology, folder / "mapped")
            print(simulate(design, rtl, flags.accesses), end="", flush=True)
        except InputError:
            raise
        except FlowError as error:
            print(f"{design.name()}: {error}", flush=True)
            return False
        return True

    with ThreadPoolExecutor(flags.jobs) as pool:
        if not all(list(pool.map(passes, designs_of(flags)))):
            raise FlowError("a netlist has failed")


if __name__ == "__main__":
    exit_with(main)
