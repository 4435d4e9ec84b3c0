"""Takes a design through Yosys to standard cells."""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import srams
from design import TIE_OFF, Design, Inventory, require_outside
from tools import SYN, FlowError, InputError, yosys

DEFAULT_LIBERTY = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")

# A larger machine is too much for ABC, so its L1 is mapped apart. That costs it some clock rate.
MOST_FLAT_CORES = 4

# With more, ABC would take hours over the flop that HMTX has for each, so those are mapped apart.
MOST_FLAT_SETS = 4096

OUTPUT_LOAD_FF = 60


def abc() -> str:
    """The script goes inline, as Yosys would hand ABC its path unquoted."""
    lines = (SYN / "map.abc").read_text().splitlines()
    steps = ";".join(line for line in lines if line and not line.startswith("#"))
    script = steps.replace("; ", ";").replace(" ", ",")
    return f"abc -liberty cells.lib -constr abc.constr -script +{script}"


@dataclass(frozen=True)
class Technology:
    liberty: Path = DEFAULT_LIBERTY
    macros: Path | None = None  # a designer's own txc_sram.sv, and the Liberty files that it needs

    def files(self) -> list[Path]:
        if not self.liberty.is_file():
            raise InputError(f"{self.liberty}: there is no such Liberty file")
        if self.macros is None:
            return [self.liberty]
        libraries = sorted(self.macros.glob("*.lib"))
        if not libraries or not (self.macros / "txc_sram.sv").is_file():
            raise InputError(
                f"{self.macros}: it must have a txc_sram.sv, and its macros' .lib files"
            )
        return [self.liberty, self.macros / "txc_sram.sv", *libraries]

    def stage(self, folder: Path) -> None:
        shutil.copy(self.files()[0], folder / "cells.lib")
        (folder / "least.v").write_text(
            "module inverter(input a, output y); not (y, a); endmodule\n"
            "module nand2(input a, b, output y); nand (y, a, b); endmodule\n"
        )
        try:
            yosys(
                folder / "least.ys",
                "read_liberty -lib cells.lib",
                "read_verilog least.v",
                "techmap",
                "abc -liberty cells.lib -script +strash;amap",
                "write_json least.json",
            )
        except FlowError as error:
            if re.search("['\"]", str(folder.resolve())) and "ABC" in str(error):
                reason = "ABC cannot read from a path with a quote; give --folder another"
                raise InputError(f"{folder.resolve()}: {reason}") from error
            raise
        inverter = least_cell(folder, "inverter")[0]

        # ABC is told that a weak gate drives each input, and that each output has several loads.
        constraints = f"set_driving_cell {inverter}\nset_load {OUTPUT_LOAD_FF}\n"
        (folder / "abc.constr").write_text(constraints)


def least_cell(folder: Path, function: str) -> tuple[str, float]:
    """The name and the area of the staged library's smallest `inverter` or `nand2`."""
    modules = json.loads((folder / "least.json").read_text())["modules"]
    name = next(iter(modules[function]["cells"].values()))["type"]
    return name, float(modules[name]["attributes"]["area"])


def stage_macros(inventory: Inventory, technology: Technology, folder: Path) -> None:
    behavioural = folder / "rtl" / "common" / "txc_sram.sv"
    if technology.macros is None:
        srams.write_macros(inventory.srams, behavioural, folder / "macros")
    else:
        (folder / "macros").mkdir()
        _, wrapper, *libraries = technology.files()
        shutil.copy(wrapper, folder / "macros")
        # Their names go into the scripts of Yosys and OpenSTA.
        for number, library in enumerate(libraries, 1):
            name = library.name
            if not re.fullmatch(r"\w[\w.-]*", name):
                name = f"txc_renamed_{number}.lib"
            shutil.copy(library, folder / "macros" / name)
    shutil.copy(folder / "macros" / "txc_sram.sv", behavioural)


def flatten(kept: list[str]) -> list[str]:
    return [f"setattr -mod -unset keep_hierarchy {each}; flatten -noscopeinfo" for each in kept]


def synthesize(
    design: Design, technology: Technology, folder: Path, ties_off: bool = True
) -> Inventory:
    """Fills the folder, and leaves netlist.v and netlist.json in it."""
    require_outside(folder, technology.files())
    design.stage(folder)
    technology.stage(folder)
    inventory = design.inventory(folder)
    stage_macros(inventory, technology, folder)
    libraries = ["cells.lib", *(f"macros/{file.name}" for file in folder.glob("macros/*.lib"))]
    sizes = design.configuration()[0]
    l1s, sets = ["txc_l1$*"], ["txc_hmtx_sets$txc_top.u_home.*"]
    if design.protocol != "hmtx" or sizes["L2Sets"] <= MOST_FLAT_SETS:
        sets = []
    yosys(
        folder / "map.ys",
        *(f"read_liberty -lib {library}" for library in libraries),
        design.read(),
        "# The L1s are alike, so the work on one serves them all.",
        "chtype -set txc_l1$txc_top.g_core[0].u_l1 t:txc_l1$*",
        "hierarchy -top txc_top",
        "select -assert-none t:$dlatch t:$adlatch t:$dlatchsr t:$sr",
        *(f"setattr -mod -set keep_hierarchy 1 {modules}" for modules in l1s + sets),
        "# Only registers keep their names.",
        "setattr -set register 1 t:$*dff* %co:+[Q] w:* %i",
        "flatten -noscopeinfo",
        *(TIE_OFF if ties_off else ()),
        "rename -hide w:* a:register %d",
        "opt -fast -nodffe -nosdff",
        "check -assert",
        "# With -hier, what is constant or unused on one side of a port goes from the other too.",
        "opt -hier -nodffe -nosdff",
        "wreduce; peepopt; opt_clean; alumacc; opt -fast -full -nodffe -nosdff",
        "techmap",
        "opt -fast -hier",
        "rename -wire -suffix _reg t:$_*DFF*",
        "dfflibmap -liberty cells.lib",
        *flatten(l1s if sizes["Cores"] <= MOST_FLAT_CORES else []),
        abc(),
        *flatten(sets),
        "splitnets; opt_clean -purge",
        "select -assert-none t:$*",
        "# These options keep to the Verilog that OpenSTA can read.",
        "write_verilog -noattr -noexpr -simple-lhs netlist.v",
        "write_json netlist.json",
    )
    return inventory
