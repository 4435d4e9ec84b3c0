#!/usr/bin/env python3
"""Shows that the checkers catch each deliberate bug, and minimizes it. The bugs are those of
verif/mutants/deliberate.toml, and of the mutants.toml in any folder of verif/protocols/."""

import argparse
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

sys.path += [str(Path(__file__).resolve().parents[2] / folder) for folder in ("scripts", "spec")]

from arguments import exit_with, positive, program, read_toml
from broken_rtl import RTL, DoesNotBuild, Edit, Result, Txsim, broken_rtl, machine_flags
from declarations import ROOT
from figures import DataFile, Row, add_figures_flag, print_row

Bug = dict[str, str]

ACCESSES = 200_000
SHORT = 30


@dataclass
class Findings:
    directed: Result | None = None
    random: Result | None = None
    steps: int | None = None
    complaint: str = ""

    def is_short(self) -> bool:
        return self.steps is not None and self.steps <= SHORT


def edit_of(bug: Bug) -> Edit:
    return Edit.of_text(bug["file"], bug["from"], bug["to"])


def scenario_of(bug: Bug, folder: Path) -> Path | None:
    if "scenario_file" in bug:
        return ROOT / "verif" / "scenarios" / f"{bug['scenario_file']}.scn"
    if "scenario" not in bug:
        return None
    (folder / "bug.scn").write_text(bug["scenario"])
    return folder / "bug.scn"


def complaint_about(txsim: Txsim, bug: Bug, kill: Result | None) -> str:
    if kill is None:
        return "it survives"
    if not re.search(bug["caught_as"], kill["message"], re.DOTALL):
        return f"it is caught in another way: {kill['message']}"
    if kill["message"] not in txsim.execute(["sh", "-c", kill["replay"]]).stderr:
        return "the printed command does not replay it"
    return ""


def steps_of(txsim: Txsim, minimized: Path, rtl: Path) -> int | None:
    """A reduction counts only if it tells the broken design from the real one."""
    command: list[str | Path] = ["run", minimized]
    if not minimized.exists() or not txsim.failure(rtl, command) or txsim.failure(RTL, command):
        return None
    return len(re.findall(r"^(t\d|wait|fail)", minimized.read_text(), re.MULTILINE))


def examine(txsim: Txsim, bug: Bug, minimizes: bool) -> Findings:
    found = Findings()
    flags = machine_flags(bug["protocol"], bug.get("settings", ""))
    with broken_rtl(edit_of(bug)) as rtl:
        scenario = scenario_of(bug, rtl.parent)
        random = ["random", "--accesses", str(ACCESSES), *flags]
        minimized = rtl.parent / "minimized.scn"
        try:
            if scenario:
                found.directed = txsim.failure(rtl, ["run", scenario, *flags])
            if minimizes:
                found.random = txsim.failure(rtl, [*random, "--minimize", minimized])
                found.steps = steps_of(txsim, minimized, rtl)
            elif not scenario:
                found.random = txsim.failure(rtl, random)
        except DoesNotBuild as error:
            return Findings(complaint=str(error))
        found.complaint = complaint_about(txsim, bug, found.directed if scenario else found.random)
    return found


def main() -> int:
    bugs = read_toml(ROOT / "verif" / "mutants" / "deliberate.toml")
    for path in sorted(ROOT.glob("verif/protocols/*/mutants.toml")):
        bugs |= read_toml(path)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("txsim", type=program)
    parser.add_argument("names", nargs="*", help="some of the bugs; all by default")
    parser.add_argument("--quick", action="store_true", help="only kill, on unoptimized models")
    parser.add_argument("--jobs", type=positive, default=os.cpu_count())
    add_figures_flag(parser)
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.names) - set(bugs):
        parser.error(f"no bug is named {min(unknown)}")
    names = arguments.names or list(bugs)
    for bug in bugs.values():
        edit_of(bug)  # so that any run finds a bug whose text the RTL no longer has
    txsim = Txsim(arguments.txsim, "-O0" if arguments.quick else "-O1")
    data = DataFile(arguments.figures, "mutants")

    heading = ["bug", "protocol", "directed accesses", "random accesses", "steps", "result"]
    print_row(heading, is_heading=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        jobs = [pool.submit(examine, txsim, bugs[name], not arguments.quick) for name in names]
        for name, job in zip(names, jobs, strict=True):
            found = job.result()
            accesses = [kill["accesses"] if kill else "" for kill in (found.directed, found.random)]
            verdict = f"FAIL: {found.complaint}" if found.complaint else "killed"
            print_row([name, bugs[name]["protocol"], *accesses, found.steps or "", verdict])

    killed = sum(not job.result().complaint for job in jobs)
    print(f"\n{killed} of {len(names)} killed")
    if arguments.quick:
        return int(killed < len(names))
    short = sum(job.result().is_short() for job in jobs)
    print(f"{short} of {len(names)} minimized to {SHORT} steps or fewer")
    rows: list[Row] = [
        ["", "Bugs"],
        ["In all", len(names)],
        ["Killed by the checker that each names", killed],
        ["Killed by random traffic alone", sum(job.result().random is not None for job in jobs)],
        [f"Minimized to {SHORT} steps or fewer", short],
    ]
    method = f"Random traffic has {ACCESSES:,} accesses in which to find each bug."
    data.save("deliberate", "make mutants", method, rows)
    return int(killed < len(names) or 10 * short < 9 * len(names))


if __name__ == "__main__":
    exit_with(main)
