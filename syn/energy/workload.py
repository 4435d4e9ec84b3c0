"""Measures what a workload costs in energy, on a netlist that has been timed."""

import re
from dataclasses import dataclass
from pathlib import Path

from cells.liberty import cells_in
from common.design import Design
from energy.activity import replay
from energy.netlist import Netlist
from energy.power import energy_of, read_wires
from replay.recording import Recording, record

# Keeps the run short. The design's own settings come later on the command line, and so win.
SETTINGS = ("--set", "bench.iterations=25")


@dataclass(frozen=True)
class Power:
    """What one workload draws, at the highest clock rate that the design meets."""

    workload: str
    cycles: int
    transactions: int  # that committed, in hardware or under the lock
    clock_mw: float
    logic_mw: float
    sram_mw: float
    leakage_mw: float
    total_mw: float
    transaction_nj: float | None  # the whole run's energy over `transactions`; None if that is 0


def record_workload(design: Design, workload: str | None) -> Recording:
    """Records a run of `txsim bench`. The default is a loop if the protocol keeps versions."""
    name = workload or ("spell" if design.has("keeps_versions") else "hash")
    if re.search(r"\.(cpp|cc|cxx)$", name):
        name = str(Path(name).resolve())
    # Synthesis ties `stall_i` to zero, so the run must inject no stalls either.
    return record(design, ["bench", name, *SETTINGS, *design.flags(), "--set", "stalls=0"])


def measure(
    folder: Path, netlist: Netlist, recording: Recording, volts: float, mhz: float
) -> Power:
    cells = cells_in(folder, set(netlist.cells))
    wires = read_wires(folder / "wires.txt", netlist)
    energy = energy_of(netlist, cells, replay(netlist, cells, recording), wires, volts)
    # Joules a cycle, times MHz, times 1e9, is milliwatts.
    parts = [joules * mhz * 1e9 for joules in (energy.clock, energy.logic, energy.sram)]
    parts.append(energy.leakage_w * 1e3)

    result = recording.result
    transactions = result["commits"] + result["fallbacks"]
    nanojoules = sum(parts) * result["cycles"] / mhz
    clock, logic, sram, leakage, total = (float(f"{mw:.4g}") for mw in [*parts, sum(parts)])
    each = float(f"{nanojoules / transactions:.4g}") if transactions else None
    return Power(
        result["name"], result["cycles"], transactions, clock, logic, sram, leakage, total, each
    )
