// The speculative load acknowledgment queue (5.1): the peeks that have left their lines unmarked.
//
// An SLA is a load that the core does not see. It marks the line as any load does, and must read
// what its peek read. The entries have no order, as loads that must all agree need none.
//
// A store that has forwarded its data marks the line on behalf of the load. So if memory fails that
// store, the transaction must abort, as it must if an SLA fails.
module txc_hmtx_sla_queue
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Entries = 8
) (
    input logic clk_i,
    input logic rst_ni,

    // Peeks. Each reserves an entry until its response says whether it needs an SLA.
    output logic    room_o,
    input  logic    peek_i,
    input  answer_t answer_i,

    input  line_addr_t line_i,
    output logic       guards_line_o, // a peek of `line_i` is unconfirmed, or may turn out to be

    // SLAs
    input logic confirm_all_i,  // send every SLA
    input logic confirm_line_i,  // send the SLAs of `line_i`
    output logic valid_o,
    output core_req_t sla_o,
    input logic sent_i,
    output logic settled_o,  // every SLA asked for has succeeded, and no peek is in flight
    output abort_t failed_o,  // an SLA has failed; stays set until the abort

    input logic squash_i,
    input logic expired_i,  // the thread's VID has committed
    input logic abort_i
);

  typedef struct packed {
    addr_t      addr;
    logic [1:0] size;
    word_t      value;
  } sla_t;

  typedef logic [$clog2(Entries+1)-1:0] count_t;

  sla_t entries[Entries];
  logic [Entries-1:0] valid_q, on_line, due, first_due, filled;
  count_t in_flight_q;  // peeks and SLAs
  logic peek_answered, sla_answered, differs, unreadable, fails, discard;

  // The L1's data comes late, so each byte is compared in one cycle, and the word in the next.
  bytes_t mismatches_q;
  logic compared_q;

  core_req_t req;
  core_rsp_t rsp;

  assign req = answer_i.access.req;
  assign rsp = answer_i.rsp;
  assign peek_answered = answer_i.valid && req.op == OpPeek;
  assign sla_answered = answer_i.valid && answer_i.access.internal;
  assign differs = compared_q && mismatches_q != '0;
  assign unreadable = (sla_answered || answer_i.has_forwarded) && rsp.status == StatusError;
  assign fails = differs || (unreadable && !expired_i);
  assign discard = squash_i || expired_i;

  assign room_o = int'(in_flight_q) < $countones(~valid_q);
  assign guards_line_o = |on_line || in_flight_q != '0;

  assign filled = peek_answered && rsp.needs_sla ? ~valid_q & (valid_q + 1'b1) : '0;
  assign due = confirm_all_i ? valid_q : confirm_line_i ? on_line : '0;
  assign first_due = due & -due;
  assign valid_o = |due && !discard;
  assign settled_o = due == '0 && in_flight_q == '0 && !compared_q && !fails && !failed_o.valid;

  always_comb begin
    sla_t sla;
    sla = '0;
    for (int e = 0; e < Entries; e++) if (first_due[e]) sla |= entries[e];
    sla_o = '{
        intent: IntentFresh,
        op: OpLoad,
        addr: sla.addr,
        size: sla.size,
        expected: sla.value,
        default: '0
    };
  end

  for (genvar e = 0; e < Entries; e++) begin : g_entry
    sla_t sla_q;

    assign entries[e] = sla_q;
    assign on_line[e] = valid_q[e] && line_of(sla_q.addr) == line_i;

    always_ff @(posedge clk_i) begin
      if (filled[e]) sla_q <= '{addr: req.addr, size: req.size, value: rsp.data};
    end
  end

  always_ff @(posedge clk_i) begin
    for (int b = 0; b < 8; b++) mismatches_q[b] <= rsp.data[8*b+:8] != req.expected[8*b+:8];
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      compared_q  <= 1'b0;
      valid_q     <= '0;
      in_flight_q <= '0;
      failed_o    <= '0;
    end else begin
      valid_q <= discard || abort_i ? '0 : valid_q & ~(sent_i ? first_due : '0) | filled;
      compared_q <= sla_answered && answer_i.performed && !expired_i && !abort_i;
      in_flight_q <= in_flight_q + count_t'(peek_i || sent_i) -
          count_t'(peek_answered || sla_answered);
      if (abort_i) begin
        failed_o.valid <= 1'b0;
      end else if (fails && !failed_o.valid) begin
        failed_o <= '{valid: 1'b1, cause: differs ? CauseConflict : CauseOther};
      end
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    peeks_only_with_room : assert (!peek_i || room_o);
  end
`endif

endmodule
