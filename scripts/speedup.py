#!/usr/bin/env python3
"""Measures the loops on hmtx-paper, and prints the tables of docs/results/hmtx-performance.md."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from statistics import geometric_mean

from runs import Bench, Result, Settings, counter
from tables import Row, print_tables, share

WORKLOADS = ("listwalk", "compress", "spell", "train")
SEEDS = (1, 2, 3)
CACHES_KB = ((64, 32768), (16, 4096), (8, 256), (4, 64), (2, 16), (1, 4))
L1_SET_BYTES, L2_SET_BYTES = 8 * 64, 32 * 64


def of_sequential(settings: Settings) -> Settings:
    """Those that the sequential run has too."""
    shared = ("l1.", "l2.", "bench.misspeculation")
    return {key: value for key, value in settings.items() if key.startswith(shared)}


def cache_settings(l1_kb: int, l2_kb: int) -> Settings:
    if (l1_kb, l2_kb) == CACHES_KB[0]:
        return {}
    return {"l1.sets": l1_kb * 1024 // L1_SET_BYTES, "l2.sets": l2_kb * 1024 // L2_SET_BYTES}


def each(
    bench: Bench,
    settings: Settings,
    workloads: Sequence[str] = WORKLOADS,
    seed: int = 1,
    protocol: str = "hmtx",
) -> list[Result]:
    return bench.all(protocol, [(name, seed, settings) for name in workloads])


def over_sequential(
    bench: Bench, settings: Settings, workloads: Sequence[str] = WORKLOADS, seed: int = 1
) -> list[float]:
    """Speedups over the sequential loop on a moesi machine with the same caches and data."""
    sequential = each(bench, of_sequential(settings), workloads, seed, "moesi")
    parallel = each(bench, settings, workloads, seed)
    return [s["cycles"] / p["cycles"] for s, p in zip(sequential, parallel, strict=True)]


def with_mean(speedups: Sequence[float]) -> list[str]:
    return [f"{value:.2f}" for value in (*speedups, geometric_mean(speedups))]


def flight_waits(results: Sequence[Result]) -> str:
    waits = sum(counter(result, "loop.flight_waits") for result in results)
    return share(waits, sum(result["cycles"] * result["cores"] for result in results))


def cores(bench: Bench) -> Iterable[Row]:
    yield "Cores", *WORKLOADS, "Mean", "Range of the mean"
    for count in (4, 8, 16):
        by_seed = [
            over_sequential(bench, {"cores": count} if count != 4 else {}, seed=s) for s in SEEDS
        ]
        means = [geometric_mean(speedups) for speedups in by_seed]
        by_workload = [geometric_mean(speedups) for speedups in zip(*by_seed, strict=True)]
        yield count, *with_mean(by_workload), f"{min(means):.2f} to {max(means):.2f}"


def paradigms(bench: Bench) -> Iterable[Row]:
    yield "Paradigm", "Cores", *WORKLOADS, "Mean"
    yield "`auto`", 4, *with_mean(over_sequential(bench, {}))
    for paradigm, count in (("sequential", 1), ("dswp", 2), ("doacross", 4)):
        yield (
            f"`{paradigm}`",
            count,
            *with_mean(over_sequential(bench, {"bench.paradigm": paradigm})),
        )
    yield (
        "`doacross`",
        16,
        *with_mean(over_sequential(bench, {"bench.paradigm": "doacross", "cores": 16})),
    )


def misspeculation(bench: Bench) -> Iterable[Row]:
    yield "Nodes that reorder the list", "Speedup", "Iterations run again alone"
    for percent in (0, 5, 20, 50):
        settings: Settings = {"bench.misspeculation": percent}
        (speedup,) = over_sequential(bench, settings, ["listwalk"])
        yield f"{percent}%", f"{speedup:.2f}", each(bench, settings, ["listwalk"])[0]["fallbacks"]


def mechanisms(bench: Bench) -> Iterable[Row]:
    def row(
        title: str, settings: Settings, figure: Callable[[Callable[[str], int]], object]
    ) -> Row:
        def total(results: Sequence[Result]) -> Callable[[str], int]:
            flat = [{**r, **r["aborts"], **r["counters"]} for r in results]
            return lambda name: sum(result[name] for result in flat)

        by_seed = [each(bench, settings, seed=seed) for seed in SEEDS]
        return title, *(figure(total(results)) for results in zip(*by_seed, strict=True))

    no_sla: Settings = {"hmtx.sla": "false"}
    yield "", *WORKLOADS
    yield row("Accesses in a transaction", {}, lambda n: n("accesses") // n("commits"))
    yield row("Loads that need an SLA", {}, lambda n: share(n("hmtx.slas"), n("hmtx.loads")))
    yield row("Aborts avoided by SLA", {}, lambda n: n("hmtx.aborts_avoided"))
    yield row("Recoveries", {}, lambda n: n("fallbacks"))
    yield row("Recoveries without SLA", no_sla, lambda n: n("fallbacks"))
    yield row("Cycles", {}, lambda n: f"{n('cycles'):,}")
    yield row("Cycles without SLA", no_sla, lambda n: f"{n('cycles'):,}")
    yield row(
        "Comparisons that cascade", {}, lambda n: share(n("hmtx.cascades"), n("hmtx.comparisons"))
    )


def vid_bits(bench: Bench) -> Iterable[Row]:
    yield "VID bits", *WORKLOADS, "Mean", "Resets", "Time waiting for one", "Cascades"
    for bits in range(3, 9):
        settings: Settings = {"hmtx.vid_bits": bits} if bits != 6 else {}
        results = each(bench, settings)
        resets, cascades, comparisons = (
            sum(counter(result, f"hmtx.{name}") for result in results)
            for name in ("flight_resets", "cascades", "comparisons")
        )
        speedups = with_mean(over_sequential(bench, settings))
        yield bits, *speedups, resets, flight_waits(results), share(cascades, comparisons)


def caches(bench: Bench) -> Iterable[Row]:
    yield "L1", "L2", "Overflow", *WORKLOADS, "Mean", "Recoveries", "Versions parked"
    for l1, l2 in CACHES_KB:
        settings = cache_settings(l1, l2)
        for overflow in ("abort", "memory"):
            results = each(bench, settings)
            recoveries = sum(result["fallbacks"] for result in results)
            parks = sum(counter(result, "hmtx.parks") for result in results)
            speedups = with_mean(over_sequential(bench, settings))
            yield f"{l1} kB", f"{l2:,} kB", f"`{overflow}`", *speedups, recoveries, parks
            if not any(result["aborts"]["capacity"] for result in results):
                break
            settings = {**settings, "hmtx.overflow": "memory"}


if __name__ == "__main__":
    print_tables(
        __doc__,
        partial(Bench, "hmtx-paper"),
        (cores, paradigms, misspeculation, mechanisms, vid_bits, caches),
    )
