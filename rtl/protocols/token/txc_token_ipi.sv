// Inter-processor interrupts between the token handlers, one a cycle. OpSignal aborts the
// transaction that has a given tag, and OpStop halts the programs of all other harts.
module txc_token_ipi
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Cores = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input logic [Cores-1:0] valid_i,  // these cores' held operations are an OpSignal or an OpStop
    input core_req_t op_i[Cores],
    output logic [Cores-1:0] taken_o,

    output logic signal_o,
    output tx_tag_t signalled_o,  // the tag of the transaction that `signal_o` aborts
    output harts_t stopped_o[Cores]
);

  logic [index_bits(Cores)-1:0] sender, stopper_q;
  logic sending, stopping_q, hart_q;
  core_req_t ipi;

  txc_arbiter #(
      .Clients(Cores)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (valid_i),
      .able_i ('1),
      .valid_o(sending),
      .pick_o (sender),
      .take_i (sending)
  );

  assign ipi = op_i[sender];
  assign taken_o = Cores'(sending) << sender;
  assign signal_o = sending && ipi.op == OpSignal;
  assign signalled_o = tx_tag_t'(ipi.data);

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign stopped_o[c] = stopping_q ? ~(harts_t'(int'(stopper_q) == c) << hart_q) : '0;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {stopping_q, stopper_q, hart_q} <= '0;
    else if (sending && ipi.op == OpStop && !stopped_o[sender][ipi.hart])
      {stopping_q, stopper_q, hart_q} <= {ipi.data[0], sender, ipi.hart};
  end

endmodule
