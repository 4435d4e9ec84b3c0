"""Reads what the flow needs of a Liberty file, in seconds, farads, volts, joules and watts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import libparse  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray

from cells.boolean import Function, parse_function
from common.tools import InputError

Reals = NDArray[np.float64]
Group = Any  # a libparse.LibertyAst

PREFIXES = {"": 1, "m": 1e-3, "u": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}


@dataclass(frozen=True)
class Table:
    """Values against the input's transition time, the output's load, both, or neither."""

    axes: tuple[tuple[str, Reals], ...]
    values: Reals

    def at(self, slew: Reals | float, load: Reals | float) -> Reals:
        """Interpolates, and past the table's ends extrapolates, as timing tools do."""
        corners: list[tuple[tuple[Any, ...], Any]] = [((), 1.0)]
        for variable, points in self.axes:
            x = load if variable == "load" else slew
            low = np.clip(np.searchsorted(points, x) - 1, 0, len(points) - 2)
            share = (x - points[low]) / (points[low + 1] - points[low])
            corners = [
                ((*index, low + step), weight * (share if step else 1 - share))
                for index, weight in corners
                for step in (0, 1)
            ]
        return np.asarray(sum(weight * self.values[index] for index, weight in corners))


@dataclass(frozen=True)
class Draw:
    """An internal_power group, with a table for each edge; or a leakage_power group, with one."""

    supply: str
    related_pin: str
    when: Function | None
    tables: tuple[Table, ...]


@dataclass(frozen=True)
class Pin:
    is_output: bool
    capacitance: float
    function: Function | None
    energies: list[Draw]
    timing: dict[str, Table]  # the first of each name


@dataclass(frozen=True)
class Flop:
    state: str
    inverse: str
    next_state: Function  # with its clear and its preset, as if they too waited for the clock


@dataclass(frozen=True)
class Cell:
    pins: dict[str, Pin]  # a bus is one
    leakage: list[Draw]
    flop: Flop | None

    def fanout_of_four_delay(self) -> float:
        """Of an inverter, in a chain of which each stage drives four like it."""
        output, load = sorted(self.pins.values(), key=lambda pin: not pin.is_output)

        def mean(table: str, slew: float) -> float:
            edges = (output.timing[table.format(edge)] for edge in ("rise", "fall"))
            return sum(float(edge.at(slew, 4 * load.capacitance)) for edge in edges) / 2

        slew = 0.0
        for _ in range(10):
            slew = mean("{}_transition", slew)
        return mean("cell_{}", slew)


def children(group: Group, *kinds: str) -> Iterator[Group]:
    return (child for child in group.children if child.id in kinds)


def attribute(group: Group, name: str, default: str = "") -> str:
    return next((str(child.value).strip('"') for child in children(group, name)), default)


def arguments(group: Group) -> list[str]:
    return [word.strip('"') for word in group.args]


def numbers(group: Group) -> Reals:
    return np.array(re.findall(r"[-+.\deE]+", " ".join(group.args)), dtype=float)


def function_in(group: Group, name: str) -> Function | None:
    return parse_function(text) if (text := attribute(group, name)) else None


def unit(text: str) -> float:
    """Of `1ns`, `10mV` or `1pf`."""
    count, prefix = re.findall(r"([\d.]+) *([munpf]?)[a-z]$", text.lower())[0]
    return float(count) * PREFIXES[prefix]


def flop_of(ff: Group) -> Flop:
    state, inverse = arguments(ff)
    clear, preset = attribute(ff, "clear", "0"), attribute(ff, "preset", "0")
    following = f"!({clear}) & (({preset}) | ({attribute(ff, 'next_state')}))"
    return Flop(state, inverse, parse_function(following))


