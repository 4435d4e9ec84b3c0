#!/usr/bin/env python3
"""Measures LiteTM against TokenTM on litetm-paper."""

from collections.abc import Iterable, Sequence
from functools import partial
from statistics import geometric_mean

from runs import Bench, Result, Settings, aborted
from tables import Row, print_tables

SEEDS = (1, 2, 3)
KERNELS = ("cluster", "packets", "booking", "maze")

DESIGNS: dict[str, tuple[str, Settings]] = {
    "TokenTM": ("tokentm", {}),
    "LiteTM": ("litetm", {}),
    "One bit": ("litetm", {"litetm.variant": "one-bit"}),
    "R and W": ("litetm", {"litetm.variant": "rw"}),
    "No busy buffers": ("litetm", {"litetm.busy_buffers": 0}),
    "Hybrid bound": ("tokentm", {"tokentm.hybrid": "true"}),
}


def runs(bench: Bench, design: str, kernel: str) -> list[Result]:
    protocol, settings = DESIGNS[design]
    if kernel != "maze":
        return bench.all(protocol, [(kernel, seed, settings) for seed in SEEDS])
    # One route a thread already takes minutes, and with one bit far longer.
    if design == "One bit":
        return []
    return bench.all(protocol, [(kernel, SEEDS[0], settings | {"bench.iterations": 1})])


def total(results: Sequence[Result], name: str) -> int:
    if name == "aborts":
        return aborted(results)
    if name == "true aborts":
        return total(results, "aborts") - total(results, "aborts.approximation")
    if name == "conflicts":
        return total(results, "tokens.conflicts") - total(results, "tokens.self_walk_hits")
    return sum(result.get(name, result["counters"].get(name, 0)) for result in results)


def ratio(results: Sequence[Result], part: str, whole: str, scale: int = 1) -> str:
    divisor = total(results, whole)
    return f"{scale * total(results, part) / divisor:.3g}" if divisor else "0"


def performance(bench: Bench) -> Iterable[Row]:
    """TokenTM's cycles over the design's, as in Figures 2 and 3."""
    yield "", *KERNELS, "Mean"
    baselines = [runs(bench, "TokenTM", kernel) for kernel in KERNELS]
    yield "TokenTM, cycles", *(f"{total(b, 'cycles') // len(b):,}" for b in baselines), ""
    for design in list(DESIGNS)[1:]:
        cells, means = [], []
        for kernel, baseline in zip(KERNELS, baselines, strict=True):
            pairs = zip(baseline, runs(bench, design, kernel), strict=False)
            ratios = [old["cycles"] / new["cycles"] for old, new in pairs]
            means += [geometric_mean(ratios)] if ratios else []
            cells.append(f"{means[-1]:.2f}" if ratios else "")
            if len(ratios) > 1:
                cells[-1] += f" ±{(max(ratios) - min(ratios)) / 2:.2f}"
        yield design, *cells, f"{geometric_mean(means):.2f}"


def log_walks(bench: Bench) -> Iterable[Row]:
    """The columns of Table 5."""
    columns = {
        "% miss to own block": ("tokens.own_misses", "tokens.misses", 100),
        "% out-of-cache abort": ("tokens.slow_aborts", "aborts", 100),
        "% conflict on L2 rd-shared": ("tokens.shared_conflicts", "conflicts", 100),
        "% false abort": ("aborts.approximation", "true aborts", 100),
        "Self walks a commit": ("tokens.self_walks", "commits", 1),
        "All walks a commit": ("tokens.all_walks", "commits", 1),
        "Self log length": ("tokens.self_walk_steps", "tokens.self_walks", 1),
        "All log length": ("tokens.all_walk_steps", "tokens.all_walks", 1),
    }
    yield "", *columns
    for kernel in KERNELS:
        results = runs(bench, "LiteTM", kernel)
        yield kernel, *(ratio(results, *column) for column in columns.values())


def commits(bench: Bench) -> Iterable[Row]:
    """The columns of Table 6."""
    yield "", "Aborts a commit", "% slow commits", "% slow aborts"
    for kernel in KERNELS:
        for design in ("TokenTM", "LiteTM"):
            results = runs(bench, design, kernel)
            yield (
                f"{kernel}, {design}",
                ratio(results, "aborts", "commits"),
                ratio(results, "tokens.slow_commits", "commits", 100),
                ratio(results, "tokens.slow_aborts", "aborts", 100),
            )


def handlers(bench: Bench) -> Iterable[Row]:
    """Where the cores' cycles go."""
    parts = {
        "All log-walks": "tokens.all_walk_cycles",
        "Waiting for losers": "tokens.contest_cycles",
        "Waiting for clearings": "litetm.busy_cycles",
    }
    yield "Cycles a commit", "In all", "Ending", "Traps", *parts, "Rest of traps"
    for kernel in KERNELS:
        for design in ("TokenTM", "LiteTM"):
            results = runs(bench, design, kernel)
            traps = total(results, "tokens.trap_cycles")
            known = [total(results, name) for name in parts.values()]
            whole = sum(result["cycles"] * result["cores"] for result in results)
            cycles = (
                whole,
                total(results, "tokens.ending_cycles"),
                traps,
                *known,
                traps - sum(known),
            )
            yield f"{kernel}, {design}", *(f"{c // total(results, 'commits'):,}" for c in cycles)


if __name__ == "__main__":
    print_tables(
        __doc__, partial(Bench, "litetm-paper"), (performance, log_walks, commits, handlers)
    )
