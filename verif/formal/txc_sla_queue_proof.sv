// The SLA queue keeps each peek that needs an SLA, until it sends the SLA or the peek is discarded.
module txc_sla_queue_proof
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Entries = 3
) (
    input logic       clk_i,
    input logic       follow_i,        // this answer is the peek to follow
    input logic       peek_i,
    input answer_t    answer_i,
    input line_addr_t line_i,
    input logic       confirm_all_i,
    input logic       confirm_line_i,
    input logic       sent_i,
    input logic       squash_i,
    input logic       expired_i,
    input logic       abort_i
);

  logic
      rst_ni,
      room,
      guards_line,
      valid,
      done_in_l1,
      unconfirmed_q,
      is_due,
      is_sent,
      peeked,
      confirmed,
      discards;
  logic [7:0] peeks_q, slas_q;
  logic [Entries-1:0] holding;
  core_req_t req, sla;
  logic [97:0] peek_q;  // its address, size and value

  txc_proof_reset u_reset (
      .clk_i,
      .any_i(1'b0),
      .rst_no(rst_ni),
      .chosen_o()
  );

  txc_hmtx_sla_queue #(
      .Entries(Entries)
  ) u_dut (
      .room_o(room),
      .guards_line_o(guards_line),
      .valid_o(valid),
      .sla_o(sla),
      .settled_o(done_in_l1),
      .failed_o(),
      .*
  );

  assign req = answer_i.access.req;
  assign peeked = answer_i.valid && req.op == OpPeek;
  assign confirmed = answer_i.valid && answer_i.access.internal;
  assign discards = squash_i || expired_i || abort_i;
  assign is_due = confirm_all_i || (confirm_line_i && line_of(peek_q[97:66]) == line_i);
  assign is_sent = sent_i && {sla.addr, sla.size, sla.expected} == peek_q;

  for (genvar e = 0; e < Entries; e++) begin : g_entry
    assign holding[e] = u_dut.valid_q[e] && u_dut.entries[e] == peek_q;
  end

  always_ff @(posedge clk_i) begin
    peeks_q <= rst_ni ? peeks_q + 8'(peek_i) - 8'(peeked) : '0;
    slas_q  <= rst_ni ? slas_q + 8'(sent_i) - 8'(confirmed) : '0;
    if (!rst_ni || discards) unconfirmed_q <= 1'b0;
    else unconfirmed_q <= unconfirmed_q ? !is_sent : follow_i && peeked && answer_i.rsp.needs_sla;
    if (!unconfirmed_q) peek_q <= {req.addr, req.size, answer_i.rsp.data};
  end

  always_comb begin
    assume ((!peek_i || room) && (!sent_i || valid) && !(peek_i && sent_i));
    assume ((!peeked || peeks_q != '0) && (!confirmed || slas_q != '0) && !(peeked && confirmed));
    if (rst_ni) begin
      assert (int'(u_dut.in_flight_q) == int'(peeks_q) + int'(slas_q));
      has_room_for_each : assert (int'(u_dut.in_flight_q) <= $countones(~u_dut.valid_q));
    end
    if (rst_ni && unconfirmed_q) begin
      loses_nothing : assert (holding != '0);
      if (is_due) offers_an_sla : assert (!done_in_l1 && (valid || discards));
      if (line_of(peek_q[97:66]) == line_i) guards_its_line : assert (guards_line);

      is_sent_from_a_full_queue :
      cover (is_sent && &u_dut.valid_q && $onehot(holding) && !confirm_all_i);
    end
  end

endmodule
