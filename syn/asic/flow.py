"""One build: maps a design, times it and measures it. A build is kept until an input changes."""

import hashlib
import json
import math
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from asic import area, arrivals
from asic.mapping import Lowered, lower
from cells.technology import Technology
from common.design import Design, require_outside
from common.tools import ROOT, SYN, require, sta, yosys_program
from energy.netlist import flattened
from energy.workload import Power, measure, record_workload
from replay.recording import Recording

# The sources that a netlist and its timing depend on, and those that only its power does.
MAPPING = """asic/area asic/arrivals asic/flow asic/mapping common/design
    cells/liberty cells/sram_model cells/srams cells/technology"""
POWER = "cells/boolean energy/activity energy/netlist energy/power energy/workload"
SCRIPTS = ("asic/access.tcl", "asic/map.abc", "asic/time.tcl", "sram.toml")

# What differs from one seed's mapping to another's.
OF_A_SEED = (
    "map.log",
    "netlist.v",
    "netlist.json",
    "critical_path.txt",
    "endpoints.txt",
    "wires.txt",
)


@dataclass(frozen=True)
class Build:
    parameters: dict[str, int]
    gate_um2: float
    modules_um2: dict[str, float]
    sram_area_um2: float
    sram_bits: int
    l1_tag_bits: int
    l2_tag_bits: int
    flops: int
    fmax_mhz: float
    seeds_mhz: list[float]
    critical_path: str
    corner: str
    voltage: float
    power: Power | None = None

    def logic_area_um2(self) -> int:
        return round(sum(self.modules_um2.values()))

    def area_um2(self) -> float:
        return self.logic_area_um2() + self.sram_area_um2


def number(pattern: str, text: str) -> float:
    return float(re.findall(pattern, text, re.MULTILINE)[0])


def time_netlist(folder: Path) -> tuple[float, str]:
    """The highest clock rate that it meets, and the critical path."""
    log = sta(Path(shutil.copy(SYN / "asic/time.tcl", folder)))
    path = (folder / "critical_path.txt").read_text()
    period = number(r"^RESULT period (\S+)", log)
    ends = re.findall(r"^(?:Start|End)point: (\S+)", path, re.MULTILINE)[:2]
    return math.floor(10_000 / period) / 10, " -> ".join(ends)


def keep_median_mapping(lowered: Lowered, seeds: int) -> tuple[list[float], float, str]:
    """Each seed's clock rate; then the median's, and its critical path."""
    folder = lowered.cells.folder
    access_ns = arrivals.access_times(folder)
    timed = []
    for seed in range(1, seeds + 1):
        lowered.map(access_ns, seed)
        timed.append((*time_netlist(folder), seed))
        for name in OF_A_SEED:
            (folder / name).rename(folder / f"seed{seed}.{name}")
    fmax, critical_path, median = sorted(timed)[(seeds - 1) // 2]
    for name in OF_A_SEED:
        (folder / f"seed{median}.{name}").rename(folder / name)
    for other in folder.glob("seed*.netlist.*"):
        other.unlink()
    return [mhz for mhz, _, _ in timed], fmax, critical_path


def read_modules(folder: Path) -> area.Json:
    return dict(json.loads((folder / "netlist.json").read_text())["modules"])


def digest(facts: object, modules: str, files: Iterable[Path] = ()) -> str:
    sources = [*(SYN / f"{name}.py" for name in modules.split()), *files]
    contents = b"".join(file.read_bytes() for file in sources)
    return hashlib.sha256(repr(facts).encode() + contents).hexdigest()


def kept_in(file: Path, inputs: str, work: Callable[[], Any]) -> dict[str, Any]:
    """The fields of what the work gives, which is done only if its inputs have changed."""
    try:
        if (last := json.loads(file.read_text())).pop("inputs") == inputs:
            return dict(last)
    except (FileNotFoundError, ValueError):
        pass
    fields = asdict(work())
    file.write_text(json.dumps({"inputs": inputs, **fields}, indent=2))
    return fields


@dataclass(frozen=True)
class Flow:
    folder: Path = ROOT / "build" / "synth"
    technology: Technology = field(default_factory=Technology)
    constraints: Path = ROOT / "constraints" / "txc_top.sdc"
    workload: str | None = None  # "none" measures no power, and None takes the protocol's usual one
    seeds: int = 3  # of the mapper

    def fingerprint(self, design: Design) -> str:
        version = subprocess.run([yosys_program(), "-V"], capture_output=True, check=False).stdout
        technology = self.technology
        facts = (
            version,
            design.configuration(),
            design.macros(),
            technology.dont_use,
            technology.feature_nm,
            self.seeds,
        )
        rtl = sorted(file for file in design.rtl.rglob("*") if file.is_file())
        files = [*rtl, *technology.files(), self.constraints, *map(SYN.joinpath, SCRIPTS)]
        return digest(facts, MAPPING, files)

    def map_and_time(self, design: Design, folder: Path) -> Build:
        require_outside(folder, [self.constraints])
        print(f"synthesizing in {folder}", file=sys.stderr)
        lowered = lower(design, self.technology, folder)
        inventory, cells = lowered.inventory, lowered.cells
        shutil.copy(self.constraints, folder / "constraints.sdc")
        seeds_mhz, fmax, critical_path = keep_median_mapping(lowered, self.seeds)
        areas = area.measure(read_modules(folder), inventory)
        return Build(
            parameters=design.configuration()[0],
            gate_um2=cells.gate_um2,
            modules_um2=dict(areas.logic),
            sram_area_um2=areas.sram,
            sram_bits=areas.sram_bits,
            l1_tag_bits=inventory.width_of("u_l1.u_tags."),
            l2_tag_bits=inventory.width_of("u_l2.u_tags."),
            flops=areas.flops,
            fmax_mhz=fmax,
            seeds_mhz=seeds_mhz,
            critical_path=critical_path,
            corner=cells.corner,
            voltage=cells.voltage,
        )

    def build(self, design: Design, recording: Recording | None) -> Build:
        folder, inputs = self.folder / design.name(), self.fingerprint(design)
        build = Build(
            **kept_in(folder / "build.json", inputs, lambda: self.map_and_time(design, folder))
        )
        if recording is None:
            return build

        def run_workload() -> Power:
            netlist = flattened(read_modules(folder))
            return measure(folder, netlist, recording, build.voltage, build.fmax_mhz)

        inputs = digest((inputs, recording.ports, recording.result["name"]), POWER)
        return replace(build, power=Power(**kept_in(folder / "power.json", inputs, run_workload)))

    def record(self, design: Design) -> Recording | None:
        return None if self.workload == "none" else record_workload(design, self.workload)

    def with_baselines(self, designs: Iterable[Design], jobs: int | None) -> dict[Design, Build]:
        """Builds these, and `moesi` on the machine of each."""
        wanted = list(dict.fromkeys(each for one in designs for each in (one.baseline(), one)))
        require(yosys_program(), "sta")
        for design in wanted:
            self.fingerprint(
                design
            )  # finds a bad setting or a missing file before any work is done
        with ThreadPoolExecutor(jobs) as pool:
            recordings = list(pool.map(self.record, wanted))
            return dict(zip(wanted, pool.map(self.build, wanted, recordings), strict=True))
