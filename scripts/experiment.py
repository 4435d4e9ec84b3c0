"""An experiment is points to plot. Each is a figure from some runs, and is taken once a seed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import geometric_mean

from runs import Result, Run

Results = Mapping[Run, Result]


def speedup(results: Sequence[Result]) -> float:
    """Of each run over the one after it, in geometric mean."""
    pairs = zip(results[::2], results[1::2], strict=True)
    return geometric_mean(base["cycles"] / run["cycles"] for run, base in pairs)


def percent(part: str, whole: str) -> Callable[[Sequence[Result]], float]:
    def figure(results: Sequence[Result]) -> float:
        parts, wholes = (sum(r["counters"][name] for r in results) for name in (part, whole))
        return float(100 * parts / wholes) if wholes else 0.0

    return figure


@dataclass(frozen=True)
class Point:
    series: str
    x: str
    runs: Sequence[Run]
    figure: Callable[[Sequence[Result]], float] = speedup
    panel: str = ""

    def seeded(self, seed: int) -> list[Run]:
        return [replace(run, seed=seed) for run in self.runs]


@dataclass(frozen=True)
class Measured:
    panel: str
    series: str
    x: str
    by_seed: Sequence[float]

    def mean(self) -> float:
        """Geometric, as most figures are ratios; but a share may be zero."""
        if min(self.by_seed) > 0:
            return geometric_mean(self.by_seed)
        return sum(self.by_seed) / len(self.by_seed)


@dataclass(frozen=True)
class Experiment:
    name: str
    title: str
    y_label: str
    points: Sequence[Point]
    x_label: str = ""  # with one, the points are joined by lines; else they are bars
    paper: Mapping[str, float] = field(default_factory=dict)  # levels to draw beside ours
    is_ratio: bool = True

    def runs(self, seeds: Sequence[int]) -> Iterator[Run]:
        return (run for point in self.points for seed in seeds for run in point.seeded(seed))

    def measure(self, results: Results, seeds: Sequence[int]) -> list[Measured]:
        return [
            Measured(
                point.panel,
                point.series,
                point.x,
                [point.figure([results[run] for run in point.seeded(seed)]) for seed in seeds],
            )
            for point in self.points
        ]


def bars(series: str, pairs: Mapping[str, tuple[Run, Run]], panel: str = "") -> list[Point]:
    """A speedup for each workload, and their mean."""
    points = [Point(series, name, pair, panel=panel) for name, pair in pairs.items()]
    every_run = [run for pair in pairs.values() for run in pair]
    return [*points, Point(series, "mean", every_run, panel=panel)]
