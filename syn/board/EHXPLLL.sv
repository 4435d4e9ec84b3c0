// A model of the ECP5's PLL, with the feedback from CLKOP. Synthesis takes it for a black box.
// verilog_lint: waive-start explicit-parameter-storage-type
/* verilator lint_off UNUSED */
module EHXPLLL #(
    parameter int CLKI_DIV = 1,
    parameter int CLKFB_DIV = 1,
    parameter int CLKOP_DIV = 8,
    parameter int CLKOP_CPHASE = 0,
    parameter CLKOP_ENABLE = "ENABLED",
    parameter FEEDBK_PATH = "CLKOP"
) (
    input  logic CLKI,
    input  logic CLKFB,
    input  logic RST,
    input  logic STDBY,
    output logic CLKOP,
    output logic LOCK
);

`ifndef SYNTHESIS
  localparam int EdgesToLock = 8;

  realtime first_edge, period;

  initial begin
    {CLKOP, LOCK} = '0;
    @(posedge CLKI) first_edge = $realtime;
    @(posedge CLKI) period = ($realtime - first_edge) * CLKI_DIV / CLKFB_DIV;
    if (period / CLKOP_DIV < 1.25ns || period / CLKOP_DIV > 2.5ns)
      $fatal(1, "the PLL's oscillator is outside its range");
    repeat (EdgesToLock) #(period / 2) CLKOP = !CLKOP;
    LOCK = 1'b1;
    forever #(period / 2) CLKOP = !CLKOP;
  end
`endif

endmodule
