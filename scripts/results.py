#!/usr/bin/env python3
"""Reruns the papers' experiments, and writes their tables and plots."""

import argparse
import csv
import json
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from arguments import InputError, exit_with, positive, program, require_known
from experiment import Measured, Results
from experiments import SINGLE_THREAD, all_experiments
from plots import Cost, plot, plot_against_area
from runs import RESULTS, ROOT, Result, Run, Store


def write_csv(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)


def write_runs(path: Path, results: Results) -> None:
    rows = []
    for run, result in results.items():
        row = {"machine": run.machine, "settings": " ".join(run.settings)}
        for name, value in result.items():
            parts = value.items() if isinstance(value, dict) else ()
            row |= {f"{name}.{part}": count for part, count in parts} or {name: value}
        rows.append(row)
    write_csv(path, rows)


def write_points(path: Path, points: Sequence[Measured]) -> None:
    rows = []
    for point in points:
        values = {"mean": point.mean(), "least": min(point.by_seed), "most": max(point.by_seed)}
        names = {"panel": point.panel, "series": point.series, "x": point.x}
        rows.append(names | {name: f"{value:.4g}" for name, value in values.items()})
    write_csv(path, rows)


def read_costs(path: Path) -> dict[str, Cost]:
    try:
        costs = {
            build["protocol"]: Cost(
                (build["logic_area_um2"] + build["sram_area_um2"]) / 1e6, build["fmax_mhz"]
            )
            for build in json.loads(path.read_text())
            if build["machine"] == "small" and not build["settings"]
        }
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path}: not a summary from `make synth`: {error}") from error
    if missing := set(SINGLE_THREAD) - set(costs):
        raise InputError(f"{path}: it has no build of {min(missing)} on small")
    return costs


def against_area(designs: Sequence[Measured], costs: Mapping[str, Cost]) -> list[Measured]:
    means = {"moesi": [1.0], **{p.series: p.by_seed for p in designs if p.x == "mean"}}
    points = []
    for panel, is_timed in (("At one clock rate", False), ("Each at its own clock rate", True)):
        for protocol, by_seed in means.items():
            scale = costs[protocol].mhz / costs["moesi"].mhz if is_timed else 1
            area = f"{costs[protocol].area_mm2:.2f}"
            points.append(Measured(panel, protocol, area, [scale * value for value in by_seed]))
    return points


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("txsim", type=program)
    parser.add_argument("experiments", nargs="*", help="by name; all by default")
    parser.add_argument("--quick", action="store_true", help="on small, with two seeds")
    parser.add_argument("--jobs", type=positive)
    parser.add_argument("--folder", type=Path, default=RESULTS)
    parser.add_argument("--costs", type=Path, default=ROOT / "docs/results/costs.json")
    flags = parser.parse_intermixed_args()
    known = {experiment.name: experiment for experiment in all_experiments(flags.quick)}
    require_known("experiment", flags.experiments, known)

    costs = read_costs(flags.costs)
    store = Store(flags.txsim, flags.folder, flags.jobs)
    seeds = (1, 2) if flags.quick else (1, 2, 3)
    folder = flags.folder / ("quick" if flags.quick else "full")
    folder.mkdir(exist_ok=True)
    everything: dict[Run, Result] = {}
    for name in flags.experiments or known:
        results = store.results(known[name].runs(seeds))
        everything |= results
        measured = known[name].measure(results, seeds)
        write_points(folder / f"{name}.csv", measured)
        plot(known[name], measured, folder / f"{name}.png")
        if name == "designs":
            means = against_area(measured, costs)
            write_points(folder / "area.csv", means)
            plot_against_area(means, costs, folder / "area.png")
        write_runs(folder / "runs.csv", everything)
        print(f"{folder / name}.png and .csv, from {len(results)} runs", flush=True)


if __name__ == "__main__":
    try:
        exit_with(main)
    except KeyboardInterrupt:
        sys.exit("interrupted; the same command goes on from here")
