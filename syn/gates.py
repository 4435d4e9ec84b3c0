#!/usr/bin/env python3
"""Simulates each protocol's netlist beside its RTL, under txsim's random traffic and checkers."""

import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import srams
from command_line import add_design_flags, designs_of, exit_with, parser_for
from design import Design
from mapping import DEFAULT_LIBERTY, Technology, synthesize
from tools import SYN, FlowError, yosys


def rtl_with_netlist(design: Design, technology: Technology, folder: Path) -> Path:
    """A copy of rtl/ that has the netlist too. Its stalls and its settings remain inputs."""
    inventory = synthesize(design, technology, folder, ties_off=False)
    copy = Path(shutil.copytree(design.rtl, folder / "simulated"))

    # Verilator cannot take a library's own models, so Yosys gives each cell its Liberty function.
    yosys(
        folder / "gates.ys",
        "read_liberty -ignore_miss_func cells.lib",
        "read_liberty -lib macros/srams.lib",
        "read_verilog netlist.v",
        "hierarchy -top txc_top",
        "flatten -noscopeinfo",
        "opt_expr; opt_dff -nodffe -nosdff; splitnets; opt_clean -purge",
        "rename txc_top txc_gates",
        "write_verilog -noattr simulated/gates.sv",
    )
    (copy / "macros.sv").write_text(srams.simulation_models(inventory.srams))
    shutil.copy(SYN / "txc_gates_check.sv", copy)
    with (copy / "files.f").open("a") as files:
        files.write("macros.sv\ngates.sv\ntxc_gates_check.sv\n")
    return copy


def simulate(design: Design, rtl: Path, accesses: int) -> subprocess.CompletedProcess[str]:
    command = [str(design.txsim), "random", *design.flags(), "--accesses", str(accesses)]
    variables = os.environ | {"TXSIM_OPTIMIZE": "-O0", "TXSIM_FAILURE_WAVE": "none"}
    return subprocess.run(
        [*command, "--rtl", rtl], env=variables, capture_output=True, text=True, check=False
    )


def main() -> None:
    parser = parser_for(__doc__, "gates")
    add_design_flags(parser, "tiny")
    parser.add_argument("--liberty", type=Path, default=DEFAULT_LIBERTY)
    parser.add_argument("--accesses", type=int, default=5000)
    flags = parser.parse_args()

    def passes(design: Design) -> bool:
        rtl = rtl_with_netlist(design, Technology(flags.liberty), flags.folder / design.name())
        run = simulate(design, rtl, flags.accesses)
        print(run.stdout + run.stderr, end="", flush=True)
        return run.returncode == 0

    with ThreadPoolExecutor(flags.jobs) as pool:
        if not all(list(pool.map(passes, designs_of(flags)))):
            raise FlowError("a netlist has failed")


if __name__ == "__main__":
    exit_with(main)
