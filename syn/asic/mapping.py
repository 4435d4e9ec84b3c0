"""Takes a design through Yosys to standard cells."""

import shutil
from dataclasses import dataclass
from pathlib import Path

from asic import arrivals
from cells.technology import Cells, Technology, read_libraries
from common.design import TIE_OFF, Design, Inventory, Sram, require_outside
from common.tools import yosys

# A larger machine is too much for ABC, so its L1 is mapped apart. That costs it some clock rate.
MOST_FLAT_CORES = 4

# With more, ABC would take hours over the flop that HMTX has for each, so those are mapped apart.
MOST_FLAT_SETS = 4096

READ_LOWERED = "read_rtlil lowered.il"


def flatten(kept: list[str]) -> list[str]:
    return [f"setattr -mod -unset keep_hierarchy {each}; flatten -noscopeinfo" for each in kept]


def map_srams(shapes: list[Sram], cells: Cells) -> None:
    """Writes srams.v, with txc_sram for each shape. They are mapped apart from the rest, so that
    their ports outlast mapping and the simulation for power can stand in for any macro."""
    folder = cells.folder
    shutil.copy(folder / "macros" / "txc_sram.sv", folder / "rtl" / "common")
    read = "read_slang -j 1 -F rtl/files.f --top txc_sram"
    yosys(
        folder / "srams.ys",
        *read_libraries(folder, "-lib"),
        *(
            f"{read} -G Depth={sram.depth} -G Width={sram.width}; rename txc_sram {sram.module()}"
            for sram in shapes
        ),
        "proc; memory; techmap; opt -fast",
        f"dfflibmap {cells.flags}",
        cells.abc(),
        "opt_clean -purge",
        "write_verilog -noattr -noexpr -simple-lhs srams.v",
    )


@dataclass(frozen=True)
class Lowered:
    """A design whose flops and SRAMs are mapped, and whose logic is still generic gates."""

    inventory: Inventory
    cells: Cells
    logic: list[arrivals.Logic]
    mapped_apart: list[str]  # the modules to flatten once they are mapped

    def map(self, access_ns: dict[str, float], seed: int = 1) -> None:
        """Leaves netlist.v and netlist.json in the folder. `access_ns` is by shape of SRAM."""
        folder = self.cells.folder
        log = yosys(
            folder / "map.ys",
            READ_LOWERED,
            *arrivals.abc_commands(self.logic, self.cells, access_ns, seed),
            *flatten(self.mapped_apart),
            "splitnets; opt_clean -purge",
            "select -assert-none t:$*",
            "read_verilog -overwrite srams.v",
            "rename -enumerate c:*",
            "write_json netlist.json",
            "flatten -noscopeinfo t:txc_sram_* %M t:txc_sram_*",
            "hierarchy -top txc_top; splitnets; opt_clean -purge",
            "# These options keep to the Verilog that OpenSTA can read.",
            "write_verilog -noattr -noexpr -simple-lhs netlist.v",
        )
        arrivals.check_exports(self.logic, log, folder)


def lower(design: Design, technology: Technology, folder: Path, ties_off: bool = True) -> Lowered:
    """Fills the folder."""
    require_outside(folder, technology.files())
    design.stage(folder)
    cells = technology.stage_cells(folder)
    inventory = design.inventory(folder)
    shapes = list({sram.module(): sram for sram in inventory.srams}.values())
    technology.stage_macros(shapes, cells)
    map_srams(shapes, cells)
    sizes = design.configuration()[0]
    l1s, sets = ["txc_l1$*"], ["txc_version_sets$txc_top.u_home.*"]
    if not design.has("keeps_versions") or sizes["L2Sets"] <= MOST_FLAT_SETS:
        sets = []
    yosys(
        folder / "lower.ys",
        *read_libraries(folder, "-lib"),
        "read_verilog -lib srams.v",
        design.read("--blackboxed-module txc_sram"),
        *(
            f"chtype -set {sram.module()} t:txc_sram r:Depth={sram.depth} %i r:Width={sram.width} %i"
            for sram in shapes
        ),
        "setparam -unset Depth -unset Width -unset IndexBits t:txc_sram_*",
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
        f"dfflibmap {cells.flags}",
        *flatten(l1s if sizes["Cores"] <= MOST_FLAT_CORES else []),
        "write_rtlil lowered.il",
    )
    return Lowered(inventory, cells, arrivals.export(cells, READ_LOWERED), sets)
