"""The four papers' experiments, and ours. Quick ones have `small`, and fewer models to build."""

from collections.abc import Iterator, Sequence

import dptm
import litetm
import schedulers
import speedup as hmtx
from experiment import Experiment, Point, bars, percent
from runs import Run, Settings

SINGLE_THREAD = ("moesi", *schedulers.PROTOCOLS)


def of_hmtx(quick: bool) -> Iterator[Experiment]:
    machine = "small" if quick else "hmtx-paper"

    def pair(loop: str, settings: Settings) -> tuple[Run, Run]:
        shared = hmtx.of_sequential(settings)
        return Run(machine, "hmtx", loop).set(settings), Run(machine, "moesi", loop).set(shared)

    def loops(series: str, settings: Settings) -> list[Point]:
        return bars(series, {loop: pair(loop, settings) for loop in hmtx.WORKLOADS})

    def lines(x: object, settings: Settings) -> list[Point]:
        return [Point(loop, str(x), pair(loop, settings)) for loop in hmtx.WORKLOADS]

    over = "Speedup over the sequential loop"
    cores = loops("4 cores", {})
    for count in () if quick else (8, 16):
        cores += loops(f"{count} cores", {"cores": count})
    paper = {"dissertation, 4 cores": 2.04}
    yield Experiment("hmtx-cores", f"HMTX on {machine}", over, cores, paper=paper)

    shares = {
        "loads that need an SLA": percent("hmtx.slas", "hmtx.loads"),
        "comparisons that cascade": percent("hmtx.cascades", "hmtx.comparisons"),
    }
    events = [
        Point(name, loop, pair(loop, {})[:1], share)
        for name, share in shares.items()
        for loop in hmtx.WORKLOADS
    ]
    paper = {"dissertation, most SLAs": 13}
    title = f"HMTX's slow paths on {machine}"
    yield Experiment("hmtx-events", title, "%", events, paper=paper, is_ratio=False)
    if quick:
        return

    bits = [p for n in (3, 4, 6, 8) for p in lines(n, {"hmtx.vid_bits": n} if n != 6 else {})]
    yield Experiment("hmtx-vids", "HMTX's flight resets, on 4 cores", over, bits, "VID bits")
    sizes = [
        point
        for l1, l2 in (hmtx.CACHES_KB[n] for n in (0, 2, 4, 5))
        for point in lines(f"{l1} / {l2:,}", hmtx.cache_settings(l1, l2))
    ]
    yield Experiment("hmtx-caches", "HMTX with small caches", over, sizes, "L1 / L2, in kB")


def of_dptm(quick: bool) -> Iterator[Experiment]:
    machine = "small" if quick else "dptm-paper"

    def run(design: dptm.Design, workload: dptm.Workload) -> Run:
        return Run(machine, design.protocol, workload.name).set(design.settings_for(workload))

    def experiment(
        name: str, title: str, designs: Sequence[dptm.Design], workloads: Sequence[dptm.Workload]
    ) -> Experiment:
        points = []
        for design in designs:
            pairs = {str(w): (run(design, w), run(dptm.BASELINE, w)) for w in workloads}
            points += bars(design.title, pairs)
        return Experiment(name, f"{title}, on {machine}", "Speedup over the baseline", points)

    marks = [dptm.DPTM, *(dptm.COARSER[-1:] if quick else dptm.COARSER)]
    padded = [dptm.BASELINE.padded(), dptm.DPTM, dptm.DPTM.padded()]
    yield experiment("dptm-false", "DPTM under false sharing", marks, dptm.FALSE)
    yield experiment("dptm-true", "DPTM under true sharing", [dptm.LOCK, dptm.DPTM], dptm.TRUE)
    yield experiment("dptm-padding", "DPTM against padding", padded, dptm.SETS)
    yield experiment("dptm-alternatives", "DPTM's alternatives", dptm.ALTERNATIVES, dptm.SETS)


def of_litetm(quick: bool) -> Iterator[Experiment]:
    machine = "small" if quick else "litetm-paper"

    def run(design: str, kernel: str) -> Run:
        protocol, settings = litetm.DESIGNS[design]
        return Run(machine, protocol, kernel).set(settings)

    # One run of maze takes minutes.
    kernels = [kernel for kernel in litetm.KERNELS if kernel != "maze"]
    points = []
    for design in ("LiteTM", "Hybrid bound") if quick else list(litetm.DESIGNS)[1:]:
        points += bars(design, {k: (run(design, k), run("TokenTM", k)) for k in kernels})
    paper = {"paper, LiteTM": 0.96, "paper, one bit": 0.76}
    yield Experiment("litetm", f"LiteTM on {machine}", "Speed over TokenTM's", points, paper=paper)


def of_shrink(quick: bool) -> Iterator[Experiment]:
    protocols = ("tokentm",) if quick else schedulers.PROTOCOLS
    workloads = ("hash", "list", "packets") if quick else schedulers.BRIEF

    def run(protocol: str, workload: str, load: int, policy: str) -> Run:
        return Run("small", protocol, workload).set(schedulers.settings_for(workload, load, policy))

    points = [
        Point(
            policy,
            str(load),
            [run(protocol, w, load, each) for w in workloads for each in (policy, "none")],
            panel=protocol,
        )
        for protocol in protocols
        for policy in schedulers.SCHEDULERS
        for load in ((1, 4) if quick else schedulers.LOADS)
    ]
    over = "Throughput over no scheduler's"
    yield Experiment("schedulers", "The schedulers on small", over, points, "Threads a core")

    shares = {
        "reads": percent("sched.correct_reads", "sched.predicted_reads"),
        "writes of retries": percent("sched.correct_writes", "sched.predicted_writes"),
    }
    accuracy = [
        Point(name, w, [run(protocol, w, 4, "shrink") for protocol in protocols], share)
        for name, share in shares.items()
        for w in workloads
    ]
    title, y_label = "Shrink's accuracy, with 4 threads a core", "% of predicted lines then used"
    yield Experiment("shrink", title, y_label, accuracy, paper={"paper": 70}, is_ratio=False)


def five_designs(quick: bool) -> Experiment:
    """On the machine that is synthesized."""
    workloads = ["false-first", "true-last", "hash", "list", "redblack", "cluster", "packets"]
    workloads += [] if quick else ["booking"]
    points = []
    for protocol in SINGLE_THREAD[1:]:
        pairs = {w: (Run("small", protocol, w), Run("small", "moesi", w)) for w in workloads}
        points += bars(protocol, pairs)
    return Experiment("designs", "Five designs on small", "Speedup over the global lock", points)


def all_experiments(quick: bool) -> list[Experiment]:
    papers = (of_hmtx, of_dptm, of_litetm, of_shrink)
    return [*(experiment for of in papers for experiment in of(quick)), five_designs(quick)]
