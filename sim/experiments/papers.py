"""Reruns the papers' experiments: the plots of every study, each with a CSV file."""

import csv
import json
import shutil
from argparse import Namespace
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from functools import partial
from pathlib import Path

from arguments import InputError, require_known
from figures import DataFile, Row
from grids import STUDIES, Point, Results, Value, grids_of
from plots import draw, draw_against_area, plot
from runs import Result, Run, Store

Costs = Mapping[str, tuple[float, float]]  # mm² and MHz, by protocol

CLOCKS = ("At one clock rate", "Each at its own clock rate")


def rows_of(points: Sequence[Point]) -> list[Row]:
    return [
        ["panel", "series", "x", "mean", "least", "most"],
        *([p.panel, p.series, p.x, *(f"{each:.4g}" for each in astuple(p.value))] for p in points),
    ]


def write_csv(path: Path, rows: Sequence[Row]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def rows_of_runs(results: Results) -> list[Row]:
    rows = []
    for run, result in results.items():
        settings = " ".join(word for word in run if "=" in word)
        row = {"machine": run[run.index("--machine") + 1], "settings": settings}
        for name, value in result.items():
            parts = value.items() if isinstance(value, dict) else ()
            row |= {f"{name}.{part}": count for part, count in parts} or {name: value}
        rows.append(row)
    heading = list(dict.fromkeys(name for row in rows for name in row))
    return [heading, *([row.get(name, "") for name in heading] for row in rows)]


def read_costs(path: Path) -> Costs:
    try:
        costs = {
            b["protocol"]: ((b["logic_area_um2"] + b["sram_area_um2"]) / 1e6, b["fmax_mhz"])
            for b in json.loads(path.read_text())
            if b["machine"] == "small" and not b["settings"]
        }
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path}: not a summary from `make synth`: {error}") from error
    if "moesi" not in costs:
        raise InputError(f"{path}: it has no build of moesi on small")
    return costs


def against_area(designs: Sequence[Point], costs: Costs) -> list[Point]:
    """The mean speedups of the designs that have been synthesized."""
    means = {"moesi": Value(1, 1, 1), **{p.series: p.value for p in designs if p.x == "Mean"}}
    points = []
    for panel in CLOCKS:
        for protocol in (each for each in means if each in costs):
            area, mhz = costs[protocol]
            scale = 1 if panel == CLOCKS[0] else mhz / costs["moesi"][1]
            value = Value(*(scale * each for each in astuple(means[protocol])))
            points.append(Point(panel, protocol, f"{area:.2f}", value))
    return points


def rows_against_area(points: Sequence[Point]) -> list[Row]:
    plain, timed = ([point for point in points if point.panel == panel] for panel in CLOCKS)
    return [
        ["Protocol", "Area, mm²", "Speedup", "At its own clock rate"],
        *(
            [a.series, a.x, f"{a.value.mean:.2f}", f"{b.value.mean:.2f}"]
            for a, b in zip(plain, timed, strict=True)
        ),
    ]


def rerun(flags: Namespace) -> None:
    known = {n: g for study in STUDIES for n, g in grids_of(study, "plots", flags.quick).items()}
    require_known("experiment", flags.names, known)
    costs = read_costs(flags.costs)
    store, data = Store(flags.txsim, flags.folder, flags.jobs), DataFile(flags.figures, "plots")
    folder = flags.folder / ("quick" if flags.quick else "full")
    folder.mkdir(exist_ok=True)

    def save(name: str, experiment: str, title: str, rows: Sequence[Row]) -> None:
        data.save(name, f"make results{' QUICK=1' * flags.quick} PLOTS={experiment}", title, rows)
        if flags.figures:
            (flags.figures / "plots").mkdir(exist_ok=True)
            shutil.copy(folder / f"{name}.png", flags.figures / "plots")

    everything: dict[Run, Result] = {}
    for name in flags.names or known:
        grid = known[name]
        everything |= (results := store.results(grid.runs()))
        points, panel = grid.points(results), partial(draw, grid.spec, list(grid.columns))
        write_csv(folder / f"{name}.csv", rows_of(points))
        plot(folder / f"{name}.png", grid.method(), grid.spec["y"], points, panel)
        save(name, name, grid.method(), rows_of(points))
        if name == "designs":
            means = against_area(points, costs)
            title = "Each design's mean speedup over the global lock, against its area on small."
            write_csv(folder / "area.csv", rows_of(means))
            plot(folder / "area.png", title, grid.spec["y"], means, draw_against_area)
            save("area", name, title, rows_against_area(means))
        write_csv(folder / "runs.csv", rows_of_runs(everything))
        print(f"{folder / name}.png and .csv, from {len(results)} runs", flush=True)
