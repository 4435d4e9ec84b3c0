#!/usr/bin/env python3
"""Measures the schedulers on small, with 1, 2 and 4 threads a core."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from statistics import geometric_mean

from runs import Bench, Result, Settings, aborted, counter, transactions
from tables import Row, print_tables, share

CORES = 4
LOADS = (1, 2, 4)
SEEDS = (1, 2, 3, 4)  # for `calm` and `overloaded`; the other tables have the first alone
PROTOCOLS = ("besteffort", "dptm", "tokentm", "litetm")
SCHEDULERS = ("shrink", "ats", "pool", "serializer")

# The iterations of all threads together, so that every load does the same work. But maze
# has one route for each thread.
WORK = {
    "hash": 3200,
    "list": 320,
    "redblack": 1280,
    "cluster": 320,
    "packets": 960,
    "booking": 128,
    "maze": 0,
}

BRIEF = [workload for workload in WORK if workload != "maze"]

POLICIES: dict[str, Settings] = {
    "none": {},
    "yield": {"bench.yield": "true"},
    **{name: {"scheduler": name} for name in SCHEDULERS},
}


def settings_for(workload: str, load: int, policy: str) -> Settings:
    threads = CORES * load
    settings: Settings = {"threads": threads, "bench.iterations": WORK[workload] // threads or 1}
    # With a core for each thread, there is nobody to yield to.
    if policy != "yield" or load > 1:
        settings |= POLICIES[policy]
    return settings


def runs(
    bench: Bench,
    protocol: str,
    workload: str,
    load: int,
    policy: str,
    seeds: Sequence[int] = SEEDS[:1],
) -> list[Result]:
    settings = settings_for(workload, load, policy)
    return bench.all(protocol, [(workload, seed, settings) for seed in seeds])


def loads(protocol: str, workload: str) -> Sequence[int]:
    """Under LiteTM, one run of maze takes minutes with the fewest threads."""
    return LOADS[:1] if (protocol, workload) == ("litetm", "maze") else LOADS


def under_shrink(bench: Bench, workload: str, load: int) -> list[Result]:
    protocols = [protocol for protocol in PROTOCOLS if load in loads(protocol, workload)]
    return [r for protocol in protocols for r in runs(bench, protocol, workload, load, "shrink")]


def share_of(results: Sequence[Result], part: str, whole: str) -> str:
    parts, wholes = (sum(counter(r, f"sched.{name}") for r in results) for name in (part, whole))
    return share(parts, wholes) if wholes else "none"


def throughput(results: Sequence[Result]) -> float:
    """Transactions in 100,000 cycles."""
    return geometric_mean([1e5 * transactions([r]) / r["cycles"] for r in results])


def by_policy(bench: Bench, protocol: str) -> Iterable[Row]:
    """Throughput, as it is with no scheduler and else over that; and aborts a commit."""
    yield protocol, "Threads a core", *POLICIES
    for workload in WORK:
        for load in loads(protocol, workload):
            base = throughput(runs(bench, protocol, workload, load, "none"))
            cells = []
            for policy in POLICIES:
                results = runs(bench, protocol, workload, load, policy)
                speed = f"{throughput(results) / base:.2f}×"
                if policy == "none":
                    speed = f"{base:.0f}" if base >= 10 else f"{base:.2g}"
                cells.append(f"{speed} ({aborted(results) / transactions(results):.2f})")
            yield workload, load, *cells


def table_of(protocol: str) -> Callable[[Bench], Iterable[Row]]:
    def table(bench: Bench) -> Iterable[Row]:
        return by_policy(bench, protocol)

    table.__name__ = protocol
    return table


def means(bench: Bench) -> Iterable[Row]:
    """Throughput over that with no scheduler, in geometric mean of the workloads but maze."""
    policies = list(POLICIES)[1:]
    yield "", "Threads a core", *policies

    def mean(protocol: str, load: int, policy: str) -> float:
        return geometric_mean([throughput(runs(bench, protocol, w, load, policy)) for w in BRIEF])

    for protocol in PROTOCOLS:
        for load in LOADS:
            base = mean(protocol, load, "none")
            yield protocol, load, *(f"{mean(protocol, load, p) / base:.2f}" for p in policies)


def over_seeds(bench: Bench, cases: Iterable[tuple[str, int, str]]) -> Iterable[Row]:
    """Throughput over that with no scheduler: the geometric mean, and the least and the most."""
    yield "", *PROTOCOLS
    for workload, load, policy in cases:
        cells = []
        for protocol in PROTOCOLS:
            sides = (runs(bench, protocol, workload, load, p, SEEDS) for p in ("none", policy))
            ratios = [throughput([b]) / throughput([a]) for a, b in zip(*sides, strict=True)]
            cells.append(f"{geometric_mean(ratios):.3f} ({min(ratios):.2f} to {max(ratios):.2f})")
        yield f"{workload}, {policy}", *cells


def calm(bench: Bench) -> Iterable[Row]:
    return over_seeds(bench, [(workload, 1, "shrink") for workload in ("hash", "cluster")])


def overloaded(bench: Bench) -> Iterable[Row]:
    policies = ("shrink", "yield")
    return over_seeds(bench, [(w, 4, policy) for w in ("list", "packets") for policy in policies])


def verdicts(bench: Bench) -> Iterable[Row]:
    """What becomes of Shrink's verdicts, over the workloads but maze."""
    yield "", "Threads a core", "Verdicts that predict", "Predictions that serialize"
    for protocol in PROTOCOLS:
        for load in LOADS:
            results = [r for w in BRIEF for r in runs(bench, protocol, w, load, "shrink")]
            yield (
                protocol,
                load,
                share_of(results, "predictions", "verdicts"),
                share_of(results, "serialized", "predictions"),
            )


def accuracy(bench: Bench) -> Iterable[Row]:
    """Under Shrink, over all protocols: correct lines over those predicted, and over those used."""
    columns = {
        "Reads": ("correct_reads", "predicted_reads", "read_lines"),
        "Reads of retries": ("retry_correct_reads", "retry_predicted_reads", "retry_read_lines"),
        "Writes of retries": ("correct_writes", "predicted_writes", "written_lines"),
    }
    yield "", "Threads a core", *columns
    for workload in WORK:
        for load in LOADS:
            results = under_shrink(bench, workload, load)
            cells = [
                f"{share_of(results, correct, predicted)} ({share_of(results, correct, used)})"
                for correct, predicted, used in columns.values()
            ]
            yield workload, load, *cells


def accuracy_by_scheduler(bench: Bench) -> Iterable[Row]:
    """Of reads, and of the writes of retries, over all protocols and the workloads but maze."""
    yield "Threads a core", *SCHEDULERS
    for load in LOADS:
        cells = []
        for name in SCHEDULERS:
            results = [r for p in PROTOCOLS for w in BRIEF for r in runs(bench, p, w, load, name)]
            reads = share_of(results, "correct_reads", "predicted_reads")
            cells.append(f"{reads}, {share_of(results, 'correct_writes', 'predicted_writes')}")
        yield load, *cells


if __name__ == "__main__":
    print_tables(
        __doc__,
        partial(Bench, "small"),
        (
            calm,
            overloaded,
            means,
            *map(table_of, PROTOCOLS),
            verdicts,
            accuracy,
            accuracy_by_scheduler,
        ),
    )
