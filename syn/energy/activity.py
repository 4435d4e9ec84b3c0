"""Replays a recording on a netlist, and counts how often each net switches.

Gates have no delay, and all that are equally far from the flops are evaluated at once. That is far
quicker, for some thousands of cycles, than compiling a simulator for them.
"""

from collections import defaultdict
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import count

import numpy as np
from numpy.typing import NDArray

from cells.boolean import Bits, Function, parse_function
from cells.liberty import Cell, Reals
from common.tools import FlowError
from energy.netlist import HIGH, LOW, Netlist, Pins
from replay.recording import Recording

Values = NDArray[np.uint16]  # of all nets
Gate = tuple[Function, list[int]]

UNKNOWN = ord("x") - ord("0")


@dataclass(frozen=True)
class Activity:
    toggles: Reals  # of each net, in a cycle
    ones: Reals  # the share of the time for which it is high


class Level:
    """Gates of which none feeds another."""

    def __init__(self, gates: dict[int, Gate]) -> None:
        functions = list(dict.fromkeys(function for function, _ in gates.values()))
        starts = np.cumsum([0, *(len(function.table) for function in functions[:-1])])
        start_of = dict(zip(functions, starts, strict=True))
        widest_first = sorted(gates, key=lambda net: -len(gates[net][1]))
        inputs = [gates[net][1] for net in widest_first]

        self.outputs = np.array(widest_first)
        self.tables = np.concatenate([function.table for function in functions])
        self.starts = np.array([start_of[gates[net][0]] for net in widest_first])
        self.columns = [
            np.array([nets[n] for nets in inputs if len(nets) > n]) for n in range(len(inputs[0]))
        ]

    def evaluate(self, values: Values) -> None:
        rows = np.zeros(len(self.outputs), np.uint16)
        for n, column in enumerate(self.columns):
            rows[: len(column)] |= values.take(column) << n
        values[self.outputs] = self.tables.take(self.starts + rows)


class Array:
    """Stands in for whatever a txc_sram is built of."""

    def __init__(self, ports: Pins) -> None:
        self.ports = {name: np.array(nets) for name, nets in ports.items()}
        self.words: dict[bytes, Values] = defaultdict(lambda: np.zeros(1, np.uint16))

    def clock(self, before: Values, after: Values) -> None:
        ports = self.ports
        if before[ports["read_i"][0]]:
            after[ports["read_data_o"]] = self.words[before[ports["read_index_i"]].tobytes()]
        if before[ports["write_i"][0]]:
            self.words[before[ports["write_index_i"]].tobytes()] = before[ports["write_data_i"]]


class Circuit:
    def __init__(self, netlist: Netlist, cells: dict[str, Cell]) -> None:
        gates: dict[int, Gate] = {}
        states: dict[int, int] = {}  # the net that each flop holds, and its next value's
        fresh = count(netlist.nets)

        def add(output: int, function: Function, pins: Pins) -> None:
            gates[output] = function, [pins.get(name, [LOW])[0] for name in function.inputs]

        for kind, instances in netlist.cells.items():
            for pins in instances.values():
                if flop := cells[kind].flop:
                    state, inverse, following = next(fresh), next(fresh), next(fresh)
                    pins = pins | {flop.state: [state], flop.inverse: [inverse]}
                    states[state] = following
                    add(inverse, parse_function(f"!{flop.state}"), pins)
                    add(following, flop.next_state, pins)
                for name, pin in cells[kind].pins.items():
                    if pin.function and pins.get(name):
                        add(pins[name][0], pin.function, pins)
        for net in (net for ports in netlist.srams for net in ports["read_data_o"]):
            gates.pop(net, None)

        order = TopologicalSorter(
            {net: gates.keys() & inputs for net, (_, inputs) in gates.items()}
        )
        order.prepare()
        self.levels = []
        while ready := order.get_ready():
            self.levels.append(Level({net: gates[net] for net in ready}))
            order.done(*ready)
        self.arrays = [Array(ports) for ports in netlist.srams]
        self.states, self.next_states = np.array([[*states], [*states.values()]], np.intp)
        self.values: Values = np.zeros(next(fresh), np.uint16)
        self.values[HIGH] = 1

    def settle(self) -> None:
        for level in self.levels:
            level.evaluate(self.values)

    def clock(self) -> Values:
        """Returns the values from before the edge."""
        before = self.values.copy()
        self.values[self.states] = before[self.next_states]
        for array in self.arrays:
            array.clock(before, self.values)
        return before


def recorded(ports: Pins, recording: Recording) -> tuple[NDArray[np.intp], Bits]:
    """The nets of these ports, and for each cycle a row of their values."""
    names = [name for name in ports if name != "clk_i"]
    nets = np.array([net for name in names for net in reversed(ports[name])])
    text = "".join(map("".join, zip(*(recording.ports[name] for name in names), strict=True)))
    return nets, np.frombuffer(text.encode(), np.uint8).reshape(-1, len(nets)) - ord("0")


def replay(netlist: Netlist, cells: dict[str, Cell], recording: Recording) -> Activity:
    """An input that is not valid keeps its last value. Each output must be as recorded."""
    circuit = Circuit(netlist, cells)
    values, measured = circuit.values, recording.measured_cycles()
    inputs, given = recorded(netlist.inputs, recording)
    outputs, expected = recorded(netlist.outputs, recording)
    toggles, ones = np.zeros((2, len(values)), np.uint32)
    before = values.copy()
    for cycle in range(measured.stop):
        values[inputs] = np.where(given[cycle] == UNKNOWN, values[inputs], given[cycle])
        circuit.settle()
        if cycle in measured:
            if np.any(values[outputs] ^ expected[cycle] == 1):
                raise FlowError(f"the netlist's outputs differ from the RTL's in cycle {cycle}")
            toggles += values ^ before
            ones += values
        before = circuit.clock()

    activity = Activity(toggles / len(measured), ones / len(measured))
    activity.toggles[netlist.inputs["clk_i"]] = 2
    activity.ones[netlist.inputs["clk_i"]] = 0.5
    return activity
