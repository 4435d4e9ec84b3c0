// Inter-processor interrupts between the token handlers, one a cycle. OpSignal aborts the
// transaction that has a given tag. OpStop halts the programs of all other harts, and OpGuard just
// their accesses to one line. The first hart to ask for either has it, until it gives it up.
module txc_token_ipi
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Cores = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input logic [Cores-1:0] valid_i,  // these cores' held operations are one of the three
    input core_req_t op_i[Cores],
    output logic [Cores-1:0] taken_o,

    output logic signal_o,
    output tx_tag_t signalled_o,  // the tag of the transaction that `signal_o` aborts
    output harts_t stopped_o[Cores],
    output harts_t guarded_o[Cores],
    output line_addr_t guarded_line_o
);

  typedef logic [index_bits(Cores)-1:0] core_t;

  typedef struct packed {
    logic  valid;
    core_t core;
    logic  hart;
  } holder_t;

  function automatic harts_t others_than(holder_t holder, int core);
    return holder.valid ? ~(harts_t'(int'(holder.core) == core) << holder.hart) : '0;
  endfunction

  core_t sender;
  logic sending, stops, guards;
  core_req_t ipi;
  holder_t asked, stopper_q, guard_q;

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

  assign asked = '{valid: ipi.data[0], core: sender, hart: ipi.hart};
  assign stops = sending && ipi.op == OpStop && !stopped_o[sender][ipi.hart];
  assign guards = sending && ipi.op == OpGuard && !guarded_o[sender][ipi.hart];

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign stopped_o[c] = others_than(stopper_q, c);
    assign guarded_o[c] = others_than(guard_q, c);
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {stopper_q, guard_q, guarded_line_o} <= '0;
    end else begin
      if (stops) stopper_q <= asked;
      if (guards) {guard_q, guarded_line_o} <= {asked, line_of(ipi.addr)};
    end
  end

endmodule
