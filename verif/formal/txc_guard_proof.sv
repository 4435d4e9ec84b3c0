// A core that is told it is exclusive has home to itself, and no request waits through two turns.
module txc_guard_proof
  import txc_l1_pkg::*;
#(
    localparam int Cores = 3
) (
    input logic                    clk_i,
    input starvation_t             starvation_i[Cores],
    input logic        [Cores-1:0] offers_i,
    input logic        [Cores-1:0] takes_i,
    input logic        [Cores-1:0] finishes_i
);

  logic rst_ni;
  guard_status_t guard_status[Cores];
  logic [Cores-1:0] passed, taken, exclusive, exclusive_q;
  logic [Cores-1:0] at_home_q;  // the cores that home is serving
  logic [Cores-1:0] waiting_q;  // the cores that have waited without a break since some turn

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  txc_starvation_guard #(
      .Cores(Cores)
  ) u_dut (
      .guard_o(guard_status),
      .request_valid_i(offers_i),
      .request_valid_o(passed),
      .request_ready_i(taken),
      .home_idle_i(at_home_q == '0),
      .*
  );

  assign taken = passed & takes_i;

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign exclusive[c] = guard_status[c].exclusive;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {at_home_q, waiting_q, exclusive_q} <= '0;
    end else begin
      at_home_q   <= at_home_q & ~finishes_i | taken;
      waiting_q   <= (exclusive != '0 ? '1 : waiting_q) & offers_i & ~taken;
      exclusive_q <= exclusive;
    end
  end

  always_comb begin
    if (rst_ni) begin
      one_at_a_time : assert ($onehot0(exclusive));
      home_serves_no_other : assert (exclusive == '0 || ((at_home_q | passed) & ~exclusive) == '0);
      all_are_served_between :
      assert (exclusive == '0 || exclusive_q == exclusive || waiting_q == '0);

      assert (u_dut.state_q != 2'd3 && (u_dut.state_q == '0 || $onehot(u_dut.holder_q)));
      assert (exclusive != '0 || (waiting_q & ~u_dut.delayed_q) == '0);
      assert (u_dut.state_q != 2'd1 || waiting_q == '0);

      a_turn_holds_up_another : cover (exclusive != '0 && waiting_q != '0);
      a_waiting_core_delays_a_turn : cover (exclusive == '0 && waiting_q != '0 && u_dut.wanted);
    end
  end

endmodule
