// Gives RISC-V's guarantee that a short loop of load-reserved and store-conditional succeeds.
//
// A core whose hart keeps losing its reservation gets a turn: home finishes its current requests,
// and then serves only that core. No other core can get the line, so the reservation survives any
// eviction, in a cache of any size. Between two turns, home serves each core that had to wait.
module txc_starvation_guard
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Cores = 1
) (
    input logic clk_i,
    input logic rst_ni,

    // L1s
    input  starvation_t   starvation_i[Cores],
    output guard_status_t guard_o     [Cores],

    // Their requests to home
    input  logic [Cores-1:0] request_valid_i,
    output logic [Cores-1:0] request_valid_o,
    input  logic [Cores-1:0] request_ready_i,
    input  logic             home_idle_i
);

  typedef enum logic [1:0] {
    Open,
    Emptying,
    Exclusive
  } state_e;

  state_e state_q;
  logic [Cores-1:0] starving, admitted, holder_q;
  logic [Cores-1:0] delayed_q;  // the cores that the last turn delayed, until home serves them
  logic [index_bits(Cores)-1:0] pick;
  logic wanted, starts, ends;
  starvation_t holder;

  // Software may abandon its loop, so a turn times out. The count is of the holder's accesses and
  // idle cycles, not of their latency, so a turn lasts for at least two iterations of a short loop.
  logic [7:0] steps_q;

  txc_arbiter #(
      .Clients(Cores)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (starving),
      .able_i ('1),
      .valid_o(wanted),
      .pick_o (pick),
      .take_i (starts)
  );

  always_comb begin
    holder = '0;
    for (int c = 0; c < Cores; c++) if (holder_q[c]) holder |= starvation_i[c];
  end

  assign starts = state_q == Open && wanted && delayed_q == '0;
  assign ends = state_q != Open && (!holder.starving || holder.refused || &steps_q);
  assign admitted = state_q == Open ? '1 : state_q == Exclusive ? holder_q : '0;
  assign request_valid_o = request_valid_i & admitted;

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign starving[c] = starvation_i[c].starving;
    assign guard_o[c] = '{
            exclusive: holder_q[c] && state_q == Exclusive,
            timed_out: holder_q[c] && &steps_q
        };
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q   <= Open;
      holder_q  <= '0;
      delayed_q <= '0;
      steps_q   <= '0;
    end else begin
      if (starts) {state_q, holder_q} <= {Emptying, Cores'(1) << pick};
      else if (ends) state_q <= Open;
      else if (state_q == Emptying && home_idle_i) state_q <= Exclusive;

      delayed_q <= (ends ? '1 : delayed_q) & request_valid_i & ~request_ready_i;
      steps_q   <= state_q == Exclusive ? steps_q + 8'(holder.advanced) : '0;
    end
  end

endmodule
