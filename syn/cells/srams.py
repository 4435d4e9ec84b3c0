"""Stands in for a memory compiler: a black box for each shape of SRAM, by sram_model.py."""

import re
from collections.abc import Iterable
from pathlib import Path

from cells.sram_model import Process, estimate
from common.design import Sram

HEADER = """library (srams) {
  delay_model : table_lookup;
  time_unit : "1ns";
  voltage_unit : "1V";
  current_unit : "1uA";
  pulling_resistance_unit : "1kohm";
  leakage_power_unit : "1nW";
  capacitive_load_unit (1, pf);
"""
THRESHOLDS = {"input": 50, "output": 50, "slew_lower": 20, "slew_upper": 80}
PORTS = (
    "clk_i",
    "read_i",
    "read_index_i",
    "read_data_o",
    "write_i",
    "write_index_i",
    "write_data_i",
)


def index_bits(depth: int) -> int:
    return max(1, (depth - 1).bit_length())


def timing(kind: str, tables: dict[str, float]) -> str:
    values = " ".join(
        f'{table.format(edge)} (scalar) {{ values ("{value:.3f}"); }}'
        for table, value in tables.items()
        for edge in ("rise", "fall")
    )
    return f'timing () {{ related_pin : "clk_i"; timing_type : {kind}; {values} }}'


def bus_type(bits: int) -> str:
    return (
        f"  type (bits{bits}) {{ base_type : array; data_type : bit; "
        f"bit_width : {bits}; bit_from : {bits - 1}; bit_to : 0; }}\n"
    )


def energy(when: str, picojoules: float) -> str:
    edges = f'rise_power (scalar) {{ values ("{picojoules:.2f}"); }} fall_power (scalar) {{ values ("0"); }}'
    return f'internal_power () {{ when : "{when}"; {edges} }}'


def cell(depth: int, width: int, process: Process) -> str:
    model, index = estimate(depth, width, process), index_bits(depth)
    load = f"direction : input; capacitance : {model.input_pf:.5f};"

    def sampled(setup_ns: float) -> str:
        return f"{load} {timing('setup_rising', {'{}_constraint': setup_ns})}"

    launched = timing(
        "rising_edge", {"cell_{}": model.access_ns, "{}_transition": model.output_transition_ns}
    )
    return f"""  cell (sram_{depth}x{width}) {{
    area : {model.area_um2:.0f};
    pin (clk_i) {{
      {load} clock : true;
      {energy("read_i & !write_i", model.read_pj)}
      {energy("!read_i & write_i", model.write_pj)}
      {energy("read_i & write_i", model.read_pj + model.write_pj)}
    }}
    pin (read_i) {{ {sampled(model.enable_setup_ns)} }}
    pin (write_i) {{ {sampled(model.enable_setup_ns)} }}
    bus (read_index_i) {{ bus_type : bits{index}; {sampled(model.index_setup_ns)} }}
    bus (write_index_i) {{ bus_type : bits{index}; {sampled(model.index_setup_ns)} }}
    bus (write_data_i) {{ bus_type : bits{width}; {sampled(model.data_setup_ns)} }}
    bus (read_data_o) {{ bus_type : bits{width}; direction : output; {launched} }}
  }}
"""


def liberty(shapes: list[tuple[int, int]], process: Process) -> str:
    thresholds = (
        f"  {name}_threshold_pct_{edge} : {percent};\n"
        for name, percent in THRESHOLDS.items()
        for edge in ("rise", "fall")
    )
    buses = sorted({bits for depth, width in shapes for bits in (index_bits(depth), width)})
    cells = (cell(*shape, process) for shape in shapes)
    return "".join([HEADER, *thresholds, *map(bus_type, buses), *cells, "}\n"])


def wrapper(shapes: list[tuple[int, int]], behavioural: str) -> str:
    """txc_sram again, with the same ports and a macro for its body."""
    connections = ", ".join(f".{port}({port})" for port in PORTS)
    choices = "".join(
        f"if (Depth == {depth} && Width == {width}) begin : g_macro\n"
        f"    sram_{depth}x{width} u_macro ({connections});\n"
        "  end else "
        for depth, width in shapes
    )
    header = re.findall(r"^module .*?^\);\n", behavioural, re.MULTILINE | re.DOTALL)[0]
    return f'{header}\n  {choices}$error("no macro is %0d by %0d", Depth, Width);\n\nendmodule\n'


def shapes_of(srams: Iterable[Sram]) -> list[tuple[int, int]]:
    return sorted({(sram.depth, sram.width) for sram in srams})


def simulation_models(srams: Iterable[Sram]) -> str:
    """These return rubbish for a read that meets a write, as a real macro may."""
    return "".join(
        f"""module sram_{depth}x{width} (
    input logic clk_i, read_i, write_i,
    input logic [{index_bits(depth) - 1}:0] read_index_i, write_index_i,
    input logic [{width - 1}:0] write_data_i,
    output logic [{width - 1}:0] read_data_o);
  logic [{width - 1}:0] cells[{depth}];
  always_ff @(posedge clk_i) begin
    if (read_i) read_data_o <= cells[read_index_i];
    if (read_i && write_i && read_index_i == write_index_i) read_data_o <= ~write_data_i;
    if (write_i) cells[write_index_i] <= write_data_i;
  end
endmodule
"""
        for depth, width in shapes_of(srams)
    )


def write_macros(srams: Iterable[Sram], process: Process, behavioural: Path, folder: Path) -> None:
    shapes = shapes_of(srams)
    folder.mkdir()
    (folder / "srams.lib").write_text(liberty(shapes, process))
    (folder / "txc_sram.sv").write_text(wrapper(shapes, behavioural.read_text()))
