"""One configuration of txc_top: its parameters, its sources, and what elaboration finds in it."""

import json
import re
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from common.tools import ROOT, InputError, txsim, yosys
from declarations import PROTOCOLS

BY_NAME = {protocol.folder.name: protocol for protocol in PROTOCOLS}

# The settings that every protocol has, and that change the hardware.
MACHINE_KEYS = ("cores", "l1.", "l2.", "home.", "axi.", "io.")


def require_outside(folder: Path, inputs: Iterable[Path]) -> None:
    for path in inputs:
        if path.resolve().is_relative_to(folder.resolve()):
            raise InputError(f"{path}: copy it elsewhere first, as this build empties {folder}")


@dataclass(frozen=True)
class Sram:
    path: str
    depth: int
    width: int

    def module(self) -> str:
        """The name of txc_sram for this shape, in a netlist."""
        return f"txc_sram_{self.depth}x{self.width}"


@dataclass(frozen=True)
class Inventory:
    modules: dict[str, str]  # by the path of each instance
    srams: list[Sram]

    def width_of(self, part_of_path: str) -> int:
        return next(sram.width for sram in self.srams if part_of_path in sram.path)


@dataclass(frozen=True)
class Design:
    txsim: Path
    protocol: str
    machine: str
    settings: tuple[str, ...] = ()
    rtl: Path = ROOT / "rtl"

    def name(self) -> str:
        return "-".join([self.protocol, Path(self.machine).stem, *self.settings])

    def has(self, trait: str) -> bool:
        return self.protocol in BY_NAME and BY_NAME[self.protocol].has(trait)

    def baseline(self) -> "Design":
        shared = tuple(each for each in self.settings if each.lower().startswith(MACHINE_KEYS))
        return Design(self.txsim, "moesi", self.machine, shared, self.rtl)

    def flags(self) -> list[str]:
        """They hold in any working folder."""
        machine = (
            str(Path(self.machine).resolve()) if Path(self.machine).is_file() else self.machine
        )
        flags = ["--protocol", self.protocol, "--machine", machine]
        return flags + [word for setting in self.settings for word in ("--set", setting)]

    def configuration(self) -> tuple[dict[str, int], str]:
        """The parameters, and the value of `settings_i`, as txsim would simulate them."""
        found = json.loads(txsim([self.txsim, "parameters", "--json", *self.flags()]))
        return found["parameters"], found["settings"]

    def macros(self) -> list[str]:
        """Each as NAME=VALUE."""
        found = json.loads(txsim([self.txsim, "parameters", "--json", *self.flags()]))
        return [f"{name}={value}" for name, value in found.get("macros", {}).items()]

    def require_rtl(self) -> None:
        if not (self.rtl / "files.f").exists():
            raise InputError(f"{self.rtl}: not a copy of rtl/; it has no files.f")

    def stage(self, folder: Path) -> None:
        """Empties the folder, and puts a copy of the sources into it."""
        require_outside(folder, [self.rtl])
        settings = self.configuration()[1]
        self.require_rtl()
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(self.rtl, folder / "rtl")
        (folder / "tie_off.sv").write_text(
            "module txc_tie_off import txc_pkg::*; (output settings_t settings, stall_t stall);\n"
            f"  assign settings = {settings};\n"
            "  assign stall = '0;\n"
            "endmodule\n"
            "bind txc_top txc_tie_off u_tie_off (.settings(), .stall());\n"
        )

    def read(self, *options: str) -> str:
        """The Yosys command. It makes a module for each instance, named MODULE$txc_top.PATH."""
        parameters = (f"-G {name}={value}" for name, value in self.configuration()[0].items())
        sources = "-F rtl/files.f tie_off.sv --top txc_top"
        macros = (f"-D {macro}" for macro in self.macros())
        command = "read_slang -j 1 --keep-hierarchy"
        return " ".join([command, sources, *parameters, *macros, *options])

    def inventory(self, folder: Path) -> Inventory:
        read = self.read("--blackboxed-module txc_sram")
        log = yosys(folder / "inventory.ys", read, "ls", "dump t:txc_sram")
        modules = {
            path: name for name, path in re.findall(r"^  (\w+)\$txc_top\.(\S+)", log, re.MULTILINE)
        }
        sram = r"^module \S+\$txc_top\.(\S+)$.*?cell \\txc_sram \\(\S+).*?Depth (\d+).*?Width (\d+)"
        return Inventory(
            modules,
            [
                Sram(f"{parent}.{name}", int(depth), int(width))
                for parent, name, depth, width in re.findall(sram, log, re.MULTILINE | re.DOTALL)
            ],
        )


# Run after flattening, these drive `settings_i` and `stall_i` as an integrator would.
TIE_OFF = (
    "cd txc_top",
    "delete -port w:settings_i w:stall_i",
    "connect -nounset -set settings_i u_tie_off.settings",
    "connect -nounset -set stall_i u_tie_off.stall",
    "cd",
)
