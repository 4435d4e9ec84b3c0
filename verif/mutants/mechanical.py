#!/usr/bin/env python3
"""Counts how many of a seeded sample of mechanical mutations the checkers kill."""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[2] / folder) for folder in ("scripts", "spec")]

from arguments import exit_with, positive, program, read_toml
from broken_rtl import RTL, DoesNotBuild, Txsim, broken_rtl, machine_flags
from declarations import PROTOCOLS, ROOT
from figures import DataFile, Row, add_figures_flag, print_row
from mutations import Mutation, shuffled_mutations

Note = dict[str, str]

AIM = 0.95

# The accesses and the settings of each run, for the protocols that need more than PLAIN.
PLAIN = "20000"
TRAFFIC = {
    "hmtx": [PLAIN, "20000 hmtx.overflow=memory hmtx.overflow_lines=8"],
    "dptm": [
        PLAIN,
        "20000 dptm.getx=true dptm.sendsets=true dptm.updates=send",
        "20000 dptm.predict=always dptm.updates=seer",
        "20000 dptm.predict=always dptm.updates=broadcast",
    ],
    "tokentm": ["10000 threads=3"],
    "litetm": [
        "10000 threads=5 litetm.harts=2",
        "5000 threads=3 litetm.variant=rw litetm.busy_buffers=0",
        "5000 threads=3 litetm.variant=one-bit",
    ],
}
SCHEDULERS = [
    f"besteffort 20000 threads=6 scheduler={name}"
    for name in ("shrink", "ats", "pool", "serializer")
]
IO = "io.fetch_lines=2 io.device_ranges=2 io.dma=1"
IO_PORTS = [f"besteffort 20000 {IO}", f"tokentm 5000 {IO}"]


def usual_traffic(file: str) -> list[str]:
    """That of the protocols that are built from the file. All of them share the first one's rules."""
    if "sched" in file:
        return SCHEDULERS
    if file.startswith("io/"):
        return IO_PORTS
    users = [p for p in PROTOCOLS[1:] if any(e.folder in (RTL / file).parents for e in p.lineage)]
    names = [protocol.folder.name for protocol in users or PROTOCOLS[1:]]
    traffic = [f"{name} {run}" for name in names for run in TRAFFIC.get(name, [PLAIN])]
    with_io = [f"{name} 10000 {IO}" for name in names[:1]]
    return traffic + with_io if users else traffic + SCHEDULERS[:1] + IO_PORTS


def trials(mutation: Mutation, note: Note) -> Iterator[tuple[str, list[str | Path]]]:
    if "test" in note:
        return
    if "scenario" in note:
        yield note["scenario"], ["run", ROOT / "verif" / "scenarios" / f"{note['scenario']}.scn"]
        return
    for traffic in [note["traffic"]] if "traffic" in note else usual_traffic(mutation.edit.file):
        protocol, accesses, *settings = traffic.split()
        flags = machine_flags(protocol, " ".join(settings))
        yield " ".join([protocol, *settings]), ["random", "--accesses", accesses, *flags]


@cache
def require_pass(txsim: Txsim, *command: str | Path) -> None:
    """A kill counts only if the real design passes the same run."""
    if failure := txsim.failure(RTL, command):
        raise SystemExit(f"the real design fails too: {failure['replay']}")


def judge(txsim: Txsim, mutation: Mutation, note: Note) -> tuple[str, str, int | str]:
    """The verdict, its ground, and the accesses of the run that kills."""
    if "equivalent" in note:
        return "equivalent", note["equivalent"], ""
    with broken_rtl(mutation.edit) as rtl:
        try:
            if "test" in note and txsim.fails_test(rtl, note["test"]):
                if txsim.fails_test(RTL, note["test"]):
                    raise SystemExit(f"the real design fails too: {note['test']}")
                return "killed", note["test"], ""
            for name, command in trials(mutation, note):
                if kill := txsim.failure(rtl, command):
                    require_pass(txsim, *command)
                    return "killed", name, kill["accesses"]
        except DoesNotBuild:
            return "does not build", "", ""
    return "SURVIVES", note.get("survives", ""), ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("txsim", type=program)
    parser.add_argument("names", nargs="*", help="some mutations, in place of the sample")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=positive, default=110)
    parser.add_argument("--jobs", type=positive, default=os.cpu_count())
    add_figures_flag(parser)
    arguments = parser.parse_intermixed_args()
    by_name = {mutation.name: mutation for mutation in shuffled_mutations(arguments.seed)}
    if unknown := set(arguments.names) - set(by_name):
        parser.error(f"no mutation is named {min(unknown)}")
    sample = [by_name[name] for name in arguments.names or list(by_name)[: arguments.count]]
    notes = read_toml(ROOT / "verif" / "mutants" / "mechanical.toml")
    for name in sorted(notes.keys() - by_name.keys()):
        print(f"The note on {name} is unused, as its line of the RTL has changed.", file=sys.stderr)
    txsim = Txsim(arguments.txsim, "-O0")
    data = DataFile(arguments.figures, "mutants")

    print_row(["name", "mutation", "result", "by", "accesses"], is_heading=True)
    verdicts: Counter[str] = Counter()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        jobs = [pool.submit(judge, txsim, each, notes.get(each.name, {})) for each in sample]
        for mutation, job in zip(sample, jobs, strict=True):
            print_row([mutation.name, mutation, *job.result()])
            verdicts[job.result()[0]] += 1

    fair = verdicts["killed"] + verdicts["SURVIVES"]
    print(
        f"\n{verdicts['killed']} of {fair} killed; {verdicts['equivalent']} more are equivalent, "
        f"and {verdicts['does not build']} do not build. The RTL has {len(by_name)} in all."
    )
    noted = sum(
        e.name in notes and j.result()[0] == "killed" for e, j in zip(sample, jobs, strict=True)
    )
    rows: list[Row] = [
        ["", "Mutants"],
        ["Killed by the usual random traffic", verdicts["killed"] - noted],
        ["Killed by other traffic, a scenario or a test", noted],
        ["Change nothing", verdicts["equivalent"]],
        ["Survive", verdicts["SURVIVES"]],
    ]
    method = (
        f"A sample of {len(sample)} from {len(by_name):,} mutations, with seed {arguments.seed}."
    )
    data.save("mechanical", "make mutants", method, rows)
    return int(fair == 0 or verdicts["killed"] < AIM * fair)


if __name__ == "__main__":
    exit_with(main)
