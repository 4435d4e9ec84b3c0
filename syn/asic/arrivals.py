"""Tells ABC, Yosys's mapper, that an SRAM's data comes late.

Yosys has no way to say that. So one run of it only exports each module's logic, as BLIF. That gets
the arrival times, and the run that maps has ABC read it in place of its own export.
"""

import random
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from cells.technology import Cells
from common.tools import SYN, FlowError, sta, yosys

# ABC leaves its input behind, and the log says where.
KEEP = "-nocleanup -showtmp"

# Until it sizes the gates, ABC counts time in levels of logic. With its buffers, a level takes as
# long as this many inverters at a fan-out of four.
LEVEL_DELAY = 2

# The constraints give this SRAM a second cycle, so its data is never the last to come.
HAS_TWO_CYCLES = "u_l2.u_data"


@dataclass(frozen=True)
class Logic:
    """One module's combinational logic."""

    module: str
    blif: str
    shapes: dict[str, str]  # of the SRAM that drives each of these inputs

    def inputs_and_outputs(self) -> list[list[str]]:
        return [
            ports.split() for ports in re.findall(r"^\.(?:in|out)puts(.*)", self.blif, re.MULTILINE)
        ]

    def timed(self, access_ns: dict[str, float], level_ns: float, seed: int) -> str:
        """The order of the ports decides many of ABC's ties, so each seed has its own."""
        inputs, outputs = self.inputs_and_outputs()
        for ports in inputs, outputs:
            random.Random(seed).shuffle(ports)
        late = (
            (name, round(access_ns.get(shape, 0) / level_ns)) for name, shape in self.shapes.items()
        )
        heading = [
            ".model netlist",
            f".inputs {' '.join(inputs)}",
            f".outputs {' '.join(outputs)}",
            ".and_gate_delay 1",
            ".default_input_arrival 0 0",
            *(f".input_arrival {name} {levels} {levels}" for name, levels in late),
        ]
        return "\n".join(heading) + self.blif[self.blif.index("\n.names") :]


def access_times(folder: Path) -> dict[str, float]:
    """Of each module of srams.v, in ns."""
    log = sta(Path(shutil.copy(SYN / "asic/access.tcl", folder)))
    return {shape: float(ns) for shape, ns in re.findall(r"^RESULT (\S+) (\S+)", log, re.MULTILINE)}


def take_exports(log: str, folder: Path) -> dict[str, str]:
    """The BLIF that the logged run has given ABC, by module."""
    named = re.findall(
        r"^\S+ Extracting gate netlist of module `\\?(.*)' to `(.*)'", log, re.MULTILINE
    )
    exports = {module: (folder / file).read_text() for module, file in named}
    for left in folder.glob("_tmp_yosys-abc-*"):
        shutil.rmtree(left)
    return exports


def sram_outputs(rtlil: str) -> dict[str, dict[str, str]]:
    """For each module, the wires that SRAMs drive, each with its SRAM's shape."""
    wires: dict[str, dict[str, str]] = {}
    for module, body in re.findall(r"^module \\?(\S+)\n(.*?)^end", rtlil, re.MULTILINE | re.DOTALL):
        cells = re.findall(r"cell \\(\S+) (\S+).*?connect \\read_data_o ([^\n]*)", body, re.DOTALL)
        wires[module] = {
            wire: shape
            for shape, name, signal in cells
            if not name.endswith(HAS_TWO_CYCLES)
            for wire in signal.split()
        }
    return wires


def export(cells: Cells, read: str) -> list[Logic]:
    """`read` is the Yosys command that reads the design, whose flops are already mapped."""
    folder = cells.folder
    log = yosys(
        folder / "export.ys",
        read,
        "dump -m -o srams.il t:txc_sram_*",
        f"abc {cells.flags} {KEEP} -script +strash;map",
    )
    driven = sram_outputs((folder / "srams.il").read_text())
    exported = []
    for module, blif in take_exports(log, folder).items():
        logic, wires = Logic(module, blif, {}), driven.get(module, {})
        inputs, outputs = map(set, logic.inputs_and_outputs())
        names = re.findall(r"^# (\S+) +(\S+)", blif, re.MULTILINE)
        logic.shapes.update(
            (name, wires[wire]) for name, wire in names if wire in wires and name in inputs
        )
        if outputs:
            exported.append(logic)
    return exported


def abc_commands(
    modules: list[Logic], cells: Cells, access_ns: dict[str, float], seed: int
) -> list[str]:
    # Yosys cannot read the arrival times back, and a trip through Verilog drops them.
    last = "write_verilog mapped.v; read_verilog -m mapped.v"
    commands = []
    for number, logic in enumerate(modules):
        file = cells.folder / f"logic{number}.blif"
        file.write_text(logic.timed(access_ns, LEVEL_DELAY * cells.fanout_of_four_ns, seed))
        commands.append(f"{cells.abc(f'read_blif -n {file.name}', last)} {KEEP} {logic.module}")
    return commands


def check_exports(modules: list[Logic], log: str, folder: Path) -> None:
    """The logic that ABC has mapped fits in only if Yosys has named each signal as before."""
    if take_exports(log, folder) != {logic.module: logic.blif for logic in modules}:
        raise FlowError(f"two runs of Yosys have exported different logic; see {folder}/map.log")
