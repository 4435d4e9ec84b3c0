"""Runs the board's top level in Verilator, from its RTL or from its netlist."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from board.sources import FILE_LISTS
from common.tools import run, yosys

# Yosys has models of all the other cells. For these it has the pins and parameters that ours take.
MODELS = {
    "DP16KD": r"(CLK|CE|WE|RST|AD|DI|DO|DATA_WIDTH_)[AB]|INITVAL",
    "MULT18X18D": r"[ABP]|SIGNED[AB]",
}
YOSYS_MODELS = ("common_sim.vh", "ccu2c_sim.vh")


def simulate(folder: Path, name: str, *sources: str) -> str:
    """Returns what the UART has sent."""
    bench = ["board/EHXPLLL.sv", "board/txc_ulx3s_bench.sv", "--top-module", "txc_ulx3s_bench"]
    build = ["--binary", "--timescale", "1ns/1ps", "--Mdir", name, "-o", "bench"]
    quickly = ["--output-split-cfuncs", "2000", "-MAKEFLAGS", "OPT_FAST=-O1 OPT_GLOBAL=-O1"]
    run(["verilator", *build, *quickly, *sources, *bench], folder / f"{name}-build.log")
    printed = run([f"{name}/bench"], folder / f"{name}.log")
    return re.sub(r"(?m)^- .*\n", "", printed)  # Verilator's own last words


def simulate_rtl(folder: Path, parameters: dict[str, int]) -> str:
    given = ",".join(f".{name}({value})" for name, value in parameters.items())
    lists = (word for each in FILE_LISTS for word in ("-F", each))
    waivers = ("rtl/lint.vlt", "rtl/soc/lint.vlt")
    return simulate(folder, "rtl-bench", f"-DTXC_BOARD_PARAMETERS={given}", *waivers, *lists)


def joined(numbered: Iterable[tuple[str, Any]], suffix: str, wanted: str) -> dict[str, list[Any]]:
    """The values of the wanted names, each in the order of its numbers."""
    groups: dict[str, list[Any]] = {}
    for name, value in sorted(numbered, key=lambda item: (len(item[0]), item[0])):
        groups.setdefault(re.sub(suffix, "", name), []).append(value)
    return {name: values for name, values in groups.items() if re.fullmatch(wanted, name)}


def use_model(cell: dict[str, Any]) -> None:
    wanted = MODELS[cell["type"]]
    pins = joined(cell["connections"].items(), r"\d+$", wanted)
    parameters = joined(cell["parameters"].items(), r"(?<=INITVAL)_..$", wanted)
    cell["type"] = f"txc_{cell['type'].lower()}_model"
    cell["connections"] = {name: [bit for (bit,) in bits] for name, bits in pins.items()}
    cell["parameters"] = {name: "".join(reversed(parts)) for name, parts in parameters.items()}


def use_table(cell: dict[str, Any]) -> None:
    """Yosys writes its generic LUT as one lookup, which compiles far sooner than a LUT4's model."""
    pins = cell["connections"]
    cell["type"] = "$lut"
    cell["connections"] = {"A": [pins[pin][0] for pin in "ABCD"], "Y": pins["Z"]}
    cell["parameters"] = {"WIDTH": 4, "LUT": cell["parameters"]["INIT"]}


def simulate_netlist(folder: Path) -> str:
    """Takes the netlist.json that nextpnr takes."""
    top = json.loads((folder / "netlist.json").read_text())["modules"]["txc_ulx3s"]
    for cell in top["cells"].values():
        if cell["type"] in MODELS:
            use_model(cell)
        elif cell["type"] == "LUT4":
            use_table(cell)
    top["cells"] = {f"$cell{number}": cell for number, cell in enumerate(top["cells"].values())}
    # Verilator would take a bus whose bits feed each other for a loop, so only ports keep names.
    top["netnames"] = {name: top["netnames"][name] for name in top["ports"]}
    (folder / "modelled.json").write_text(json.dumps({"modules": {"txc_ulx3s": top}}))
    yosys(
        folder / "modelled.ys",
        "read_json modelled.json",
        *(f"read_verilog -DNO_INCLUDES +/ecp5/{name}" for name in YOSYS_MODELS),
        "hierarchy -top txc_ulx3s; proc; flatten -wb -noscopeinfo; opt_expr; opt_clean -purge",
        "select txc_ulx3s; write_verilog -selected -noattr netlist.v",
    )
    ours = (f"board/txc_{cell.lower()}_model.sv" for cell in MODELS)
    leave = ("-DTXC_BOARD_PARAMETERS=", "-Wno-fatal", "-Wno-lint", "-Wno-style")
    return simulate(folder, "netlist-bench", *leave, *ours, "netlist.v")
