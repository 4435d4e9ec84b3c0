// The L1's side of TokenTM and LiteTM: it reports traps, keeps them precise, and tells the thread unit
// when a token leaves.
//
// After a trap, a hart's fresh accesses trap too, until it repeats one. Else a younger access could
// take effect ahead of the one that the handler is about to repeat.
module txc_token_l1
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
  import txc_token_pkg::*;
#(
    parameter protocol_e Protocol = LiteTm
) (
    input logic clk_i,
    input logic rst_ni,

    input  token_thread_t thread_i,
    output harts_t        moved_o,
    output harts_t        spilled_o,

    // Lookup stage
    input  job_e        job_i,
    input  line_addr_t  addr_i,
    input  errand_t     errand_i,
    input  word_t       operand_i,
    input  logic        filled_i,    // the access follows its fill, whose grant still stands
    input  logic        bounced_i,
    input  grant_t      grant_i,
    output token_view_t view_o,
    input  decision_t   decision_i,
    input  finding_t    finding_i,

    // Data stage
    output logic  reports_o,    // the response's data is `report_o`
    output word_t report_o,
    output logic  took_token_o,

    output tokens_t exchanged_o  // what the one exchange in flight gives to home
);

  // ---- Traps

  harts_t trapped_q, hart;
  evidence_t evidence;
  logic answers, traps, reserved;

  assign hart = harts_t'(1) << errand_i.hart;
  assign evidence = filled_i || job_i == JobGrant ? grant_i.evidence : '0;
  assign answers = decision_i.action inside {Perform, Answer};
  assign traps = answers && decision_i.status == StatusTrap;

  always_comb begin
    view_o = '{
        halt: TrapNone,
        id: thread_i.id,
        count: attribute_t'(operand_i),
        filled: filled_i,
        identified: evidence.holders != '0,
        bounced: bounced_i,
        reserved: reserved
    };
    if (thread_i.stopped[errand_i.hart]) view_o.halt = TrapStopped;
    if (trapped_q[errand_i.hart] && errand_i.purpose == ForFresh) view_o.halt = TrapReplay;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) trapped_q <= '0;
    else if (traps && is_programs(errand_i)) trapped_q <= trapped_q | hart;
    else if (answers && errand_i.purpose == ForRepeat) trapped_q <= trapped_q & ~hart;
    else trapped_q <= trapped_q & ~thread_i.resumes;
  end

  report_t report;

  always_comb begin
    report = '0;
    report.holders = evidence.holders;
    report.excess = evidence.excess;
    report.exact = evidence.exact;
    report.spilled = thread_i.spilled[errand_i.hart];
    if (filled_i || job_i == JobGrant) report.tokens = tokens_in(grant_i.line);
    if (job_i != JobGrant) begin
      report.trap = finding_i.token.trap;
      report.sibling = finding_i.token.sibling;
      if (Protocol == TokenTm) report.tokens = txc_tokentm_pkg::foreign(finding_i.line);
    end
  end

  always_ff @(posedge clk_i) begin
    reports_o <= traps || (answers && job_i == JobGrant && errand_i.purpose >= ForRelease);
    report_o <= word_t'(report);
    took_token_o <= decision_i.action == Perform && finding_i.token.takes;
    if (decision_i.requests && errand_i.purpose == ForExchange) exchanged_o <= tokens_t'(operand_i);
  end

  // ---- Tokens that leave

  harts_t evicted;

  assign evicted = txc_policy_pkg::token_holders(Protocol, decision_i.evicted.line);

  always_ff @(posedge clk_i) begin
    moved_o   <= evicted | decision_i.reply.harts;
    spilled_o <= evicted | (errand_i.purpose == ForRecall ? decision_i.reply.harts : '0);
  end

  // ---- LiteTM: the last line to fuse several readers' tokens, for as long as only they come near it

  logic watching_q, watcher_q;
  line_addr_t watched_q;

  assign reserved = watching_q && watched_q == addr_i && watcher_q == errand_i.hart;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {watching_q, watcher_q, watched_q} <= '0;
    end else if (job_i == JobGrant && evidence.exact) begin
      {watching_q, watcher_q, watched_q} <= {1'b1, errand_i.hart, addr_i};
    end else if (job_i inside {JobGrant, JobProbe} && errand_i.purpose != ForRelease) begin
      if (watched_q == addr_i) watching_q <= 1'b0;
    end
  end

endmodule
