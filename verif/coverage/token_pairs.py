"""Writes scenarios that put a line into a token state that random traffic seldom keeps, and then
let one event meet it. Any outcome of a step will do, so only a checker can fail them."""

from itertools import product
from pathlib import Path

# With two harts, t3 shares t0's L1.
TWO_HARTS = "protocol litetm; set cores 3; set litetm.harts 2"
MACHINES = {
    "tokentm": "protocol tokentm",
    "litetm": TWO_HARTS,
    "one-bit": f"{TWO_HARTS}; set litetm.variant one-bit",
}
DATA = {"clean": "", "dirty": "t2 store A 1"}

# A store that loses leaves the readers' tokens fused in its L1.
TOKENS = {
    "fused": "t1 begin; t1 load A; t0 begin; t0 store A 2; t0 begin; t0 load A",
    "fused-by-t3": "t0 begin; t1 begin; t1 load A; t0 load A; t3 begin; t3 store A 2",
    "evicted-then-by-t3": "t0 begin; t0 load A; t0 evict A; t3 begin; t3 store A 2",
    "far-by-t3": "t0 begin; t1 begin; t1 load A; t0 load A; t1 evict A; t3 begin; t3 store A 2",
}
SHARERS = {
    "alone": "",
    "shared": "t2 begin; t2 load A",
    "shared-and-switched": "t2 begin; t2 load A; t0 migrate 0; t0 load A",
    "being-shared": "t2 load A &; wait 0..30 by 10",
}
EVENTS = {
    "load": "t0 load A",
    "store": "t0 store A 3",
    "evict": "t0 evict A",
    "flush": "t0 flush A",
    "replace": "; ".join(f"t0 load A+{way * 2048}" for way in range(1, 9)),
    "abort": "t0 abort",
    "t1-commit": "t1 commit",
    "t1-load": "t1 load A",
    "t1-store": "t1 store A 3",
    "t3-load": "t3 load A",
    "t3-store": "t3 store A 3",
    "t3-replace": "; ".join(f"t3 load A+{way * 2048} &" for way in range(1, 5)),
}


def with_any_outcome(step: str) -> str:
    return step if "wait" in step or "migrate" in step else f"{step} => any"


def write_scenarios(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for choice in product(*(part.items() for part in (MACHINES, DATA, TOKENS, SHARERS, EVENTS))):
        names, (headers, *texts) = zip(*choice, strict=True)
        steps = [with_any_outcome(step) for text in texts if text for step in text.split("; ")]
        lines = [*headers.split("; "), "let A = 0x1100", *steps]
        (folder / f"{'_'.join(names)}.scn").write_text("\n".join(lines) + "\n")
