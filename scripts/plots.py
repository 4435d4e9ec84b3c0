"""Draws what was measured. An error bar spans the seeds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiment import Experiment, Measured

# Okabe and Ito's, which colour-blind readers can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9")
MARKERS = "osD^vP"
MOST_LONG_LABELS = 6

matplotlib.rcParams.update(
    {
        "axes.axisbelow": True,
        "axes.spines.right": False,
        "axes.spines.top": False,
        "errorbar.capsize": 2,
        "font.size": 9,
        "legend.frameon": False,
    }
)


@dataclass(frozen=True)
class Cost:
    area_mm2: float
    mhz: float


def in_order(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def errors(points: Sequence[Measured]) -> list[list[float]]:
    """Rounding may put the mean of equal values beside them."""
    below = [max(0.0, point.mean() - min(point.by_seed)) for point in points]
    return [below, [max(0.0, max(point.by_seed) - point.mean()) for point in points]]


def draw(axes: Axes, experiment: Experiment, measured: Sequence[Measured]) -> None:
    xs, names = in_order(p.x for p in measured), in_order(p.series for p in measured)
    width = 0.8 / len(names)
    for number, name in enumerate(names):
        points = [point for point in measured if point.series == name]
        shift = (number - (len(names) - 1) / 2) * (0.03 if experiment.x_label else width)
        at, means = [xs.index(p.x) + shift for p in points], [p.mean() for p in points]
        colour, spans = COLOURS[number], errors(points)
        if experiment.x_label:
            axes.errorbar(at, means, spans, color=colour, marker=MARKERS[number], ms=4, label=name)
        else:
            axes.bar(at, means, width, yerr=spans, color=colour, label=name, error_kw={"lw": 0.8})
    if experiment.is_ratio:
        axes.axhline(1, color="black", lw=0.6)
    for (name, level), dashes in zip(experiment.paper.items(), ("--", ":"), strict=False):
        axes.axhline(level, color="dimgrey", ls=dashes, lw=1.2, label=name)
    labels = [x.replace("-", "-\n") for x in xs] if len(xs) > MOST_LONG_LABELS else xs
    axes.set_xticks(range(len(xs)), labels)
    axes.set_xlabel(experiment.x_label)
    axes.grid(axis="y", alpha=0.3)


def new_figure(title: str, y_label: str, panels: int) -> tuple[Figure, list[Axes]]:
    figure = Figure((8.5, 3.2), layout="constrained")
    figure.suptitle(title)
    row = list(figure.subplots(1, panels, sharey=True, squeeze=False)[0])
    row[0].set_ylabel(y_label)
    return figure, row


def save(figure: Figure, path: Path) -> None:
    figure.axes[0].set_ylim(bottom=0)
    figure.savefig(path, dpi=110, metadata={"Software": None})


def plot(experiment: Experiment, measured: Sequence[Measured], path: Path) -> None:
    panels = in_order(point.panel for point in measured)
    figure, row = new_figure(experiment.title, experiment.y_label, len(panels))
    for axes, panel in zip(row, panels, strict=True):
        axes.set_title(panel)
        draw(axes, experiment, [point for point in measured if point.panel == panel])
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside right center")
    save(figure, path)


def plot_against_area(means: Sequence[Measured], costs: Mapping[str, Cost], path: Path) -> None:
    """Each point's panel is a way to count time, and its series a protocol."""
    panels = in_order(point.panel for point in means)
    title, y_label = "Speedup against area, on small", "Mean speedup over the global lock"
    figure, row = new_figure(title, y_label, len(panels))
    for axes, panel in zip(row, panels, strict=True):
        for number, point in enumerate(p for p in means if p.panel == panel):
            colour = "black" if number == 0 else COLOURS[number - 1]
            area, name = costs[point.series].area_mm2, point.series.replace("moesi", "global lock")
            axes.errorbar(
                area, point.mean(), errors([point]), fmt=MARKERS[number], color=colour, label=name
            )
        axes.set(title=panel, xlabel="Area of the memory system, mm²")
        axes.grid(alpha=0.3)
        axes.margins(0.15)
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside right center")
    save(figure, path)
