"""Sets HMTX's cascaded VID comparator beside a plain one: area, delay and switching."""

import json
import re
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from cells.technology import Cells, Technology
from common.tools import ROOT, SYN, run, sta, yosys
from figures import Row

LOOPS = ("listwalk", "compress", "spell", "train")
BITS = 6
SOURCES = (
    SYN / "comparators/txc_plain_comparator.sv",
    ROOT / "rtl/protocols/hmtx/txc_hmtx_comparator.sv",
)


@dataclass(frozen=True)
class Comparator:
    area_um2: float
    delay_ps: float
    cascades: bool
    nets: dict[str, int]  # the outputs of all its gates, for each value of its inputs

    def switched(self, before: str, after: str) -> int:
        """How many gates change, for these values of enable, cascade, VID and bound."""
        if not self.cascades:
            before, after = before[0] + before[2:], after[0] + after[2:]
        return (self.nets[before] ^ self.nets[after]).bit_count()


def delay_ps(name: str, cells: Cells) -> float:
    """With the drivers and the load that ABC was told of."""
    folder = cells.folder
    (folder / f"{name}_time.tcl").write_text(
        "read_liberty cells/1.lib\n"
        "set_cmd_units -time ps -capacitance fF\n"
        f"read_verilog {name}.v\n"
        f"link_design {name}\n"
        f"set_driving_cell -lib_cell {cells.inverter} [all_inputs]\n"
        f"set_load {cells.output_load_ff} [all_outputs]\n"
        "report_checks -unconstrained\n"
    )
    log = sta(folder / f"{name}_time.tcl")
    return float(re.findall(r"(\S+) +data arrival time", log)[0])


def synthesize(source: Path, cells: Cells) -> Comparator:
    folder, name, cascades = cells.folder, source.stem, "cascade_i" in source.read_text()
    shutil.copy(source, folder)
    log = yosys(
        folder / f"{name}.ys",
        "read_liberty -lib cells/1.lib",
        f"read_slang -j 1 {source.name} -G Bits={BITS}",
        f"synth -top {name} -noabc",
        cells.abc(),
        "splitnets; opt_clean -purge; rename -enumerate -pattern gate% w:*",
        "stat -liberty cells/1.lib",
        f"write_verilog -noattr {name}.v",
    )
    outputs = {
        *re.findall(
            r"^  (?:wire|output) (gate\d+|\w+_o);", (folder / f"{name}.v").read_text(), re.MULTILINE
        )
    }
    inputs = ["enable_i", *(["cascade_i"] if cascades else []), "vid_i", "bound_i"]
    table = yosys(
        folder / f"{name}_table.ys",
        "read_liberty -ignore_miss_func cells/1.lib",
        f"read_verilog {name}.v",
        f"hierarchy -top {name}; flatten -noscopeinfo",
        f"eval -table {','.join(inputs)} {' '.join(f'-show {net}' for net in sorted(outputs))}",
    )
    rows = (
        re.sub(r"\d+'| ", "", row).split("|")
        for row in re.findall(r"^ +1'.*\|.*", table, re.MULTILINE)
    )
    return Comparator(
        area_um2=float(re.findall(r"Chip area .*: (\S+)", log)[0]),
        delay_ps=delay_ps(name, cells),
        cascades=cascades,
        nets={given: int(gates, 2) for given, gates in rows},
    )


def record(txsim: Path, loop: str, rtl: Path) -> tuple[int, Counter[tuple[str, str]]]:
    """The loop's accesses, and how often any comparator's inputs went from one value to another."""
    folder = rtl.parent / loop
    folder.mkdir()
    bench = ["bench", loop, "--machine", "small", "--set", f"hmtx.vid_bits={BITS}", "--json"]
    printed = run([txsim, *bench, "--rtl", rtl], folder / "result.log")
    changes: Counter[tuple[str, str]] = Counter()
    for file in folder.glob("*.inputs"):
        changes.update(pairwise(file.read_text().split()))
        file.unlink()
    return json.loads(printed.splitlines()[-1])["accesses"], changes


def compare(txsim: Path, folder: Path, jobs: int | None) -> list[Row]:
    folder = folder.resolve()
    shutil.rmtree(folder, ignore_errors=True)
    rtl = Path(shutil.copytree(ROOT / "rtl", folder / "rtl"))
    with (rtl / "files.f").open("a") as files:
        files.write(
            Path(shutil.copy(SYN / "comparators/txc_comparator_recorder.sv", rtl)).name + "\n"
        )

    cells = Technology().stage_cells(folder)
    both = [synthesize(source, cells) for source in SOURCES]
    rows = [
        ["Area, µm²", *(f"{each.area_um2:,.0f}" for each in both)],
        ["Delay, ps", *(f"{each.delay_ps:,.0f}" for each in both)],
    ]
    with ThreadPoolExecutor(jobs) as pool:
        runs = pool.map(lambda loop: record(txsim, loop, rtl), LOOPS)
        for loop, (accesses, changes) in zip(LOOPS, runs, strict=True):
            totals = (sum(n * each.switched(*pair) for pair, n in changes.items()) for each in both)
            rows.append([f"Switchings, `{loop}`", *(f"{n / accesses:.1f}" for n in totals)])
    return [["", "Plain", "Cascaded"], *rows]
