// Counts cycles, and interrupts each core from a time of its choice on, as RISC-V's mtime does.
module txc_timer
  import txc_soc_pkg::*;
#(
    parameter int Cores = 1  // each has its own interrupt
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input  register_access_t        access_i,  // to a timer_register_e
    output logic             [31:0] data_o,    // what a read returns

    output logic [31:0] now_o,  // the lower half of the time
    output logic [Cores-1:0] irq_o,  // the core's time has come
    output logic armed_o  // some core's time is set, and yet to come
);

  logic [63:0] now_q;
  logic [Cores-1:0] armed;

  assign data_o = access_i.index == TimerNow ? now_q[31:0] :
      access_i.index == TimerNowHigh ? now_q[63:32] : '0;
  assign now_o = now_q[31:0];
  assign armed_o = |armed;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) now_q <= '0;
    else now_q <= now_q + 1'b1;
  end

  for (genvar c = 0; c < Cores; c++) begin : g_core
    logic [63:0] compare_q;
    register_index_t index;

    assign index = access_i.index - register_index_t'(2 * c);
    assign irq_o[c] = now_q >= compare_q;
    assign armed[c] = !irq_o[c] && compare_q[63:32] != '1;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) compare_q <= '1;
      else if (access_i.writes && index == TimerCompare) compare_q[31:0] <= access_i.data;
      else if (access_i.writes && index == TimerCompareHigh) compare_q[63:32] <= access_i.data;
    end
  end

endmodule
