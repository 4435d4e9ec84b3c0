// The L1's side of TokenTM and LiteTM: it reports traps, keeps them precise, and tells the thread unit
// when a token leaves.
//
// After a trap, a hart's fresh accesses trap too, until it repeats an access. Otherwise a younger
// access could take effect ahead of the one that the handler is about to repeat.
module txc_token_l1_transaction
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
  import txc_token_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    input thread_t thread_i,
    output tx_status_t tx_status_o,

    // Lookup stage
    input lookup_job_t lookup_i,
    output tx_t tx_o,
    output flash_t flash_o,
    input decision_t decision_i,
    input lookup_result_t result_i,

    // Data stage
    output data_control_t data_o,

    // Requests to home
    output request_control_t request_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  token_thread_t thread;
  token_op_t token_op;
  token_view_t view;
  job_e job;
  word_t operand;

  assign thread = thread_i.token;
  assign token_op = lookup_i.payload;
  assign job = lookup_i.job;
  assign operand = lookup_i.access.req.data;

  assign tx_o = tx_t'(view);
  assign flash_o = '{clears: thread.commits, switches: thread.switches};

  // ---- Traps

  harts_t trapped_q, hart;
  token_info_t token_info;
  tokens_t granted;
  logic answers, traps, watched;

  assign hart = harts_t'(1) << token_op.hart;
  assign token_info = lookup_i.filled || job == JobGrant ? lookup_i.grant.token_info : '0;
  assign granted = lookup_i.filled || job == JobGrant ? tokens_in(lookup_i.grant.line) : NoTokens;
  assign answers = decision_i.action inside {Perform, Answer};
  assign traps = answers && decision_i.status == StatusTrap;

  always_comb begin
    view = '{
        forced_trap: TrapNone,
        id: thread.ids[token_op.hart],
        count: attribute_t'(operand),
        filled: lookup_i.filled,
        granted: granted.kind,
        identified: token_info.holders != '0,
        bounced: lookup_i.bounced,
        watched: watched
    };
    if (thread.guarded[token_op.hart] && thread.guarded_line == lookup_i.addr)
      view.forced_trap = TrapGuarded;
    if (thread.log_full[token_op.hart] && token_op.transactional) view.forced_trap = TrapLogFull;
    if (thread.stopped[token_op.hart]) view.forced_trap = TrapStopped;
    if (trapped_q[token_op.hart] && token_op.purpose == ForFresh) view.forced_trap = TrapReplay;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) trapped_q <= '0;
    else if (traps && is_program_access(token_op)) trapped_q <= trapped_q | hart;
    else if (answers && token_op.purpose == ForRepeat) trapped_q <= trapped_q & ~hart;
    else trapped_q <= trapped_q & ~thread.resumes;
  end

  report_t report;
  token_response_t response_q;
  tokens_t exchanged_q;  // what the one OpExchange in flight gives to home

  // A report has room for half of the harts. The next trap finds any others, by a walk of all logs.
  logic [1:0][MaxCores/2-1:0] holders;

  assign holders = MaxCores'(token_info.holders);
  assign data_o = '{overlay: '0, refreshed: 1'b0, token: response_q};
  assign request_o = '{tx_info: '0, tokens: exchanged_q};

  always_comb begin
    report = '0;
    report.upper = holders[0] == '0 && holders[1] != '0;
    report.holders = holders[report.upper];
    report.excess = token_info.excess;
    report.exact = token_info.exact && (holders[0] == '0 || holders[1] == '0);
    report.tokens = granted;
    if (job != JobGrant) begin
      report.trap = result_i.token.trap;
      report.has_token = (txc_policy_pkg::token_holders(Cfg, result_i.line) & hart) != '0;
      report.sibling = result_i.token.sibling;
      if (Traits.counts_tokens) report.tokens = txc_policy_pkg::foreign_tokens(Cfg, result_i.line);
    end
  end

  always_ff @(posedge clk_i) begin
    response_q.reports <= traps || (answers && job == JobGrant && token_op.purpose >= ForRelease);
    response_q.report <= word_t'(report);
    response_q.took_token <= decision_i.action == Perform && result_i.token.takes;
    if (decision_i.requests && token_op.purpose == ForExchange) exchanged_q <= tokens_t'(operand);
  end

  // ---- Tokens that leave

  harts_t evicted, moved_q, spilled_q;

  always_comb begin
    tx_status_o = '0;
    tx_status_o.token_left = moved_q;
    tx_status_o.spilled = spilled_q;
  end

  assign evicted = txc_policy_pkg::token_holders(Cfg, decision_i.evicted.line);

  always_ff @(posedge clk_i) begin
    moved_q   <= evicted | decision_i.reply.harts;
    spilled_q <= evicted | (token_op.purpose == ForRecall ? decision_i.reply.harts : '0);
  end

  // ---- LiteTM: watches the last line to fuse several readers, while only releases reach it

  logic watch_valid_q, watch_hart_q;
  line_addr_t watch_addr_q;

  assign watched = watch_valid_q && watch_addr_q == lookup_i.addr && watch_hart_q == token_op.hart;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {watch_valid_q, watch_hart_q, watch_addr_q} <= '0;
    end else if (job == JobGrant && token_info.exact) begin
      {watch_valid_q, watch_hart_q, watch_addr_q} <= {1'b1, token_op.hart, lookup_i.addr};
    end else if (job inside {JobGrant, JobProbe} && token_op.purpose != ForRelease) begin
      if (watch_addr_q == lookup_i.addr) watch_valid_q <= 1'b0;
    end
  end

endmodule
