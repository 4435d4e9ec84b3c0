"""One build: maps a design, times it and measures it. A build is kept until an input changes."""

import hashlib
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path

import area
from design import Design, require_outside
from mapping import Technology, least_cell, synthesize
from tools import ROOT, SYN, sta, yosys_program

SOURCES = (
    "area.py",
    "design.py",
    "flow.py",
    "mapping.py",
    "srams.py",
    "map.abc",
    "sram.toml",
    "time.tcl",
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
    power_mw: float
    critical_path: str

    def logic_area_um2(self) -> int:
        return round(sum(self.modules_um2.values()))

    def area_um2(self) -> float:
        return self.logic_area_um2() + self.sram_area_um2


def number(pattern: str, text: str) -> float:
    return float(re.findall(pattern, text, re.MULTILINE)[0])


def time_netlist(folder: Path) -> tuple[float, float, str]:
    """The highest clock rate, the power at the constrained one, and the critical path."""
    log = sta(Path(shutil.copy(SYN / "time.tcl", folder)))
    path = (folder / "critical_path.txt").read_text()
    period = number(r"^RESULT period (\S+)", log) - number(r"(\S+) +slack", path)
    watts = number(r"^Total +\S+ +\S+ +\S+ +(\S+)", (folder / "power.txt").read_text())
    ends = re.findall(r"^(?:Start|End)point: (\S+)", path, re.MULTILINE)[:2]
    return round(1000 / period, 1), round(1000 * watts, 1), " -> ".join(ends)


@dataclass(frozen=True)
class Flow:
    folder: Path = ROOT / "build" / "synth"
    technology: Technology = field(default_factory=Technology)
    constraints: Path = ROOT / "constraints" / "txc_top.sdc"

    def fingerprint(self, design: Design) -> str:
        version = subprocess.run([yosys_program(), "-V"], capture_output=True, check=False).stdout
        digest = hashlib.sha256(version + repr(design.configuration()).encode())
        rtl = sorted(file for file in design.rtl.rglob("*") if file.is_file())
        for file in [*rtl, *self.technology.files(), self.constraints, *map(SYN.joinpath, SOURCES)]:
            digest.update(file.read_bytes())
        return digest.hexdigest()

    def build(self, design: Design) -> Build:
        folder = self.folder / design.name()
        kept, fingerprint = folder / "build.json", self.fingerprint(design)
        if kept.exists() and (last := json.loads(kept.read_text())).pop("inputs") == fingerprint:
            return Build(**last)

        require_outside(folder, [self.constraints])
        print(f"synthesizing in {folder}", file=sys.stderr)
        inventory = synthesize(design, self.technology, folder)
        shutil.copy(self.constraints, folder / "constraints.sdc")
        fmax, power, critical_path = time_netlist(folder)
        areas = area.measure(folder / "netlist.json", inventory)
        (folder / "netlist.json").unlink()
        build = Build(
            parameters=design.configuration()[0],
            gate_um2=least_cell(folder, "nand2")[1],
            modules_um2=dict(areas.logic),
            sram_area_um2=areas.sram,
            sram_bits=areas.sram_bits,
            l1_tag_bits=inventory.width_of("u_l1.u_tags."),
            l2_tag_bits=inventory.width_of("u_l2.u_tags."),
            flops=areas.flops,
            fmax_mhz=fmax,
            power_mw=power,
            critical_path=critical_path,
        )
        kept.write_text(json.dumps({"inputs": fingerprint, **asdict(build)}, indent=2))
        return build

    def with_baselines(self, designs: Iterable[Design], jobs: int | None) -> dict[Design, Build]:
        """Builds these, and `moesi` on the machine of each."""
        wanted = list(dict.fromkeys(each for one in designs for each in (one.baseline(), one)))
        for design in wanted:
            design.configuration()  # finds a bad setting before any work is done
        with ThreadPoolExecutor(jobs) as pool:
            return dict(zip(wanted, pool.map(self.build, wanted), strict=True))
