"""Sets a build against `moesi` on the same machine."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from tabulate import tabulate

from asic.area import OWNERS
from asic.flow import Build
from common.design import Design
from figures import Row


def summary(design: Design, build: Build, moesi: Build) -> dict[str, Any]:
    size = build.parameters
    l1_lines = size["Cores"] * size["L1Sets"] * size["L1Ways"]
    l2_lines = size["L2Sets"] * size["L2Ways"]
    dropped_sharers = size["Cores"] if design.has("probes_all") else 0  # it has no directory
    written_mark = design.has("buffers_writes")  # a bit that the papers do not count
    l1_bits = build.l1_tag_bits - moesi.l1_tag_bits - written_mark
    l2_bits = build.l2_tag_bits - moesi.l2_tag_bits + dropped_sharers
    added = build.sram_bits + build.flops - moesi.sram_bits - moesi.flops
    return {
        "protocol": design.protocol,
        "machine": design.machine,
        "settings": list(design.settings),
        "logic_area_um2": build.logic_area_um2(),
        "sram_area_um2": round(build.sram_area_um2),
        "sram_bits": build.sram_bits,
        "flops": build.flops,
        "fmax_mhz": build.fmax_mhz,
        "seeds_mhz": build.seeds_mhz,
        "corner": build.corner,
        "power_mw": build.power and build.power.total_mw,
        "energy_per_transaction_nj": build.power and build.power.transaction_nj,
        "power": build.power and asdict(build.power),
        "critical_path": build.critical_path,
        "tm_bits_per_l1_line": l1_bits,
        "tm_bits_per_l2_line": l2_bits,
        "extra_bits": added - l1_bits * l1_lines - (l2_bits - dropped_sharers) * l2_lines,
    }


def print_table(table: Sequence[Row]) -> None:
    """Reads well on a terminal, and is Markdown too. The first row is the heading."""
    heading, *rows = table
    sides = ["left"] + ["right"] * (len(heading) - 1)
    names = [str(name) for name in heading]
    print(tabulate(rows, names, "pipe", colalign=sides, disable_numparse=True), end="\n\n")


def rounded(value: float, digits: int) -> str:
    """To significant digits, as libraries differ a thousandfold."""
    return f"{float(f'{value:.{digits}g}'):,g}"


def change(value: float, base: float) -> str:
    return f"{value / base - 1:+.1%}"


def costs_table(builds: dict[Design, Build]) -> list[Row]:
    rows = []
    for design, build in builds.items():
        moesi = builds[design.baseline()]
        figures = summary(design, build, moesi)
        rows.append(
            [
                design.name(),
                rounded(build.logic_area_um2() / 1e6, 4),
                rounded(build.sram_area_um2 / 1e6, 4),
                change(build.area_um2(), moesi.area_um2()),
                f"{build.fmax_mhz:.0f}",
                change(build.fmax_mhz, moesi.fmax_mhz),
                f"{build.flops:,}",
                figures["tm_bits_per_l1_line"],
                figures["tm_bits_per_l2_line"],
                f"{figures['extra_bits']:,}",
            ]
        )
    heading = "Build|Logic mm²|SRAM mm²|Area|MHz|Clock|Flops|L1 bits|L2 bits|Extra bits"
    return [heading.split("|"), *rows]


def power_table(builds: dict[Design, Build]) -> list[Row]:
    rows = []
    for design, build in builds.items():
        if power := build.power:
            parts = power.clock_mw, power.logic_mw, power.sram_mw, power.leakage_mw, power.total_mw
            figures = [*parts, power.transaction_nj]
            shown = ("" if each is None else rounded(each, 3) for each in figures)
            rows.append([design.name(), power.workload, f"{power.cycles:,}", *shown])
    heading = "Build|Workload|Cycles|Clock mW|Logic mW|SRAM mW|Leakage mW|Total mW|nJ a transaction"
    return [heading.split("|"), *rows]


def modules_table(builds: dict[Design, Build]) -> list[Row]:
    """In kGE: the first build whole, and what each other one adds to that."""
    areas = {
        "- " * (len(owner) - 1) + owner[-1]: shares
        for owner in OWNERS
        if any(shares := [build.modules_um2.get(owner[-1], 0.0) for build in builds.values()])
    }
    areas["all logic"] = [build.logic_area_um2() for build in builds.values()]
    areas["SRAM"] = [build.sram_area_um2 for build in builds.values()]

    thousand = 1000 * next(iter(builds.values())).gate_um2
    rows = [
        [name, f"{base / thousand:.1f}", *(f"{(area - base) / thousand:+.1f}" for area in others)]
        for name, (base, *others) in areas.items()
    ]
    return [["kGE", *(design.protocol for design in builds)], *rows]