@dataclass
class Library:
    path: Path
    groups: dict[str, Group] = field(init=False)  # of its cells, by their names

    def __post_init__(self) -> None:
        try:
            with self.path.open() as file:
                self.parser = libparse.LibertyParser(file)  # it owns the groups
        except RuntimeError as error:
            raise InputError(f"not a Liberty file: {str(error).strip()}") from error
        top = self.parser.ast
        if top is None or top.id != "library":
            raise InputError("not a Liberty file: it has no library group")
        self.groups = {arguments(cell)[0]: cell for cell in children(top, "cell")}
        templates = children(top, "lu_table_template", "power_lut_template")
        self.templates = {arguments(template)[0]: template for template in templates}

        capacitance = ("".join(arguments(each)) for each in children(top, "capacitive_load_unit"))
        self.farad = unit(next(capacitance, "1pf"))
        self.second = unit(attribute(top, "time_unit", "1ns"))
        self.watt = unit(attribute(top, "leakage_power_unit", "1nW"))
        volt = unit(attribute(top, "voltage_unit", "1V"))
        self.joule = self.farad * volt**2

        named = attribute(top, "default_operating_conditions")
        conditions = [
            each for each in children(top, "operating_conditions") if named in arguments(each)
        ]

        def condition(name: str) -> float:
            nominal = attribute(top, f"nom_{name}", "nan")
            return float(attribute(conditions[0], name, nominal) if conditions else nominal)

        self.voltage = condition("voltage") * volt
        self.corner = (
            f"{named or arguments(top)[0]}, {self.voltage:g} V, {condition('temperature'):g} °C"
        )

    def table(self, group: Group, scale: float) -> Table:
        template = self.templates.get(arguments(group)[0], group)  # `scalar` needs none
        axes = []
        for n in (1, 2, 3):
            if variable := attribute(template, f"variable_{n}"):
                points = numbers(
                    [*children(template, f"index_{n}"), *children(group, f"index_{n}")][-1]
                )
                is_load = "capacitance" in variable
                axes.append(
                    ("load", points * self.farad) if is_load else ("slew", points * self.second)
                )
        kept = tuple(axis for axis in axes if len(axis[1]) > 1)
        values = numbers(next(children(group, "values"))) * scale
        return Table(kept, values.reshape([len(points) for _, points in kept]))

    def energies(self, pin: Group) -> Iterator[Draw]:
        for group in children(pin, "internal_power"):
            tables = tuple(
                self.table(table, self.joule)
                for edge in ("rise_power", "fall_power")
                for table in children(group, edge, "power")
            )
            for related in attribute(group, "related_pin").split() or [""]:
                yield Draw(
                    attribute(group, "related_pg_pin"), related, function_in(group, "when"), tables
                )

    def pin(self, group: Group) -> Pin:
        members = [group, *children(group, "pin")]  # a bus may leave all to its pins
        timing = (table for arc in children(group, "timing") for table in arc.children)
        wanted = [
            each
            for each in timing
            if re.fullmatch(r"cell_(rise|fall)|(rise|fall)_transition", each.id)
        ]
        return Pin(
            is_output=any(attribute(each, "direction") == "output" for each in members),
            capacitance=float(attribute(group, "capacitance", "0")) * self.farad,
            function=function_in(group, "function"),
            energies=next(filter(None, ([*self.energies(each)] for each in members)), []),
            timing={table.id: self.table(table, self.second) for table in reversed(wanted)},
        )

    def leakage(self, cell: Group) -> list[Draw]:
        def draw(group: Group, name: str) -> Draw:
            watts = Table((), np.array(float(attribute(group, name, "0")) * self.watt))
            return Draw(
                attribute(group, "related_pg_pin"), "", function_in(group, "when"), (watts,)
            )

        by_state = [draw(group, "value") for group in children(cell, "leakage_power")]
        return by_state or [draw(cell, "cell_leakage_power")]

    def cell(self, name: str) -> Cell:
        group = self.groups[name]
        return Cell(
            pins={
                name: self.pin(pin)
                for pin in children(group, "pin", "bus")
                for name in arguments(pin)
            },
            leakage=self.leakage(group),
            flop=next(map(flop_of, children(group, "ff")), None),
        )


def cells_in(folder: Path, names: set[str]) -> dict[str, Cell]:
    """Those of a build's standard cells and macros that have these names."""
    libraries = (Library(folder / file) for file in library_files(folder))
    return {
        name: library.cell(name) for library in libraries for name in names & library.groups.keys()
    }


def library_files(folder: Path, *kinds: str) -> list[str]:
    """Those that are staged in a build's folder, by their paths from there."""
    return [
        f"{kind}/{file.name}"
        for kind in kinds or ("cells", "macros")
        for file in sorted(folder.glob(f"{kind}/*.lib"))
    ]
