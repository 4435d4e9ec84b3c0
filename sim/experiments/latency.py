"""Measures how many cycles an operation takes, from the histories of short scenarios."""

import json
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from declarations import PROTOCOLS, Part
from figures import Row

FOUR_MISSES = "; ".join(f"t{core} load {64 * core} &" for core in range(4))
EIGHT_STORES = "; ".join(f"t0 store {8 * word} 1" for word in range(8))

# The last operation of each scenario is the one that is timed.
CASES = {
    "Load that hits in the L1": "t0 load 0; t0 load 0",
    "Miss that another L1 supplies": "t1 store 0 1; t0 load 0",
    "Miss that the L2 supplies": "t0 load 0; t0 evict 0; t0 load 0",
    "Miss to memory": "t0 load 0",
    "The last of four cores that miss to memory at once": f"{FOUR_MISSES}; join",
    "Commit of eight words in one line": f"t0 store 0 0; t0 {{0}}; {EIGHT_STORES}; t0 {{1}}",
}


def history(txsim: str, steps: list[str], flags: list[str]) -> list[dict[str, int]]:
    with tempfile.TemporaryDirectory() as folder:
        scenario, file = Path(folder, "timed.scn"), Path(folder, "history.jsonl")
        scenario.write_text("\n".join(steps) + "\n")
        command = [txsim, "run", str(scenario), *flags, "--history", str(file)]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
        return [json.loads(line) for line in file.read_text().splitlines()]


def cycles(txsim: str, protocol: Part, steps: str) -> int | str:
    if protocol.has("keeps_versions"):
        steps = steps.format("mtx_begin 1", "mtx_commit")
    elif protocol.has("thread_transactions"):
        steps = steps.format("begin", "commit")
    elif "{" in steps:
        return ""
    last = history(txsim, steps.split("; "), ["--protocol", protocol.folder.name])[-1]
    return last["end"] - last["start"]


def latency(txsim: str) -> Iterable[Row]:
    """Cycles from request to response, on an idle `small` machine."""
    yield "Case", *(protocol.folder.name for protocol in PROTOCOLS)
    for case, steps in CASES.items():
        yield case, *(cycles(txsim, protocol, steps) for protocol in PROTOCOLS)


STREAMERS = 16
STREAMED_LINES = 256  # of each core; twice what its L1 holds


def cycles_for_a_miss(txsim: str, banks: int) -> float:
    lines = [
        (core, core * STREAMED_LINES + line)
        for line in range(STREAMED_LINES)
        for core in range(STREAMERS)
    ]
    one_pass = [*(f"t{core} load {64 * line} &" for core, line in lines), "join"]
    flags = ["--cores", str(STREAMERS), "--set", "l2.sets=512", "--set", f"home.banks={banks}"]
    timed = history(txsim, one_pass * 2, ["--protocol", "moesi", *flags])[-len(lines) :]
    return (timed[-1]["end"] - min(load["start"] for load in timed)) / len(lines)


def bandwidth(txsim: str) -> Iterable[Row]:
    """Sixteen cores of `small` stream through lines that are all in an L2 of 256 kB. Each miss also writes a line back."""
    yield "Banks", "Cycles for a miss", "Speedup"
    measured = {banks: cycles_for_a_miss(txsim, banks) for banks in (1, 2, 4)}
    for banks, each in measured.items():
        yield banks, f"{each:.2f}", f"{measured[1] / each:.2f}"
