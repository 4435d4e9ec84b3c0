"""Places and routes a netlist for a Lattice ECP5."""

import json
from pathlib import Path

from common.tools import program_named, run
from figures import Row

RESOURCES = {"LUTs": "TRELLIS_COMB", "Flops": "TRELLIS_FF", "Block RAMs": "DP16KD"}
COLUMNS = (*RESOURCES, "MHz")

# The design never uses a read that meets a write, and its line-wide buses route badly in wide LUTs.
SYNTHESIZE = "synth_ecp5 -no-rw-check -nowidelut -noiopad"


def nextpnr_program() -> str:
    return program_named("NEXTPNR", "nextpnr-ecp5")


def place_and_route(folder: Path, *flags: str) -> Row:
    """Takes the folder's netlist.json, and returns a cell for each of COLUMNS."""
    # With nextpnr's usual placer and router, those buses take hours.
    algorithms = ["--placer", "static", "--router", "router2", "--no-tmdriv", "--seed", "1"]
    files = ["--json", "netlist.json", "--report", "report.json"]
    run([nextpnr_program(), "--85k", *algorithms, *files, *flags], folder / "nextpnr.log")

    report = json.loads((folder / "report.json").read_text())
    used = (report["utilization"][cell] for cell in RESOURCES.values())
    clock = min(each["achieved"] for each in report["fmax"].values())
    return [*(f"{n['used']:,} of {n['available']:,}" for n in used), f"{clock:.1f}"]
