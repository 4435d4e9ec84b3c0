// Offers home the L1's misses and writebacks, one at a time and straight from their registers.
// Only the choice among them is registered, so the L1 can still change or withdraw any request that
// home has not taken.
module txc_l1_requests
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    localparam int   Mshrs   = Cfg.l1_mshrs,
    localparam int   Buffers = Cfg.l1_writebacks
) (
    input logic clk_i,
    input logic rst_ni,

    input mshr_t mshrs_i[Mshrs],
    output logic [Mshrs-1:0] mshr_sent_o,
    input logic paused_i,  // offer only writebacks
    input tokens_t exchanged_i,  // the tokens that an OpExchange gives to home
    output logic [index_bits(Mshrs)-1:0] mshr_o,  // the MSHR offered, unless the request is a Put

    input  entry_t                   buffers_i     [Buffers],
    input  line_data_t               buffer_data_i [Buffers],
    input  logic       [Buffers-1:0] buffer_wants_i,
    output logic       [Buffers-1:0] buffer_sent_o,

    output logic       request_valid_o,
    input  logic       request_ready_i,
    output request_t   request_o,
    output line_data_t request_data_o    // a Put's data, a cycle after it is taken
);

  localparam int Sources = Mshrs + Buffers;

  logic [Mshrs-1:0] mshr_free, mshr_wants;
  logic [Sources-1:0] wants, chosen;
  logic [index_bits(Sources)-1:0] next, first_free, pick;
  logic has_next, moves_on;
  logic [index_bits(Buffers)-1:0] buffer, buffer_q;

  for (genvar m = 0; m < Mshrs; m++) begin : g_mshr
    assign mshr_free[m]  = !mshrs_i[m].valid;
    assign mshr_wants[m] = mshrs_i[m].valid && !mshrs_i[m].sent && !paused_i;
  end

  txc_arbiter #(
      .Clients(Sources)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (wants & ~chosen),
      .able_i ('1),
      .valid_o(has_next),
      .pick_o (next),
      .take_i (has_next && moves_on)
  );

  assign wants = {buffer_wants_i, mshr_wants};
  assign chosen = Sources'(1) << pick;
  assign request_valid_o = |(wants & chosen);
  assign moves_on = !request_valid_o || request_ready_i;

  txc_priority_encoder #(
      .Width(Sources)
  ) u_free (
      .bits_i (Sources'(mshr_free)),
      .index_o(first_free)
  );

  // With nothing to offer, it waits at the MSHR that the next miss will take.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) pick <= '0;
    else if (moves_on) pick <= has_next ? next : first_free;
  end

  assign {buffer_sent_o, mshr_sent_o} = request_ready_i ? chosen : '0;
  assign mshr_o = $bits(mshr_o)'(pick);
  assign buffer = $bits(buffer)'(int'(pick) - Mshrs);
  assign request_data_o = buffer_data_i[buffer_q];

  always_ff @(posedge clk_i) buffer_q <= buffer;

  always_comb begin
    request_o = '0;
    if (int'(pick) < Mshrs) begin
      request_o.kind    = mshrs_i[mshr_o].kind;
      request_o.discards = mshrs_i[mshr_o].discards;
      request_o.source  = source_t'(mshr_o);
      request_o.addr    = mshrs_i[mshr_o].addr;
      request_o.payload = mshrs_i[mshr_o].payload;
      request_o.line = carrying(I, exchanged_i);
    end else begin
      request_o.kind   = Put;
      request_o.source = source_t'(buffer);
      request_o.addr   = buffers_i[buffer].addr;
      request_o.line   = buffers_i[buffer].line;
    end
  end

endmodule
