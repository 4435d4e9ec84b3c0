"""Counts a netlist's flops, and shares its area out among the modules of the RTL.

Mapping dissolves the modules, and only flops and SRAMs keep their names. So each gate is shared
out among the modules whose flops, SRAMs and ports it feeds.
"""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any

from common.design import Inventory

Json = dict[str, Any]
Shares = dict[str, float]

# The modules that get an area of their own: (module,), or (module, a part inside it).
OWNERS = (
    ("txc_core_unit",),
    ("txc_threads",),
    ("txc_scheduler",),
    ("txc_starvation_guard",),
    ("txc_l1",),
    *(("txc_l1", f"txc_{part}") for part in ("tags", "l1_queue", "l1_data", "l1_mshrs")),
    *(("txc_l1", f"txc_{part}") for part in ("l1_writebacks", "l1_transaction")),
    ("txc_home",),
    *(("txc_home", f"txc_{part}") for part in ("tracker", "prober", "l2", "hmtx_overflow")),
)


@dataclass
class Areas:
    logic: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    sram: float = 0
    sram_bits: int = 0
    flops: int = 0


def owner_of(path: str, inventory: Inventory) -> str:
    """The outermost part on this instance path that OWNERS lists, or else its outermost module."""
    around = (path[: dot.start()] for dot in re.finditer(r"\.", path))
    nest = tuple(inventory.modules[each] for each in around if each in inventory.modules)
    if not nest:  # a register that has taken the name of a port
        return port_owner(path, "")
    return next((inner for inner in nest[1:] if (nest[0], inner) in OWNERS), nest[0])


def nets(cell: Json, direction: str) -> list[int]:
    ports = (port for port, way in cell["port_directions"].items() if way == direction)
    return [net for port in ports for net in cell["connections"][port] if isinstance(net, int)]


def port_owner(port: str, path: str) -> str:
    """`path` is empty for a port of txc_top. The only other module with gates to share is an L1."""
    return "txc_l1" if path else "txc_home" if port.startswith("axi") else "txc_core_unit"


def shares_of_cells(named: dict[str, str], module: Json, path: str) -> dict[str, Shares]:
    """For each cell, the fraction of its area that each owner bears.

    `named` gives the owner of each flop, SRAM and L1. Every other cell is a gate, which is split
    equally among the cells and ports that read it.
    """
    cells = module["cells"]
    gates = cells.keys() - named.keys()
    drivers = {net: gate for gate in gates for net in nets(cells[gate], "output")}
    inputs = {name: nets(cell, "input") for name, cell in cells.items()}
    inputs |= {port: body["bits"] for port, body in module["ports"].items()}
    readers: dict[str, set[str]] = {gate: set() for gate in gates}
    for name, read in inputs.items():
        for net in drivers.keys() & read:
            readers[drivers[net]].add(name)

    owners = named | {port: port_owner(port, path) for port in module["ports"]}
    shares = {name: {owner: 1.0} for name, owner in owners.items()}
    for name in TopologicalSorter(readers).static_order():
        if name in gates:
            shares[name] = defaultdict(float)
            for reader in readers[name]:
                for owner, share in shares[reader].items():
                    shares[name][owner] += share / len(readers[name])
    return {name: shares[name] for name in cells}


def add_module(areas: Areas, modules: Json, inventory: Inventory, name: str, copies: int) -> None:
    """Adds txc_top, or an L1 that mapping did not flatten, whose name ends in its instance path."""
    path = name.partition("$txc_top.")[2] + "." if name != "txc_top" else ""
    kinds = {cell: body["type"] for cell, body in modules[name]["cells"].items()}
    # mapping.py gives flops this suffix, which shows which of the library's cells are flops.
    flop_kinds = {kind for cell, kind in kinds.items() if cell.endswith("_reg")}
    bits = {sram.module(): sram.depth * sram.width for sram in inventory.srams}

    flops = {cell for cell, kind in kinds.items() if kind in flop_kinds}
    macros = {cell for cell, kind in kinds.items() if kind in bits}
    l1s = {cell for cell, kind in kinds.items() if kind.startswith("txc_l1$")}
    named = {cell: owner_of(f"{path}{cell}.", inventory) for cell in flops | macros | l1s}

    def area_of(kind: str) -> float:
        return float(modules[kind]["attributes"].get("area", 0))

    areas.flops += copies * len(flops)
    for cell, shares in shares_of_cells(named, modules[name], path).items():
        area = copies * area_of(kinds[cell])
        if cell in macros:  # with any gates that their wrapper has
            parts = modules[kinds[cell]]["cells"].values()
            areas.sram += copies * sum(area_of(part["type"]) for part in parts)
            areas.sram_bits += copies * bits[kinds[cell]]
        else:
            for owner, share in shares.items():
                areas.logic[owner] += area * share
    for l1, count in Counter(kinds[cell] for cell in l1s).items():
        add_module(areas, modules, inventory, l1, count)


def measure(modules: Json, inventory: Inventory) -> Areas:
    areas = Areas()
    add_module(areas, modules, inventory, "txc_top", 1)
    return areas
