// The handlers' line to the other threads, like an interrupt between processors. One call a cycle goes
// through: a signal aborts the transaction with a given tag, and a stop halts all other harts' programs.
module txc_token_calls
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Cores = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic      [Cores-1:0] calls_i,
    input  core_req_t             op_i   [Cores],
    output logic      [Cores-1:0] heard_o,

    output logic   signal_o,
    output tag_t   signalled_o,
    output harts_t stopped_o  [Cores]
);

  logic [index_bits(Cores)-1:0] caller, stopper_q;
  logic called, stopping_q, hart_q;
  core_req_t call;

  txc_arbiter #(
      .Clients(Cores)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (calls_i),
      .able_i ('1),
      .valid_o(called),
      .pick_o (caller),
      .take_i (called)
  );

  assign call = op_i[caller];
  assign heard_o = Cores'(called) << caller;
  assign signal_o = called && call.op == OpSignal;
  assign signalled_o = tag_t'(call.data);

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign stopped_o[c] = stopping_q ? ~(harts_t'(int'(stopper_q) == c) << hart_q) : '0;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {stopping_q, stopper_q, hart_q} <= '0;
    else if (called && call.op == OpStop && !stopped_o[caller][call.hart])
      {stopping_q, stopper_q, hart_q} <= {call.data[0], caller, call.hart};
  end

endmodule
