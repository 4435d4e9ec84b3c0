"""Measures programs on the reference SoC."""

import json
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from declarations import ROOT
from figures import Row

# With as many cores as the tests' models have.
ONE_WORD = {"besteffort": 5, "dptm": 2, "tokentm": 3}


def run(txsim: str, source: str, protocol: str, cores: int, *arguments: str) -> tuple[int, str]:
    """The cycles of its region of interest, and what it prints."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "program.elf")
        subprocess.run([ROOT / "sdk" / "txcc", "--soc", ROOT / source, "-o", program], check=True)
        flags = ["--json", "--ram", "256", "--protocol", protocol, "--cores", str(cores)]
        command = [txsim, "soc", str(program), *flags, "--", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
    return int(json.loads(done.stdout)["cycles"]), done.stderr


def soc(txsim: str) -> Iterable[Row]:
    """On `small`. The transaction is one of 20 in a loop, with warm caches; it
    includes the checkpoint, any read of the lock, and the loop."""
    yield "What", "Protocol", "Cycles"
    for protocol, cores in ONE_WORD.items():
        printed = run(txsim, "verif/programs/soc/cases.c", protocol, cores, "latency")[1]
        cycles = int(printed.split()[-1])
        yield "An uncontended transaction that increments one word", protocol, f"{cycles:,}"
    for how, arguments in (("on four cores", ()), ("on one core", ("sequential",))):
        cycles = run(txsim, "examples/riscv/pipeline.c", "hmtx", 4, *arguments)[0]
        yield f"`pipeline.c`, {how}", "hmtx", f"{cycles:,}"
