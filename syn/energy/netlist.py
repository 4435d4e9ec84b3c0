"""A mapped design, flattened, with a number for each net."""

from dataclasses import dataclass, field
from itertools import count

from asic.area import Json

Pins = dict[str, list[int]]  # the nets of each pin or port, from its lowest bit up

LOW, HIGH = 0, 1


@dataclass
class Netlist:
    inputs: Pins = field(default_factory=dict)
    outputs: Pins = field(default_factory=dict)
    cells: dict[str, dict[str, Pins]] = field(default_factory=dict)  # by their types and names
    srams: list[Pins] = field(default_factory=list)  # the ports of each txc_sram
    nets: int = 0

    def instances(self) -> dict[str, Pins]:
        return {name: pins for named in self.cells.values() for name, pins in named.items()}


def flattened(modules: Json) -> Netlist:
    """`modules` are those of Yosys's JSON."""
    netlist, fresh = Netlist(), count(HIGH + 1)
    joined: dict[int, int] = {}  # a net, and one with a lower number that a port joins it to

    def root(net: int) -> int:
        while net in joined:
            net = joined[net]
        return net

    def add(module: Json, path: str) -> Pins:
        numbers: dict[int | str, int] = {"0": LOW, "1": HIGH, "x": LOW, "z": LOW}

        def nets(bits: list[int | str]) -> list[int]:
            numbers.update({bit: next(fresh) for bit in bits if bit not in numbers})
            return [numbers[bit] for bit in bits]

        for name, cell in module["cells"].items():
            kind, pins = (
                cell["type"],
                {pin: nets(bits) for pin, bits in cell["connections"].items()},
            )
            if "blackbox" in modules[kind]["attributes"]:
                netlist.cells.setdefault(kind, {})[path + name] = pins
                continue
            ports = add(modules[kind], f"{path}{name}.")
            for port, outside in pins.items():
                for pair in zip(outside, ports[port], strict=False):  # it may be left open
                    low, high = sorted(map(root, pair))
                    if high > max(low, HIGH):
                        joined[high] = low
            if kind.startswith("txc_sram_"):
                netlist.srams.append(ports)
        return {name: nets(port["bits"]) for name, port in module["ports"].items()}

    ports = add(modules["txc_top"], "")
    for pins in [ports, *netlist.srams, *netlist.instances().values()]:
        pins.update({pin: [root(net) for net in nets] for pin, nets in pins.items()})
    for name, port in modules["txc_top"]["ports"].items():
        (netlist.inputs if port["direction"] == "input" else netlist.outputs)[name] = ports[name]
    netlist.nets = next(fresh)
    return netlist
