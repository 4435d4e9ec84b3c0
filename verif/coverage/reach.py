#!/usr/bin/env python3
"""Makes the runs that reach the functional bins and the RTL's lines, and reports on them."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[2] / folder) for folder in ("scripts", "spec")]

from arguments import exit_with, positive, program
from coverage_report import report
from declarations import PROTOCOLS, ROOT
from figures import DataFile, add_figures_flag
from token_pairs import write_scenarios

WITHOUT_TOKENS, WITH_TOKENS = (
    " ".join(f"--protocol {p.folder.name}" for p in PROTOCOLS if p.has("has_tokens") == wanted)
    for wanted in (False, True)
)
SCHEDULED = " ".join(
    f"--protocol {p.folder.name}" for p in PROTOCOLS if p.has("thread_transactions")
)

REGRESSIONS = [
    # 32 seeds go round DPTM's options.
    f"{WITHOUT_TOKENS} --machine two_cores --seeds 32 --accesses 5000 --line-coverage",
    f"{WITHOUT_TOKENS} --machine tiny --machine five_cores_one_l2_way --seeds 4",
    f"{WITHOUT_TOKENS} --machine three_cores --line-coverage",  # its write buffer fills
    # A log crowds tokens out of a tiny L1, so some states last only in a larger one.
    f"{WITH_TOKENS} --machine three_cores --line-coverage",
    f"{WITH_TOKENS} --machine tiny --machine small --set threads=5 --seeds 2",
    f"{WITH_TOKENS} --machine one_of_everything --accesses 5000",
    f"{WITH_TOKENS} --machine five_cores_one_l2_way --accesses 1000",
    f"{WITHOUT_TOKENS} {WITH_TOKENS} --machine two_banks --line-coverage",
    f"{SCHEDULED} --machine tiny --set scheduler=shrink --set sched.threshold=257",
    *(
        f"--machine two_cores --line-coverage {flags}"
        for flags in (
            "--protocol litetm --set litetm.variant=rw --set litetm.busy_buffers=1",
            "--protocol litetm --set scheduler=serializer --accesses 2000",
            "--protocol besteffort --set threads=6 --set scheduler=shrink",
            "--protocol besteffort --set threads=6 --set scheduler=ats",
            "--protocol besteffort --set threads=6 --set scheduler=pool",
            "--protocol besteffort --set threads=6 --set scheduler=serializer",
        )
    ),
]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("txsim", type=program)
    parser.add_argument("folder", type=Path, help="for the runs and the report")
    parser.add_argument("--jobs", type=positive, default=os.cpu_count())
    add_figures_flag(parser)
    flags = parser.parse_args()
    data, runs = DataFile(flags.figures, "coverage"), flags.folder / "runs"
    shutil.rmtree(runs, ignore_errors=True)
    write_scenarios(runs / "pairs")

    commands = [
        ["regress", "--state", runs / str(number), "--jobs", str(flags.jobs), *words.split()]
        for number, words in enumerate(REGRESSIONS)
    ]
    commands += [["run", runs / "pairs"], ["run", ROOT / "verif" / "scenarios"]]
    for number, words in enumerate(commands):
        command = [flags.txsim, *words, "--coverage", runs / f"{number}.dat"]
        run = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        print(*run.stdout.splitlines()[-1:], flush=True)
        if run.returncode != 0:
            return run.returncode
    return report(flags.folder, sorted(runs.glob("*.dat")), data)


if __name__ == "__main__":
    exit_with(main)
