"""Measures how fast txsim simulates. Each table's docstring is its method."""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from declarations import PROTOCOLS
from figures import Row
from runs import Result

NAMES = [protocol.folder.name for protocol in PROTOCOLS]
CORES = (4, 8, 16)
SECONDS_A_RUN = 2
REPEATS = 3

# What `verilator --cc` and the makefile that it writes would do, if left to themselves.
UNTUNED = {"TXSIM_TUNING": "--output-split-cfuncs 20000", "TXSIM_OPTIMIZE": "-Os"}


@dataclass(frozen=True)
class Timed:
    result: Result
    wall_seconds: float
    peak_mb: float

    def rate(self, field: str) -> float:
        return float(self.result[field] / self.result["seconds"])


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]
    variables: Mapping[str, str] = field(default_factory=dict)

    def __add__(self, words: str) -> "Command":
        return replace(self, words=(*self.words, *words.split()))

    def run(self) -> Timed:
        start = time.perf_counter()
        variables = {**os.environ, **self.variables}
        run = subprocess.Popen([*self.words, "--json"], stdout=subprocess.PIPE, env=variables)
        peak_kb = 0
        # The kernel's own record of a child's peak would include the size of this script.
        while run.poll() is None:
            found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{run.pid}/status").read_text())
            peak_kb = int(found[1]) if found else peak_kb
            time.sleep(0.01)
        printed = run.communicate()[0]
        if run.returncode != 0:
            sys.exit(f"failed: {shlex.join(self.words)}")
        return Timed(json.loads(printed), time.perf_counter() - start, peak_kb / 1024)

    def best(self) -> Timed:
        """Whatever else the host does can only slow a run."""
        return min((self.run() for _ in range(REPEATS)), key=lambda run: run.result["seconds"])

    def start(self) -> Timed:
        return (self + "--accesses 1").run()

    def of_usual_length(self) -> "Command":
        pilot = (self + "--accesses 5000").run()
        return self + f"--accesses {round(SECONDS_A_RUN * pilot.rate('accesses'))}"


def thousands(value: float) -> str:
    return f"{value / 1000:,.1f}"


def random(txsim: str) -> Iterable[Row]:
    """Random traffic on `tiny`. Rates are in thousands a second, and the best of three runs."""
    heading = "Protocol|Cores|Accesses|Cycles|Ceiling|Of ceiling|Untuned|Peak MB|Build, s"
    yield heading.split("|")
    with tempfile.TemporaryDirectory() as cache:
        tuned = Command((txsim, "random"), {"TXSIM_CACHE": cache})
        (tuned + "--cores 1").start()  # Verilator's own library is compiled once, for all models
        for protocol in NAMES:
            for cores in CORES:
                yield protocol, cores, *rates(tuned + f"--protocol {protocol} --cores {cores}")


def rates(machine: Command) -> Sequence[object]:
    build = machine.start().wall_seconds
    command = machine.of_usual_length()
    checked, profiled = command.best(), (command + "--profile").best().result
    alone = profiled["profile"]["model_seconds"] / profiled["seconds"]
    untuned = replace(command + "--no-skip", variables={**command.variables, **UNTUNED}).best()
    return (
        thousands(checked.rate("accesses")),
        thousands(checked.rate("cycles")),
        thousands(checked.rate("accesses") / alone),
        f"{alone:.0%}",
        thousands(untuned.rate("accesses")),
        f"{checked.peak_mb:.0f}",
        f"{build:.0f}",
    )


def caches(txsim: str) -> Iterable[Row]:
    """Random traffic on `hmtx`, in thousands of cycles a second; the best of three runs."""
    yield "Machine", "Cycles", "Cycles, none skipped", "Start, s", "Peak MB"
    for name in ("small", "hmtx-paper"):
        machine = Command((txsim, "random")) + f"--protocol hmtx --machine {name}"
        machine.start()
        start = machine.start().wall_seconds
        command = machine + "--accesses 10000"
        skipping, plodding = command.best(), (command + "--no-skip").best()
        cycles = (thousands(run.rate("cycles")) for run in (skipping, plodding))
        yield name, *cycles, f"{start:.2f}", f"{skipping.peak_mb:.0f}"


