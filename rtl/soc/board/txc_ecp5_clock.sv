// A clock from an ECP5's PLL, and a reset that lasts until the PLL has locked.
module txc_ecp5_clock #(
    parameter int Mhz = 15  // of `clk_o`: a multiple of 5, from 5 to 100
) (
    input  logic clk_25mhz_i,  // the reference
    output logic clk_o,        // the clock
    output logic rst_no        // active low; it ends on an edge of `clk_o`
);

  if (Mhz < 5 || Mhz > 100 || Mhz % 5 != 0) begin : g_mhz
    $error("Mhz must be a multiple of 5, from 5 to 100");
  end

  localparam int StepMhz = 5;  // at the phase detector
  localparam int OscillatorMhz = 600;  // the middle of its range, of 400 to 800
  localparam int Divider = OscillatorMhz / Mhz;

  logic locked;
  logic [1:0] locked_q;

  // The attributes set the loop's filter.
  (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
  EHXPLLL #(
      .CLKI_DIV(25 / StepMhz),
      .CLKFB_DIV(Mhz / StepMhz),
      .CLKOP_DIV(Divider),
      .CLKOP_CPHASE(Divider - 1),
      .CLKOP_ENABLE("ENABLED"),
      .FEEDBK_PATH("CLKOP")
  ) u_pll (
      .CLKI (clk_25mhz_i),
      .CLKFB(clk_o),
      .RST  (1'b0),
      .STDBY(1'b0),
      .CLKOP(clk_o),
      .LOCK (locked)
  );

  always_ff @(posedge clk_o or negedge locked) begin
    if (!locked) locked_q <= '0;
    else locked_q <= {locked_q[0], 1'b1};
  end

  assign rst_no = locked_q[1];

endmodule
