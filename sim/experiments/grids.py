"""Reads the studies of this folder, and computes their tables. docs/develop/measuring.md has the
format: each cell is one figure, of the runs that its row and its column describe together."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import geometric_mean

from arguments import read_toml
from declarations import PROTOCOLS, Table
from figures import Row
from runs import Result, Run, bench_run

Case = dict[str, str]
Results = Mapping[Run, Result]

STUDIES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}
BUILT_IN_AXES = {
    "protocols": {
        each.folder.name: f"protocol={each.folder.name}"
        for each in PROTOCOLS
        if each.has("thread_transactions")
    }
}

# Figures that set a run against its baseline, by the ratio of these.
RELATIVE = {"speedup": "runs / cycles", "relative throughput": "transactions / cycles"}


def count(result: Result, name: str) -> int:
    derived = {
        "runs": 1,
        "aborts": sum(result["aborts"].values()),
        "transactions": result["commits"] + result["fallbacks"],
        "core_cycles": result["cycles"] * result["cores"],
    }
    # A protocol's result leaves out the counters of the others.
    return int(derived.get(name, result.get(name, result["counters"].get(name, 0))))


def evaluate(formula: str, results: Sequence[Result]) -> float | None:
    """A formula is `A - B ...`, or one such over another. Each name is summed over the results."""
    sides = []
    for side in formula.split(" / "):
        first, *others = (sum(count(r, name) for r in results) for name in side.split(" - "))
        sides.append(first - sum(others))
    dividend, divisor = (*sides, 1)[:2]
    return dividend / divisor if divisor else None


def case_of(words: str) -> Case:
    return dict(word.split("=") for word in words.split())


def merged(*entries: Table | str) -> Table:
    """A later entry's keys win, and its `set` is added to the earlier ones'."""
    tables = [{"set": entry} if isinstance(entry, str) else entry for entry in entries]
    merger = {key: value for table in tables for key, value in table.items()}
    return merger | {"set": " ".join(table.get("set", "") for table in tables)}


@dataclass(frozen=True)
class Value:
    mean: float
    least: float  # of any one seed
    most: float


@dataclass(frozen=True)
class Point:
    panel: str
    series: str
    x: str
    value: Value


class Cell:
    def __init__(self, spec: Table, pool: Iterable[Table]) -> None:
        self.spec = spec
        skipped = [case_of(words).items() for words in spec.get("skip", [])]
        cases = (case_of(merged(spec, entry)["set"]) for entry in pool)
        self.cases = [
            case
            for case in cases
            if "workload" in case and not any(skip <= case.items() for skip in skipped)
        ]
        self.formula = RELATIVE.get(spec["figure"])

    def baseline(self, case: Case) -> Case:
        kept = ("workload", "work", "machine", "protocol", "seeds", *self.spec["baseline_keeps"])
        shared = {key: value for key, value in case.items() if key.startswith(kept)}
        return shared | case_of(self.spec.get("baseline", ""))

    def runs(self) -> Iterator[Run]:
        baselines = [self.baseline(case) for case in self.cases if self.formula]
        for case in self.cases + baselines:
            yield from (bench_run(case, seed) for seed in range(1, int(case["seeds"]) + 1))

    def figure(self, results: Results, seeds: Sequence[int]) -> float | None:
        def results_of(case: Case) -> list[Result]:
            return [results[bench_run(case, seed)] for seed in seeds if seed <= int(case["seeds"])]

        if not (formula := self.formula):
            pooled = [result for case in self.cases for result in results_of(case)]
            figure = evaluate(self.spec["figure"], pooled)
            return figure and figure * self.spec.get("scale", 1)

        def speed(case: Case) -> float:
            return geometric_mean(evaluate(formula, [each]) or 0 for each in results_of(case))

        return geometric_mean(speed(case) / speed(self.baseline(case)) for case in self.cases)

    def value(self, results: Results) -> Value | None:
        counts = [int(case["seeds"]) for case in self.cases]
        if not counts or (mean := self.figure(results, range(1, max(counts) + 1))) is None:
            return None
        by_seed = [self.figure(results, [seed]) or 0 for seed in range(1, min(counts) + 1)]
        return Value(mean, min(by_seed), max(by_seed))

    def text(self, results: Results) -> str:
        if not (value := self.value(results)):
            return ""
        spread = (value.most - value.least) / 2
        return str(self.spec["format"].format(value.mean, spread=spread, **vars(value)))


class Grid:
    """A table or a plot. A plot's rows are its series, and its columns lie along the x axis."""

    def __init__(self, spec: Table, axes: Table) -> None:
        def entries(axis: Table | str) -> dict[str, Table | str]:
            """Of an axis that is written in place, or of some that are named, as in `a + b`."""
            parts = [axes[name] for name in axis.split(" + ")] if isinstance(axis, str) else [axis]
            return {label: entry for part in parts for label, entry in part.items()}

        def combinations(of: Iterable[Table | str]) -> dict[tuple[str, ...], Table]:
            return {
                tuple(label for label, _ in chosen): merged(*(entry for _, entry in chosen))
                for chosen in product(*(entries(axis).items() for axis in of))
            }

        def cell(row: Table, column: Table | str) -> Cell:
            """The one of the two that names the figure has the last word on it."""
            whole = merged(spec, column, row) if "figure" in row else merged(spec, row, column)
            return Cell(whole, combinations(whole.get("pool", [])).values())

        self.spec = spec
        self.columns = entries(spec["columns"])
        self.cells = {
            labels: {label: cell(row, column) for label, column in self.columns.items()}
            for labels, row in combinations(spec["rows"].values()).items()
        }

    def runs(self) -> list[Run]:
        return [run for row in self.cells.values() for cell in row.values() for run in cell.runs()]

    def method(self) -> str:
        """Its `{machine}` and `{seeds}` follow what has run."""
        return re.sub(r"\s+", " ", self.spec["method"].format(**case_of(self.spec["set"]))).strip()

    def points(self, results: Results) -> list[Point]:
        """With two axes of rows, the first is that of the panels."""
        return [
            Point("".join(labels[:-1]), labels[-1], x, value)
            for labels, row in self.cells.items()
            for x, cell in row.items()
            if (value := cell.value(results))
        ]

    def rows(self, results: Results) -> list[Row]:
        rows: list[Row] = [[*self.spec["rows"], *self.columns]]
        for labels, row in self.cells.items():
            if any(texts := [cell.text(results) for cell in row.values()]):
                rows.append([*labels, *texts])
        return rows


def grids_of(study: str, kind: str, quick: bool = False) -> dict[str, Grid]:
    """A study's `tables` or `plots`. With `quick`, only those that have a quick form, in that form."""
    spec = read_toml(STUDIES[study])
    axes = BUILT_IN_AXES | spec["axes"]
    grids: dict[str, Grid] = {}
    for name, own in spec.get(kind, {}).items():
        whole = merged(spec["defaults"], own)
        if quick:
            skip = whole.get("skip", []) + whole.get("quick_skip", [])
            whole = merged(whole, {"set": "machine=small seeds=2", "skip": skip})
        if not quick or whole.get("quick", True):
            copies = axes[whole["each"]] if "each" in whole else {name: ""}
            grids |= {label: Grid(merged(whole, entry), axes) for label, entry in copies.items()}
    return grids
