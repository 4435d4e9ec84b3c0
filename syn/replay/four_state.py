"""Replays a recording in Icarus Verilog, with X on every input that is not valid.

Every flop and SRAM starts as X too. Icarus cannot read the RTL, so Yosys writes it out as a netlist
of whole operators. Those spread an X as the RTL's do in a four-state simulator, where gates may not.
"""

from pathlib import Path

from common.design import Design
from common.tools import FlowError, run, yosys
from replay.recording import Recording


def write_netlist(design: Design, folder: Path) -> None:
    design.stage(folder)
    yosys(
        folder / "operators.ys",
        design.read(),
        "proc -noopt; flatten -noscopeinfo; opt_clean",
        "memory -nomap -nordff; bwmuxmap; opt_expr -keepdc; opt_clean -purge",
        "write_verilog -noattr operators.v",
    )


def testbench(recording: Recording) -> str:
    """Each line of cycles.txt has the inputs, and then the outputs that they must give."""
    widths = {name: len(values[0]) for name, values in recording.ports.items()}
    outputs = [name for name in widths if name.endswith("_o")]
    given = ", ".join(f"want_{name}" if name in outputs else name for name in widths)
    signals = "".join(
        f"  wire [{width - 1}:0] {name};\n  reg [{width - 1}:0] want_{name};\n"
        if name in outputs
        else f"  reg [{width - 1}:0] {name};\n"
        for name, width in widths.items()
    )
    checks = "".join(
        f"      if (rst_ni && ({name} ==? want_{name}) !== 1)\n"
        f'        $fatal(1, "cycle %0d: {name} is %h, and not %h", cycle, {name}, want_{name});\n'
        for name in outputs
    )
    return f"""module testbench;
  reg clk_i = 0;
{signals}  reg [{sum(widths.values()) - 1}:0] cycles[0:{len(recording.ports["rst_ni"]) - 1}];

  txc_top u_top (.*);

  initial begin
    $readmemb("cycles.txt", cycles);
    for (int cycle = 0; cycle < $size(cycles); cycle++) begin
      {{{given}}} = cycles[cycle];
      #1;
{checks}      clk_i = 1;
      #1 clk_i = 0;
    end
  end
endmodule
"""


def replay(folder: Path, recording: Recording) -> None:
    """On the folder's operators.v. Each output must be as recorded while it is valid."""
    rows = zip(*recording.ports.values(), strict=True)
    (folder / "cycles.txt").write_text("".join("".join(row) + "\n" for row in rows))
    (folder / "testbench.sv").write_text(testbench(recording))
    sources = ["-s", "testbench", "testbench.sv", "operators.v"]
    run(["iverilog", "-g2012", "-o", "testbench.vvp", *sources], folder / "iverilog.log")
    try:
        run(["vvp", "-n", "testbench.vvp"], folder / "vvp.log")
    except FlowError as error:
        raise FlowError(f"an idle input or a flop with no reset matters; {error}") from error