def memory(txsim: str) -> Iterable[Row]:
    """Peak memory under random traffic on `tiny`, in MB."""
    yield "Protocol", "Accesses", "Peak MB", "Ten times as long"
    for protocol in NAMES:
        machine = Command((txsim, "random")) + f"--protocol {protocol}"
        machine.start()
        short = machine.of_usual_length().run()
        accesses = short.result["accesses"]
        long = (machine + f"--accesses {10 * accesses}").run()
        yield protocol, f"{accesses:,}", f"{short.peak_mb:.1f}", f"{long.peak_mb:.1f}"


def scenarios(txsim: str) -> Iterable[Row]:
    """The whole command on `small`, run once. Each scenario repeats two steps."""
    yield "Scenario", "100,000 steps, s", "MB", "A million, s", "MB"
    for name, opening, steps in (
        ("`moesi`, a step at a time", "protocol moesi\n", "t0 store {a} {i}\nt1 load {a}\n"),
        ("`moesi`, all issued at once", "protocol moesi\n", "t0 store {a} {i} &\nt1 load {a} &\n"),
        ("`dptm`, one transaction", "protocol dptm\nt0 begin\n", "t0 store 0 {i}\nt0 load {a}\n"),
        (
            "`litetm`, one transaction",
            "protocol litetm\nt0 begin\n",
            "t0 store 0 {i} &\nt0 load {a} &\n",
        ),
        (
            "`hmtx`, one transaction",
            "protocol hmtx\nt0 mtx_begin 1\n",
            "t0 store 0 {i}\nt0 peek 64\n",
        ),
    ):
        runs = []
        for count in (2, 100_000, 1_000_000):  # the first builds the model
            with tempfile.NamedTemporaryFile("w", suffix=".scn") as file:
                file.write(opening)
                file.writelines(steps.format(i=i, a=i % 64 * 8) for i in range(count // 2))
                file.flush()
                runs.append(Command((txsim, "run", file.name)).run())
        yield (
            name,
            *(
                cell
                for run in runs[1:]
                for cell in (f"{run.wall_seconds:.1f}", f"{run.peak_mb:.0f}")
            ),
        )


def skipping(txsim: str) -> Iterable[Row]:
    """`txsim bench` with and without skipping; the best of three runs."""
    yield "Workload", "Cycles skipped", "Seconds", "With --no-skip"
    for words in (
        "spell --protocol moesi --machine hmtx-paper",
        "spell --protocol hmtx --machine hmtx-paper",
        "hash --protocol dptm --machine small",
        "packets --protocol litetm --machine litetm-paper",
    ):
        command = Command((txsim, "bench")) + words
        profile = (command + "--profile").run().result["profile"]
        runs = [each.best().result for each in (command, command + "--no-skip")]
        if runs[0]["cycles"] != runs[1]["cycles"]:
            sys.exit(f"skipping has changed the cycles of: txsim bench {words}")
        skipped = f"{profile['skipped_cycles'] / profile['cycles']:.1%}"
        yield f"`{words}`", skipped, *(f"{run['seconds']:.2f}" for run in runs)


def host() -> str:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[:1]
    tools = (os.environ.get("TXSIM_VERILATOR", "verilator"), os.environ.get("TXSIM_CXX", "c++"))
    versions = (subprocess.check_output([tool, "--version"], text=True) for tool in tools)
    parts = [*processor, f"{os.cpu_count()} cores", *(each.splitlines()[0] for each in versions)]
    return f"Host: {'; '.join(parts)}."


TABLES = {table.__name__: table for table in (random, caches, memory, scenarios, skipping)}
