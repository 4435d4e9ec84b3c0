"""Runs txsim, and records txc_top's ports in each cycle, so that a netlist can be given the same."""

import json
import re
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sources
from common.design import Design
from common.tools import txsim

PORT = re.compile(r"^ *(?:in|out)put\b.*?(\w+) *(\[.*\])?,? *(?://.*)?$", re.MULTILINE)

# Each port that means something only while another is high. Its name is a pattern for the other's.
PAYLOADS = {
    r"axi_(ar|aw|r|w|b)(?!valid|ready)[a-z]+_([io])": r"axi_\1valid_\2",
    r"(req|rsp)_([io])": r"\1_valid_\2",
    r"(\w+_error)_addr_o": r"\1_o",
}

# The ports that are structs. A field means something only while its channel's valid bit is high.
STRUCTS = {
    "fetch_i": "fetch_req_t",
    "fetch_o": "fetch_rsp_t",
    "device_o": "device_req_t",
    "device_i": "device_rsp_t",
    "dma_i": "dma_req_t",
    "dma_o": "dma_rsp_t",
    "dma_trap_o": "dma_trap_t",
}
HANDSHAKE = re.compile(r".*(valid|ready)|invalidate")


@dataclass(frozen=True)
class Recording:
    """For each port but the clock, its bits at each rising edge. They are `x` while not valid.
    An array is one value, with its first element highest, as synthesis packs it."""

    ports: dict[str, list[str]]
    result: dict[str, Any]  # txsim's

    def measured_cycles(self) -> range:
        first = self.ports["rst_ni"].index("1") + self.result["first_cycle"]
        return range(first, first + self.result["cycles"])


def recorder(ports: dict[str, str]) -> str:
    """`ports` has the dimension of each that is an array."""
    writes = "".join(
        (f"    for (int n = 0; n < $size(txc_top.{name}); n++)" if dimension else "")
        + f'    $fwrite(file, "%b", txc_top.{name}{"[n]" if dimension else ""});\n'
        + '    $fwrite(file, " ");\n'
        for name, dimension in ports.items()
    )
    return f"""module txc_recorder;
  int file;
  initial file = $fopen("ports.txt", "w");
  final $fclose(file);
  always @(posedge txc_top.clk_i) begin
{writes}    $fdisplay(file);
  end
endmodule
bind txc_top txc_recorder u_recorder ();
"""


def while_valid(payload: str, valid: str) -> str:
    """A vector of `valid` bits has its first one lowest."""
    size = len(payload) // len(valid)
    return "".join(
        payload[n * size : (n + 1) * size] if bit == "1" else "x" * size
        for n, bit in enumerate(reversed(valid))
    )


def fields_while_valid(column: list[str], kind: str, address_bits: int) -> list[str]:
    """For a port that is a struct, or an array of them."""
    widths = {
        name: address_bits if field == "addr_t" else sources.width(field, sources.rtl_packages())
        for field, name in sources.pins(kind)
    }
    struct = re.compile("".join(f"(?P<{name}>.{{{bits}}})" for name, bits in widths.items()))

    def valid_of(name: str) -> str:
        channel = name[:2] if name[:2] in ("aw", "ar") else name[0]
        return "valid" if "valid" in widths else f"{channel}valid"

    def masked(fields: re.Match[str]) -> str:
        return "".join(
            bits if HANDSHAKE.fullmatch(name) else while_valid(bits, fields[valid_of(name)])
            for name, bits in fields.groupdict().items()
        )

    return [struct.sub(masked, value) for value in column]


def record(design: Design, command: Sequence[str]) -> Recording:
    """`command` has a command of txsim, and any flags that go before the design's."""
    design.require_rtl()
    ports = dict(PORT.findall((design.rtl / "txc_top.sv").read_text()))
    del ports["clk_i"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rtl = Path(shutil.copytree(design.rtl, folder / "rtl"))
        (rtl / "txc_recorder.sv").write_text(recorder(ports))
        with (rtl / "files.f").open("a") as files:
            files.write("\ntxc_recorder.sv\n")
        result = json.loads(
            txsim([design.txsim, *command, "--rtl", rtl, "--no-skip", "--json"], folder)
        )
        rows = map(str.split, (folder / "ports.txt").read_text().splitlines())
    columns = dict(zip(ports, map(list, zip(*rows, strict=True)), strict=True))
    for name in ports:
        for pattern, valid in PAYLOADS.items():
            if match := re.fullmatch(pattern, name):
                columns[name] = list(map(while_valid, columns[name], columns[match.expand(valid)]))
    address_bits = len(columns["axi_araddr_o"][0])
    for name, kind in STRUCTS.items():
        columns[name] = fields_while_valid(columns[name], kind, address_bits)
    return Recording(columns, result)
