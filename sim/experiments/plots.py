"""Draws what was measured. An error bar spans the seeds."""

from collections.abc import Callable, Iterable, Sequence
from itertools import cycle
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from declarations import Table
from grids import RELATIVE, Point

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


def in_order(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def errors(points: Sequence[Point]) -> list[list[float]]:
    """Rounding may put the mean of equal values beside them."""
    below = [max(0.0, point.value.mean - point.value.least) for point in points]
    return [below, [max(0.0, point.value.most - point.value.mean) for point in points]]


def draw(spec: Table, columns: Sequence[str], axes: Axes, measured: Sequence[Point]) -> None:
    """A plot with an `x` label has lines, and any other has bars."""
    xs = [x for x in columns if any(point.x == x for point in measured)]
    names = in_order(point.series for point in measured)
    width = 0.8 / len(names)
    for number, (name, colour, marker) in enumerate(zip(names, cycle(COLOURS), cycle(MARKERS))):
        points = [point for point in measured if point.series == name]
        shift = (number - (len(names) - 1) / 2) * (0.03 if "x" in spec else width)
        at, means = [xs.index(p.x) + shift for p in points], [p.value.mean for p in points]
        spans = errors(points)
        if "x" in spec:
            axes.errorbar(at, means, spans, color=colour, marker=marker, ms=4, label=name)
        else:
            axes.bar(at, means, width, yerr=spans, color=colour, label=name, error_kw={"lw": 0.8})
    if spec["figure"] in RELATIVE and "scale" not in spec:
        axes.axhline(1, color="black", lw=0.6)
    for (name, level), dashes in zip(spec.get("levels", {}).items(), cycle(("--", ":"))):
        axes.axhline(level, color="dimgrey", ls=dashes, lw=1.2, label=name)
    labels = [x.replace("-", "-\n") for x in xs] if len(xs) > MOST_LONG_LABELS else xs
    axes.set_xticks(range(len(xs)), labels)
    axes.set_xlabel(spec.get("x", ""))
    axes.grid(axis="y", alpha=0.3)


def draw_against_area(axes: Axes, points: Sequence[Point]) -> None:
    """Each point's x is its area."""
    for point, colour, marker in zip(points, cycle(("black", *COLOURS)), cycle(MARKERS)):
        name, spans = point.series.replace("moesi", "global lock"), errors([point])
        axes.errorbar(float(point.x), point.value.mean, spans, fmt=marker, color=colour, label=name)
    axes.set_xlabel("Area of the memory system, mm²")
    axes.grid(alpha=0.3)
    axes.margins(0.15)


def plot(
    path: Path,
    title: str,
    y_label: str,
    points: Sequence[Point],
    draw_panel: Callable[[Axes, Sequence[Point]], None],
) -> None:
    panels = in_order(point.panel for point in points)
    figure = Figure((8.5, 3.2), layout="constrained")
    figure.suptitle(title)
    row = list(figure.subplots(1, len(panels), sharey=True, squeeze=False)[0])
    for axes, panel in zip(row, panels, strict=True):
        axes.set_title(panel)
        draw_panel(axes, [point for point in points if point.panel == panel])
    row[0].set_ylabel(y_label)
    row[0].set_ylim(bottom=0)
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside right center")
    figure.savefig(path, dpi=110, metadata={"Software": None})
