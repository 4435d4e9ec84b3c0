"""The standard cells and the SRAMs that a design is mapped to."""

import fnmatch
import gzip
import json
import re
import shutil
import zlib
from dataclasses import dataclass
from pathlib import Path

from cells import srams
from cells.liberty import Library, library_files
from cells.sram_model import Process
from common.design import Sram
from common.tools import ROOT, SYN, FlowError, InputError, yosys

DEFAULT_LIBERTY = ROOT / "build" / "osu018_stdcells.lib"  # scripts/install-packages puts it there

# ABC is told that the smallest inverter drives each input, and that each output drives this many.
OUTPUT_FANOUT = 6.5


def unpack(source: Path, target: Path) -> Library:
    text = source.read_bytes()
    try:
        target.write_bytes(gzip.decompress(text) if text.startswith(b"\x1f\x8b") else text)
        return Library(target)
    except (InputError, EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"{source}: {error}") from error


@dataclass(frozen=True)
class Cells:
    """The standard cells, as staged in a build's folder."""

    folder: Path
    flags: str  # that name them to Yosys's mappers
    inverter: str  # the smallest
    gate_um2: float  # of the smallest NAND gate
    output_load_ff: int
    fanout_of_four_ns: float
    voltage: float
    corner: str

    def abc(self, first: str = "", last: str = "") -> str:
        """The script goes inline, as Yosys would hand ABC its path unquoted."""
        lines = [first, *(SYN / "asic/map.abc").read_text().splitlines(), last]
        steps = ";".join(line for line in lines if line and not line.startswith("#"))
        script = steps.replace("; ", ";").replace(" ", ",")
        return f"abc {self.flags} -constr abc.constr -script +{script}"


def read_libraries(folder: Path, option: str, *kinds: str) -> list[str]:
    return [f"read_liberty {option} {file}" for file in library_files(folder, *kinds)]


def smallest_gates(folder: Path, flags: str) -> list[tuple[str, float]]:
    """The name and the area of an inverter, and of a NAND gate."""
    (folder / "least.v").write_text(
        "module inverter(input a, output y); not (y, a); endmodule\n"
        "module nand2(input a, b, output y); nand (y, a, b); endmodule\n"
    )
    try:
        yosys(
            folder / "least.ys",
            *read_libraries(folder, "-lib", "cells"),
            "read_verilog least.v",
            "techmap",
            f"abc {flags} -script +strash;amap",
            "write_json least.json",
        )
    except FlowError as error:
        if re.search("['\"]", str(folder.resolve())) and "ABC" in str(error):
            reason = "ABC cannot read from a path with a quote; give --folder another"
            raise InputError(f"{folder.resolve()}: {reason}") from error
        raise InputError(f"the cells lack an inverter, a buffer or a NAND gate: {error}") from error
    modules = json.loads((folder / "least.json").read_text())["modules"]
    names = (next(iter(modules[gate]["cells"].values()))["type"] for gate in ("inverter", "nand2"))
    return [(name, float(modules[name]["attributes"]["area"])) for name in names]


@dataclass(frozen=True)
class Technology:
    liberty: tuple[Path, ...] = (DEFAULT_LIBERTY,)
    dont_use: tuple[str, ...] = ()  # patterns of cells' names
    macros: Path | None = None  # a designer's own txc_sram.sv, and the Liberty files that it needs
    feature_nm: float = 180  # to which the modelled SRAMs are scaled

    def macro_files(self) -> list[Path]:
        if self.macros is None:
            return []
        libraries = sorted([*self.macros.glob("*.lib"), *self.macros.glob("*.lib.gz")])
        if not libraries or not (self.macros / "txc_sram.sv").is_file():
            raise InputError(
                f"{self.macros}: it must have a txc_sram.sv, and its macros' .lib files"
            )
        return [self.macros / "txc_sram.sv", *libraries]

    def files(self) -> list[Path]:
        for file in self.liberty:
            if not file.is_file():
                raise InputError(f"{file}: there is no such Liberty file")
        return [*self.liberty, *self.macro_files()]

    def left_out(self, cells: list[str]) -> list[str]:
        for pattern in self.dont_use:
            if not fnmatch.filter(cells, pattern):
                raise InputError(f"no cell is named '{pattern}', so it cannot be left out")
        return sorted({cell for each in self.dont_use for cell in fnmatch.filter(cells, each)})

    def stage_cells(self, folder: Path) -> Cells:
        """The copies have plain names and no compression, as each tool can read those."""
        self.files()
        (folder / "cells").mkdir()
        owners: dict[str, Library] = {}
        for number, file in enumerate(self.liberty, 1):
            library = unpack(file, folder / "cells" / f"{number}.lib")
            if twice := owners.keys() & library.groups.keys():
                raise InputError(f"{file}: an earlier file has {min(twice)} too; give one corner")
            owners |= dict.fromkeys(library.groups, library)

        flags = [f"-liberty {file}" for file in library_files(folder, "cells")]
        flags += [f"-dont_use {cell}" for cell in self.left_out(list(owners))]
        (name, _), (_, gate_um2) = smallest_gates(folder, " ".join(flags))
        library = owners[name]
        inverter = library.cell(name)
        load = max(pin.capacitance for pin in inverter.pins.values() if not pin.is_output)
        load_ff = int(OUTPUT_FANOUT * load * 1e15)
        (folder / "abc.constr").write_text(f"set_driving_cell {name}\nset_load {load_ff}\n")
        return Cells(
            folder=folder,
            flags=" ".join(flags),
            inverter=name,
            gate_um2=gate_um2,
            output_load_ff=load_ff,
            fanout_of_four_ns=inverter.fanout_of_four_delay() * 1e9,
            voltage=library.voltage,
            corner=library.corner,
        )

    def stage_macros(self, arrays: list[Sram], cells: Cells) -> None:
        folder = cells.folder / "macros"
        if self.macros is None:
            process = Process(self.feature_nm, cells.fanout_of_four_ns, cells.voltage)
            srams.write_macros(arrays, process, cells.folder / "rtl/common/txc_sram.sv", folder)
            return
        folder.mkdir()
        wrapper, *libraries = self.macro_files()
        shutil.copy(wrapper, folder)
        for number, library in enumerate(libraries, 1):
            unpack(library, folder / f"{number}.lib")
