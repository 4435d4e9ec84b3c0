"""Turns the switching of a netlist's nets into energy, by its cells' Liberty tables.

OpenSTA gives each net's load and transition time. Its own report_power is not used: Debian's
charges each transition for both a rise and a fall, and cannot read a simulation's activity.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cells.liberty import Cell, Draw, Reals
from energy.activity import Activity
from energy.netlist import LOW, Netlist, Pins


@dataclass(frozen=True)
class Energy:
    """In joules a cycle."""

    clock: float  # of all that the clock reaches, the flops' own energy at each edge included
    logic: float
    sram: float
    leakage_w: float


@dataclass(frozen=True)
class Wires:
    slews: Reals
    loads: Reals


def read_wires(file: Path, netlist: Netlist) -> Wires:
    """The file has a line for each pin or port that drives a net."""
    wires, instances = Wires(*np.zeros((2, netlist.nets))), netlist.instances()
    for line in file.read_text().splitlines():
        driver, slew, load = line.replace("\\", "").split()
        instance, _, pin = driver.rpartition("/")
        pins = instances[instance.replace("/", ".")] if instance else netlist.inputs
        name, _, bit = pin.rstrip("]").partition("[")
        for net in pins.get(name, [])[int(bit or 0) :][:1]:
            wires.slews[net], wires.loads[net] = float(slew), float(load)
    return wires


def grouped(draws: Iterable[Draw], key: Callable[[Draw], str]) -> dict[str, list[Draw]]:
    groups = defaultdict(list)
    for draw in draws:
        groups[key(draw)].append(draw)
    return groups


@dataclass(frozen=True)
class Instances:
    """All of one cell. Each method works on them all at once."""

    cell: Cell
    pins: list[Pins]
    activity: Activity
    wires: Wires

    def nets(self, pin: str, bit: int = 0) -> NDArray[np.intp]:
        return np.array([(pins.get(pin, [])[bit:] or [LOW])[0] for pins in self.pins])

    def expected(self, draws: list[Draw], slew: Reals, load: Reals, covers_all: bool) -> Reals:
        """The mean over the edges, and over the states that the groups name in `when`. With
        `covers_all`, the cell can only be in one of those states."""
        total = np.zeros(len(self.pins))
        for of_supply in grouped(draws, lambda draw: draw.supply).values():
            weights = {
                n: draw.when.probability(
                    [self.activity.ones[self.nets(pin)] for pin in draw.when.inputs]
                )
                for n, draw in enumerate(of_supply)
                if draw.when
            }
            rest = np.maximum(0, 1 - sum(weights.values(), 0 * total))
            shares = [weights.get(n, rest) + 1e-12 for n in range(len(of_supply))]
            for draw, share in zip(of_supply, shares, strict=True):
                mean = sum(table.at(slew, load) for table in draw.tables) / max(1, len(draw.tables))
                total += mean * share / (sum(shares) if covers_all else 1)
        return total

    def internal(self, name: str, nets: NDArray[np.intp]) -> Reals:
        """For each transition of a pin. An output's are put down to the inputs as those switch."""
        pin, wires = self.cell.pins[name], self.wires
        if not pin.is_output:
            return self.expected(pin.energies, wires.slews[nets], 0 * wires.loads[nets], False)
        total, weight = np.zeros((2, len(self.pins)))
        for related, draws in grouped(pin.energies, lambda draw: draw.related_pin).items():
            cause = self.nets(related) if related else nets
            share = self.activity.toggles[cause]
            total += share * self.expected(draws, wires.slews[cause], wires.loads[nets], True)
            weight += share
        return np.asarray(total / np.where(weight > 0, weight, 1))

    def leakage_w(self) -> float:
        none = np.zeros(len(self.pins))
        return float(self.expected(self.cell.leakage, none, none, True).sum())


def energy_of(
    netlist: Netlist, cells: dict[str, Cell], activity: Activity, wires: Wires, voltage: float
) -> Energy:
    by_net = wires.loads * voltage**2 / 2 * activity.toggles[: netlist.nets]
    sram = leakage = 0.0
    for kind, named in netlist.cells.items():
        instances = Instances(cells[kind], list(named.values()), activity, wires)
        is_macro = not any(pin.function for pin in cells[kind].pins.values())
        leakage += instances.leakage_w()
        for name, pin in cells[kind].pins.items():
            for bit in range(len(instances.pins[0].get(name, ())) if pin.energies else 0):
                nets = instances.nets(name, bit)
                energy = activity.toggles[nets] * instances.internal(name, nets)
                if is_macro:
                    sram += energy.sum()
                else:
                    np.add.at(by_net, nets, energy)
    clock = float(by_net[netlist.inputs["clk_i"]].sum())
    return Energy(clock, float(by_net.sum()) - clock, float(sram), leakage)
