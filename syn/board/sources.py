"""Copies the board's sources into a build's folder, beside the image of its program."""

import importlib.util
import os
import shutil
from pathlib import Path

from common.design import require_outside
from common.tools import ROOT, InputError, run

RAM_BASE = 0x8000_0000
MEMORY_BYTES = 256 << 10
WORD_BYTES = 8
FILE_LISTS = ("rtl/files.f", "ibex.f", "rtl/soc/files.f", "rtl/soc/board/files.f")
OBJCOPY = "riscv64-unknown-elf-objcopy"


def ibex_folder() -> Path:
    if "IBEX" in os.environ:
        return Path(os.environ["IBEX"])
    package = importlib.util.find_spec("pythondata_cpu_ibex")
    if package is None or package.origin is None:
        raise InputError("not installed: the Python package pythondata-cpu-ibex")
    return Path(package.origin).parent / "system_verilog"


def require_soc_program(program: Path) -> None:
    header = program.read_bytes()[:28]
    if not header.startswith(b"\x7fELF\x01") or header[24:] != RAM_BASE.to_bytes(4, "little"):
        raise InputError(f"{program}: not a program from `txcc --soc`")


def write_image(program: Path, folder: Path) -> None:
    run([OBJCOPY, "-O", "binary", program, "program.bin"], folder / "objcopy.log")
    image = (folder / "program.bin").read_bytes().ljust(MEMORY_BYTES, b"\0")
    if len(image) > MEMORY_BYTES:
        raise InputError(f"{program} has {len(image):,} bytes, and the board {MEMORY_BYTES:,}")
    words = (image[at : at + WORD_BYTES][::-1].hex() for at in range(0, len(image), WORD_BYTES))
    (folder / "image.hex").write_text("\n".join(words) + "\n")


def stage(folder: Path, rtl: Path, program: Path) -> None:
    """Empties the folder first. Ibex is copied too, as the WebAssembly tools see little else."""
    require_outside(folder, [rtl, program])
    require_soc_program(program)
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(rtl, folder / "rtl")
    shutil.copytree(Path(__file__).parent, folder / "board")
    shutil.copy(ROOT / "constraints" / "ulx3s.lpf", folder)
    for part in ("rtl", "vendor/lowrisc_ip/ip/prim/rtl", "vendor/lowrisc_ip/dv/sv/dv_utils"):
        shutil.copytree(ibex_folder() / part, folder / "ibex" / part)
    (folder / "ibex.f").write_text((rtl / "soc" / "ibex.f").read_text().replace("${IBEX}", "ibex"))
    write_image(program.resolve(), folder)
