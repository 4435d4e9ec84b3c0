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


def cycles(txsim: str, protocol: Part, steps: str) -> int | str:
    if protocol.has("keeps_versions"):
        steps = steps.format("mtx_begin 1", "mtx_commit")
    elif protocol.has("thread_transactions"):
        steps = steps.format("begin", "commit")
    elif "{" in steps:
        return ""
    with tempfile.TemporaryDirectory() as folder:
        scenario, history = Path(folder, "timed.scn"), Path(folder, "history.jsonl")
        scenario.write_text(steps.replace("; ", "\n") + "\n")
        flags = ["--protocol", protocol.folder.name, "--history", str(history)]
        subprocess.run([txsim, "run", scenario, *flags], stdout=subprocess.DEVNULL, check=True)
        last = json.loads(history.read_text().splitlines()[-1])
    return int(last["end"] - last["start"])


def latency(txsim: str) -> Iterable[Row]:
    """Cycles from request to response, on an idle `small` machine."""
    yield "Case", *(protocol.folder.name for protocol in PROTOCOLS)
    for case, steps in CASES.items():
        yield case, *(cycles(txsim, protocol, steps) for protocol in PROTOCOLS)
