#!/usr/bin/env python3
"""Measures DPTM against its baseline on dptm-paper."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import geometric_mean

from runs import Bench, Result, Settings, aborted, counter, transactions
from tables import Row, print_tables

SEEDS = (1, 2, 3)


@dataclass(frozen=True)
class Workload:
    name: str
    iterations: int
    mix: str = ""

    def __str__(self) -> str:
        return f"{self.name}-{self.mix}" if self.mix else self.name


@dataclass(frozen=True)
class Design:
    title: str
    protocol: str
    settings: Settings

    def settings_for(self, workload: Workload) -> Settings:
        mix: Settings = {"bench.mix": workload.mix} if workload.mix else {}
        return {**self.settings, "bench.iterations": workload.iterations, **mix}

    def padded(self) -> "Design":
        settings: Settings = {**self.settings, "bench.padded": "true"}
        return Design(f"{self.title}, padded", self.protocol, settings)


# The sizes keep each run to some seconds.
FALSE = [Workload("false-first", 20), Workload("false-last", 20), Workload("false-all", 10)]
TRUE = [Workload("true-first", 20), Workload("true-last", 20), Workload("true-all", 10)]
SETS = [
    Workload(name, iterations, mix)
    for name, iterations in (("hash", 200), ("list", 20), ("redblack", 60))
    for mix in ("low", "high")
]

LOCK = Design("Lock alone", "moesi", {})
BASELINE = Design("Baseline", "besteffort", {})
DPTM = Design("DPTM", "dptm", {})
COARSER = [Design(f"DPTM-{size}", "dptm", {"dptm.granularity": size}) for size in (8, 16, 32, 64)]

# As in the paper, all that come after GetX include it, and updates come with aggressive prediction.
GETX: Settings = {"dptm.getx": "true"}
ALWAYS: Settings = {"dptm.predict": "always"}
ALTERNATIVES = [
    DPTM,
    Design("Aggressive prediction", "dptm", ALWAYS),
    Design("GetX", "dptm", GETX),
    Design("SendSets", "dptm", {**GETX, "dptm.sendsets": "true"}),
    Design("SendUpdates", "dptm", {**GETX, **ALWAYS, "dptm.updates": "send"}),
    Design("Seer", "dptm", {**GETX, **ALWAYS, "dptm.updates": "seer"}),
]


def results(bench: Bench, design: Design, workloads: Sequence[Workload]) -> list[list[Result]]:
    """By workload, and then by seed."""
    runs = [(each.name, seed, design.settings_for(each)) for each in workloads for seed in SEEDS]
    flat = bench.all(design.protocol, runs)
    return [flat[start : start + len(SEEDS)] for start in range(0, len(flat), len(SEEDS))]


def spread(by_seed: Sequence[float]) -> str:
    return f"{geometric_mean(by_seed):.2f} ±{(max(by_seed) - min(by_seed)) / 2:.2f}"


def speedups(
    bench: Bench, designs: Sequence[Design], workloads: Sequence[Workload]
) -> Iterable[Row]:
    baseline = results(bench, BASELINE, workloads)
    yield "", *workloads, "Mean"
    yield "Baseline, cycles a transaction", *map(cycles_each, baseline), ""
    for design in designs:
        ratios = [
            [old["cycles"] / new["cycles"] for old, new in zip(olds, news, strict=True)]
            for olds, news in zip(baseline, results(bench, design, workloads), strict=True)
        ]
        means = [geometric_mean(of_seed) for of_seed in zip(*ratios, strict=True)]
        yield design.title, *map(spread, ratios), spread(means)


def cycles_each(runs: Sequence[Result]) -> int:
    return round(sum(int(run["cycles"]) for run in runs) / transactions(runs))


def false_sharing(bench: Bench) -> Iterable[Row]:
    return speedups(bench, [LOCK, DPTM, *COARSER], FALSE)


def true_sharing(bench: Bench) -> Iterable[Row]:
    return speedups(bench, [LOCK, DPTM, COARSER[-1]], TRUE)


def padding(bench: Bench) -> Iterable[Row]:
    return speedups(bench, [LOCK, BASELINE.padded(), DPTM, DPTM.padded(), COARSER[-1]], SETS)


def alternatives(bench: Bench) -> Iterable[Row]:
    return speedups(bench, ALTERNATIVES, SETS)


def alternatives_on_patterns(bench: Bench) -> Iterable[Row]:
    return speedups(bench, ALTERNATIVES, FALSE + TRUE)


def aborts(bench: Bench) -> Iterable[Row]:
    """For each 100 transactions."""
    causes = ("true_conflict", "false_sharing", "misprediction", "capacity")
    yield "", "True conflicts", "False sharing", "Mispredictions", "Capacity", "Under the lock"
    for design in (BASELINE, COARSER[-1], *ALTERNATIVES):
        runs = [run for of_workload in results(bench, design, SETS) for run in of_workload]
        counts = [sum(run["counters"].get(f"aborts.{c}", 0) for run in runs) for c in causes]
        counts.append(sum(run["fallbacks"] for run in runs))
        yield design.title, *(f"{100 * count / transactions(runs):.1f}" for count in counts)


def traffic(bench: Bench) -> Iterable[Row]:
    """Aborts and requests for each transaction."""
    yield "", *(FALSE + TRUE)
    for design in (BASELINE, *ALTERNATIVES):
        cells = []
        for runs in results(bench, design, FALSE + TRUE):
            requests = sum(counter(run, "l1.misses") for run in runs) / transactions(runs)
            cells.append(f"{aborted(runs) / transactions(runs):.1f}, {requests:.0f}")
        yield design.title, *cells


if __name__ == "__main__":
    print_tables(
        __doc__,
        partial(Bench, "dptm-paper"),
        (
            false_sharing,
            true_sharing,
            padding,
            alternatives,
            alternatives_on_patterns,
            aborts,
            traffic,
        ),
    )
